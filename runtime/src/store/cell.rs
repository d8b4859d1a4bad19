//! One stored value in eight bytes.
//!
//! A finite real is its own bits. Every other value hides among the bit patterns of NaN: sixteen tags, each with
//! 48 bits for the value or for the place where it is kept.

use std::ops::Range;

use crate::base::{Damage, ItemId, RecordId};

/// A stored value. It has meaning only together with its model.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cell(pub(super) u64);

/// A place in the model's arena: a segment, and an offset in it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Address(u64);

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Real(f64),
    Unset,
    /// `*`.
    Derived,
    Integer(i64),
    /// An integer too wide for a cell, kept as two cells.
    WideInteger(Address),
    Reference(RecordId),
    /// A reference to this instance number, which is not resolved yet or does not exist.
    Number(u64),
    WideNumber(Address),
    /// A string that stands in the source text just as it is.
    SourceText(usize, usize),
    Text(Address),
    Item(ItemId),
    /// An enumeration item that the schema does not have.
    UnknownItem(Address),
    /// Kept as a string of the digits 0 and 1.
    Binary(Address),
    /// With its length, or [`LONG`] if the first cell holds that.
    List(Address, usize),
    /// Two cells: the type's id or name, and the value.
    Typed(Address),
    /// Three cells: where the unreadable text starts, where it ends, and the [`Damage`].
    Invalid(Address),
}

/// Lengths from here up do not fit in a cell.
pub(crate) const LONG: usize = 0xFFF;
const OFFSET_BITS: u32 = 28;
/// The segment that holds what was made after loading.
pub(crate) const LOOSE_SEGMENT: usize = 0xFF;
pub(crate) const MAX_SEGMENT_CELLS: usize = 1 << OFFSET_BITS;
/// A cell has 36 bits for a place in the source text.
pub(crate) const MAX_SOURCE_BYTES: u64 = 1 << 36;

const NAN: u64 = 0x7FF0;
const PAYLOAD: u64 = (1 << 48) - 1;
const REFERENCE: u64 = 4;
const LIST: u64 = 12;

impl Address {
    #[inline]
    pub fn new(segment: usize, offset: usize) -> Self {
        Address((segment as u64) << OFFSET_BITS | (offset % MAX_SEGMENT_CELLS) as u64)
    }

    #[inline]
    pub fn segment(self) -> usize {
        (self.0 >> OFFSET_BITS) as usize
    }

    #[inline]
    pub fn offset(self) -> usize {
        self.0 as usize % MAX_SEGMENT_CELLS
    }
}

impl Cell {
    pub(crate) const UNSET: Cell = Cell::tagged(0, 0);
    pub(crate) const DERIVED: Cell = Cell::tagged(1, 0);
    pub(crate) const EMPTY_LIST: Cell = Cell::tagged(LIST, 0);

    #[inline]
    const fn tagged(tag: u64, payload: u64) -> Cell {
        Cell((NAN | tag) << 48 | payload & PAYLOAD)
    }

    #[inline]
    pub(crate) fn new(kind: Kind) -> Cell {
        match kind {
            Kind::Real(value) if value.is_finite() => Cell(value.to_bits()),
            Kind::Real(_) | Kind::Unset => Cell::UNSET,
            Kind::Derived => Cell::DERIVED,
            Kind::Integer(value) => Cell::tagged(2, value as u64),
            Kind::WideInteger(address) => Cell::tagged(3, address.0),
            Kind::Reference(index) => Cell::tagged(REFERENCE, index.0.into()),
            Kind::Number(number) => Cell::tagged(5, number),
            Kind::WideNumber(address) => Cell::tagged(6, address.0),
            Kind::SourceText(start, length) => Cell::tagged(7, (start as u64) << 12 | length as u64),
            Kind::Text(address) => Cell::tagged(8, address.0),
            Kind::Item(item) => Cell::tagged(9, item.0.into()),
            Kind::UnknownItem(address) => Cell::tagged(10, address.0),
            Kind::Binary(address) => Cell::tagged(11, address.0),
            Kind::List(address, length) => Cell::tagged(LIST, address.0 << 12 | length as u64),
            Kind::Typed(address) => Cell::tagged(13, address.0),
            Kind::Invalid(address) => Cell::tagged(14, address.0),
        }
    }

