//! Where the values behind cells are kept, and how they are read.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Store;
use super::cell::{Address, Arena, Cell, Kind, LONG, LOOSE_SEGMENT};
use crate::base::{Damage, Severity, abridged};
use crate::schema::tables::{Domain, TypeId};

/// The values that one thread read from one stretch of the file.
#[derive(Clone, Default)]
pub(crate) struct Segment {
    pub id: usize,
    pub cells: Vec<Cell>,
    /// All strings, one after the other, and where each ends.
    strings: String,
    string_ends: Vec<usize>,
    pub spellings: Spellings,
}

/// For some strings, by their offsets, the bytes that they were decoded from. A reader leaves them with a string whose
/// encoding it had to guess, so that a writer can give them back.
pub(crate) type Spellings = FxHashMap<usize, Box<[u8]>>;

impl Segment {
    pub fn new(id: usize) -> Self {
        Segment { id, ..Segment::default() }
    }

    /// Makes a list of the cells from `first` on.
    #[inline]
    pub fn list_from(&mut self, first: usize) -> Cell {
        let length = self.cells.len() - first;
        if length >= LONG {
            self.cells.insert(first, Cell::from_size(length));
        }
        Cell::new(Kind::List(Address::new(self.id, first), length.min(LONG)))
    }

    #[inline]
    fn string(&self, offset: usize) -> &str {
        &self.strings[offset.checked_sub(1).map_or(0, |before| self.string_ends[before])..self.string_ends[offset]]
    }
}

impl Arena for Segment {
    #[inline]
    fn add_cells(&mut self, cells: &[Cell]) -> Address {
        let address = Address::new(self.id, self.cells.len());
        // A call of `memcpy` costs more than most lists do.
        match *cells {
            [one] => self.cells.push(one),
            [one, two] => self.cells.extend([one, two]),
            _ => self.cells.extend_from_slice(cells),
        }
        address
    }

    fn add_string(&mut self, text: &str) -> Address {
        self.strings.push_str(text);
        self.string_ends.push(self.strings.len());
        Address::new(self.id, self.string_ends.len() - 1)
    }
}

/// Values made after loading. Each has its own allocation, so that an edit frees what it replaces.
///
/// It grows behind a shared reference too, since reading a derived attribute makes values.
#[derive(Clone, Default)]
pub(crate) struct Loose {
    lists: boxcar::Vec<Box<[Cell]>>,
    strings: boxcar::Vec<Box<str>>,
    pub spellings: Spellings,
    free_lists: Vec<usize>,
    free_strings: Vec<usize>,
}

impl Arena for &Loose {
    fn add_cells(&mut self, cells: &[Cell]) -> Address {
        Address::new(LOOSE_SEGMENT, self.lists.push(cells.into()))
    }

    fn add_string(&mut self, text: &str) -> Address {
        Address::new(LOOSE_SEGMENT, self.strings.push(text.into()))
    }
}

impl Arena for Loose {
    fn add_cells(&mut self, cells: &[Cell]) -> Address {
        reuse(&mut self.lists, &mut self.free_lists, cells.into())
    }

    fn add_string(&mut self, text: &str) -> Address {
        reuse(&mut self.strings, &mut self.free_strings, text.into())
    }
}

fn reuse<T>(slots: &mut boxcar::Vec<T>, free: &mut Vec<usize>, value: T) -> Address {
    if let Some(offset) = free.pop()
        && let Some(slot) = slots.get_mut(offset)
    {
        *slot = value;
        return Address::new(LOOSE_SEGMENT, offset);
    }
    Address::new(LOOSE_SEGMENT, slots.push(value))
}

/// What becomes of the elements of a list that an edit replaces.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum OldElements {
    Freed,
    /// The new list holds them.
    TakenOver,
}

