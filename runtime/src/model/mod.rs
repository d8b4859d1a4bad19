//! The public model type. Every method calls down into one of the layers.

mod handles;
mod positional;
mod structural;
mod untyped;

pub use untyped::UntypedModel;
