//! What a file holds that writing it anew cannot keep.

use super::envelope::Piece;
use crate::store::Store;

/// What a new file is made from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rewriting {
    /// The values, and a copy of the text that gave none, as ISO 10303-21 allows.
    WithUnreadText,
    /// The values alone, as in XML and in a converted model.
    ValuesOnly,
}

/// Each in a few words.
pub(crate) fn losses(store: &Store, rewriting: Rewriting) -> Vec<&'static str> {
    let keeps_text = rewriting == Rewriting::WithUnreadText;
    let (envelope, text) = (&store.envelope, &store.source.text);
    let has = |wanted: &dyn Fn(&Piece) -> bool| envelope.pieces.iter().any(|(_, piece)| wanted(piece));
    let has_section = |name: &str| {
        !keeps_text && has(&|it| matches!(it, Piece::Verbatim(at) if text[at.clone()].starts_with(name.as_bytes())))
    };
    let is_junk = |text: &[u8]| !text.starts_with(b"ANCHOR") && !text.starts_with(b"REFERENCE");
    let has_junk = !keeps_text && has(&|it| matches!(it, Piece::Verbatim(at) if is_junk(&text[at.clone()])));
    let losses = [
        (envelope.has_comments, "comments"),
        (has(&|it| matches!(it, Piece::End(at) if is_signature(&text[at.end..]))), "the signature"),
        (envelope.xml.as_ref().is_some_and(|it| it.has_unread), "the elements that were not read"),
        (!keeps_text && store.envelope.header.len() > 3, "the further header entities"),
        (has_junk, "the text that is no record"),
        (has_section("ANCHOR"), "anchors"),
        (has_section("REFERENCE"), "references to other files"),
    ];
    losses.into_iter().filter_map(|(is_present, name)| is_present.then_some(name)).collect()
}

pub(super) fn is_signature(tail: &[u8]) -> bool {
    tail.trim_ascii_start().starts_with(b"SIGNATURE")
}
