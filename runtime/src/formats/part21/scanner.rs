//! The state of one reader over one stretch of text, and what all its grammar rules share.

use std::borrow::Cow;
use std::collections::HashMap;

use memchr::memmem;
use rustc_hash::FxHashMap;

use super::Piece;
use super::recent_names::RecentNames;
use crate::base::{Problem, RecordId, Severity, ShapeId, abridged};
use crate::formats::encoding::Encoding;
use crate::schema::{Index, Schema, ShapeKey};
use crate::store::{Cell, Records, Segment};

/// Why a record cannot be parsed. The scanner's position is the place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fault {
    Expected(&'static str),
    TooDeep,
}

pub(super) type Scan<T> = Result<T, Fault>;

/// What one stretch of text holds. Record indices count in its `records`, and shapes beyond the schema's in its
/// `shapes`.
#[derive(Default)]
pub(super) struct Chunk {
    pub segment: Segment,
    pub records: Records,
    pub problems: Vec<Problem>,
    pub pieces: Vec<(RecordId, Piece)>,
    pub shapes: Vec<ShapeKey>,
    pub highest_number: u64,
    /// Where reading stopped.
    pub next: usize,
    /// Where a record starts whose lists nest deeper than the limit.
    pub too_deep: Option<usize>,
    pub has_comments: bool,
    pub has_guesses: bool,
}

impl Chunk {
    /// Makes its record indices count in a table that has so many other records before its own.
    pub fn shift_records(&mut self, before: u32) {
        let of_problems = self.problems.iter_mut().filter_map(|problem| problem.record.as_mut());
        for index in of_problems.chain(self.pieces.iter_mut().map(|(following, _)| following)) {
            index.0 += before;
        }
    }
}

