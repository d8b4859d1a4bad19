//! Who refers to whom: the index behind inverse attributes and USEDIN.

use std::collections::hash_map::Entry;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::lookup::Entries;
use super::{Cell, Instance, Record, Store};
use crate::base::{AttributeId, RecordId, memory};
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
    inverted: OnceLock<Users>,
    all: OnceLock<Users>,
}

impl Indices {
    /// Counts one reference more, or one fewer, in the indices that exist.
    pub fn set(&mut self, schema: &Schema, target: RecordId, entry: Use, is_present: bool) {
        let inverted = self.inverted.get_mut().filter(|_| schema.index().inverted.contains(entry.0.0));
        inverted.into_iter().chain(self.all.get_mut()).for_each(|users| users.set(target, entry, is_present));
    }

    pub fn exist(&self) -> bool {
        self.inverted.get().is_some() || self.all.get().is_some()
    }
}

/// An edit touches only the entries of the instances concerned, so alternating edits with queries stays linear.
struct Users {
    /// Where each instance's run in `uses` ends. A run is sorted.
    ends: Vec<u32>,
    /// Each is an attribute above a user. They are plain numbers, so that the table can start as untouched zero pages.
    uses: Vec<u64>,
    /// Replaces the run of an instance whose users have changed.
    edited: FxHashMap<RecordId, Entries>,
    /// How many more references than one a use stands for, by target.
    repeats: FxHashMap<(RecordId, Use), usize>,
}

#[inline]
fn typed(&entry: &u64) -> Use {
    (AttributeId((entry >> 32) as u32), RecordId(entry as u32))
}

#[inline]
fn keyed((attribute, user): Use) -> (u64, RecordId) {
    (attribute.0.into(), user)
}

impl Users {
    #[inline(never)]
    fn new(store: &Store, is_wanted: &dyn Fn(AttributeId) -> bool) -> Self {
        // For each shape: the wanted attributes of its slots, up to the last.
        let mut roles: Vec<Option<Vec<Option<AttributeId>>>> = vec![None; store.shape_count()];
        let (mut found, mut ends) = (Vec::new(), memory::zeroed(0_u32, store.records.len() + 1));
        let beyond = Some(NO_ATTRIBUTE).filter(|&it| is_wanted(it));
        for user in 0..store.records.len() as u32 {
            let record = store.records.get(user as usize);
            let roles = roles[record.shape.index()].get_or_insert_with(|| {
                let role = |position| Some(store.role_at(Record { flags: 0, ..record }, position));
                let mut roles: Vec<_> =
                    (0..store.shape(record.shape).slots.len()).map(|at| role(at).filter(|&it| is_wanted(it))).collect();
                roles.truncate(roles.iter().rposition(Option::is_some).map_or(0, |last| last + 1));
                roles
            });
            let roles = if record.has(Record::UNREADABLE) { &[] } else { &roles[..] };
            if !record.is_instance() || roles.is_empty() && beyond.is_none() {
                continue;
            }
            for (position, &cell) in store.list(record.values).unwrap_or(&[]).iter().enumerate() {
                let Some(role) = roles.get(position).copied().unwrap_or(beyond) else { continue };
                store.for_each_leaf(cell, &mut |leaf| {
                    if let Some(target) = leaf.as_reference() {
                        ends[target.index() + 1] += 1;
                        found.push((target, u64::from(role.0) << 32 | u64::from(user)));
                    }
                });
            }
        }
        // Each entry is now where its run starts, and becomes where it ends.
        let mut sum = 0;
        for end in &mut ends {
            sum += *end;
            *end = sum;
        }
        let mut uses = memory::zeroed(0, found.len());
        for (target, entry) in found {
            uses[ends[target.index()] as usize] = entry;
            ends[target.index()] += 1;
        }
        let (mut start, mut kept, mut repeats) = (0, 0, FxHashMap::default());
        for (end, target) in ends.iter_mut().zip(0..) {
            let run = std::mem::replace(&mut start, *end as usize)..*end as usize;
            if run.len() > 1 && !uses[run.clone()].is_sorted() {
                uses[run.clone()].sort_unstable();
            }
            let first = kept;
            for position in run {
                if kept == first || uses[kept - 1] != uses[position] {
                    uses[kept] = uses[position];
                    kept += 1;
                } else {
                    *repeats.entry((RecordId(target), typed(&uses[position]))).or_default() += 1;
                }
            }
            *end = kept as u32;
        }
        uses.truncate(kept);
        Users { ends, uses, edited: FxHashMap::default(), repeats }
    }

