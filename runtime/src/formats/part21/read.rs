//! Text to model: picks the schema, parses stretches of the text in parallel, and joins them.

use std::ops::Range;

use super::records::starts_statement;
use super::scanner::{Chunk, Scanner};
use super::{Envelope, Piece, sections};
use crate::base::{Error, ErrorKind, FindingKind, Problem, RecordId, Severity, ShapeId, memory, parallel};
use crate::formats::choice::{choose_schema, note_kinship};
use crate::formats::encoding::Encoding;
use crate::formats::{Header, ReadOptions};
use crate::schema::Schema;
use crate::store::{Cell, Kind, MAX_SEGMENT_CELLS, Numbers, Packed, Record, Segment, SourceText, Store};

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
    let named = Header::of(&store).schemas;
    let (schema, warning) = choose_schema(&named, schemas, options)?;
    if !std::ptr::eq(schema, first) {
        (store, start) = read_header(store.source, store.envelope, schema, options)?;
    }
    note_kinship(&mut store, &named);
    if let Some(message) = warning {
        let offset = store.envelope.header_record("FILE_SCHEMA").map_or(0, |record| record.text.start);
        let (severity, kind) = (Severity::Warning, FindingKind::Header);
        store.problems.push(Problem { offset, record: None, severity, kind, message: message.into() });
    }
    let chunks = parse_chunks(&store, start, Encoding::of(options)?, options);
    join(&mut store, chunks, options)?;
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

/// Cuts the text where a record seems to start. The guess is wrong inside a string or comment; the chunk before
/// then runs past it, and that stretch is parsed again.
fn parse_chunks(store: &Store, start: usize, encoding: Encoding, options: &ReadOptions) -> Vec<Chunk> {
    let text = &store.source.text[..];
    let size = (text.len() / (MAX_CHUNKS - 2)).max(text.len().div_ceil(12).clamp(CHUNK_BYTES.0, CHUNK_BYTES.1));
    let mut ranges: Vec<Range<usize>> = Vec::new();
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
    let allows_utf8 = Header::of(store).implementation_level.starts_with('4') || store.envelope.utf16.is_some();
    let parse = |order: usize, range: Range<usize>| {
        let mut scanner = Scanner::new(text, range.start, store.schema, order + 1, options.max_nesting);
        (scanner.allows_utf8, scanner.encoding) = (allows_utf8, encoding);
        scanner.short_names = Some(&options.short_names).filter(|names| !names.is_empty());
        scanner.data(range.end)
    };
    let advance = options.progress.start(text.len() - start);
    let mut chunks = parallel::map(
        parallel::thread_count(options.threads),
        ranges.iter().cloned().enumerate().collect(),
        |(order, range)| {
            let chunk = parse(order, range.clone());
            advance(range.len());
            chunk
        },
    );
    let mut position = start;
    for (order, (chunk, range)) in chunks.iter_mut().zip(ranges).enumerate() {
        if position != range.start {
            *chunk = parse(order, position..range.end);
        }
        position = if chunk.too_deep.is_some() { text.len() } else { chunk.next };
    }
    chunks
}

fn join(store: &mut Store, chunks: Vec<Chunk>, options: &ReadOptions) -> Result<(), Error> {
    let too_many = |what| Error::new(ErrorKind::Limit, format!("the file has more {what} than a model can hold"));
    let count: usize = chunks.iter().map(|chunk| chunk.records.len()).sum();
    if count >= i32::MAX as usize {
        return Err(too_many("instances"));
    }
    store.highest_number = chunks.iter().map(|chunk| chunk.highest_number).max().unwrap_or(0);
    let (mut records, mut moves, mut first) = (memory::zeroed([0; 3], count), Vec::new(), 0);
    let mut places = &mut records[..];
    for chunk in chunks {
        if let Some(offset) = chunk.too_deep {
            let message = format!(
                "line {}: lists are nested more than {} levels deep, which is the limit",
                store.source.line(offset),
                options.max_nesting
            );
            return Err(Error::new(ErrorKind::Limit, message));
        } else if chunk.segment.cells.len() >= MAX_SEGMENT_CELLS {
            return Err(too_many("values in one record"));
        }
        let shapes = chunk.shapes.into_iter().map(|(is_complex, parts)| store.intern_shape(is_complex, parts));
        let shapes = shapes.collect::<Option<Vec<_>>>().ok_or_else(|| too_many("kinds of instance"))?;
        store.problems.extend(
            chunk
                .problems
                .into_iter()
                .map(|it| Problem { record: it.record.map(|index| RecordId(first + index.0)), ..it }),
        );
        store
            .envelope
            .pieces
            .extend(chunk.pieces.into_iter().map(|(before, piece)| (RecordId(first + before.0), piece)));
        store.segments.push(chunk.segment);
        store.has_guesses |= chunk.has_guesses;
        store.envelope.has_comments |= chunk.has_comments;
        first += chunk.records.len() as u32;
        moves.push((places.split_off_mut(..chunk.records.len()).unwrap_or_default(), chunk.records, shapes));
    }
    let (threads, entities) = (parallel::thread_count(options.threads), store.schema.entities.len());
    parallel::map(threads, moves, |(places, records, shapes)| move_records(places, &records, entities, &shapes));
    store.records = records;
    number_records(store);
    let numbers = &store.numbers;
    let highest = parallel::map(threads, store.segments[1..].iter_mut().collect(), |segment| resolve(segment, numbers));
    store.highest_number = highest.into_iter().fold(store.highest_number, u64::max);
    Ok(())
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

/// `shapes` has the model's ids for the chunk's own shapes.
fn move_records(places: &mut [Packed], records: &[Packed], entities: usize, shapes: &[ShapeId]) {
    for (place, &packed) in places.iter_mut().zip(records) {
        let record = Record::unpack(packed);
        *place = record
            .shape
            .index()
            .checked_sub(entities)
            .map_or(packed, |local| Record { shape: shapes[local], ..record }.pack());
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