pub(super) struct Scanner<'t> {
    pub text: &'t [u8],
    pub position: usize,
    pub schema: &'static Schema,
    pub index: &'static Index,
    pub recent: RecentNames,
    pub max_nesting: usize,
    /// Edition 3 allows UTF-8 in strings.
    pub allows_utf8: bool,
    pub encoding: Encoding,
    pub short_names: Option<&'t HashMap<String, String>>,
    pub chunk: Chunk,
    /// The elements of the lists that are open.
    pub stack: Vec<Cell>,
    /// Room for decoding a string.
    pub decoded: String,
    pub in_record: bool,
    pub shape_ids: FxHashMap<ShapeKey, ShapeId>,
    /// Names that the schema lacks come again and again in files that a partial schema reads.
    pub unknown_entities: FxHashMap<&'t [u8], ShapeId>,
    pub unknown_names: FxHashMap<Box<[u8]>, Cell>,
    /// No comment that opens after this place is closed.
    unclosed_from: usize,
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t [u8], position: usize, schema: &'static Schema, segment: usize, max_nesting: usize) -> Self {
        Scanner {
            text,
            position,
            schema,
            index: schema.index(),
            recent: RecentNames::default(),
            max_nesting,
            allows_utf8: false,
            encoding: Encoding::default(),
            short_names: None,
            chunk: Chunk { segment: Segment::new(segment), ..Chunk::default() },
            stack: Vec::new(),
            decoded: String::new(),
            in_record: false,
            shape_ids: FxHashMap::default(),
            unknown_entities: FxHashMap::default(),
            unknown_names: FxHashMap::default(),
            unclosed_from: usize::MAX,
        }
    }

    /// The next byte, or 0 at the end.
    #[inline(always)]
    pub fn peek(&self) -> u8 {
        self.byte(self.position)
    }

    #[inline(always)]
    pub fn byte(&self, position: usize) -> u8 {
        self.text.get(position).copied().unwrap_or(0)
    }

    /// The record that is being read, or comes next.
    pub fn next_record(&self) -> RecordId {
        RecordId(self.chunk.records.len() as u32)
    }

    pub fn at_end(&self) -> bool {
        self.position >= self.text.len()
    }

    /// Skips spaces, control bytes and comments, and returns the byte after them.
    #[inline(always)]
    pub fn skip_blanks(&mut self) -> u8 {
        loop {
            match self.text.get(self.position) {
                None => return 0,
                Some(0..=b' ') => self.position += 1,
                Some(b'/' | b'\\') if self.skip_comment() => {}
                Some(&byte) => return byte,
            }
        }
    }

    #[cold]
    fn skip_comment(&mut self) -> bool {
        let length = match self.text[self.position..] {
            [b'\\', b'N' | b'F', b'\\', ..] => Some(3),
            [b'/', b'*', ..] if self.position < self.unclosed_from => {
                let length = memmem::find(&self.text[self.position + 2..], b"*/").map(|at| at + 4);
                self.chunk.has_comments |= length.is_some();
                self.unclosed_from = if length.is_some() { self.unclosed_from } else { self.position };
                length
            }
            _ => None,
        };
        self.position += length.unwrap_or(0);
        length.is_some()
    }

    #[inline(always)]
    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte || self.skip_blanks() == byte;
        self.position += usize::from(found);
        found
    }

    #[inline(always)]
    pub fn expect(&mut self, byte: u8, what: &'static str) -> Scan<()> {
        if self.eat(byte) { Ok(()) } else { Err(Fault::Expected(what)) }
    }

    /// The bytes from here that `belongs` accepts. Control bytes between them are ignored, since writers that wrap
    /// their lines break any token.
    pub fn token(&mut self, belongs: impl Fn(u8) -> bool) -> Cow<'t, [u8]> {
        let (start, mut end) = (self.position, self.position);
        for (offset, &byte) in self.text[start..].iter().enumerate() {
            if belongs(byte) {
                end = start + offset + 1;
            } else if byte >= b' ' || end == start {
                break;
            }
        }
        self.position = end;
        let token = &self.text[start..end];
        if token.iter().any(|&byte| byte < b' ') {
            token.iter().copied().filter(|&byte| byte >= b' ').collect()
        } else {
            token.into()
        }
    }

    /// An entity, type or section name, in capitals.
    pub fn keyword(&mut self) -> String {
        self.skip_blanks();
        let start = self.position;
        if !matches!(self.peek(), b'A'..=b'Z' | b'a'..=b'z' | b'_' | b'!') {
            return String::new();
        }
        let token = self.token(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'!' | b'-'));
        self.capitals(start, &token)
    }

    pub fn capitals(&mut self, start: usize, name: &[u8]) -> String {
        if name.iter().any(u8::is_ascii_lowercase) {
            self.warn(start, "a name is not in capitals");
        }
        name.iter().map(|byte| char::from(byte.to_ascii_uppercase())).collect()
    }

    /// The name that a short one stands for, or else the name itself.
    pub fn in_full(&self, name: String) -> String {
        let long = self.short_names.and_then(|names| names.get(&name));
        long.filter(|long| self.schema.keyword(&name).is_none() && self.schema.keyword(long).is_some())
            .cloned()
            .unwrap_or(name)
    }

    /// Adds a warning, unless the current record has it already.
    pub fn warn(&mut self, offset: usize, message: &'static str) {
        let record = self.in_record.then_some(self.next_record());
        let mut latest = self.chunk.problems.iter().rev().take(8);
        if !latest.any(|problem| problem.record == record && problem.message == message) {
            self.report(offset, Severity::Warning, message);
        }
    }

    pub fn report(&mut self, offset: usize, severity: Severity, message: impl Into<Cow<'static, str>>) {
        let record = self.in_record.then_some(self.next_record());
        self.chunk.problems.push(Problem { record, ..Problem::new(offset, severity, message) });
    }

    /// "expected X, found Y" for the current position.
    pub fn expectation(&self, what: &str) -> String {
        let found = self.text[self.position.min(self.text.len())..].iter().take(100).take_while(|&&byte| byte >= b' ');
        let found = String::from_utf8_lossy(&found.copied().collect::<Vec<_>>()).into_owned();
        if self.at_end() {
            format!("the file ends where {what} is due")
        } else {
            format!("expected {what}, found `{}`", abridged(&found, 20))
        }
    }
}
