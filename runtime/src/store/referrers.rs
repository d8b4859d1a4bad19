//! Who refers to whom: the index behind inverse attributes and USEDIN.

use std::collections::hash_map::Entry;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::lookup::{Entries, Indexing};
use super::{Cell, Instance, Store, StoredRecord};
use crate::base::{AttributeId, RecordId};
use crate::schema::tables::{AggregateKind, Domain, EntityId};
use crate::schema::{Schema, Source};

/// A root attribute, and the index of the instance that refers through it.
type Use = (AttributeId, RecordId);

/// The attribute of a reference in an opaque or unreadable record, or beyond a record's attributes.
const NO_ATTRIBUTE: AttributeId = AttributeId(u32::MAX);

/// Most references of a large model are through attributes that no inverse attribute names, and few jobs follow those
/// backwards. So there are two indices, each built on first use.
#[derive(Default)]
pub(super) struct Indices {
    /// This one has only the references through attributes that an inverse attribute names.
    inverted: OnceLock<Referrers>,
    all: OnceLock<Referrers>,
}

impl Indices {
    /// Counts one reference more, or one fewer, in the indices that exist.
    pub fn set(&mut self, schema: &Schema, target: RecordId, entry: Use, indexing: Indexing) {
        let (attribute, _) = entry;
        let inverted = self.inverted.get_mut().filter(|_| schema.index().inverted.contains(attribute.0));
        for referrers in inverted.into_iter().chain(self.all.get_mut()) {
            referrers.set(target, entry, indexing);
        }
    }

    pub fn exist(&self) -> bool {
        self.inverted.get().is_some() || self.all.get().is_some()
    }
}

/// An edit touches only the entries of the instances concerned, so alternating edits with queries stays linear.
struct Referrers {
    /// Where each instance's run in `uses` ends. A run is sorted.
    ends: Vec<u32>,
    /// Each use is packed into a plain number, with the attribute in the upper half, so that the table can start as
    /// untouched zero pages.
    uses: Vec<u64>,
    /// For an instance whose referrers have changed, these uses replace its run.
    edited: FxHashMap<RecordId, Entries>,
    /// How many more references than one a use stands for, by target.
    repeats: FxHashMap<(RecordId, Use), usize>,
}

#[inline]
fn unpacked(&entry: &u64) -> Use {
    (AttributeId((entry >> 32) as u32), RecordId(entry as u32))
}

#[inline]
fn keyed((attribute, referrer): Use) -> (u64, RecordId) {
    (attribute.0.into(), referrer)
}

impl Referrers {
    /// Sorts the uses by their targets with a counting sort.
    #[inline(never)]
    fn new(store: &Store, is_wanted: &dyn Fn(AttributeId) -> bool) -> Self {
        let found = uses_in(store, is_wanted);
        let mut ends = vec![0_u32; store.records.len() + 1];
        for (target, _) in &found {
            ends[target.index() + 1] += 1;
        }
        // Each entry now becomes where its run starts, and while the run is filled moves on to where it ends.
        let mut sum = 0;
        for end in &mut ends {
            sum += *end;
            *end = sum;
        }
        let mut uses = vec![0; found.len()];
        for (target, (attribute, referrer)) in found {
            uses[ends[target.index()] as usize] = u64::from(attribute.0) << 32 | u64::from(referrer.0);
            ends[target.index()] += 1;
        }
        let mut index = Referrers { ends, uses, edited: FxHashMap::default(), repeats: FxHashMap::default() };
        index.sort_and_count_repeats();
        index
    }

    /// Sorts each run, and leaves each use in it once.
    fn sort_and_count_repeats(&mut self) {
        let Referrers { ends, uses, repeats, .. } = self;
        let mut start = 0;
        let mut kept = 0;
        for (end, target) in ends.iter_mut().zip(0..) {
            let run = start..*end as usize;
            start = run.end;
            if run.len() > 1 && !uses[run.clone()].is_sorted() {
                uses[run.clone()].sort_unstable();
            }
            let first = kept;
            for position in run {
                if kept == first || uses[kept - 1] != uses[position] {
                    uses[kept] = uses[position];
                    kept += 1;
                } else {
                    *repeats.entry((RecordId(target), unpacked(&uses[position]))).or_default() += 1;
                }
            }
            *end = kept as u32;
        }
        uses.truncate(kept);
    }

    #[inline]
    fn run(&self, target: RecordId) -> &[u64] {
        let Some(&end) = self.ends.get(target.index()) else { return &[] };
        &self.uses[target.0.checked_sub(1).map_or(0, |before| self.ends[before as usize]) as usize..end as usize]
    }

