//! The records of DATA sections, and finding the next one after damage.

use super::Piece;
use super::scanner::{Chunk, Fault, Scan, Scanner};
use crate::base::{Severity, ShapeId, memory};
use crate::schema::{Keyword, Part, ShapeKey};
use crate::store::{Arena, Cell, MAX_SHAPES, StoredRecord};

/// The shape of a record whose entity has not been read yet.
const NO_SHAPE: ShapeId = ShapeId(u32::MAX);

impl Scanner<'_> {
    /// Reads the statements that start before `end`. It stops at the end marker.
    pub(super) fn data(mut self, end: usize) -> Chunk {
        let length = end.saturating_sub(self.position);
        self.chunk.segment.cells = memory::reserved(length / 4);
        loop {
            let first = self.skip_blanks();
            if self.position >= end || self.chunk.too_deep.is_some() {
                break;
            } else if first == b'#' {
                self.record();
            } else if !self.section_keyword() {
                self.position = self.text.len();
            }
        }
        self.chunk.segment.cells.shrink_to_fit();
        Chunk { next: self.position, ..self.chunk }
    }

    /// Reads one record, or as much of its place as can be told.
    #[inline]
    pub(super) fn record(&mut self) {
        let start = self.position;
        let Some(number) = self.instance_name() else { return self.junk(start, "an instance such as `#1=`") };
        let cells_before = self.chunk.segment.cells.len();
        let problems_before = self.chunk.problems.len();
        self.in_record = true;
        let mut record = StoredRecord { number, values: Cell::EMPTY_LIST, start, shape: NO_SHAPE, flags: 0 };
        if let Err(fault) = self.record_body(&mut record) {
            self.chunk.segment.cells.truncate(cells_before);
            self.chunk.problems.truncate(problems_before);
            self.give_up(&mut record, fault);
        }
        self.in_record = false;
        self.chunk.highest_number = self.chunk.highest_number.max(number);
        self.chunk.records.push(record);
    }

    /// Reads `#n=`, and gives the number.
    #[inline(always)]
    pub(super) fn instance_name(&mut self) -> Option<u64> {
        let (number, end) = self.digits(self.position + 1, 0);
        if self.byte(end) == b'=' && (2..20).contains(&(end - self.position)) {
            self.position = end + 1;
            return Some(number);
        }
        self.position += 1;
        let number = std::str::from_utf8(&self.token(|byte| byte.is_ascii_digit())).ok()?.parse().ok()?;
        self.eat(b'=').then_some(number)
    }

    #[inline(always)]
    fn record_body(&mut self, record: &mut StoredRecord) -> Scan<()> {
        if self.skip_blanks() == b'(' {
            self.complex_body(record)?;
        } else {
            record.shape = self.entity_name()?;
            self.expect(b'(', "`(`")?;
            record.values = self.list(1)?;
        }
        let end = self.position;
        if !self.eat(b';') {
            if !starts_statement(&self.text[self.position..]) {
                return Err(Fault::Expected("`;`"));
            }
            self.position = end;
            self.report(end, Severity::Error, "the record does not end with `;`");
        }
        Ok(())
    }

    /// The shape for the name that comes next.
    #[inline(always)]
    fn entity_name(&mut self) -> Scan<ShapeId> {
        let name = self.before_parenthesis().unwrap_or(b"");
        let known = match self.recent.keyword(name, self.index) {
            Some(Keyword::Entity(id)) => Some(ShapeId(id)),
            _ => self.unknown_entities.get(name).copied(),
        };
        if let Some(shape) = known {
            self.position += name.len();
            return Ok(shape);
        }
        let keyword = self.keyword();
        if keyword.is_empty() {
            return Err(Fault::Expected("an entity name"));
        }
        let is_plain = name.trim_ascii_end() == keyword.as_bytes();
        let keyword = self.in_full(keyword);
        let shape = self
            .schema
            .entity_named(&keyword)
            .map(ShapeId)
            .unwrap_or_else(|| self.local_shape(ShapeKey::Named(keyword.into())));
        if is_plain {
            self.unknown_entities.insert(name, shape);
        }
        Ok(shape)
    }

    /// Reads `(A(...)B(...))`. The values of all parts make one list.
    fn complex_body(&mut self, record: &mut StoredRecord) -> Scan<()> {
        self.position += 1;
        let mut parts = Vec::new();
        while parts.is_empty() || !self.eat(b')') {
            let (keyword, before) = (self.keyword(), self.stack.len());
            if keyword.is_empty() {
                return Err(Fault::Expected("an entity name"));
            }
            self.expect(b'(', "`(`")?;
            self.elements(1)?;
            parts.push(Part { keyword: self.in_full(keyword).into(), count: self.stack.len() - before });
        }
        if self.short_names.is_none() && !parts.is_sorted_by_key(|part| &part.keyword) {
            self.warn(record.start, "the parts of a complex instance are not in name order");
        }
        record.values = self.chunk.segment.list(&self.stack);
        self.stack.clear();
        record.shape = self.local_shape(ShapeKey::Complex(parts));
        Ok(())
    }

    /// An id for a shape that the schema has no number for. It holds only in this chunk.
    fn local_shape(&mut self, key: ShapeKey) -> ShapeId {
        let (first, shapes) = (self.schema.entities.len(), &mut self.chunk.shapes);
        *self.shape_ids.entry(key).or_insert_with_key(|key| {
            shapes.push(key.clone());
            ShapeId((first + shapes.len() - 1).min(MAX_SHAPES - 1) as u32)
        })
    }

    /// Keeps a record that cannot be parsed, with the references seen in it, so that they are not left dangling.
    #[cold]
    fn give_up(&mut self, record: &mut StoredRecord, fault: Fault) {
        match fault {
            Fault::TooDeep => self.chunk.too_deep = Some(record.start),
            Fault::Expected(_) if self.text[self.position..].starts_with(b"&SCOPE") => self.report(
                record.start,
                Severity::Error,
                "the record has an &SCOPE, which only edition 1 has and which is not read",
            ),
            Fault::Expected(what) => self.report(
                record.start,
                Severity::Error,
                format!("the record cannot be read: {}", self.expectation(what)),
            ),
        }
        self.position = resume(self.text, record.start + 1);
        self.stack.clear();
        for at in memchr::memchr_iter(b'#', &self.text[record.start + 1..self.position]) {
            let first = record.start + at + 2;
            let (number, end) = self.digits(first, 0);
            if (1..20).contains(&(end - first)) {
                self.stack.push(self.chunk.segment.number(number));
            }
        }
        record.values = self.chunk.segment.list(&self.stack);
        self.stack.clear();
        record.flags = StoredRecord::UNREADABLE;
        if record.shape == NO_SHAPE {
            record.shape = self.local_shape(ShapeKey::Named("".into()));
        }
    }

    /// Keeps the text from `start` to the next statement.
    #[cold]
    pub(super) fn junk(&mut self, start: usize, expected: &str) {
        self.position = start;
        let closes_scope = self.text[start..].starts_with(b"ENDSCOPE");
        let message =
            if closes_scope { "this ends an &SCOPE, which is not read".to_owned() } else { self.expectation(expected) };
        self.report(start, Severity::Error, message);
        self.position = resume(self.text, start + 1);
        self.add_piece(Piece::Verbatim(start..self.position));
    }

    pub(super) fn add_piece(&mut self, piece: Piece) {
        self.chunk.pieces.push((self.next_record(), piece));
    }
}

/// Whether `rest` starts with `#n=` or a keyword that delimits sections.
pub(super) fn starts_statement(rest: &[u8]) -> bool {
    if let [b'#', rest @ ..] = rest {
        let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        return digits > 0 && rest[digits..].iter().find(|&&byte| byte != b' ') == Some(&b'=');
    }
    [&b"ENDSEC"[..], b"END-ISO-10303-21", b"DATA;"]
        .iter()
        .any(|word| rest.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word)))
}

/// The end of the damaged text at `from`: before the blanks that lead up to the next statement.
pub(super) fn resume(text: &[u8], from: usize) -> usize {
    let mut position = from;
    while let Some(offset) = memchr::memchr3(b'\n', b'\r', b';', &text[position.min(text.len())..]) {
        let boundary = position + offset + 1;
        position = boundary + text[boundary..].iter().take_while(|&&byte| byte <= b' ').count();
        if starts_statement(&text[position..]) {
            return from + text[from..boundary].trim_ascii_end().len();
        }
    }
    from.min(text.len()) + text[from.min(text.len())..].trim_ascii_end().len()
}
