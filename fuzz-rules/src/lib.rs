//! Makes well-typed EXPRESS schemas and their models from a seed, to find rules that are compiled wrongly.
//!
//! A [`Program`] has a small random data model and many *cases*. Each case is a derived attribute, a WHERE rule or a
//! global rule, with the functions that it calls. Each also has a *twin*, which is written differently and must mean
//! the same. Nobody knows the right values, but plain and optimised bindings must agree on them, and so must twins.
//! The long form that `flatten` makes of a program's schemas is one more twin, and so it is of the [`sets`].
//!
//! `cargo xtask fuzz-rules` builds and runs such programs, and `conformance` runs a few in its tests.

mod code;
mod generate;
#[cfg(feature = "judge")]
pub mod judge;
mod library;
mod population;
mod print;
mod program;
pub mod sets;
mod shrink;
mod types;
mod world;

pub use code::Case;
pub use population::Model;
pub use program::Program;
