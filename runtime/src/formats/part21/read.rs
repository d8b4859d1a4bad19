//! Text to model: picks the schema, parses stretches of the text in parallel, and joins them.

use std::ops::Range;

use super::records::starts_statement;
use super::scanner::{Chunk, Scanner};
use super::{Envelope, Piece, sections};
use crate::base::{Error, ErrorKind, FindingKind, Problem, RecordId, Severity, ShapeId, parallel};
use crate::formats::choice::{choose_schema, note_kinship};
use crate::formats::encoding::Encoding;
use crate::formats::{Header, ReadOptions};
use crate::schema::Schema;
use crate::store::{Cell, Kind, MAX_SEGMENT_CELLS, Numbers, Record, Records, Segment, SourceText, Store};

/// A cell can address 255 segments.
const MAX_CHUNKS: usize = 250;
/// Small enough to share out a small file, and large enough for huge pages.
const CHUNK_BYTES: (usize, usize) = (256 << 10, 12 << 20);

/// `envelope` says what the text came out of.
pub(in crate::formats) fn read(
    source: SourceText,
    envelope: Envelope,
    schemas: &[&'static Schema],
    options: &ReadOptions,
) -> Result<Store, Error> {
    let &first = schemas.first().ok_or_else(|| Error::new(ErrorKind::WrongSchema, "no schema was given"))?;
    let (mut store, mut start) = read_header(source, envelope, first, options)?;
    let header = Header::of(&store);
    let (schema, warning) = choose_schema(&header.schemas, schemas, options)?;
    if !std::ptr::eq(schema, first) {
        (store, start) = read_header(store.source, store.envelope, schema, options)?;
    }
    note_kinship(&mut store, &header.schemas);
    if let Some(message) = warning {
        let offset = store.envelope.header_record("FILE_SCHEMA").map_or(0, |record| record.text.start);
        let (severity, kind) = (Severity::Warning, FindingKind::Header);
        store.problems.push(Problem { offset, record: None, severity, kind, message: message.into() });
    }
    let allows_utf8 = header.implementation_level.starts_with('4') || store.envelope.utf16.is_some();
    let source = std::mem::take(&mut store.source);
    read_data(&mut store, &source, start, allows_utf8, options)?;
    store.source = source;
    link(&mut store, options);
    check_sections(&mut store);
    Ok(store)
}

fn read_header(
    source: SourceText,
    mut envelope: Envelope,
    schema: &'static Schema,
    options: &ReadOptions,
) -> Result<(Store, usize), Error> {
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
    (store.has_guesses, envelope.has_comments) = (chunk.has_guesses, chunk.has_comments);
    (store.problems, store.segments, store.envelope) = (chunk.problems, vec![chunk.segment], envelope);
    Ok((store, position))
}

/// Cuts the text where a record seems to start.
fn stretches(text: &[u8], start: usize) -> Vec<Range<usize>> {
    let size = (text.len() / (MAX_CHUNKS - 2)).max(text.len().div_ceil(12).clamp(CHUNK_BYTES.0, CHUNK_BYTES.1));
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

/// A cut is wrong inside a string or comment. The chunk before then runs past it, and that stretch is parsed again.
///
/// One thread reads its records straight into the store's table, which saves a copy of them.
fn read_data(
    store: &mut Store,
    source: &SourceText,
    start: usize,
    allows_utf8: bool,
    options: &ReadOptions,
) -> Result<(), Error> {
    let (text, schema, encoding) = (&source.text[..], store.schema, Encoding::of(options)?);
    let ranges = stretches(text, start);
    let parse = |order: usize, range: Range<usize>, records: Records| {
        let mut scanner = Scanner::new(text, range.start, schema, order + 1, options.max_nesting);
        (scanner.allows_utf8, scanner.encoding, scanner.chunk.records) = (allows_utf8, encoding, records);
        scanner.short_names = Some(&options.short_names).filter(|names| !names.is_empty());
        scanner.data(range.end)
    };
    let (threads, advance) = (parallel::thread_count(options.threads), options.progress.start(text.len() - start));
    let ahead = ranges.iter().cloned().enumerate().filter(|_| threads > 1).collect();
    let mut ahead = parallel::map(threads, ahead, |(order, range)| {
        let chunk = parse(order, range.clone(), Records::for_text(range.len()));
        advance(range.len());
        chunk
    })
    .into_iter();
    store.records = Records::for_text(text.len());
    let mut position = start;
    for (order, range) in ranges.into_iter().enumerate() {
        let first = store.records.len();
        let (chunk, offset) = match ahead.next().filter(|_| position == range.start) {
            Some(chunk) => {
                store.records.append(&chunk.records);
                (chunk, first as u32)
            }
            None => {
                let mut chunk = parse(order, position..range.end, std::mem::take(&mut store.records));
                store.records = std::mem::take(&mut chunk.records);
                advance(if threads > 1 { 0 } else { range.len() });
                (chunk, 0)
            }
        };
        if let Some(offset) = chunk.too_deep {
            let (line, limit) = (source.line(offset), options.max_nesting);
            let message = format!("line {line}: lists are nested more than {limit} levels deep, which is the limit");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        position = chunk.next;
        join(store, chunk, first, offset)?;
    }
    store.records.shrink_to_fit();
    Ok(())
}

/// The chunk's records are in the store from `first` on. `offset` turns the chunk's own indices into the store's.
fn join(store: &mut Store, chunk: Chunk, first: usize, offset: u32) -> Result<(), Error> {
    let too_many = |what| Error::new(ErrorKind::Limit, format!("the file has more {what} than a model can hold"));
    if store.records.len() >= i32::MAX as usize {
        return Err(too_many("instances"));
    } else if chunk.segment.cells.len() >= MAX_SEGMENT_CELLS {
        return Err(too_many("values in one record"));
    }
    let shapes = chunk.shapes.into_iter().map(|(is_complex, parts)| store.intern_shape(is_complex, parts));
    let shapes = shapes.collect::<Option<Vec<_>>>().ok_or_else(|| too_many("kinds of instance"))?;
    if !shapes.is_empty() {
        rename_shapes(&mut store.records, first, store.schema.entities.len(), &shapes);
    }
    for problem in chunk.problems {
        store.problems.push(Problem { record: problem.record.map(|index| RecordId(offset + index.0)), ..problem });
    }
    for (before, piece) in chunk.pieces {
        store.envelope.pieces.push((RecordId(offset + before.0), piece));
    }
    store.segments.push(chunk.segment);
    store.highest_number = store.highest_number.max(chunk.highest_number);
    store.has_guesses |= chunk.has_guesses;
    store.envelope.has_comments |= chunk.has_comments;
    Ok(())
}

fn link(store: &mut Store, options: &ReadOptions) {
    number_records(store);
    let (threads, numbers) = (parallel::thread_count(options.threads), &store.numbers);
    let highest = parallel::map(threads, store.segments[1..].iter_mut().collect(), |segment| resolve(segment, numbers));
    store.highest_number = highest.into_iter().fold(store.highest_number, u64::max);
}

fn number_records(store: &mut Store) {
    store.numbers = Numbers::new(store.records.len(), store.highest_number);
    store.instance_count = store.records.len();
    for index in store.record_ids() {
        let record = store.record(index);
        let Some(first) = store.numbers.insert(record.number, index) else { continue };
        store.put(index, Record { flags: record.flags | Record::SHADOWED, ..record });
        store.instance_count -= 1;
        let message = format!(
            "#{} is already defined on line {}; that first definition counts",
            record.number,
            store.source.line(store.record(first).start)
        );
        add_problem(store, record.start, Some(index), Severity::Error, message);
    }
    if let Some(index) = store.numbers.get(0) {
        add_problem(
            store,
            store.record(index).start,
            Some(index),
            Severity::Warning,
            "instance numbers start at 1".to_owned(),
        );
    }
}

fn add_problem(store: &mut Store, offset: usize, record: Option<RecordId>, severity: Severity, message: String) {
    store.problems.push(Problem { offset, record, severity, kind: FindingKind::Syntax, message: message.into() });
}

/// Checks that sections open and close, and finds the place for new records.
fn check_sections(store: &mut Store) {
    let (mut faults, mut is_open, mut next_record, mut has_end) = (Vec::new(), false, RecordId(0), false);
    let last_record = store.record_ids().next_back().map(|last| store.record(last));
    let mut place = None;
    for (before, piece) in &store.envelope.pieces {
        if *before > next_record && !is_open {
            faults.push((store.record(next_record).start, "`DATA;` is missing before this instance"));
            is_open = true;
        }
        next_record = *before;
        match piece {
            Piece::DataStart(text) | Piece::End(text) if is_open => {
                faults.push((text.start, "the DATA section before this does not end with `ENDSEC;`"));
                place = Some((text.start, true));
            }
            Piece::DataEnd(offset) if !is_open => faults.push((*offset, "this `ENDSEC;` closes no section")),
            Piece::DataEnd(offset) => place = Some((*offset, true)),
            Piece::End(text) => place = place.or(Some((text.start, false))),
            Piece::Verbatim(text) => {
                store.external.extend(sections::external_numbers(&store.source.text[text.clone()]))
            }
            Piece::DataStart(_) => {}
        }
        is_open = matches!(piece, Piece::DataStart(_)) || (is_open && matches!(piece, Piece::Verbatim(_)));
        has_end |= matches!(piece, Piece::End(_));
    }
    if !has_end {
        faults.push((
            store.source.text.trim_ascii_end().len().saturating_sub(1),
            "the file ends without `END-ISO-10303-21;`, so it may be cut short",
        ));
    }
    // A record that was cut short could swallow whatever followed it.
    let before_cut = last_record.filter(|record| record.has(Record::UNREADABLE)).map(|record| record.start);
    (store.envelope.data_end, store.envelope.has_data) =
        place.unwrap_or((before_cut.unwrap_or(store.source.text.len()), is_open || last_record.is_some()));
    store.highest_number = store.external.iter().copied().fold(store.highest_number, u64::max);
    faults
        .into_iter()
        .for_each(|(offset, message)| add_problem(store, offset, None, Severity::Error, message.to_owned()));
}

/// `shapes` has the model's ids for a chunk's own shapes.
fn rename_shapes(records: &mut Records, first: usize, entities: usize, shapes: &[ShapeId]) {
    for index in first..records.len() {
        let record = records.get(index);
        if let Some(own) = record.shape.index().checked_sub(entities) {
            records.set(index, Record { shape: shapes[own], ..record });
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
