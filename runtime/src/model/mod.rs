//! The public model type. Every method calls down into one of the layers.

mod handles;
mod structural;
pub mod surgery;
mod untyped;

pub use untyped::UntypedModel;