    #[inline]
    pub(crate) fn kind(self) -> Kind {
        let payload = self.0 & PAYLOAD;
        match (self.0 >> 48).wrapping_sub(NAN) {
            0 => Kind::Unset,
            1 => Kind::Derived,
            2 => Kind::Integer(((payload << 16) as i64) >> 16),
            3 => Kind::WideInteger(Address(payload)),
            REFERENCE => Kind::Reference(RecordId(payload as u32)),
            5 => Kind::Number(payload),
            6 => Kind::WideNumber(Address(payload)),
            7 => Kind::SourceText((payload >> 12) as usize, payload as usize & LONG),
            8 => Kind::Text(Address(payload)),
            9 => Kind::Item(ItemId(payload as u32)),
            10 => Kind::UnknownItem(Address(payload)),
            11 => Kind::Binary(Address(payload)),
            LIST => Kind::List(Address(payload >> 12), payload as usize & LONG),
            13 => Kind::Typed(Address(payload)),
            14 => Kind::Invalid(Address(payload)),
            _ => Kind::Real(f64::from_bits(self.0)),
        }
    }

    // These three are what `kind` gives, for the places that every value passes.

    #[inline]
    pub(crate) fn as_reference(self) -> Option<RecordId> {
        (self.0 >> 48 == NAN | REFERENCE).then_some(RecordId(self.0 as u32))
    }

    #[inline]
    pub(crate) fn as_list(self) -> Option<(Address, usize)> {
        (self.0 >> 48 == NAN | LIST).then_some((Address((self.0 & PAYLOAD) >> 12), self.0 as usize & LONG))
    }

    #[inline]
    pub(crate) fn as_real(self) -> Option<f64> {
        (self.0 >> 52 != NAN >> 4).then_some(f64::from_bits(self.0))
    }

    /// A count or offset. These are far below the 47 bits that a cell holds.
    pub(crate) fn from_size(size: usize) -> Cell {
        Cell::new(Kind::Integer(size as i64))
    }

    pub(crate) fn size(self) -> usize {
        (self.0 & PAYLOAD) as usize
    }

    /// The 64 bits that [`Arena::wide`] split.
    pub(crate) fn join(halves: &[Cell]) -> u64 {
        (halves[0].size() as u64) << 32 | halves[1].size() as u64
    }
}

/// Somewhere to put the values that do not fit in their cell.
pub(crate) trait Arena {
    fn add_cells(&mut self, cells: &[Cell]) -> Address;
    fn add_string(&mut self, text: &str) -> Address;

    #[inline]
    fn list(&mut self, cells: &[Cell]) -> Cell {
        match cells.len() {
            0 => Cell::EMPTY_LIST,
            length @ 1..LONG => Cell::new(Kind::List(self.add_cells(cells), length)),
            length => Cell::new(Kind::List(self.add_cells(&[&[Cell::from_size(length)], cells].concat()), LONG)),
        }
    }

    fn text(&mut self, text: &str) -> Cell {
        Cell::new(Kind::Text(self.add_string(text)))
    }

    #[inline]
    fn integer(&mut self, value: i64) -> Cell {
        Cell::new(if (value << 16) >> 16 == value {
            Kind::Integer(value)
        } else {
            Kind::WideInteger(self.wide(value as u64))
        })
    }

    #[inline]
    fn number(&mut self, number: u64) -> Cell {
        Cell::new(if number <= PAYLOAD { Kind::Number(number) } else { Kind::WideNumber(self.wide(number)) })
    }

    fn wide(&mut self, bits: u64) -> Address {
        self.add_cells(&[Cell::from_size((bits >> 32) as usize), Cell::from_size(bits as u32 as usize)])
    }

    #[inline]
    fn typed(&mut self, name: Cell, value: Cell) -> Cell {
        Cell::new(Kind::Typed(self.add_cells(&[name, value])))
    }

    fn invalid(&mut self, text: Range<usize>, damage: Damage) -> Cell {
        Cell::new(Kind::Invalid(self.add_cells(&[text.start, text.end, damage as usize].map(Cell::from_size))))
    }
}
