//! XML to a model.

use super::reader::Reader;
use super::{envelope, join, settings};
use crate::base::{Error, ErrorKind, FindingKind, Problem, RecordId, Severity};
use crate::formats::choice::{choose_schema, note_kinship};
use crate::formats::envelope::{Envelope, Piece, XmlOrigin};
use crate::formats::{Header, ReadOptions};
use crate::schema::Schema;
use crate::store::{SourceText, Store};

pub(in crate::formats) fn read(
    mut bytes: Vec<u8>,
    envelope: Envelope,
    schemas: &[&'static Schema],
    options: &ReadOptions,
) -> Result<Store, Error> {
    let (mut origin, mut is_guessed) = (XmlOrigin::default(), false);
    if let Some((text, is_guess)) = envelope::transcode(&bytes, envelope.utf16.is_some(), options)? {
        (origin.bytes, is_guessed) = (Some(std::mem::replace(&mut bytes, text.into_bytes())), is_guess);
    }
    let text = String::from_utf8(bytes).map_err(|error| Error::new(ErrorKind::NotAModel, error.to_string()))?;
    let mut header = envelope::header(text.trim_start_matches('\u{FEFF}'), schemas)?;
    let (schema, warning) = choose_schema(&header.schemas, schemas, options)?;
    if header.schemas.is_empty() {
        header.schemas.push(schema.name.to_ascii_uppercase());
    }
    let mut store = Store::empty(schema, SourceText::default());
    store.envelope = envelope;
    note_kinship(&mut store, &header.schemas);
    Header::update(&mut store, |it| *it = header.clone());
    store.envelope.header.iter_mut().for_each(|record| record.is_edited = false);
    let guess = "the file has bytes that are not in the encoding that it declares; they are read as Windows-1252";
    for (kind, message) in [(FindingKind::Header, warning), (FindingKind::Syntax, is_guessed.then(|| guess.to_owned()))]
    {
        store.problems.extend(message.map(|it| Problem {
            offset: 0,
            record: None,
            severity: Severity::Warning,
            kind,
            message: it.into(),
        }));
    }
    let mut reader = Reader::new(&text, &mut store, options);
    let outcome = reader.run();
    let (is_whole, unplaced) = (reader.is_whole, reader.unplaced.take());
    (origin.has_unread, reader.store.envelope.has_comments) = (reader.has_unread, reader.has_comments);
    if outcome.is_ok() {
        join::join(reader);
    }
    store.source = SourceText::new(text.into_bytes());
    let at = |offset: usize| format!("line {}", store.source.line(offset));
    outcome.map_err(|(offset, reason)| Error::new(ErrorKind::Limit, format!("{}: {reason}", at(offset))))?;
    // XML names the values of an instance, so without their declarations they have no places.
    if let Some((offset, name)) = unplaced.filter(|_| schema.partial) {
        let remedy = settings::remedy(schema, &header.schemas[0]);
        let message = format!(
            "{}: these bindings lack `{name}`, and cannot read it from XML without loss; that needs {remedy}",
            at(offset)
        );
        return Err(Error::new(ErrorKind::WrongSchema, message));
    }
    let (end, count) = (store.source.text.len(), RecordId(store.records.len() as u32));
    store.envelope.pieces.extend(is_whole.then_some((count, Piece::End(end..end))));
    store.envelope.xml = Some(origin);
    Ok(store)
}
