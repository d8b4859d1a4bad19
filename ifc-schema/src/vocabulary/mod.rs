//! Every name and position of the IFC schemas that the hand-written code uses.
//!
//! That code serves all releases, so it reads by name, and a misspelt name would silently read as unset. Each entry
//! here says which releases have it, and `tests/vocabulary.rs` holds it against every release that is built in. The
//! macros that declare the entries also list them for that test.
//!
//! The constants are spelt as the schemas spell them: `IfcRoot` is the name of an entity, `IfcRoot::Name` is its
//! [`Attribute`], and `IfcSIPrefix::MILLI` is an item of an enumeration.

#![allow(non_snake_case, non_upper_case_globals)]

mod declare;
mod entities;
pub mod path;
pub mod position;
pub mod renames;
pub mod spelling;
mod types;

pub use declare::{Attribute, Entity, Item, Path, Position, Release, Type};
pub use entities::*;
pub use types::*;
