//! Finding instances by entity and by text. The indices are built on first use and follow every edit.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, HashMap};
use std::hash::BuildHasher;
use std::sync::{Mutex, OnceLock, PoisonError};

use rustc_hash::FxBuildHasher;

use super::{Instance, Record, Store};
use crate::base::{RecordId, ShapeId};
use crate::schema::Shape;
use crate::schema::tables::EntityId;

/// Records by a key. Both indices that need order use this one type, since each kind of tree takes long to compile.
/// For the same reason they fill it with `extend`: `collect` would bring a sort of its own.
pub(super) type Entries = BTreeSet<(u64, RecordId)>;

#[derive(Default)]
pub(super) struct Lookup {
    /// For each shape: how many of its first records are removed, and the indices of all its records, ascending.
    by_shape: OnceLock<Vec<(usize, Vec<RecordId>)>>,
    /// For a position in the record: the hash of the string there, and the record's index.
    by_text: Mutex<HashMap<usize, Entries>>,
}

/// The instances of one entity and its subtypes, in file order.
#[derive(Clone)]
pub struct Instances<'m> {
    store: &'m Store,
    /// The rest of each shape's list. The one with the lowest next index comes first.
    lists: BinaryHeap<Reverse<(RecordId, &'m [RecordId])>>,
}

impl<'m> Iterator for Instances<'m> {
    type Item = Instance<'m>;

    fn next(&mut self) -> Option<Instance<'m>> {
        loop {
            let Reverse((index, rest)) = self.lists.pop()?;
            self.lists.extend(rest.split_first().map(|(&next, rest)| Reverse((next, rest))));
            if self.store.record(index).is_instance() {
                return Some(self.store.at(index));
            }
        }
    }
}

impl std::fmt::Debug for Instances<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_list().entries(self.clone()).finish()
    }
}

impl Store {
    pub(crate) fn population(&self, entity: EntityId) -> Instances<'_> {
        self.of_shapes(&|shape| shape.is_a(entity))
    }

    pub(crate) fn of_shapes(&self, is_wanted: &dyn Fn(&Shape) -> bool) -> Instances<'_> {
        let by_shape = self.lookup.by_shape.get_or_init(|| {
            let mut by_shape = vec![(0, Vec::new()); self.shape_count()];
            self.instances().for_each(|instance| by_shape[instance.record().shape.index()].1.push(instance.index));
            by_shape
        });
        let lists = by_shape.iter().zip((0..).map(ShapeId)).filter_map(|((removed, list), shape)| {
            list[*removed..].split_first().filter(|_| is_wanted(self.shape(shape)))
        });
        Instances { store: self, lists: lists.map(|(&first, rest)| Reverse((first, rest))).collect() }
    }

    /// The instances, opaque ones too, whose value at `position` (from 0) is this string, in file order.
    pub(crate) fn instances_with_text(&self, position: usize, text: &str) -> Vec<Instance<'_>> {
        let mut by_text = self.lookup.by_text.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = |instance: Instance| {
            Some((FxBuildHasher.hash_one(self.text_at(instance.record(), position)?), instance.index))
        };
        let entries = by_text.entry(position).or_insert_with(|| {
            let mut entries = Entries::new();
            entries.extend(self.instances().filter_map(entry));
            entries
        });
        let hash = FxBuildHasher.hash_one(text);
        let candidates =
            entries.range((hash, RecordId(0))..=(hash, RecordId(u32::MAX))).map(|&(_, index)| self.at(index));
        candidates.filter(|instance| self.text_at(instance.record(), position) == Some(text)).collect()
    }

    fn text_at(&self, record: Record, position: usize) -> Option<&str> {
        self.text(*self.list(record.values)?.get(position)?)
    }

    /// Enters the record's current values into the indices that exist, or takes them out.
    pub(crate) fn index_record(&mut self, index: RecordId, is_present: bool) {
        let record = self.record(index);
        if self.users.exist() {
            let mut users = std::mem::take(&mut self.users);
            self.for_each_use(record, |attribute, target| {
                users.set(self.schema, target, (attribute, index), is_present)
            });
            self.users = users;
        }
        self.index_texts(index, is_present);
        self.index_shape(index, is_present);
    }

    pub(super) fn index_texts(&mut self, index: RecordId, is_present: bool) {
        let record = self.record(index);
        for (&position, entries) in self.lookup.by_text.lock().unwrap_or_else(PoisonError::into_inner).iter_mut() {
            if let Some(text) = self.text_at(record, position) {
                let entry = (FxBuildHasher.hash_one(text), index);
                _ = if is_present { entries.insert(entry) } else { entries.remove(&entry) };
            }
        }
    }

    fn index_shape(&mut self, index: RecordId, is_present: bool) {
        let record = self.record(index);
        if let Some(by_shape) = self.lookup.by_shape.get_mut() {
            by_shape.resize(by_shape.len().max(record.shape.index() + 1), (0, Vec::new()));
            let (removed, list) = &mut by_shape[record.shape.index()];
            if is_present && list.last().is_none_or(|&last| last < index) {
                list.push(index);
            }
            while list.get(*removed).is_some_and(|&first| !self.records.get(first.index()).is_instance()) {
                *removed += 1;
            }
        }
    }
}
