//! What a file holds beside its instances, kept so that a save can give it back.

use std::ops::Range;

use express_support::encoding::Utf16;

use crate::base::{RecordId, Slot};
use crate::store::{self, Cell};

impl Slot for store::Envelope {
    type Contents = Envelope;
}

#[derive(Clone, Default)]
pub struct Envelope {
    /// How the file was encoded, if the store has its text turned into UTF-8.
    pub(super) utf16: Option<Utf16>,
    /// The archive that it came from, and its name there.
    #[cfg(feature = "zip")]
    pub(super) archive: Option<(Vec<u8>, String)>,
    /// The ending of the file that it came from, if that is a model's.
    pub(super) ending: Option<String>,
    /// `None` for ISO 10303-21.
    pub(crate) xml: Option<XmlOrigin>,
    pub(super) has_comments: bool,
    pub(super) threads: usize,
    pub(crate) header: Vec<HeaderRecord>,
    /// Where a header record can be added.
    pub(crate) header_end: usize,
    /// The rest of a Part 21 file, each piece with the record that follows it.
    pub(super) pieces: Vec<(RecordId, Piece)>,
    /// Where records can be added.
    pub(super) data_end: usize,
    /// Whether `data_end` lies in a DATA section.
    pub(super) has_data: bool,
}

/// What is kept of a file in XML.
#[derive(Clone, Default)]
pub(crate) struct XmlOrigin {
    /// The file, if the store has its text in another encoding.
    pub(super) bytes: Option<Vec<u8>>,
    /// Whether it has elements or attributes that gave no value.
    pub(super) has_unread: bool,
}

impl Envelope {
    pub(super) fn header_record(&self, keyword: &str) -> Option<&HeaderRecord> {
        self.header.iter().find(|record| record.keyword == keyword)
    }
}

#[derive(Clone)]
pub(crate) struct HeaderRecord {
    /// In capitals.
    pub keyword: String,
    /// `None` if it cannot be parsed.
    pub values: Option<Cell>,
    pub text: Range<usize>,
    pub is_edited: bool,
}

#[derive(Clone)]
pub(super) enum Piece {
    /// `DATA`, with any parameters and its `;`.
    DataStart(Range<usize>),
    DataEnd(usize),
    /// A section that is not interpreted, or text that is no record.
    Verbatim(Range<usize>),
    /// The end marker, and where the text after it starts.
    End(Range<usize>),
}
