//! Reading and writing ISO 10303-21.
//!
//! ```text
//! header -> records, in parallel -> numbers resolved -> sections checked
//! ```

mod code_pages;
mod digits;
mod layout;
mod read;
mod recent_names;
mod records;
mod render;
mod scanner;
mod sections;
mod strings;
mod tokens;
mod values;
mod write;

pub(super) use read::read;
pub(crate) use write::Writer;

use super::envelope::{Document, Envelope, HeaderRecord, Piece};
