//! Which model an id comes from, so that storing one from another model is an error and not a wrong reference.
//!
//! An id carries a token. The instances that were read from one text share one, and so do those that one model
//! inserted. A clone takes over the tokens of the instances that it copies, and so does a model that is read from a
//! text which this process wrote.
//!
//! Neither an id nor a file can say that the one was saved into the other, so the process has to remember it. That
//! memory has a fixed size. What it has forgotten makes a model accept more ids, and never fewer.

use std::collections::VecDeque;
use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxBuildHasher;

use crate::base::InstanceId;

/// How many tokens a model tells apart.
const MAX_CLAIMS: usize = 32;
/// For how many texts the process remembers the tokens.
const RECENT_TEXTS: usize = 256;
/// How many bits tell whether an earlier text may have been written.
const SEEN_BITS: usize = 1 << 20;

/// The token of an id whose model is not known.
const NO_TOKEN: u64 = 0;

/// The ids that a model accepts.
#[derive(Clone, Default)]
pub(crate) struct Lineage {
    claims: Vec<Claim>,
    /// The tokens of the instances up to this number are forgotten, so any token is good for them.
    forgotten_up_to: Option<u64>,
}

/// A token, with the highest number that it is good for.
#[derive(Clone, Copy)]
struct Claim {
    token: u64,
    highest: u64,
}

impl Lineage {
    /// The lineage of a model that was read from a text with this fingerprint, and has numbers up to `highest`.
    pub fn of_text(fingerprint: u64, highest: u64) -> Self {
        let mut lineage = Saves::lock().lineage_of(fingerprint);
        // A text's token is odd, and that of a model's own insertions is even.
        lineage.claim(Claim { token: fingerprint | 1, highest });
        lineage.forked(highest)
    }

    /// The lineage of a model that starts with the same instances, up to `highest`, and then goes its own way.
    pub fn forked(&self, highest: u64) -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(2);
        let mut lineage = self.up_to(highest);
        lineage.claim(Claim { token: NEXT.fetch_add(2, Ordering::Relaxed), highest: u64::MAX });
        lineage
    }

    fn up_to(&self, highest: u64) -> Self {
        // The last claim is that of the model's own insertions. If it has made none, no id has that token.
        let claims = match self.claims.split_last() {
            Some((_, earlier)) if earlier.iter().any(|claim| highest <= claim.highest) => earlier,
            _ => &self.claims,
        };
        let claims = claims.iter().map(|claim| Claim { highest: claim.highest.min(highest), ..*claim }).collect();
        Lineage { claims, forgotten_up_to: self.forgotten_up_to.map(|number| number.min(highest)) }
    }

    fn claim(&mut self, claim: Claim) {
        if let Some(known) = self.claims.iter_mut().find(|known| known.token == claim.token) {
            known.highest = known.highest.max(claim.highest);
            return;
        }
        if self.claims.len() == MAX_CLAIMS {
            let oldest = self.claims.remove(0);
            self.forgotten_up_to = self.forgotten_up_to.max(Some(oldest.highest));
        }
        self.claims.push(claim);
    }

    /// Remembers that the instances up to `highest` have been written as a text with this fingerprint.
    pub fn note_written(&self, fingerprint: u64, highest: u64) {
        Saves::lock().add(fingerprint, self.up_to(highest));
    }

    /// The id of the instance with this number.
    #[inline]
    pub fn id(&self, number: u64) -> InstanceId {
        let claim = self.claims.iter().find(|claim| number <= claim.highest);
        // An ancestor of this model would not know a later token, so a forgotten one is not replaced.
        let token = claim.filter(|_| !self.has_forgotten(number)).map_or(NO_TOKEN, |claim| claim.token);
        InstanceId { number, token }
    }

    pub fn has(&self, id: InstanceId) -> bool {
        let covers = |claim: &Claim| claim.token == id.token && id.number <= claim.highest;
        id.token == NO_TOKEN || self.has_forgotten(id.number) || self.claims.iter().any(covers)
    }

    #[inline]
    fn has_forgotten(&self, number: u64) -> bool {
        self.forgotten_up_to.is_some_and(|highest| number <= highest)
    }
}

/// The texts that this process has written.
struct Saves {
    /// The fingerprints and lineages of the latest texts, with the oldest first.
    recent: VecDeque<(u64, Lineage)>,
    /// A bit for each earlier text, chosen by its fingerprint. It is empty until there is one.
    earlier: Vec<u64>,
}

impl Saves {
    const fn new() -> Self {
        Saves { recent: VecDeque::new(), earlier: Vec::new() }
    }

    fn lock() -> MutexGuard<'static, Saves> {
        static SAVES: Mutex<Saves> = Mutex::new(Saves::new());
        SAVES.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The word and the mask of a text's bit in `earlier`.
    fn bit_of(fingerprint: u64) -> (usize, u64) {
        let bit = (fingerprint % SEEN_BITS as u64) as usize;
        (bit / 64, 1 << (bit % 64))
    }

    fn add(&mut self, fingerprint: u64, lineage: Lineage) {
        // Several models may write the same text, and the ids of all of them are then good for it.
        let mut merged = self.lineage_of(fingerprint);
        merged.forgotten_up_to = merged.forgotten_up_to.max(lineage.forgotten_up_to);
        for claim in lineage.claims {
            merged.claim(claim);
        }
        self.recent.retain(|(other, _)| *other != fingerprint);
        if self.recent.len() == RECENT_TEXTS
            && let Some((oldest, _)) = self.recent.pop_front()
        {
            let (word, mask) = Self::bit_of(oldest);
            self.earlier.resize(SEEN_BITS / 64, 0);
            self.earlier[word] |= mask;
        }
        self.recent.push_back((fingerprint, merged));
    }

    fn lineage_of(&self, fingerprint: u64) -> Lineage {
        if let Some((_, lineage)) = self.recent.iter().find(|(other, _)| *other == fingerprint) {
            return lineage.clone();
        }
        let (word, mask) = Self::bit_of(fingerprint);
        let may_be_written = self.earlier.get(word).is_some_and(|bits| bits & mask != 0);
        Lineage { claims: Vec::new(), forgotten_up_to: may_be_written.then_some(u64::MAX) }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_outlasts_any_number_of_saves_in_a_fixed_space() {
        let mut saves = Saves::new();
        let mut lineage = Lineage::default().forked(0);
        let mut ids = Vec::new();
        for number in 1..=3 * RECENT_TEXTS as u64 {
            ids.push(lineage.id(number));
            saves.add(number, lineage.up_to(number));
            lineage = saves.lineage_of(number).forked(number);
            assert!(ids.iter().all(|&id| lineage.has(id)));
        }
        assert!(saves.lineage_of(1).forked(1).has(ids[0]));
        assert_eq!(saves.recent.len(), RECENT_TEXTS);
        assert!(saves.recent.iter().all(|(_, lineage)| lineage.claims.len() <= MAX_CLAIMS));

        let stranger = Lineage::default().forked(0);
        assert!(!lineage.has(stranger.id(ids.len() as u64)));
        assert!(!saves.lineage_of(1 << 19).forked(1).has(ids[0]));
    }

    #[test]
    fn clones_that_insert_nothing_forget_nothing() {
        let original = Lineage::default().forked(0);
        let last = (0..3 * MAX_CLAIMS).fold(original.clone(), |lineage, _| lineage.forked(5));
        assert!(last.has(original.id(5)));
        assert!(!last.has(Lineage::default().forked(0).id(5)));
    }
}
