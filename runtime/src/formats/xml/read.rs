//! XML to a model.

use super::preamble::{self, Fit, Transcoded};
use super::reader::Reader;
use super::{join, settings};
use crate::base::{Error, ErrorKind, FindingKind, Problem, RecordId, Severity, counted};
use crate::formats::ReadOptions;
use crate::formats::choice::{Choice, choose_schema, edition_of};
use crate::formats::envelope::{Document, Envelope, Piece, XmlOrigin};
use crate::schema::Schema;
use crate::store::{SourceText, Store};

pub(in crate::formats) fn read(
    bytes: Vec<u8>,
    mut envelope: Envelope,
    schemas: &[&'static Schema],
    options: &ReadOptions,
) -> Result<Document, Error> {
    let (text, original, fit) = match preamble::transcode(&bytes, envelope.utf16.is_some(), options)? {
        Some(Transcoded { text, fit }) => (text, Some(bytes), fit),
        None => (
            String::from_utf8(bytes).map_err(|error| Error::new(ErrorKind::NotAModel, error.to_string()))?,
            None,
            Fit::Exact,
        ),
    };
    let mut header = preamble::header(text.trim_start_matches('\u{FEFF}'), schemas)?;
    let Choice { schema, warning } = choose_schema(&header.schemas, schemas, options)?;
    if header.schemas.is_empty() {
        header.schemas.push(schema.name.to_ascii_uppercase());
    }
    let mut store = Store::empty(schema, SourceText::default());
    store.edition = edition_of(schema, &header.schemas);
    header.store_in(&mut store, &mut envelope);
    for record in &mut envelope.header {
        record.is_edited = false;
    }
    if let Some(message) = warning {
        envelope.problems.push(Problem { kind: FindingKind::Header, ..Problem::new(0, Severity::Warning, message) });
    }
    envelope.has_guesses = fit == Fit::Guessed;
    envelope.problems.extend(encoding_problem(&text, fit));

    let mut reader = Reader::new(&text, &mut store, options);
    reader.run();
    let Reader { segment, ids, late_values, offset: stopped_at, outcome, .. } = reader;
    store.segments.push(segment);
    store.source = SourceText::new(text.into_bytes());
    if let Some(limit) = outcome.exceeded_limit {
        return Err(Error::new(ErrorKind::Limit, format!("line {}: {limit}", store.source.line(stopped_at))));
    }
    // XML names the values of an instance, so without their declarations they have no places.
    if let Some((name, offset)) = outcome.first_unknown.filter(|_| schema.partial) {
        let line = store.source.line(offset);
        let remedy = settings::remedy(schema, &header.schemas[0]);
        let reason = format!("these bindings lack `{name}`, and cannot read it from XML without loss");
        return Err(Error::new(ErrorKind::WrongSchema, format!("line {line}: {reason}; that needs {remedy}")));
    }
    envelope.problems.extend(outcome.problems);
    join::join(&mut store, &ids, late_values, &mut envelope.problems);

    if outcome.is_whole {
        let end = store.source.text.len();
        envelope.pieces.push((RecordId(store.records.len() as u32), Piece::End(end..end)));
    }
    envelope.has_comments = outcome.has_comments;
    envelope.xml = Some(XmlOrigin { bytes: original, has_unread: outcome.has_unread });
    Ok(Document { store, envelope })
}

fn encoding_problem(text: &str, fit: Fit) -> Option<Problem> {
    match fit {
        Fit::Exact => None,
        Fit::Guessed => {
            let message =
                "the file has bytes that are not in the encoding that it declares; they are read as Windows-1252";
            Some(Problem::new(0, Severity::Warning, message))
        }
        Fit::Damaged => {
            let places = text.matches(char::REPLACEMENT_CHARACTER).count();
            let message = format!(
                "bytes that are not in the file's encoding are read as U+FFFD, in {}",
                counted(places, "place")
            );
            Some(Problem::new(text.find(char::REPLACEMENT_CHARACTER)?, Severity::Error, message))
        }
    }
}
