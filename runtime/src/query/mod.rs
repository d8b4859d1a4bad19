//! Queries that are data: concept templates and reference paths.

mod concept;
mod path;
mod steps;

pub(crate) use concept::Match;
pub use concept::Matches;
pub use path::ReferencePath;
