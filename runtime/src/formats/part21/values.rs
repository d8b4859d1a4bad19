//! Parameters: the forms that nearly all files consist of, parsed as fast as possible.
//!
//! Each fast path checks that a delimiter follows its token. Anything else goes to `tokens`, from the token's start.

use super::scanner::{Fault, Scan, Scanner};
use super::strings;
use crate::base::{Damage, Logical};
use crate::schema::Keyword;
use crate::schema::tables::item_of;
use crate::store::{Arena, Cell, Kind, LONG};

/// The powers of ten that a float holds exactly.
const POWERS: [f64; 20] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19];
const ONES: u64 = 0x0101_0101_0101_0101;
const HIGH_BITS: u64 = 0x80 * ONES;

impl<'t> Scanner<'t> {
    /// The rest of a list whose `(` has been read.
    ///
    /// Elements go straight into the arena until one needs room there itself, or is unusual.
    pub(super) fn list(&mut self, depth: usize) -> Scan<Cell> {
        if depth > self.max_nesting {
            return Err(Fault::TooDeep);
        }
        let first_cell = self.chunk.segment.cells.len();
        if self.simple_elements() {
            return Ok(self.chunk.segment.list_from(first_cell));
        }
        let first = self.stack.len();
        if self.chunk.segment.cells.len() == first_cell {
            self.elements(depth)?;
        } else {
            self.stack.extend(self.chunk.segment.cells.drain(first_cell..));
            self.one_or_more_elements(depth)?;
        }
        let list = self.chunk.segment.list(&self.stack[first..]);
        self.stack.truncate(first);
        Ok(list)
    }

    /// Reads elements that fit in their cells, and returns whether they end the list.
    ///
    /// This and `simple_parameter` are apart from the recursion, whose frames must be small.
    #[inline]
    fn simple_elements(&mut self) -> bool {
        let (mut position, mut is_closed) = (self.position, false);
        while !is_closed
            && let Some((cell, end)) = self.simple_value(position)
            && let delimiter @ (b',' | b')') = self.byte(end)
        {
            self.chunk.segment.cells.push(cell);
            (position, is_closed) = (end + 1, delimiter == b')');
        }
        self.position = position;
        is_closed
    }

    #[inline]
    fn simple_parameter(&mut self) -> Option<Cell> {
        match self.simple_value(self.position).filter(|&(_, end)| self.ends_value(end)) {
            Some((cell, end)) => {
                self.position = end;
                Some(cell)
            }
            None if self.peek() == b'\'' => self.string_with_usual_escapes(),
            None => None,
        }
    }

    /// Like `list`, but leaves the elements on the stack.
    #[inline]
    pub(super) fn elements(&mut self, depth: usize) -> Scan<()> {
        if depth > self.max_nesting {
            return Err(Fault::TooDeep);
        }
        if self.skip_blanks() == b')' {
            self.position += 1;
            return Ok(());
        }
        self.one_or_more_elements(depth)
    }

    fn one_or_more_elements(&mut self, depth: usize) -> Scan<()> {
        loop {
            let value = self.value(depth)?;
            self.stack.push(value);
            let delimiter = if self.peek() == b',' { b',' } else { self.skip_blanks() };
            if !matches!(delimiter, b',' | b')') {
                return Err(Fault::Expected("`,` or `)`"));
            }
            self.position += 1;
            if delimiter == b')' {
                return Ok(());
            }
        }
    }

    /// A value that fits in its cell, and its end.
    #[inline(always)]
    fn simple_value(&self, start: usize) -> Option<(Cell, usize)> {
        match self.byte(start) {
            b'#' => {
                let (number, end) = self.digits(start + 1, 0);
                (2..16).contains(&(end - start)).then(|| (Cell::new(Kind::Number(number)), end))
            }
            b'$' => Some((Cell::UNSET, start + 1)),
            b'*' => Some((Cell::DERIVED, start + 1)),
            b'0'..=b'9' | b'-' => self.number(start),
            b'\'' => {
                let end = self.end_of_plain_text(start + 1);
                let length = end - start - 1;
                (self.byte(end) == b'\'' && length < LONG)
                    .then(|| (Cell::new(Kind::SourceText(start + 1, length)), end + 1))
            }
            b'.' => self.item(start + 1),
            _ => None,
        }
    }

    #[inline(always)]
    fn value(&mut self, depth: usize) -> Scan<Cell> {
        let first = self.skip_blanks();
        let start = self.position;
        if first == b'(' {
            self.position += 1;
            return self.list(depth + 1);
        } else if first.is_ascii_uppercase() {
            if let Some((name, ty)) = self.before_parenthesis().and_then(|name| Some((name, self.known_type(name)?))) {
                self.position += name.len() + 1;
                return self.typed_value(ty, start, depth);
            }
        } else if let Some(cell) = self.simple_parameter() {
            return Ok(cell);
        }
        self.unusual_value(depth)
    }

    #[inline(never)]
    fn string_with_usual_escapes(&mut self) -> Option<Cell> {
        let mut position = self.position + 1;
        self.decoded.clear();
        loop {
            let end = self.end_of_plain_text(position);
            self.decoded.extend(self.text.get(position..end)?.iter().copied().map(char::from));
            if self.byte(end) == b'\'' {
                if !self.ends_value(end + 1) || end - self.position >= LONG {
                    return None;
                }
                self.position = end + 1;
                return Some(self.chunk.segment.text(&self.decoded));
            }
            position = end + strings::decode_usual_escape(&self.text[end..], &mut self.decoded)?;
        }
    }

