//! What a file holds beside its instances, kept so that a save can give it back.

use std::ops::Range;

use express_support::encoding::Utf16;

#[cfg(feature = "zip")]
use super::members::RawMember;
use crate::base::{Problem, RecordId};
use crate::store::{Cell, Store};

/// All that a reader makes of a file.
pub(crate) struct Document {
    pub store: Store,
    pub envelope: Envelope,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Part21,
    Xml,
}

/// What a file holds beside its instances.
#[derive(Clone, Default)]
pub(crate) struct Envelope {
    /// How the file was encoded, if the store has its text turned into UTF-8.
    pub(super) utf16: Option<Utf16>,
    /// The member of an archive that the model was read from.
    #[cfg(feature = "zip")]
    pub(super) packed: Option<RawMember>,
    /// The other members of that archive, and of those of the models that it was made from.
    #[cfg(feature = "zip")]
    pub(super) attachments: Vec<RawMember>,
    /// It holds what was read of another file, which was cut short.
    pub(super) has_cut_part: bool,
    /// The ending of the file that the model came from, if that is one for ISO 10303-21.
    pub(super) ending: Option<String>,
    /// This is `None` for a file in ISO 10303-21.
    pub(super) xml: Option<XmlOrigin>,
    pub(super) has_comments: bool,
    /// Whether any string is in an encoding that had to be guessed.
    pub has_guesses: bool,
    /// What the reader found wrong outside the values.
    pub problems: Vec<Problem>,
    /// How many threads the user has allowed.
    pub(super) threads: usize,
    pub header: Vec<HeaderRecord>,
    /// Where a header record can be added.
    pub header_end: usize,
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
    pub fn format(&self) -> Format {
        if self.xml.is_some() { Format::Xml } else { Format::Part21 }
    }

    /// Whether the file has its end, and so was not cut short.
    pub(super) fn is_whole(&self) -> bool {
        self.pieces.iter().any(|(_, piece)| matches!(piece, Piece::End(_)))
    }

    /// The names of the files that go into an archive beside the model.
    pub fn attachment_names(&self) -> Vec<String> {
        #[cfg(feature = "zip")]
        return self.attachments.iter().map(|it| it.name.clone()).filter(|name| !name.ends_with('/')).collect();
        #[cfg(not(feature = "zip"))]
        Vec::new()
    }

    /// Takes what the file of `source` has beside its instances. Returns the attachments whose names are taken.
    pub fn inherit(&mut self, source: &Envelope) -> Vec<String> {
        if !source.is_whole() {
            self.has_cut_part = true;
            self.pieces.retain(|(_, piece)| !matches!(piece, Piece::End(_)));
        }
        #[cfg_attr(not(feature = "zip"), allow(unused_mut))]
        let mut left_out = Vec::new();
        #[cfg(feature = "zip")]
        for attachment in &source.attachments {
            match self.attachments.iter().chain(&self.packed).find(|own| own.raw_name() == attachment.raw_name()) {
                None => self.attachments.push(attachment.clone()),
                Some(own) if own.fingerprint != attachment.fingerprint => left_out.push(attachment.name.clone()),
                Some(_) => {}
            }
        }
        left_out
    }

    pub fn header_record(&self, keyword: &str) -> Option<&HeaderRecord> {
        self.header.iter().find(|record| record.keyword == keyword)
    }
}

#[derive(Clone)]
pub(crate) struct HeaderRecord {
    /// The name of the header entity, in capitals.
    pub keyword: String,
    /// The list of its values, unless it cannot be parsed.
    pub values: Option<Cell>,
    pub text: Range<usize>,
    pub is_edited: bool,
}

/// Text between the records of a Part 21 file.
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
