//! Files: what all formats share, and a module for each format.
//!
//! ```text
//! path -> bytes -> out of any archive -> out of UTF-16 -> the format's reader -> store and envelope
//! ```

#[cfg(feature = "zip")]
mod archive;
mod choice;
mod encoding;
mod endings;
mod envelope;
#[cfg(feature = "zip")]
mod gzip;
mod header;
mod load;
mod losses;
#[cfg(feature = "zip")]
mod members;
mod options;
pub(crate) mod part21;
mod save;
#[cfg(feature = "xml")]
mod xml;

#[cfg(feature = "cli")]
pub(crate) use endings::Endings;
pub(crate) use envelope::{Document, Envelope, Format, HeaderRecord};
pub use header::Header;
pub(crate) use header::{HeaderAttribute, HeaderEntity};
pub(crate) use load::{empty, from_bytes, from_reader, open};
pub use losses::Rewriting;
pub(crate) use losses::losses;
pub use options::ReadOptions;
#[cfg(feature = "cli")]
pub(crate) use save::Written;
pub(crate) use save::{Manner, save, write};
