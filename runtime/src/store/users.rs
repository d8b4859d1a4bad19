//! Who refers to whom: the index behind inverse attributes and USEDIN.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::{Cell, Instance, Kind, Record, Store};
use crate::base::{AttributeId, RecordId, memory};
use crate::schema::Source;
use crate::schema::tables::{AggregateKind, Domain, EntityId};

/// A root attribute, and the index of the instance that refers through it.
type Use = (AttributeId, RecordId);

/// The attribute of a reference in an opaque or unreadable record, or beyond a record's attributes.
const NO_ATTRIBUTE: AttributeId = AttributeId(u32::MAX);

/// It is built in one pass on first use. From then on an edit touches only the entries of the instances
/// concerned, so alternating edits with queries stays linear.
pub(super) struct Users {
    /// Where each instance's run in `uses` ends. A run is sorted.
    ends: Vec<u32>,
    /// Plain numbers, so that the table can start as untouched zero pages.
    uses: Vec<(u32, u32)>,
    /// Replaces the run of an instance whose users have changed.
    edited: FxHashMap<RecordId, BTreeSet<Use>>,
    /// How many more references than one a use stands for, by target.
    repeats: BTreeMap<(RecordId, Use), usize>,
}

#[inline]
fn typed(&(attribute, user): &(u32, u32)) -> Use {
    (AttributeId(attribute), RecordId(user))
}

impl Users {
    fn new(store: &Store) -> Self {
        let instances =
            || store.record_ids().map(|index| (index, store.record(index))).filter(|(_, record)| record.is_instance());
        // The counts come straight from the arena, which is faster than walking the records. Values that are no
        // longer in use make them too high, so the runs are closed up afterwards.
        let mut starts = memory::zeroed(0_u32, store.records.len() + 1);
        let mut count = |cell: Cell| {
            if let Kind::Reference(target) = cell.kind() {
                starts[target.index() + 1] += 1;
            }
        };
        store.segments.iter().for_each(|segment| segment.cells.iter().for_each(|&cell| count(cell)));
        for (_, record) in instances().filter(|(_, record)| record.has(Record::EDITED | Record::INSERTED)) {
            store.for_each_leaf(record.values, &mut count);
        }
        for index in 1..starts.len() {
            starts[index] += starts[index - 1];
        }
        let mut uses = memory::zeroed((0, 0), starts[store.records.len()] as usize);
        let mut ends = starts[..store.records.len()].to_vec();
        for (user, record) in instances() {
            store.for_each_use(record, |attribute, target| {
                uses[ends[target.index()] as usize] = (attribute.0, user.0);
                ends[target.index()] += 1;
            });
        }
        let (mut kept, mut repeats) = (0, Vec::new());
        for ((&start, end), target) in starts.iter().zip(&mut ends).zip(0..) {
            let run = start as usize..*end as usize;
            if !uses[run.clone()].is_sorted() {
                uses[run.clone()].sort_by_key(|&(attribute, _)| attribute);
            }
            let first = kept;
            for position in run {
                if kept == first || uses[kept - 1] != uses[position] {
                    uses[kept] = uses[position];
                    kept += 1;
                } else {
                    match (repeats.last_mut(), (RecordId(target), typed(&uses[position]))) {
                        (Some((last, count)), key) if *last == key => *count += 1,
                        (_, key) => repeats.push((key, 1)),
                    }
                }
            }
            *end = kept as u32;
        }
        uses.truncate(kept);
        Users { ends, uses, edited: FxHashMap::default(), repeats: repeats.into_iter().collect() }
    }

    #[inline]
    fn run(&self, target: RecordId) -> &[(u32, u32)] {
        let Some(&end) = self.ends.get(target.index()) else { return &[] };
        &self.uses[target.0.checked_sub(1).map_or(0, |before| self.ends[before as usize]) as usize..end as usize]
    }

    /// Counts one reference more, or one fewer.
    pub fn set(&mut self, target: RecordId, entry: Use, is_present: bool) {
        if !self.edited.contains_key(&target) {
            self.edited.insert(target, self.run(target).iter().map(typed).collect());
        }
        let uses = self.edited.entry(target).or_default();
        match (is_present, self.repeats.entry((target, entry))) {
            (true, _) if uses.insert(entry) => {}
            (true, repeats) => *repeats.or_default() += 1,
            (false, Entry::Vacant(_)) => _ = uses.remove(&entry),
            (false, Entry::Occupied(repeats)) if *repeats.get() == 1 => _ = repeats.remove(),
            (false, Entry::Occupied(repeats)) => *repeats.into_mut() -= 1,
        }
    }
}

