//! The methods of the public model type. Every method calls down into one of the layers.

mod file;
mod handles;
mod positional;
mod structural;
mod untyped;
