//! Text to model: picks the schema, parses stretches of the text in parallel, and joins them.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::records::starts_statement;
use super::scanner::{Chunk, Scanner};
use super::{Document, Envelope, layout};
use crate::base::{Error, ErrorKind, FindingKind, Problem, RecordId, Severity, ShapeId, parallel};
use crate::formats::choice::{Choice, choose_schema, edition_of};
use crate::formats::encoding::Encoding;
use crate::formats::{Header, ReadOptions};
use crate::schema::{Schema, ShapeKey};
use crate::store::{Cell, Kind, MAX_SEGMENT_CELLS, Numbers, Records, Segment, SourceText, Store, StoredRecord};

/// Each stretch gets a segment, and a cell can address 255 of those.
const MAX_STRETCHES: usize = 248;
/// A stretch is small enough to share out a small file, and large enough to be worth a task.
const MIN_STRETCH_BYTES: usize = 256 << 10;
const USUAL_MAX_STRETCH_BYTES: usize = 12 << 20;

/// Reads a text with one of `schemas`, of which there is at least one. `envelope` says what the text came out of.
pub(in crate::formats) fn read(
    source: SourceText,
    envelope: Envelope,
    schemas: &[&'static Schema],
    options: &ReadOptions,
) -> Result<Document, Error> {
    // The header names the schema, and its values mean something only with one, so it may be read twice.
    let problems_of_packing = envelope.problems.len();
    let (mut document, mut start) = read_header(source, envelope, schemas[0], options)?;
    let header = Header::of(&document.store, &document.envelope);
    let Choice { schema, warning } = choose_schema(&header.schemas, schemas, options)?;
    if !std::ptr::eq(schema, schemas[0]) {
        document.envelope.problems.truncate(problems_of_packing);
        (document, start) = read_header(document.store.source, document.envelope, schema, options)?;
    }
    let Document { store, envelope } = &mut document;
    store.edition = edition_of(schema, &header.schemas);
    if let Some(message) = warning {
        let offset = envelope.header_record("FILE_SCHEMA").map_or(0, |record| record.text.start);
        envelope
            .problems
            .push(Problem { kind: FindingKind::Header, ..Problem::new(offset, Severity::Warning, message) });
    }
    let source = std::mem::take(&mut store.source);
    let data = Data {
        source: &source,
        schema,
        encoding: Encoding::of(options)?,
        allows_utf8: header.implementation_level.starts_with('4') || envelope.utf16.is_some(),
        options,
    };
    data.read(start, store, envelope)?;
    store.source = source;
    translate_namesakes(store)?;
    number_records(store, &mut envelope.problems);
    resolve_references(store, options);
    layout::check_sections(store, envelope);
    if !envelope.has_guesses {
        // Strings in UTF-8 were kept as they are spelt in case that was chance, and nothing says that it was.
        for segment in &mut store.segments {
            segment.spellings.clear();
        }
    }
    Ok(document)
}

/// Gives a document that has only its header, and the place after that.
fn read_header(
    source: SourceText,
    mut envelope: Envelope,
    schema: &'static Schema,
    options: &ReadOptions,
) -> Result<(Document, usize), Error> {
    let mut store = Store::empty(schema, source);
    let mut scanner = Scanner::new(&store.source.text, 0, schema, 0, options.max_nesting.max(2));
    scanner.encoding = Encoding::of(options)?;
    if envelope.utf16.is_some() {
        scanner.warn(0, "the file is in UTF-16, which other readers may refuse");
    } else if store.source.text.starts_with(b"\xEF\xBB\xBF") {
        scanner.warn(0, "the file starts with a byte order mark, which other readers may refuse");
    }
    (envelope.header, envelope.header_end) = scanner.header()?;
    let Scanner { position, chunk, .. } = scanner;
    envelope.has_guesses = chunk.has_guesses;
    envelope.has_comments = chunk.has_comments;
    envelope.problems.extend(chunk.problems);
    store.segments = vec![chunk.segment];
    Ok((Document { store, envelope }, position))
}

/// Cuts the text where a record seems to start.
fn stretches(text: &[u8], start: usize) -> Vec<Range<usize>> {
    let usual_size = text.len().div_ceil(12).clamp(MIN_STRETCH_BYTES, USUAL_MAX_STRETCH_BYTES);
    let size = usual_size.max(text.len() / MAX_STRETCHES);
    let mut ranges = Vec::new();
    let mut from = start;
    while from < text.len() {
        let guess = (from + size).min(text.len());
        let mut cuts = memchr::memchr_iter(b'#', &text[guess..]).map(|at| guess + at);
        let end = cuts
            .find(|&at| matches!(text[at - 1], 0..=b' ' | b';') && starts_statement(&text[at..]))
            .unwrap_or(text.len());
        ranges.push(from..end);
        from = end;
    }
    ranges
}

/// The text after the header, and how it is to be read.
struct Data<'a> {
    source: &'a SourceText,
    schema: &'static Schema,
    encoding: Encoding,
    allows_utf8: bool,
    options: &'a ReadOptions,
}

