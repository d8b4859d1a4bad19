//! Reads simple values, and lists of them, from text.

use std::borrow::Cow;
use std::ops::Range;

use super::layout::{leaf, plain};
use super::reader::Reader;
use super::tags::ANY_ITEM;
use crate::base::{Damage, Logical};
use crate::schema::tables::{Bound, Domain, item_of};
use crate::store::{Arena, Cell, Kind, LONG};

impl Reader<'_, '_> {
    /// Where `part` lies in the document, if it is borrowed from there.
    #[inline]
    fn place_of(&self, part: &str) -> Option<Range<usize>> {
        let start = part.as_ptr().addr().checked_sub(self.text.as_ptr().addr())?;
        Some(start..start + part.len()).filter(|range| range.end <= self.text.len())
    }

    /// The value of an XML attribute. `text` is `None` if `raw` has an entity reference that is not predefined.
    pub fn attribute_value(&mut self, text: Option<Cow<str>>, raw: &str, domain: Domain, is_optional: bool) -> Cell {
        let value = text.ok_or(Damage::BadEscape).and_then(|text| self.text_value(&text, domain, is_optional, 0));
        value.unwrap_or_else(|damage| self.segment.invalid(self.place_of(raw).unwrap_or(0..0), damage))
    }

    pub fn text_value(
        &mut self,
        text: &str,
        domain: Domain,
        is_optional: bool,
        extra_bits: usize,
    ) -> Result<Cell, Damage> {
        let Some(aggregate) = self.schema.aggregate(domain) else {
            return self.literal(text, plain(self.schema, domain), extra_bits);
        };
        let leaf = plain(self.schema, leaf(self.schema, domain));
        let mut cells = std::mem::take(&mut self.cells);
        cells.clear();
        for word in text.split_ascii_whitespace() {
            cells.push(match self.literal(word, leaf, 0) {
                Ok(cell) => cell,
                Err(damage) => self.segment.invalid(self.place_of(word).ok_or(damage)?, damage),
            });
        }
        // Writers leave a list empty where it is unset.
        let is_unset = cells.is_empty() && is_optional && matches!(aggregate.low, Bound::Fixed(1..));
        let list = if is_unset { Cell::UNSET } else { self.cut_into_levels(&mut cells, domain, None) };
        self.cells = cells;
        Ok(list)
    }

    #[inline]
    fn literal(&mut self, text: &str, domain: Domain, extra_bits: usize) -> Result<Cell, Damage> {
        let word = text.trim_ascii();
        let logical = |value| Ok(Cell::new(Kind::Item(item_of(value))));
        let is = |words: [&str; 3]| words.iter().any(|it| it.eq_ignore_ascii_case(word));
        match domain {
            Domain::String => Ok(self.string(text)),
            Domain::Binary => self.binary(word, extra_bits),
            _ if word.is_empty() => Ok(Cell::UNSET),
            Domain::Integer | Domain::Number if let Ok(whole) = word.parse() => Ok(self.segment.integer(whole)),
            Domain::Integer if word.bytes().skip(1).all(|it| it.is_ascii_digit()) && word.len() > 18 => {
                Err(Damage::OutOfRange)
            }
            Domain::Real | Domain::Integer | Domain::Number => real(word),
            Domain::Boolean | Domain::Logical if is(["true", "1", ".t."]) => logical(Logical::True),
            Domain::Boolean | Domain::Logical if is(["false", "0", ".f."]) => logical(Logical::False),
            Domain::Boolean | Domain::Logical if is(["unknown", "u", ".u."]) => logical(Logical::Unknown),
            _ if self.schema.enumeration(domain).is_some() || domain == ANY_ITEM => self.item(word),
            _ => Err(Damage::NotAValue),
        }
    }

    /// The model borrows what ISO 10303-21 could hold as it stands.
    #[inline]
    fn string(&mut self, text: &str) -> Cell {
        let is_plain = || {
            text.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~') & (byte != b'\'') & (byte != b'\\'))
        };
        match self.place_of(text).filter(|_| text.len() < LONG && is_plain()) {
            Some(place) => Cell::new(Kind::SourceText(place.start, text.len())),
            None => self.segment.text(text),
        }
    }

    fn item(&mut self, word: &str) -> Result<Cell, Damage> {
        let name = word.trim_matches('.').to_ascii_uppercase();
        match self.schema.index().items.get(name.as_bytes()) {
            Some(&item) => Ok(Cell::new(Kind::Item(item))),
            None if name.starts_with(|it: char| it.is_ascii_alphabetic())
                && name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_') =>
            {
                Ok(Cell::new(Kind::UnknownItem(self.segment.add_string(&name))))
            }
            None => Err(Damage::NotAValue),
        }
    }

    fn binary(&mut self, digits: &str, extra_bits: usize) -> Result<Cell, Damage> {
        let mut bits = String::with_capacity(digits.len() * 4);
        for digit in digits.chars().filter(|it| !it.is_ascii_whitespace()) {
            let digit = digit.to_digit(16).ok_or(Damage::BadBinary)?;
            bits.extend((0..4).rev().map(|bit| if digit >> bit & 1 == 0 { '0' } else { '1' }));
        }
        bits.truncate(bits.len().checked_sub(extra_bits).ok_or(Damage::BadBinary)?);
        Ok(Cell::new(Kind::Binary(self.segment.add_string(&bits))))
    }
}

/// Some writers use their locale's decimal comma.
#[inline]
fn real(word: &str) -> Result<Cell, Damage> {
    match word.parse::<f64>().or_else(|_| word.replacen(',', ".", 1).parse()) {
        Ok(value) if value.is_finite() => Ok(Cell::new(Kind::Real(value))),
        Ok(_) => Err(Damage::NotFinite),
        Err(_) if ["nan", "inf"].iter().any(|it| word.to_ascii_lowercase().contains(it)) => Err(Damage::NotFinite),
        Err(_) => Err(Damage::NotAValue),
    }
}