impl Loose {
    /// Adds an element to a list in place. Room doubles, so that adding is cheap.
    /// `None` unless it is a long list of its own.
    pub fn push(&mut self, cell: Cell, element: Cell) -> Option<()> {
        let Kind::List(at, LONG) = cell.kind() else { return None };
        let cells = self.lists.get_mut(at.offset()).filter(|_| at.segment() == LOOSE_SEGMENT)?;
        let length = cells[0].size() + 1;
        if length == cells.len() {
            *cells = cells.iter().copied().chain(std::iter::repeat_n(Cell::UNSET, length)).collect();
        }
        (cells[0], cells[length]) = (Cell::from_size(length), element);
        Some(())
    }

    /// Frees what `cell` owns.
    pub fn release(&mut self, cell: Cell, elements: OldElements) {
        match cell.kind() {
            Kind::Text(at) | Kind::UnknownItem(at) | Kind::Binary(at) if at.segment() == LOOSE_SEGMENT => {
                if let Some(text) = self.strings.get_mut(at.offset()) {
                    *text = Box::default();
                }
                self.free_strings.push(at.offset());
                self.spellings.remove(&at.offset());
            }
            Kind::List(at, _) | Kind::Typed(at) | Kind::WideInteger(at) if at.segment() == LOOSE_SEGMENT => {
                let cells = self.lists.get_mut(at.offset()).map(std::mem::take).unwrap_or_default();
                self.free_lists.push(at.offset());
                if elements == OldElements::Freed {
                    for element in cells {
                        self.release(element, elements);
                    }
                }
            }
            _ => {}
        }
    }
}

impl Store {
    #[inline]
    pub(crate) fn cells(&self, address: Address, length: usize) -> &[Cell] {
        match self.segments.get(address.segment()) {
            Some(segment) => &segment.cells[address.offset()..][..length],
            None => self.loose_cells(address, length),
        }
    }

    #[inline(never)]
    fn loose_cells(&self, address: Address, length: usize) -> &[Cell] {
        if length == 0 { &[] } else { &self.loose.lists[address.offset()][..length] }
    }

    pub(crate) fn string(&self, address: Address) -> &str {
        match self.segments.get(address.segment()) {
            Some(segment) => segment.string(address.offset()),
            None => &self.loose.strings[address.offset()],
        }
    }

    /// The bytes that a string was decoded from, if a save must keep them.
    #[inline]
    pub(crate) fn spelling(&self, address: Address) -> Option<&[u8]> {
        let spellings =
            self.segments.get(address.segment()).map_or(&self.loose.spellings, |segment| &segment.spellings);
        spellings.get(&address.offset()).map(|bytes| &**bytes)
    }

    pub(crate) fn has_spellings(&self) -> bool {
        !self.loose.spellings.is_empty() || self.segments.iter().any(|segment| !segment.spellings.is_empty())
    }

    #[inline]
    pub(crate) fn list(&self, cell: Cell) -> Option<&[Cell]> {
        let (address, length) = cell.as_list()?;
        match self.segments.get(address.segment()).filter(|_| length < LONG) {
            Some(segment) => segment.cells.get(address.offset()..address.offset() + length),
            None => Some(self.long_or_loose_list(address, length)),
        }
    }

    /// The length of a list, which is in its cell unless it is long.
    #[inline]
    pub(crate) fn length(&self, cell: Cell) -> Option<usize> {
        let (address, length) = cell.as_list()?;
        Some(if length < LONG { length } else { self.long_or_loose_list(address, length).len() })
    }

    #[inline(never)]
    fn long_or_loose_list(&self, address: Address, length: usize) -> &[Cell] {
        if length < LONG {
            return self.cells(address, length);
        }
        &self.cells(address, self.cells(address, 1)[0].size() + 1)[1..]
    }

    #[inline]
    pub(crate) fn text(&self, cell: Cell) -> Option<&str> {
        match cell.kind() {
            Kind::SourceText(start, length) => std::str::from_utf8(&self.source.text[start..start + length]).ok(),
            Kind::Text(address) => Some(self.string(address)),
            _ => None,
        }
    }

