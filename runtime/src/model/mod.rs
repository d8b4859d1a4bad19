//! The public model type. Every method calls down into one of the layers.

mod handles;
mod untyped;

pub use untyped::UntypedModel;
