//! The entry of one instance, and the table of those.

use super::Cell;
use crate::base::{ShapeId, memory};

/// What the store has for one `#n=...;` of a file, or for an instance that was inserted.
#[derive(Clone, Copy)]
pub(crate) struct StoredRecord {
    pub number: u64,
    /// The list of its values.
    pub values: Cell,
    /// Where its text starts in the source.
    pub start: usize,
    pub shape: ShapeId,
    pub flags: u8,
}

pub(crate) const MAX_SHAPES: usize = 1 << 20;

impl StoredRecord {
    /// It has no text in the source.
    pub const INSERTED: u8 = 1;
    pub const EDITED: u8 = 2;
    pub const REMOVED: u8 = 4;
    /// Its text cannot be parsed. Its values are only the references seen in that text.
    pub const UNREADABLE: u8 = 8;
    /// An earlier record has its number, so it is no instance, but it is written back.
    pub const SHADOWED: u8 = 16;

    #[inline]
    pub fn has(self, flags: u8) -> bool {
        self.flags & flags != 0
    }

    #[inline]
    pub fn is_unreadable(self) -> bool {
        self.has(Self::UNREADABLE)
    }

    #[inline]
    pub fn is_instance(self) -> bool {
        !self.has(Self::REMOVED | Self::SHADOWED)
    }
}

/// A record in two words: 6 bits of flags, 20 of the shape, 54 of the number and the start, and 48 of the values.
#[derive(Clone, Copy)]
pub(super) struct Packed([u64; 2]);

/// The number and the start do not fit, and the bits of both are an index into [`Records::wide`].
const WIDE: u64 = 32;
const NUMBER_BITS: u32 = 24;
const START_BITS: u32 = 30;

impl Packed {
    /// `place` holds the number and the start, or an index into [`Records::wide`], in 54 bits.
    #[inline]
    pub fn new(record: StoredRecord, place: u64) -> Self {
        debug_assert!(record.values.as_list().is_some());
        let head = u64::from(record.flags) | u64::from(record.shape.0) << 6;
        Packed([head | place << 26, record.values.0 << 16 | place >> 38])
    }

    #[inline]
    fn place(self) -> u64 {
        self.0[0] >> 26 | (self.0[1] & 0xFFFF) << 38
    }

    #[inline]
    pub fn values(self) -> Cell {
        Cell(Cell::EMPTY_LIST.0 | self.0[1] >> 16)
    }
}

/// The records of the file in its order, and then those that were inserted.
#[derive(Clone, Default)]
pub(crate) struct Records {
    pub(super) packed: Vec<Packed>,
    /// The numbers and starts that do not fit into their packed records.
    wide: Vec<(u64, usize)>,
}

impl Records {
    /// An empty table with room for the records of a text of this length. Few files have records shorter than is
    /// assumed here.
    pub fn for_text(length: usize) -> Self {
        Records { packed: memory::reserved(length / 40), wide: Vec::new() }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.packed.len()
    }

    #[inline]
    pub(super) fn unpack(&self, packed: Packed) -> StoredRecord {
        let (head, place) = (packed.0[0], packed.place());
        let (number, start) = match head & WIDE {
            0 => (place % (1 << NUMBER_BITS), (place >> NUMBER_BITS) as usize),
            _ => self.wide.get(place as usize).copied().unwrap_or_default(),
        };
        let (shape, flags) = (ShapeId((head >> 6) as u32 % MAX_SHAPES as u32), (head % WIDE) as u8);
        StoredRecord { number, values: packed.values(), start, shape, flags }
    }

    /// `known` is the record's index in `wide`, if it has one.
    #[inline]
    fn pack(&mut self, record: StoredRecord, known: Option<u64>) -> Packed {
        if record.number >> NUMBER_BITS == 0 && record.start >> START_BITS == 0 {
            return Packed::new(record, record.number | (record.start as u64) << NUMBER_BITS);
        }
        match known {
            Some(place) => self.wide[place as usize] = (record.number, record.start),
            None => self.wide.push((record.number, record.start)),
        }
        let place = known.unwrap_or(self.wide.len() as u64 - 1);
        Packed::new(StoredRecord { flags: record.flags | WIDE as u8, ..record }, place)
    }

    #[inline]
    pub fn get(&self, index: usize) -> StoredRecord {
        self.unpack(self.packed[index])
    }

    #[inline]
    pub fn push(&mut self, record: StoredRecord) {
        let packed = self.pack(record, None);
        self.packed.push(packed);
    }

    pub fn set(&mut self, index: usize, record: StoredRecord) {
        let old = self.packed[index];
        self.packed[index] = self.pack(record, (old.0[0] & WIDE != 0).then(|| old.place()));
    }

    pub fn append(&mut self, other: &Records) {
        if other.wide.is_empty() {
            self.packed.extend_from_slice(&other.packed);
        } else {
            for index in 0..other.len() {
                self.push(other.get(index));
            }
        }
    }

    /// How many records at the front pass the test. All after those must fail it.
    pub fn count_leading(&self, test: &dyn Fn(StoredRecord) -> bool) -> usize {
        self.packed.partition_point(|&packed| test(self.unpack(packed)))
    }

    pub fn shrink_to_fit(&mut self) {
        self.packed.shrink_to_fit();
    }
}

#[test]
fn records_of_any_number_and_start_come_back() {
    let fields = |it: StoredRecord| (it.number, it.values.0, it.start, it.shape.0, it.flags);
    let (mut records, mut joined, mut all) = (Records::default(), Records::default(), Vec::new());
    for number in [0, (1 << NUMBER_BITS) - 1, 1 << NUMBER_BITS, u64::MAX] {
        for start in [0, (1 << START_BITS) - 1, 1 << START_BITS] {
            let (values, shape) = (Cell(Cell::EMPTY_LIST.0 | 0xFFFF_FFFF_FFFF), ShapeId(MAX_SHAPES as u32 - 1));
            all.push(StoredRecord { number, values, start, shape, flags: 31 });
        }
    }
    for &record in &all {
        records.push(record);
    }
    all.reverse();
    for (index, &record) in all.iter().enumerate() {
        records.set(index, record);
    }
    joined.append(&records);
    joined.append(&records);
    assert!((0..2 * all.len()).all(|index| fields(joined.get(index)) == fields(all[index % all.len()])));
}
