//! Which model an id comes from, so that storing one from another model is an error and not a wrong reference.
//!
//! An id carries a token. The instances that were read from one text share one, and so do those that one model
//! inserted. A clone takes over the tokens of the instances that it copies, and so does a model that is read from a
//! text which this process wrote.

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::InstanceId;

/// Each token, with the highest number that it is good for.
#[derive(Default)]
pub(crate) struct Lineage(Vec<(u64, u64)>);

/// The tokens of each text that has been written, by its fingerprint.
static WRITTEN: Mutex<FxHashMap<u64, Vec<(u64, u64)>>> = Mutex::new(FxHashMap::with_hasher(FxBuildHasher));

impl Lineage {
    /// For a model that was read from a text with this fingerprint, and has numbers up to `highest`.
    pub fn of_text(fingerprint: u64, highest: u64) -> Self {
        let mut tokens =
            WRITTEN.lock().unwrap_or_else(PoisonError::into_inner).get(&fingerprint).cloned().unwrap_or_default();
        tokens.push((fingerprint | 1, highest));
        Lineage(tokens).forked(highest)
    }

    /// For a model that starts with the same instances, up to `highest`, and then goes its own way.
    pub fn forked(&self, highest: u64) -> Self {
        // Fingerprints are odd, and 0 stands for an id whose model is not known.
        static NEXT: AtomicU64 = AtomicU64::new(2);
        let mut tokens = self.up_to(highest);
        tokens.push((NEXT.fetch_add(2, Ordering::Relaxed), u64::MAX));
        Lineage(tokens)
    }

    fn up_to(&self, highest: u64) -> Vec<(u64, u64)> {
        self.0.iter().map(|&(token, last)| (token, last.min(highest))).collect()
    }

    pub fn note_written(&self, fingerprint: u64, highest: u64) {
        let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
        let tokens = written.entry(fingerprint).or_default();
        let new: Vec<_> = self.up_to(highest).into_iter().filter(|it| !tokens.contains(it)).collect();
        tokens.extend(new);
    }

    #[inline]
    pub fn id(&self, number: u64) -> InstanceId {
        InstanceId { number, token: self.0.iter().find(|&&(_, last)| number <= last).map_or(0, |&(token, _)| token) }
    }

    pub fn has(&self, id: InstanceId) -> bool {
        id.token == 0 || self.0.iter().any(|&(token, last)| token == id.token && id.number <= last)
    }
}

/// Tells texts apart by their length and their two ends, which costs nothing beside reading or writing them.
#[derive(Default)]
pub(crate) struct Fingerprint {
    length: u64,
    head: Vec<u8>,
    tail: Vec<u8>,
}

impl Fingerprint {
    const END: usize = 1 << 16;

    pub fn add(&mut self, bytes: &[u8]) {
        self.length += bytes.len() as u64;
        self.head.extend_from_slice(&bytes[..bytes.len().min(Self::END - self.head.len())]);
        self.tail.extend_from_slice(&bytes[bytes.len().saturating_sub(Self::END)..]);
        self.tail.drain(..self.tail.len().saturating_sub(Self::END));
    }

    pub fn finish(&self) -> u64 {
        FxBuildHasher.hash_one((self.length, &self.head, &self.tail))
    }
}
