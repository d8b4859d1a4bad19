//! Checks that the sections of a file open and close, and finds the place for new records.

use super::sections::external_numbers;
use super::{Envelope, Piece};
use crate::base::{Problem, RecordId, Severity};
use crate::store::Store;

/// Where new records can be written.
struct Place {
    offset: usize,
    is_in_data: bool,
}

pub(super) fn check_sections(store: &mut Store, envelope: &mut Envelope) {
    let mut report = |offset, message| envelope.problems.push(Problem::new(offset, Severity::Error, message));
    let mut is_open = false;
    let mut has_end = false;
    let mut next_record = RecordId(0);
    let mut place = None;
    for (following, piece) in &envelope.pieces {
        if *following > next_record && !is_open {
            report(store.record(next_record).start, "`DATA;` is missing before this instance");
            is_open = true;
        }
        next_record = *following;
        match piece {
            Piece::DataStart(text) | Piece::End(text) if is_open => {
                report(text.start, "the DATA section before this does not end with `ENDSEC;`");
                place = Some(Place { offset: text.start, is_in_data: true });
            }
            Piece::DataEnd(offset) if !is_open => report(*offset, "this `ENDSEC;` closes no section"),
            Piece::DataEnd(offset) => place = Some(Place { offset: *offset, is_in_data: true }),
            Piece::End(text) => place = place.or(Some(Place { offset: text.start, is_in_data: false })),
            Piece::Verbatim(text) => store.external.extend(external_numbers(&store.source.text[text.clone()])),
            Piece::DataStart(_) => {}
        }
        match piece {
            Piece::DataStart(_) => is_open = true,
            Piece::DataEnd(_) => is_open = false,
            Piece::End(_) => (is_open, has_end) = (false, true),
            Piece::Verbatim(_) => {}
        }
    }
    if !has_end {
        let last_byte = store.source.text.trim_ascii_end().len().saturating_sub(1);
        report(last_byte, "the file ends without `END-ISO-10303-21;`, so it may be cut short");
    }
    let place = place.unwrap_or_else(|| place_in_cut_file(store, is_open));
    envelope.data_end = place.offset;
    envelope.has_data = place.is_in_data;
    store.highest_number = store.external.iter().copied().fold(store.highest_number, u64::max);
}

fn place_in_cut_file(store: &Store, is_open: bool) -> Place {
    let last_record = store.record_ids().next_back().map(|last| store.record(last));
    // A record that was cut short could swallow whatever followed it.
    let cut_record = last_record.filter(|record| record.is_unreadable());
    let offset = cut_record.map_or(store.source.text.len(), |record| record.start);
    Place { offset, is_in_data: is_open || last_record.is_some() }
}
