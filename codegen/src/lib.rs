//! Compiles EXPRESS schemas to Rust: structs, views, enums, and a function for every rule.
//!
//! ```text
//! checked schema -> lower (what to emit, under which names) -> emit (items, code, tables) -> print -> files
//! ```
//!
//! In a build script:
//!
//! ```no_run
//! fn main() -> Result<(), express_codegen::Error> {
//!     express_codegen::Config::new().file("IFC4X3_ADD2.exp").only(["IfcSpatialZone"]).compile()?;
//!     Ok(())
//! }
//! ```
//!
//! The crate then has `pub mod ifc { express_runtime::include_schema!("ifc4x3_add2"); }`.

#![cfg_attr(docsrs, feature(doc_cfg))]

mod code;
mod concepts;
mod config;
mod docs;
mod emit;
mod error;
mod generated;
mod lower;
mod names;
mod print;
mod settings;

pub use config::Config;
pub use error::Error;
pub use express_parser::{Diagnostic, Severity};
pub use generated::Generated;

/// What the generator of property sets shares with this one. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::docs::{escape, safe_in_comment};
    pub use crate::names::{distinct, snake};
}
