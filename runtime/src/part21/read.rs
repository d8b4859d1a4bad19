//! Text to model: picks the schema, parses stretches of the text in parallel, and joins them.

use std::ops::Range;

use super::records::starts_statement;
use super::scanner::{Chunk, Scanner};
use super::source::Encoding;
use super::{Piece, Problem, ReadOptions, SourceText, sections};
use crate::error::{Error, ErrorKind};
use crate::schema::NameFit;
use crate::store::{Cell, Kind, MAX_SEGMENT_CELLS, MAX_SOURCE_BYTES, Numbers, Packed, Record, Segment};
use crate::{FindingKind, Schema, Severity, UntypedModel, parallel};

/// A cell can address 255 segments.
const MAX_CHUNKS: usize = 250;
/// Small enough to share out a small file, and large enough for huge pages.
const CHUNK_BYTES: (usize, usize) = (256 << 10, 12 << 20);

pub(super) fn read(
    mut source: SourceText,
    schemas: &[&'static Schema],
    options: &ReadOptions,
) -> Result<UntypedModel, Error> {
    if source.text.len() as u64 >= MAX_SOURCE_BYTES {
        return Err(Error::new(ErrorKind::Limit, "the file is larger than the limit of 64 GiB"));
    }
    source.threads = options.threads;
    let &first = schemas.first().ok_or_else(|| Error::new(ErrorKind::WrongSchema, "no schema was given"))?;
    let (mut model, mut start) = read_header(source, first, options)?;
    let (schema, warning) = choose_schema(&model.header().schemas, schemas, options)?;
    if !std::ptr::eq(schema, first) {
        (model, start) = read_header(model.source, schema, options)?;
    }
    let names = model.header().schemas;
    model.document.is_sibling =
        names.iter().filter_map(|name| schema.fit_of(bare_name(name))).min() == Some(NameFit::Sibling);
    if let Some(message) = warning {
        let offset = model.header_record("FILE_SCHEMA").map_or(0, |record| record.text.start);
        model.problems.push(Problem {
            offset,
            record: None,
            severity: Severity::Warning,
            kind: FindingKind::Header,
            message: message.into(),
        });
    }
    let chunks = parse_chunks(&model, start, options);
    model.join(chunks, options)?;
    model.check_sections();
    Ok(model)
}

fn read_header(
    source: SourceText,
    schema: &'static Schema,
    options: &ReadOptions,
) -> Result<(UntypedModel, usize), Error> {
    let mut model = UntypedModel::empty(schema, source);
    let mut scanner = Scanner::new(&model.source.text, 0, schema, 0, options.max_nesting.max(2));
    if model.source.encoding != Encoding::Bytes {
        scanner.warn(0, "the file is in UTF-16, which other readers may refuse");
    } else if model.source.text.starts_with(b"\xEF\xBB\xBF") {
        scanner.warn(0, "the file starts with a byte order mark, which other readers may refuse");
    }
    model.document = scanner.header()?;
    let Scanner { position, chunk, .. } = scanner;
    (model.problems, model.segments) = (chunk.problems, vec![chunk.segment]);
    Ok((model, position))
}

/// A schema's name may be followed by its object identifier.
fn bare_name(file_schema: &str) -> &str {
    file_schema.split('{').next().unwrap_or(file_schema).trim()
}

/// The schema to read with, and a warning if that is not quite the one named.
fn choose_schema(
    named: &[String],
    schemas: &[&'static Schema],
    options: &ReadOptions,
) -> Result<(&'static Schema, Option<String>), Error> {
    let named: Vec<_> = named.iter().map(|name| bare_name(name)).collect();
    let fits =
        schemas.iter().filter_map(|&schema| Some((schema, named.iter().filter_map(|name| schema.fit_of(name)).min()?)));
    let file = crate::printable(&named.join(", ")).into_owned();
    match fits.min_by_key(|&(schema, fit)| (schema.partial, fit)) {
        Some((schema, fit)) => Ok((
            schema,
            (fit == NameFit::Edition).then(|| format!("the file is for {file}, and is read as {}", schema.name)),
        )),
        // Validation reports the missing name.
        None if named.is_empty() && schemas.len() == 1 => Ok((schemas[0], None)),
        None if options.any_schema => {
            Ok((schemas[0], Some(format!("the file is for `{file}`, and is read as {}", schemas[0].name))))
        }
        None => {
            let mut known: Vec<_> = schemas
                .iter()
                .flat_map(|schema| [schema.name].into_iter().chain(schema.siblings.iter().copied()))
                .collect();
            known.sort_unstable();
            known.dedup();
            let subject = if named.is_empty() {
                "FILE_SCHEMA names no schema".to_owned()
            } else {
                format!("the file is for the schema {file}")
            };
            Err(Error::new(ErrorKind::WrongSchema, format!("{subject}, and these bindings read {}", known.join(", "))))
        }
    }
}

/// Cuts the text where a record seems to start. The guess is wrong inside a string or comment; the chunk before
/// then runs past it, and that stretch is parsed again.
fn parse_chunks(model: &UntypedModel, start: usize, options: &ReadOptions) -> Vec<Chunk> {
    let text = &model.source.text[..];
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
    let allows_utf8 = model.header().implementation_level.starts_with('4') || model.source.encoding != Encoding::Bytes;
    let parse = |order: usize, range: Range<usize>| {
        let mut scanner = Scanner::new(text, range.start, model.schema, order + 1, options.max_nesting);
        scanner.allows_utf8 = allows_utf8;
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

impl UntypedModel {
    fn join(&mut self, chunks: Vec<Chunk>, options: &ReadOptions) -> Result<(), Error> {
        let too_many = |what| Error::new(ErrorKind::Limit, format!("the file has more {what} than a model can hold"));
        let count: usize = chunks.iter().map(|chunk| chunk.records.len()).sum();
        if count >= i32::MAX as usize {
            return Err(too_many("instances"));
        }
        self.highest_number = chunks.iter().map(|chunk| chunk.highest_number).max().unwrap_or(0);
        let (mut records, mut moves, mut first) = (crate::memory::zeroed([0; 3], count), Vec::new(), 0);
        let mut places = &mut records[..];
        for chunk in chunks {
            if let Some(offset) = chunk.too_deep {
                let message = format!(
                    "line {}: lists are nested more than {} levels deep, which is the limit",
                    self.source.line(offset),
                    options.max_nesting
                );
                return Err(Error::new(ErrorKind::Limit, message));
            } else if chunk.segment.cells.len() >= MAX_SEGMENT_CELLS {
                return Err(too_many("values in one record"));
            }
            let shapes = chunk.shapes.into_iter().map(|(is_complex, parts)| self.intern_shape(is_complex, parts));
            let shapes = shapes.collect::<Option<Vec<_>>>().ok_or_else(|| too_many("kinds of instance"))?;
            self.problems.extend(
                chunk.problems.into_iter().map(|it| Problem { record: it.record.map(|index| first + index), ..it }),
            );
            self.document.pieces.extend(chunk.pieces.into_iter().map(|(before, piece)| (first + before, piece)));
            self.segments.push(chunk.segment);
            first += chunk.records.len() as u32;
            moves.push((places.split_off_mut(..chunk.records.len()).unwrap_or_default(), chunk.records, shapes));
        }
        let (threads, entities) = (parallel::thread_count(options.threads), self.schema.entities.len());
        parallel::map(threads, moves, |(places, records, shapes)| move_records(places, &records, entities, &shapes));
        self.records = records;
        self.number_records();
        let numbers = &self.numbers;
        let highest =
            parallel::map(threads, self.segments[1..].iter_mut().collect(), |segment| resolve(segment, numbers));
        self.highest_number = highest.into_iter().fold(self.highest_number, u64::max);
        Ok(())
    }

    fn number_records(&mut self) {
        self.numbers = Numbers::new(self.records.len(), self.highest_number);
        self.instance_count = self.records.len();
        for index in 0..self.records.len() {
            let record = Record::unpack(self.records[index]);
            let Some(first) = self.numbers.insert(record.number, index as u32) else { continue };
            self.records[index] = Record { flags: record.flags | Record::SHADOWED, ..record }.pack();
            self.instance_count -= 1;
            let message = format!(
                "#{} is already defined on line {}; that first definition counts",
                record.number,
                self.source.line(self.record(first).start)
            );
            self.add_problem(record.start, Some(index as u32), Severity::Error, message);
        }
        if let Some(index) = self.numbers.get(0) {
            self.add_problem(
                self.record(index).start,
                Some(index),
                Severity::Warning,
                "instance numbers start at 1".to_owned(),
            );
        }
    }

    fn add_problem(&mut self, offset: usize, record: Option<u32>, severity: Severity, message: String) {
        self.problems.push(Problem { offset, record, severity, kind: FindingKind::Syntax, message: message.into() });
    }

    /// Checks that sections open and close, and finds the place for new records.
    fn check_sections(&mut self) {
        let (mut faults, mut is_open, mut next_record, mut has_end) = (Vec::new(), false, 0, false);
        let last_record = self.records.len().checked_sub(1).map(|last| self.record(last as u32));
        let mut place = None;
        for (before, piece) in &self.document.pieces {
            if *before > next_record && !is_open {
                faults.push((self.record(next_record).start, "`DATA;` is missing before this instance"));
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
                    self.external.extend(sections::external_numbers(&self.source.text[text.clone()]))
                }
                Piece::DataStart(_) => {}
            }
            is_open = matches!(piece, Piece::DataStart(_)) || (is_open && matches!(piece, Piece::Verbatim(_)));
            has_end |= matches!(piece, Piece::End(_));
        }
        if !has_end {
            faults.push((
                self.source.text.trim_ascii_end().len().saturating_sub(1),
                "the file ends without `END-ISO-10303-21;`, so it may be cut short",
            ));
        }
        // A record that was cut short could swallow whatever followed it.
        let before_cut = last_record.filter(|record| record.has(Record::UNREADABLE)).map(|record| record.start);
        (self.document.data_end, self.document.has_data) =
            place.unwrap_or((before_cut.unwrap_or(self.source.text.len()), is_open || last_record.is_some()));
        self.highest_number = self.external.iter().copied().fold(self.highest_number, u64::max);
        faults
            .into_iter()
            .for_each(|(offset, message)| self.add_problem(offset, None, Severity::Error, message.to_owned()));
    }
}

/// `shapes` has the model's ids for the chunk's own shapes.
fn move_records(places: &mut [Packed], records: &[Packed], entities: usize, shapes: &[u32]) {
    for (place, &packed) in places.iter_mut().zip(records) {
        let record = Record::unpack(packed);
        *place = (record.shape as usize)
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