    fn set(&mut self, target: RecordId, entry: Use, indexing: Indexing) {
        if !self.edited.contains_key(&target) {
            let uses = self.run(target).iter().map(unpacked).map(keyed).collect();
            self.edited.insert(target, uses);
        }
        let uses = self.edited.entry(target).or_default();
        match (indexing, self.repeats.entry((target, entry))) {
            (Indexing::Enter, _) if uses.insert(keyed(entry)) => {}
            (Indexing::Enter, repeats) => *repeats.or_default() += 1,
            (Indexing::Withdraw, Entry::Vacant(_)) => _ = uses.remove(&keyed(entry)),
            (Indexing::Withdraw, Entry::Occupied(repeats)) if *repeats.get() == 1 => _ = repeats.remove(),
            (Indexing::Withdraw, Entry::Occupied(repeats)) => *repeats.into_mut() -= 1,
        }
    }
}

/// The target and the use of each reference through a wanted attribute, in file order.
fn uses_in(store: &Store, is_wanted: &dyn Fn(AttributeId) -> bool) -> Vec<(RecordId, Use)> {
    let mut roles_by_shape = vec![None; store.shape_count()];
    let role_beyond = Some(NO_ATTRIBUTE).filter(|&role| is_wanted(role));
    let mut found = Vec::new();
    for referrer in 0..store.records.len() as u32 {
        let record = store.records.get(referrer as usize);
        let roles = roles_by_shape[record.shape.index()].get_or_insert_with(|| wanted_roles(store, record, is_wanted));
        let roles = if record.is_unreadable() { &[] } else { &roles[..] };
        let has_nothing_wanted = roles.is_empty() && role_beyond.is_none();
        if !record.is_instance() || has_nothing_wanted {
            continue;
        }
        for (position, &cell) in store.list(record.values).unwrap_or(&[]).iter().enumerate() {
            let Some(role) = roles.get(position).copied().unwrap_or(role_beyond) else { continue };
            store.for_each_leaf(cell, &mut |leaf| {
                if let Some(target) = leaf.as_reference() {
                    found.push((target, (role, RecordId(referrer))));
                }
            });
        }
    }
    found
}

/// For each slot of a record's shape up to the last that is wanted, its attribute if that is wanted.
fn wanted_roles(
    store: &Store,
    record: StoredRecord,
    is_wanted: &dyn Fn(AttributeId) -> bool,
) -> Vec<Option<AttributeId>> {
    let readable = StoredRecord { flags: 0, ..record };
    let wanted_at = |position| Some(store.role_at(readable, position)).filter(|&role| is_wanted(role));
    let mut roles: Vec<_> = (0..store.shape(record.shape).slots.len()).map(wanted_at).collect();
    roles.truncate(roles.iter().rposition(Option::is_some).map_or(0, |last| last + 1));
    roles
}

impl Store {
    /// Calls `visit` with the attribute and target of each reference in `record`.
    #[inline]
    pub(super) fn for_each_use(&self, record: StoredRecord, mut visit: impl FnMut(AttributeId, RecordId)) {
        for (position, &cell) in self.list(record.values).unwrap_or(&[]).iter().enumerate() {
            self.for_each_leaf(cell, &mut |leaf| {
                if let Some(target) = leaf.as_reference() {
                    visit(self.role_at(record, position), target);
                }
            });
        }
    }

    /// Brings the index up to date, if there is one, once `referrer` has the value `new` in the place of `old`.
    pub(super) fn index_change(
        &mut self,
        referrer: RecordId,
        attribute: AttributeId,
        old: &[RecordId],
        new: &[RecordId],
    ) {
        // Most edits of a long list add or drop a few members.
        let same = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let (old, new) = (&old[same..], &new[same..]);
        let same = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
        for (targets, indexing) in [(old, Indexing::Withdraw), (new, Indexing::Enter)] {
            for &target in &targets[..targets.len() - same] {
                self.referrers.set(self.schema, target, (attribute, referrer), indexing);
            }
        }
    }

    /// The instances that a value refers to, in order.
    pub(crate) fn targets(&self, cell: Cell) -> Vec<RecordId> {
        let mut targets = Vec::new();
        self.for_each_leaf(cell, &mut |leaf| {
            if let Some(target) = leaf.as_reference() {
                targets.push(target);
            }
        });
        targets
    }