impl Data<'_> {
    /// Parses the stretch with this place in their order, and adds its records to `records`.
    fn parse(&self, order: usize, range: Range<usize>, records: Records) -> Chunk {
        let mut scanner =
            Scanner::new(&self.source.text, range.start, self.schema, order + 1, self.options.max_nesting);
        scanner.allows_utf8 = self.allows_utf8;
        scanner.encoding = self.encoding;
        scanner.short_names = Some(&self.options.short_names).filter(|names| !names.is_empty());
        scanner.chunk.records = records;
        scanner.data(range.end)
    }

    /// With several threads, all stretches are parsed ahead. A cut is wrong inside a string or comment. The stretch
    /// before then runs past it, and the next is parsed again from where that one stopped.
    fn read(&self, start: usize, store: &mut Store, envelope: &mut Envelope) -> Result<(), Error> {
        let text = &self.source.text;
        let ranges = stretches(text, start);
        let threads = parallel::thread_count(self.options.threads);
        let advance = self.options.progress.start(text.len() - start);
        let tasks = if threads > 1 { ranges.iter().cloned().enumerate().collect() } else { Vec::new() };
        let parsed_ahead = parallel::map(threads, tasks, |(order, range)| {
            let chunk = self.parse(order, range.clone(), Records::for_text(range.len()));
            advance(range.len());
            chunk
        });
        let mut parsed_ahead = parsed_ahead.into_iter();
        store.records = Records::for_text(text.len());
        let mut position = start;
        for (order, range) in ranges.into_iter().enumerate() {
            let first = store.records.len();
            let chunk = if let Some(mut chunk) = parsed_ahead.next().filter(|_| position == range.start) {
                store.records.append(&chunk.records);
                chunk.shift_records(first as u32);
                chunk
            } else {
                // Reading straight into the store's table saves a copy of the records.
                let mut chunk = self.parse(order, position..range.end, std::mem::take(&mut store.records));
                store.records = std::mem::take(&mut chunk.records);
                advance(if threads > 1 { 0 } else { range.len() });
                chunk
            };
            if let Some(offset) = chunk.too_deep {
                let (line, limit) = (self.source.line(offset), self.options.max_nesting);
                let message =
                    format!("line {line}: lists are nested more than {limit} levels deep, which is the limit");
                return Err(Error::new(ErrorKind::Limit, message));
            }
            position = chunk.next;
            join(chunk, first, store, envelope)?;
        }
        store.records.shrink_to_fit();
        Ok(())
    }
}

