//! What `expressc`, `ifc` and generated programs share: output, exit status, progress and diagrams.
//!
//! This crate serves its siblings, and changes without notice.
#![doc(hidden)]

mod diagram;
mod output;
mod progress;

pub use diagram::{Diagram, EdgeStyle, NodeStyle};
pub use output::{Failure, Format, Output, Status, note, run};
pub use progress::Bar;

/// Where this package was built from, for the manifests of generated crates.
pub const SOURCE_FOLDER: &str = env!("CARGO_MANIFEST_DIR");
