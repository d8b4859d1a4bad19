//! The entry of one instance, and the table from instance numbers to entries.

use std::collections::HashMap;

use super::Cell;
use crate::base::{RecordId, ShapeId, memory};

/// A record is three plain words, so that a table of them can start as untouched zero pages and be filled by
/// several threads.
pub(crate) type Packed = [u64; 3];

#[derive(Clone, Copy)]
pub(crate) struct Record {
    pub number: u64,
    /// The list of its values.
    pub values: Cell,
    /// Where its text starts in the source.
    pub start: usize,
    pub shape: ShapeId,
    pub flags: u8,
}

pub(crate) const MAX_SHAPES: usize = 1 << 20;

impl Record {
    /// It has no text in the source.
    pub const INSERTED: u8 = 1;
    pub const EDITED: u8 = 2;
    pub const REMOVED: u8 = 4;
    /// Its text cannot be parsed. Its values are only the references seen in that text.
    pub const UNREADABLE: u8 = 8;
    /// An earlier record has its number, so it is no instance, but it is written back.
    pub const SHADOWED: u8 = 16;

    #[inline]
    pub fn pack(self) -> Packed {
        [self.number, self.values.0, (self.start as u64) << 28 | u64::from(self.shape.0) << 8 | u64::from(self.flags)]
    }

    #[inline]
    pub fn unpack([number, values, rest]: Packed) -> Self {
        Record {
            number,
            values: Cell(values),
            start: (rest >> 28) as usize,
            shape: ShapeId((rest >> 8) as u32 % MAX_SHAPES as u32),
            flags: rest as u8,
        }
    }

    #[inline]
    pub fn has(self, flags: u8) -> bool {
        self.flags & flags != 0
    }

    #[inline]
    pub fn is_instance(self) -> bool {
        !self.has(Self::REMOVED | Self::SHADOWED)
    }
}

/// Instance numbers to record indices. Its size follows the number of records, never the highest number.
#[derive(Clone, Default)]
pub(crate) struct Numbers {
    /// Index plus one.
    dense: Vec<u32>,
    sparse: HashMap<u64, RecordId>,
}

impl Numbers {
    pub fn new(records: usize, highest: u64) -> Self {
        Numbers {
            dense: memory::zeroed(0, highest.saturating_add(1).min(records as u64 * 8 + 4096) as usize),
            sparse: HashMap::new(),
        }
    }

    #[inline]
    pub fn get(&self, number: u64) -> Option<RecordId> {
        match usize::try_from(number).ok().and_then(|number| self.dense.get(number)) {
            Some(entry) => entry.checked_sub(1).map(RecordId),
            None => self.sparse.get(&number).copied(),
        }
    }

    /// Keeps and returns the index that already has this number, if there is one.
    #[inline]
    pub fn insert(&mut self, number: u64, index: RecordId) -> Option<RecordId> {
        match usize::try_from(number).ok().and_then(|number| self.dense.get_mut(number)) {
            Some(entry @ 0) => std::mem::replace(entry, index.0 + 1).checked_sub(1).map(RecordId),
            Some(entry) => Some(RecordId(*entry - 1)),
            None => Some(*self.sparse.entry(number).or_insert(index)).filter(|&kept| kept != index),
        }
    }

    pub fn remove(&mut self, number: u64) {
        match usize::try_from(number).ok().and_then(|number| self.dense.get_mut(number)) {
            Some(entry) => *entry = 0,
            None => drop(self.sparse.remove(&number)),
        }
    }
}