/// Takes over all of a chunk but its records, which are in the store from `first` on.
fn join(chunk: Chunk, first: usize, store: &mut Store, envelope: &mut Envelope) -> Result<(), Error> {
    if store.records.len() >= i32::MAX as usize {
        return Err(too_many("instances"));
    }
    if chunk.segment.cells.len() >= MAX_SEGMENT_CELLS {
        return Err(too_many("values in one record"));
    }
    let shapes: Option<Vec<_>> = chunk.shapes.into_iter().map(|key| store.intern_shape(key)).collect();
    let shapes = shapes.ok_or_else(|| too_many("kinds of instance"))?;
    if !shapes.is_empty() {
        rename_shapes(&mut store.records, first, store.schema.entities.len(), &shapes);
    }
    store.segments.push(chunk.segment);
    store.highest_number = store.highest_number.max(chunk.highest_number);
    envelope.problems.extend(chunk.problems);
    envelope.pieces.extend(chunk.pieces);
    envelope.has_guesses |= chunk.has_guesses;
    envelope.has_comments |= chunk.has_comments;
    Ok(())
}

/// The scanner knows only the entities of the bindings. Where a sibling gives the name of one other attributes, the
/// records get the shape of the sibling's entity here.
fn translate_namesakes(store: &mut Store) -> Result<(), Error> {
    let mut translated = FxHashMap::default();
    for entity in store.edition.differing_entities(store.schema) {
        let keyword = store.schema.entity(entity).name.to_ascii_uppercase();
        let shape = store.intern_shape(ShapeKey::Named(keyword.into()));
        translated.insert(ShapeId(entity), shape.ok_or_else(|| too_many("kinds of instance"))?);
    }
    if translated.is_empty() {
        return Ok(());
    }
    for index in store.record_ids() {
        let record = store.record(index);
        if let Some(&shape) = translated.get(&record.shape) {
            store.put(index, StoredRecord { shape, ..record });
        }
    }
    Ok(())
}

fn too_many(what: &str) -> Error {
    Error::new(ErrorKind::Limit, format!("the file has more {what} than a model can hold"))
}

/// Fills the table of numbers. Of two records with one number, the first counts.
fn number_records(store: &mut Store, problems: &mut Vec<Problem>) {
    store.numbers = Numbers::new(store.records.len(), store.highest_number);
    store.instance_count = store.records.len();
    let in_record = |index: RecordId, problem: Problem| Problem { record: Some(index), ..problem };
    for index in store.record_ids() {
        let record = store.record(index);
        let Some(first) = store.numbers.insert(record.number, index) else { continue };
        store.put(index, StoredRecord { flags: record.flags | StoredRecord::SHADOWED, ..record });
        store.instance_count -= 1;
        let line = store.source.line(store.record(first).start);
        let message = format!("#{} is already defined on line {line}; that first definition counts", record.number);
        problems.push(in_record(index, Problem::new(record.start, Severity::Error, message)));
    }
    if let Some(index) = store.numbers.get(0) {
        let start = store.record(index).start;
        problems.push(in_record(index, Problem::new(start, Severity::Warning, "instance numbers start at 1")));
    }
}

fn resolve_references(store: &mut Store, options: &ReadOptions) {
    // The first segment is the header's.
    let segments = store.segments[1..].iter_mut().collect();
    let threads = parallel::thread_count(options.threads);
    let highest_missing = parallel::map(threads, segments, |segment| resolve(segment, &store.numbers));
    store.highest_number = highest_missing.into_iter().fold(store.highest_number, u64::max);
}

/// Gives the records from `first` on the model's ids, `shapes`, for the shapes that their chunk has numbered itself.
fn rename_shapes(records: &mut Records, first: usize, entities: usize, shapes: &[ShapeId]) {
    for index in first..records.len() {
        let record = records.get(index);
        if let Some(own) = record.shape.index().checked_sub(entities) {
            records.set(index, StoredRecord { shape: shapes[own], ..record });
        }
    }
}

/// Turns instance numbers into record indices. Returns the highest number that leads nowhere.
fn resolve(segment: &mut Segment, numbers: &Numbers) -> u64 {
    let mut highest = 0;
    for position in 0..segment.cells.len() {
        let number = match segment.cells[position].kind() {
            Kind::Number(number) => number,
            Kind::WideNumber(address) => Cell::join(&segment.cells[address.offset()..]),
            _ => continue,
        };
        match numbers.get(number) {
            Some(index) => segment.cells[position] = Cell::new(Kind::Reference(index)),
            None => highest = highest.max(number),
        }
    }
    highest
}