    /// The integer in a cell. A whole real counts too, since exporters write those for integers.
    #[inline]
    pub(crate) fn integer(&self, cell: Cell) -> Option<i64> {
        match cell.kind() {
            Kind::Integer(value) => Some(value),
            Kind::WideInteger(address) => Some(Cell::join(self.cells(address, 2)) as i64),
            Kind::Real(value) if value.fract() == 0.0 && value.abs() < 9e18 => Some(value as i64),
            _ => None,
        }
    }

    pub(crate) fn real(&self, cell: Cell) -> Option<f64> {
        if let Kind::Real(value) = cell.kind() { Some(value) } else { self.integer(cell).map(|value| value as f64) }
    }

    /// The number in a reference that leads to no instance.
    pub(crate) fn missing_number(&self, cell: Cell) -> Option<u64> {
        match cell.kind() {
            Kind::Number(number) => Some(number),
            Kind::WideNumber(address) => Some(Cell::join(self.cells(address, 2))),
            _ => None,
        }
    }

    /// The type of a typed value, or its name if the schema has no such type, and the value inside.
    #[inline]
    pub(crate) fn typed(&self, address: Address) -> (Result<TypeId, &str>, Cell) {
        let cells = self.cells(address, 2);
        let ty = match cells[0].kind() {
            Kind::Integer(id) => Ok(id as TypeId),
            _ => Err(self.text(cells[0]).unwrap_or("")),
        };
        (ty, cells[1])
    }

    /// The value inside a typed value, with its domain. Any other value as it is.
    pub(crate) fn untyped(&self, cell: Cell, domain: Domain) -> (Cell, Domain) {
        let Kind::Typed(address) = cell.kind() else { return (cell, domain) };
        let (ty, inner) = self.typed(address);
        self.untyped(inner, ty.map_or(Domain::Generic, Domain::Type))
    }

    /// Where an unreadable value stands in the source, and what is wrong with it.
    fn invalid(&self, address: Address) -> (Range<usize>, Damage) {
        let cells = self.cells(address, 3);
        (cells[0].size()..cells[1].size(), Damage::ALL[cells[2].size()])
    }

    /// The text of an unreadable value.
    pub(crate) fn invalid_text(&self, address: Address) -> &[u8] {
        let (range, _) = self.invalid(address);
        &self.source.text[range]
    }

    /// The name of the type of a typed value.
    pub(crate) fn type_name(&self, address: Address) -> &str {
        let (ty, _) = self.typed(address);
        ty.map_or_else(|unknown| unknown, |id| self.schema.defined(id).name)
    }

    /// Why a value is unusable whatever its attribute.
    #[inline]
    pub(crate) fn unreadable(&self, cell: Cell) -> Option<(Severity, String)> {
        if let Kind::Invalid(address) = cell.kind() {
            let (text, damage) = self.invalid(address);
            let text = String::from_utf8_lossy(&self.source.text[text]);
            let severity = if damage == Damage::External { Severity::Warning } else { Severity::Error };
            return Some((severity, format!("`{}` {}", abridged(&text, 60), damage.reason())));
        }
        let number = self.missing_number(cell)?;
        Some(if self.external.contains(&number) {
            (Severity::Warning, format!("#{number} {}", Damage::External.reason()))
        } else {
            (Severity::Error, format!("#{number} does not exist"))
        })
    }

    /// Calls `visit` on every value in `cell` that is neither a list nor a typed value.
    #[inline]
    pub(crate) fn for_each_leaf(&self, cell: Cell, visit: &mut impl FnMut(Cell)) {
        match cell.kind() {
            Kind::List(..) | Kind::Typed(_) => self.for_each_inner_leaf(cell, visit),
            _ => visit(cell),
        }
    }

    fn for_each_inner_leaf(&self, cell: Cell, visit: &mut impl FnMut(Cell)) {
        let inner = if let Kind::Typed(address) = cell.kind() {
            &self.cells(address, 2)[1..]
        } else {
            self.list(cell).unwrap_or(&[])
        };
        for &element in inner {
            self.for_each_leaf(element, visit);
        }
    }
}