impl Store {
    /// Calls `visit` with the attribute and target of each reference in `record`.
    #[inline]
    pub(super) fn for_each_use(&self, record: Record, mut visit: impl FnMut(AttributeId, RecordId)) {
        for (position, &cell) in self.list(record.values).unwrap_or(&[]).iter().enumerate() {
            self.for_each_leaf(cell, &mut |leaf| {
                if let Kind::Reference(target) = leaf.kind() {
                    visit(self.role_at(record, position), target);
                }
            });
        }
    }

    /// Brings the index up to date, if there is one, once `user` has the value `new` in the place of `old`.
    pub(super) fn index_change(&mut self, user: RecordId, attribute: AttributeId, old: &[RecordId], new: &[RecordId]) {
        let Some(users) = self.users.get_mut() else { return };
        // Most edits of a long list add or drop a few members.
        let same = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let (old, new) = (&old[same..], &new[same..]);
        let same = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
        for (targets, is_present) in [(old, false), (new, true)] {
            targets[..targets.len() - same].iter().for_each(|&target| users.set(target, (attribute, user), is_present));
        }
    }

    /// The instances that a value refers to, in order.
    pub(crate) fn targets(&self, cell: Cell) -> Vec<RecordId> {
        let mut targets = Vec::new();
        self.for_each_leaf(cell, &mut |leaf| {
            if let Kind::Reference(target) = leaf.kind() {
                targets.push(target);
            }
        });
        targets
    }

    /// The attribute under which the references at a position of a record are indexed.
    #[inline]
    pub(super) fn role_at(&self, record: Record, position: usize) -> AttributeId {
        let member = self.shape(record.shape).member_at(position);
        let member = member.filter(|member| matches!(member.source, Source::Stored) && !record.has(Record::UNREADABLE));
        member.map_or(NO_ATTRIBUTE, |member| member.root)
    }

    /// Each instance that another refers to more than once through one attribute, with that use.
    pub(crate) fn repeated_uses(&self) -> impl Iterator<Item = (RecordId, Use)> {
        self.users.get_or_init(|| Users::new(self)).repeats.keys().copied()
    }

    /// The users of `target` through `attribute`, or through any, ordered by attribute and then by file order.
    #[inline]
    pub(crate) fn users(
        &self,
        target: RecordId,
        attribute: Option<AttributeId>,
    ) -> impl Iterator<Item = Use> + Clone + use<'_> {
        let users = self.users.get_or_init(|| Users::new(self));
        let (first, last) = attribute.map_or((AttributeId(0), NO_ATTRIBUTE), |attribute| (attribute, attribute));
        let edited =
            users.edited.get(&target).map(|uses| uses.range((first, RecordId(0))..=(last, RecordId(u32::MAX))));
        let run = if edited.is_some() { &[] } else { users.run(target) };
        let run = &run[run.partition_point(|&(attribute, _)| attribute < first.0)..];
        run.iter()
            .take_while(move |&&(attribute, _)| attribute <= last.0)
            .map(typed)
            .chain(edited.unwrap_or_default().copied())
    }
}

impl<'m> Instance<'m> {
    /// The instances of `entity` that refer to this one through `attribute`, each once.
    #[inline]
    pub(crate) fn users_through(
        self,
        entity: EntityId,
        attribute: AttributeId,
    ) -> impl Iterator<Item = Instance<'m>> + Clone + use<'m> {
        self.store
            .users(self.index, Some(attribute))
            .map(move |(_, user)| self.store.at(user))
            .filter(move |user| user.shape().is_a(entity))
    }

    /// The value of an inverse attribute. A BAG holds a user once for each reference that it makes.
    pub(crate) fn inverse_users(
        self,
        entity: EntityId,
        attribute: AttributeId,
        domain: Domain,
    ) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        let is_bag = self.store.schema.aggregate(domain).is_some_and(|aggregate| aggregate.kind == AggregateKind::Bag);
        self.users_through(entity, attribute).flat_map(move |user| {
            let repeats = self
                .store
                .users
                .get()
                .filter(|_| is_bag)
                .and_then(|it| it.repeats.get(&(self.index, (attribute, user.index))));
            std::iter::repeat_n(user, 1 + repeats.unwrap_or(&0))
        })
    }

    /// The root attributes through which others refer to this one.
    pub(crate) fn roles(self) -> Vec<AttributeId> {
        let mut roles: Vec<_> =
            self.store.users(self.index, None).map(|(role, _)| role).filter(|&role| role != NO_ATTRIBUTE).collect();
        roles.dedup();
        roles
    }
}