    /// The attribute under which the references at a position of a record are indexed.
    #[inline]
    pub(super) fn role_at(&self, record: StoredRecord, position: usize) -> AttributeId {
        let member = self.shape(record.shape).member_at(position);
        let member = member.filter(|member| matches!(member.source, Source::Stored) && !record.is_unreadable());
        member.map_or(NO_ATTRIBUTE, |member| member.root)
    }

    /// An index that has the uses through `attribute`, or through any.
    #[inline]
    fn index_for(&self, attribute: Option<AttributeId>) -> &Referrers {
        match self.referrers.all.get() {
            Some(all) => all,
            None if attribute.is_some_and(|it| self.schema.index().inverted.contains(it.0)) => self.inverted_index(),
            None => self.referrers.all.get_or_init(|| Referrers::new(self, &|_| true)),
        }
    }

    #[inline]
    fn inverted_index(&self) -> &Referrers {
        self.referrers.inverted.get_or_init(|| Referrers::new(self, &|it| self.schema.index().inverted.contains(it.0)))
    }

    /// Whether all inverse attributes of `target` are certainly empty.
    #[inline]
    pub(crate) fn has_no_inverses(&self, target: RecordId) -> bool {
        let referrers = self.inverted_index();
        referrers.run(target).is_empty() && referrers.edited.is_empty()
    }

    /// Each instance that another refers to more than once through the attribute of an inverse, with that use.
    pub(crate) fn repeated_uses(&self) -> Vec<(RecordId, Use)> {
        let mut repeated: Vec<_> = self.inverted_index().repeats.keys().copied().collect();
        repeated.sort_unstable();
        repeated
    }

    /// The referrers of `target` through `attribute`, or through any, ordered by attribute and then by file order.
    pub(crate) fn uses_of(&self, target: RecordId, attribute: Option<AttributeId>) -> Uses<'_> {
        let referrers = self.index_for(attribute);
        let (first, last) = attribute.map_or((AttributeId(0), NO_ATTRIBUTE), |attribute| (attribute, attribute));
        if let Some(edited) = referrers.edited.get(&target) {
            return Uses::Edited(edited.range(keyed((first, RecordId(0)))..=keyed((last, RecordId(u32::MAX)))));
        }
        let run = referrers.run(target);
        let attribute_of = |entry: &u64| AttributeId((entry >> 32) as u32);
        let run = &run[run.partition_point(|entry| attribute_of(entry) < first)..];
        Uses::Stored(run[..run.partition_point(|entry| attribute_of(entry) <= last)].iter())
    }
}

#[derive(Clone)]
pub(crate) enum Uses<'m> {
    Stored(std::slice::Iter<'m, u64>),
    Edited(std::collections::btree_set::Range<'m, (u64, RecordId)>),
}

impl Iterator for Uses<'_> {
    type Item = Use;

    fn next(&mut self) -> Option<Use> {
        match self {
            Uses::Stored(rest) => rest.next().map(unpacked),
            Uses::Edited(rest) => rest.next().map(|&(attribute, referrer)| (AttributeId(attribute as u32), referrer)),
        }
    }
}

impl<'m> Instance<'m> {
    /// The instances of `entity` that refer to this one through `attribute`, each once.
    #[inline]
    pub(crate) fn referrers_in_role(
        self,
        entity: EntityId,
        attribute: AttributeId,
    ) -> impl Iterator<Item = Instance<'m>> + Clone + use<'m> {
        self.store
            .uses_of(self.index, Some(attribute))
            .map(move |(_, referrer)| self.store.at(referrer))
            .filter(move |referrer| referrer.shape().is_a(entity))
    }

    /// The value of an inverse attribute. A BAG holds a referrer once for each reference that it makes.
    pub(crate) fn inverse_referrers(
        self,
        entity: EntityId,
        attribute: AttributeId,
        domain: Domain,
    ) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        let is_bag = self.store.schema.aggregate(domain).is_some_and(|aggregate| aggregate.kind == AggregateKind::Bag);
        self.referrers_in_role(entity, attribute).flat_map(move |referrer| {
            let repeats = is_bag
                .then(|| self.store.index_for(Some(attribute)))
                .and_then(|it| it.repeats.get(&(self.index, (attribute, referrer.index))));
            std::iter::repeat_n(referrer, 1 + repeats.unwrap_or(&0))
        })
    }

    /// The root attributes through which others refer to this one.
    pub(crate) fn roles(self) -> Vec<AttributeId> {
        let mut roles: Vec<_> =
            self.store.uses_of(self.index, None).map(|(role, _)| role).filter(|&role| role != NO_ATTRIBUTE).collect();
        roles.dedup();
        roles
    }
}