    #[inline(always)]
    pub(super) fn ends_value(&self, end: usize) -> bool {
        let is_delimiter = |byte| matches!(byte, b',' | b')');
        is_delimiter(self.byte(end)) || (self.byte(end) == b' ' && is_delimiter(self.byte(end + 1)))
    }

    /// Eight bytes from `position`, the first in the lowest place. Zeros near the end of the text.
    #[inline(always)]
    fn word(&self, position: usize) -> u64 {
        self.text.get(position..).and_then(<[u8]>::first_chunk).map_or(0, |&bytes| u64::from_le_bytes(bytes))
    }

    /// Appends the digits at `position` to `value`, eight at a time. Returns it, wrapped if too large, and their end.
    #[inline(always)]
    pub(super) fn digits(&self, mut position: usize, mut value: u64) -> (u64, usize) {
        loop {
            // Each digit becomes its value, and adding 0x76 sets the high bit of any byte that is none.
            let word = self.word(position) ^ (0x30 * ONES);
            let count = (((word.wrapping_add(0x76 * ONES) | word) & HIGH_BITS).trailing_zeros() / 8) as usize;
            if count == 0 {
                return (value, position);
            }
            // Three multiplications join neighbours: digits into pairs, those into fours, and those into the number.
            let word = word << (64 - 8 * count);
            let pairs = (word.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
            let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
            let scale = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000][count];
            value = value.wrapping_mul(scale).wrapping_add(fours.wrapping_mul(10_000 << 32 | 1) >> 32);
            position += count;
            if count < 8 {
                return (value, position);
            }
        }
    }

    #[inline(always)]
    fn number(&self, start: usize) -> Option<(Cell, usize)> {
        let is_negative = self.byte(start) == b'-';
        let first = start + usize::from(is_negative);
        let (whole, point) = self.digits(first, 0);
        if point == first || self.byte(point) != b'.' {
            let value = if is_negative { (whole as i64).wrapping_neg() } else { whole as i64 };
            return (1..15).contains(&(point - first)).then(|| (Cell::new(Kind::Integer(value)), point));
        }
        let (mantissa, mut end) = self.digits(point + 1, whole);
        // An exact integer divided by an exact power of ten is correctly rounded.
        if end - first <= 20 && mantissa < 1 << 53 && self.byte(end) != b'E' {
            let value = mantissa as f64 / POWERS[end - point - 1];
            return Some((Cell::new(Kind::Real(if is_negative { -value } else { value })), end));
        }
        if self.byte(end) == b'E' {
            end = self.digits(end + 1 + usize::from(matches!(self.byte(end + 1), b'+' | b'-')), 0).1;
        }
        let value: f64 = std::str::from_utf8(&self.text[start..end]).ok()?.parse().ok()?;
        value.is_finite().then(|| (Cell::new(Kind::Real(value)), end))
    }

    /// The end of the printable ASCII without escapes and apostrophes that is at `start`.
    #[inline(always)]
    fn end_of_plain_text(&self, start: usize) -> usize {
        // This sets the high bit of the first byte in the word that is less than `byte`.
        let below = |word: u64, byte: u8| word.wrapping_sub(u64::from(byte) * ONES) & !word;
        let mut end = start;
        loop {
            let word = self.word(end);
            let equal_to = |byte: u8| below(word ^ (u64::from(byte) * ONES), 1);
            let above_tilde = word | word.wrapping_add(ONES);
            let special = equal_to(b'\'') | equal_to(b'\\') | below(word, b' ') | above_tilde;
            let count = (special & HIGH_BITS).trailing_zeros() as usize / 8;
            end += count;
            if count < 8 {
                return end;
            }
        }
    }

    #[inline(always)]
    fn item(&self, start: usize) -> Option<(Cell, usize)> {
        let name = self.before(start, b'.')?;
        let item = match name {
            b"T" => item_of(Logical::True),
            b"F" => item_of(Logical::False),
            _ => *self.index.items.get(name)?,
        };
        Some((Cell::new(Kind::Item(item)), start + name.len() + 1))
    }

    /// The text from here to a `(` that is near enough to end a name.
    #[inline(always)]
    pub(super) fn before_parenthesis(&self) -> Option<&'t [u8]> {
        self.before(self.position, b'(')
    }

    #[inline(always)]
    fn before(&self, start: usize, delimiter: u8) -> Option<&'t [u8]> {
        (start..start + 96).step_by(8).find_map(|position| {
            let word = self.word(position) ^ (u64::from(delimiter) * ONES);
            let found = word.wrapping_sub(ONES) & !word & HIGH_BITS;
            (found != 0).then(|| &self.text[start..position + found.trailing_zeros() as usize / 8])
        })
    }

    /// The cell for a type's name, if the schema has it or the file has used it before.
    #[inline]
    pub(super) fn known_type(&mut self, name: &[u8]) -> Option<Cell> {
        match self.recent.keyword(name, self.index) {
            Some(Keyword::Type(id)) => Some(Cell::from_size(id.into())),
            _ => self.unknown_names.get(name).copied(),
        }
    }

    /// The rest of a typed value whose `(` has been read.
    pub(super) fn typed_value(&mut self, name: Cell, start: usize, depth: usize) -> Scan<Cell> {
        let first = self.stack.len();
        self.elements(depth + 1)?;
        let cell = match self.stack[first..] {
            [value] => self.chunk.segment.typed(name, value),
            _ => self.chunk.segment.invalid(start..self.position, Damage::NotAValue),
        };
        self.stack.truncate(first);
        Ok(cell)
    }
}
