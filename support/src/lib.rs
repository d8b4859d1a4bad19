//! Text and file handling that the compiler and the runtime both need, so that neither depends on the other.
//!
//! This crate serves its siblings, and changes without notice.
#![doc(hidden)]

#[cfg(feature = "csv")]
pub mod csv;
pub mod encoding;
pub mod files;
mod replace;
pub mod suggestion;
pub mod text;

/// Where this package was built from, for the manifests of generated crates.
pub const SOURCE_FOLDER: &str = env!("CARGO_MANIFEST_DIR");
