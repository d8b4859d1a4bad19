//! What a file holds that writing it anew cannot keep.

use super::envelope::{Envelope, Piece};
use crate::store::Store;

/// What a new file is made from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rewriting {
    /// The values, and a copy of the text that gave none, as ISO 10303-21 allows.
    WithUnreadText,
    /// The values alone, as in XML and in a converted model.
    ValuesOnly,
}

/// The kinds of thing in a file that a new one would lack, each in a few words for a message.
pub(crate) fn losses(store: &Store, envelope: &Envelope, rewriting: Rewriting) -> Vec<&'static str> {
    let text = &store.source.text;
    let mut has_signature = false;
    let mut verbatim = Vec::new();
    for (_, piece) in &envelope.pieces {
        match piece {
            Piece::End(marker) => has_signature |= is_signature(&text[marker.end..]),
            Piece::Verbatim(range) => verbatim.push(&text[range.clone()]),
            Piece::DataStart(_) | Piece::DataEnd(_) => {}
        }
    }
    let mut losses = vec![
        (envelope.has_comments, "comments"),
        (has_signature, "the signature"),
        (envelope.xml.as_ref().is_some_and(|origin| origin.has_unread), "the elements that were not read"),
    ];
    if rewriting == Rewriting::ValuesOnly {
        let is_anchor = |piece: &&[u8]| piece.starts_with(b"ANCHOR");
        let is_reference = |piece: &&[u8]| piece.starts_with(b"REFERENCE");
        losses.extend([
            (envelope.header.len() > 3, "the further header entities"),
            (verbatim.iter().any(|piece| !is_anchor(piece) && !is_reference(piece)), "the text that is no record"),
            (verbatim.iter().any(is_anchor), "anchors"),
            (verbatim.iter().any(is_reference), "references to other files"),
        ]);
    }
    losses.into_iter().filter_map(|(is_present, name)| is_present.then_some(name)).collect()
}

pub(super) fn is_signature(tail: &[u8]) -> bool {
    tail.trim_ascii_start().starts_with(b"SIGNATURE")
}
