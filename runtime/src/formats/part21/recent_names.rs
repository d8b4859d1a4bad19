//! A cache in front of the schema's table of names. Most of a file uses a few dozen of them.

use crate::schema::{Index, Keyword};

const SLOTS: usize = 128;

/// A name of 8 to 32 bytes as four words that cover it, and its length.
type Key = ([u64; 4], usize);

/// The cache has no slots for its first few names, since a save scans each edited record on its own.
#[derive(Default)]
pub(super) struct RecentNames {
    slots: Vec<Option<(Key, Keyword)>>,
    misses: usize,
}

impl RecentNames {
    #[inline(always)]
    pub fn keyword(&mut self, name: &[u8], index: &Index) -> Option<Keyword> {
        let Some(key) = key(name) else { return index.keywords.get(name).copied() };
        let [first, second, _, last] = key.0;
        let mixed = (first ^ second.rotate_left(21) ^ last.rotate_left(42)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let slot = (mixed >> (u64::BITS - SLOTS.ilog2())) as usize;
        match self.slots.get(slot) {
            Some(&Some((known, keyword))) if are_equal(known, key) => Some(keyword),
            _ => self.look_up(name, key, slot, index),
        }
    }

    #[inline(never)]
    fn look_up(&mut self, name: &[u8], key: Key, slot: usize, index: &Index) -> Option<Keyword> {
        let keyword = *index.keywords.get(name)?;
        self.misses += 1;
        if self.misses > 8 {
            self.slots.resize(SLOTS, None);
            self.slots[slot] = Some((key, keyword));
        }
        Some(keyword)
    }
}

#[inline(always)]
fn key(name: &[u8]) -> Option<Key> {
    let last = name.len().checked_sub(8).filter(|&last| last <= 24)?;
    let word = |start: usize| name[start.min(last)..].first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes));
    Some(([word(0), word(8), word(16), word(24)], name.len()))
}

/// Compares two keys without the branches that `==` would have.
#[inline(always)]
fn are_equal((one, one_length): Key, (other, other_length): Key) -> bool {
    (0..4).fold((one_length ^ other_length) as u64, |difference, at| difference | one[at] ^ other[at]) == 0
}

#[test]
fn names_that_differ_in_any_byte_have_different_keys() {
    for length in 8..=32 {
        let name = vec![b'A'; length];
        for position in 0..length {
            let mut other = name.clone();
            other[position] = b'B';
            assert!(!are_equal(key(&name).unwrap(), key(&other).unwrap()));
        }
        assert!(key(&name[1..]).is_none_or(|shorter| !are_equal(key(&name).unwrap(), shorter)));
    }
}
