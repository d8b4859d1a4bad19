//! Queries that are data: concept templates and reference paths.

mod concept;
mod path;
mod steps;

pub use concept::{Concept, Edge, Matches, Node};
pub use path::ReferencePath;
