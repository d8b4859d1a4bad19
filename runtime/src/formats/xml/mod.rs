//! Reading and writing XML by the ISO 10303-28 binding.
//!
//! ```text
//! bytes -> UTF-8 -> the preamble, for the schema -> elements, on a stack of frames -> references and inverses joined
//! ```

mod elements;
mod ids;
mod join;
mod layout;
mod literals;
mod preamble;
mod read;
mod reader;
mod render;
mod settings;
mod tags;
mod values;
mod write;

pub(super) use read::read;
pub(crate) use write::write;
