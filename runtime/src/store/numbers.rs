//! The table from instance numbers to records.

use std::collections::HashMap;

use crate::base::RecordId;

/// Finds a record by its instance number. Its size follows the number of records, never the highest number.
#[derive(Clone, Default)]
pub(crate) struct Numbers {
    /// Most files number their records in ascending order. For as long as they do, a bit for each number is enough.
    ascending: Vec<Block>,
    /// The record and the lowest number that would continue that order.
    next_record: u32,
    next_number: u64,
    /// For each other number, its record's index plus one. The table is made when the first of them comes.
    dense: Vec<u32>,
    /// The numbers from here up are in `sparse`.
    limit: usize,
    sparse: HashMap<u64, RecordId>,
}

/// For 32 numbers: the record of the first that is in use, and which are in use.
type Block = [u32; 2];

impl Numbers {
    pub fn new(records: usize, highest: u64) -> Self {
        let limit = highest.saturating_add(1).min(records as u64 * 8 + 4096) as usize;
        Numbers { ascending: vec![[0; 2]; limit.div_ceil(32)], limit, ..Numbers::default() }
    }

    #[inline]
    pub fn get(&self, number: u64) -> Option<RecordId> {
        let Some(number) = self.below_limit(number) else { return self.sparse.get(&number).copied() };
        let ([first, bits], bit) = (self.ascending[number / 32], 1 << (number % 32));
        if bits & bit != 0 {
            return Some(RecordId(first + (bits & (bit - 1)).count_ones()));
        }
        self.dense.get(number)?.checked_sub(1).map(RecordId)
    }

    /// Keeps and returns the index that already has this number, if there is one.
    #[inline]
    pub fn insert(&mut self, number: u64, index: RecordId) -> Option<RecordId> {
        match self.below_limit(number) {
            Some(place) if index.0 == self.next_record && number >= self.next_number && self.dense.is_empty() => {
                let [first, bits] = &mut self.ascending[place / 32];
                *first = if *bits == 0 { index.0 } else { *first };
                *bits |= 1 << (place % 32);
                self.next_record = index.0 + 1;
                self.next_number = number + 1;
                None
            }
            Some(_) if let Some(first) = self.get(number) => Some(first),
            Some(place) => {
                self.dense()[place] = index.0 + 1;
                None
            }
            None => Some(*self.sparse.entry(number).or_insert(index)).filter(|&kept| kept != index),
        }
    }

    pub fn remove(&mut self, number: u64) {
        let Some(place) = self.below_limit(number) else {
            self.sparse.remove(&number);
            return;
        };
        // A gap would shift the later records of the block.
        let block = place / 32 * 32;
        for other in block..self.limit.min(block + 32) {
            self.dense()[other] = self.get(other as u64).filter(|_| other != place).map_or(0, |index| index.0 + 1);
        }
        self.ascending[place / 32] = [0; 2];
    }

    #[inline]
    fn below_limit(&self, number: u64) -> Option<usize> {
        usize::try_from(number).ok().filter(|&number| number < self.limit)
    }

    fn dense(&mut self) -> &mut [u32] {
        if self.dense.is_empty() {
            self.dense = vec![0; self.limit];
        }
        &mut self.dense
    }
}

#[test]
fn numbers_are_found_in_any_order_and_after_removals() {
    let in_file = [1, 2, 5, 31, 32, 70, 3, 71, 5, 1 << 40, 4];
    let (mut numbers, mut expected) = (Numbers::new(in_file.len(), 1 << 40), HashMap::new());
    for (number, index) in in_file.into_iter().zip((0..).map(RecordId)) {
        assert!(numbers.insert(number, index) == expected.get(&number).copied());
        expected.entry(number).or_insert(index);
    }
    for removed in [0, 2, 3, 70, 1 << 40, 31] {
        numbers.remove(removed);
        expected.remove(&removed);
        assert!((0..100).chain([1 << 40]).all(|number| numbers.get(number) == expected.get(&number).copied()));
    }
}