    #[inline]
    fn run(&self, target: RecordId) -> &[u64] {
        let Some(&end) = self.ends.get(target.index()) else { return &[] };
        &self.uses[target.0.checked_sub(1).map_or(0, |before| self.ends[before as usize]) as usize..end as usize]
    }

    fn set(&mut self, target: RecordId, entry: Use, is_present: bool) {
        if !self.edited.contains_key(&target) {
            let mut uses = Entries::new();
            uses.extend(self.run(target).iter().map(typed).map(keyed));
            self.edited.insert(target, uses);
        }
        let uses = self.edited.entry(target).or_default();
        match (is_present, self.repeats.entry((target, entry))) {
            (true, _) if uses.insert(keyed(entry)) => {}
            (true, repeats) => *repeats.or_default() += 1,
            (false, Entry::Vacant(_)) => _ = uses.remove(&keyed(entry)),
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
                if let Some(target) = leaf.as_reference() {
                    visit(self.role_at(record, position), target);
                }
            });
        }
    }

    /// Brings the index up to date, if there is one, once `user` has the value `new` in the place of `old`.
    pub(super) fn index_change(&mut self, user: RecordId, attribute: AttributeId, old: &[RecordId], new: &[RecordId]) {
        let (schema, users) = (self.schema, &mut self.users);
        // Most edits of a long list add or drop a few members.
        let same = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let (old, new) = (&old[same..], &new[same..]);
        let same = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
        for (targets, is_present) in [(old, false), (new, true)] {
            targets[..targets.len() - same]
                .iter()
                .for_each(|&target| users.set(schema, target, (attribute, user), is_present));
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
    pub(super) fn role_at(&self, record: Record, position: usize) -> AttributeId {
        let member = self.shape(record.shape).member_at(position);
        let member = member.filter(|member| matches!(member.source, Source::Stored) && !record.has(Record::UNREADABLE));
        member.map_or(NO_ATTRIBUTE, |member| member.root)
    }

    /// An index that has the uses through `attribute`, or through any.
    #[inline]
    fn index_for(&self, attribute: Option<AttributeId>) -> &Users {
        match self.users.all.get() {
            Some(all) => all,
            None if attribute.is_some_and(|it| self.schema.index().inverted.contains(it.0)) => self.inverted_index(),
            None => self.users.all.get_or_init(|| Users::new(self, &|_| true)),
        }
    }

    #[inline]
    fn inverted_index(&self) -> &Users {
        self.users.inverted.get_or_init(|| Users::new(self, &|it| self.schema.index().inverted.contains(it.0)))
    }

    /// Whether all inverse attributes of `target` are certainly empty.
    #[inline]
    pub(crate) fn has_no_inverses(&self, target: RecordId) -> bool {
        let users = self.inverted_index();
        users.run(target).is_empty() && users.edited.is_empty()
    }

    /// Each instance that another refers to more than once through the attribute of an inverse, with that use.
    pub(crate) fn repeated_uses(&self) -> Vec<(RecordId, Use)> {
        let mut repeated: Vec<_> = self.inverted_index().repeats.keys().copied().collect();
        repeated.sort_unstable();
        repeated
    }

    /// The users of `target` through `attribute`, or through any, ordered by attribute and then by file order.
    pub(crate) fn users(&self, target: RecordId, attribute: Option<AttributeId>) -> Uses<'_> {
        let users = self.index_for(attribute);
        let (first, last) = attribute.map_or((AttributeId(0), NO_ATTRIBUTE), |attribute| (attribute, attribute));
        if let Some(edited) = users.edited.get(&target) {
            return Uses::Edited(edited.range(keyed((first, RecordId(0)))..=keyed((last, RecordId(u32::MAX)))));
        }
        let run = users.run(target);
        let run = &run[run.partition_point(|entry| typed(entry).0 < first)..];
        Uses::Stored(run[..run.partition_point(|entry| typed(entry).0 <= last)].iter())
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
            Uses::Stored(rest) => rest.next().map(typed),
            Uses::Edited(rest) => rest.next().map(|&(attribute, user)| (AttributeId(attribute as u32), user)),
        }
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
            let repeats = is_bag
                .then(|| self.store.index_for(Some(attribute)))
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
