//! Reading and writing ISO 10303-21.
//!
//! ```text
//! container (zip, UTF-16) -> sections -> records, in parallel -> numbers resolved -> model
//! ```

#[cfg(feature = "zip")]
mod archive;
mod code_pages;
mod header;
mod load;
mod options;
mod read;
mod recent_names;
mod records;
mod save;
mod scanner;
mod sections;
mod source;
mod strings;
mod tokens;
mod values;
mod write;

use std::borrow::Cow;
use std::ops::Range;

pub use header::{Header, utc_time_stamp};
pub use options::ReadOptions;
#[cfg(feature = "cli")]
pub use save::replace_file;
pub(crate) use source::SourceText;

use crate::store::Cell;
use crate::{FindingKind, Severity};

/// Why a value cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Damage {
    NotAValue,
    NotFinite,
    OutOfRange,
    BadEscape,
    LoneApostrophe,
    BadBinary,
    /// `@1` or `#NAME`, which edition 3 allows. It is kept, but its value is elsewhere.
    External,
}

impl Damage {
    pub const ALL: [Damage; 7] = [
        Self::NotAValue,
        Self::NotFinite,
        Self::OutOfRange,
        Self::BadEscape,
        Self::LoneApostrophe,
        Self::BadBinary,
        Self::External,
    ];

    pub fn reason(self) -> &'static str {
        match self {
            Self::NotAValue => "is not a value",
            Self::NotFinite => "is not a finite number",
            Self::OutOfRange => "does not fit in 64 bits",
            Self::BadEscape => "has a malformed escape",
            Self::LoneApostrophe => "has an apostrophe that is not doubled",
            Self::BadBinary => "is not a well-formed binary",
            Self::External => "is defined outside this file, and is not fetched",
        }
    }
}

/// Something that the reader noticed and that the values do not show.
pub(crate) struct Problem {
    pub offset: usize,
    /// The index of the record that it lies in.
    pub record: Option<u32>,
    pub severity: Severity,
    pub kind: FindingKind,
    pub message: Cow<'static, str>,
}

/// Everything in a file but its instances.
#[derive(Default)]
pub(crate) struct Document {
    pub header: Vec<HeaderRecord>,
    /// Where a header record can be added.
    pub header_end: usize,
    /// The rest, each piece with the number of records that come before it.
    pub pieces: Vec<(u32, Piece)>,
    /// Where records can be added.
    pub data_end: usize,
    /// Whether `data_end` lies in a DATA section.
    pub has_data: bool,
    /// Whether FILE_SCHEMA names a sibling of the schema.
    pub is_sibling: bool,
}

pub(crate) struct HeaderRecord {
    /// In capitals.
    pub keyword: String,
    /// `None` if it cannot be parsed.
    pub values: Option<Cell>,
    pub text: Range<usize>,
    pub is_edited: bool,
}

pub(crate) enum Piece {
    /// `DATA`, with any parameters and its `;`.
    DataStart(Range<usize>),
    DataEnd(usize),
    /// A section that is not interpreted, or text that is no record.
    Verbatim(Range<usize>),
    /// The end marker, and where the text after it starts.
    End(Range<usize>),
}
