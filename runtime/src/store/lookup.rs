//! Finding instances by entity and by text. The indices are built on first use and follow every edit.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, HashMap};
use std::hash::BuildHasher;
use std::sync::{Mutex, OnceLock, PoisonError};

use rustc_hash::FxBuildHasher;

use super::{Instance, Store, StoredRecord};
use crate::base::{RecordId, ShapeId};
use crate::schema::Shape;
use crate::schema::tables::EntityId;

/// Records by a key.
pub(super) type Entries = BTreeSet<(u64, RecordId)>;

/// Whether something goes into an index or comes out of it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Indexing {
    Enter,
    Withdraw,
}

#[derive(Default)]
pub(super) struct Lookup {
    by_shape: OnceLock<Vec<RecordsOfShape>>,
    /// For a position in the record: the hash of the string there, and the record's index.
    by_text: Mutex<HashMap<usize, Entries>>,
}

#[derive(Clone, Default)]
struct RecordsOfShape {
    /// The indices ascend, and those of removed records stay.
    indices: Vec<RecordId>,
    /// How many at the front are removed, so that taking the first instance again and again stays cheap.
    removed_at_front: usize,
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
            if let Some((&next, rest)) = rest.split_first() {
                self.lists.push(Reverse((next, rest)));
            }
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
            let mut by_shape = vec![RecordsOfShape::default(); self.shape_count()];
            for instance in self.instances() {
                by_shape[instance.record().shape.index()].indices.push(instance.index);
            }
            by_shape
        });
        let lists = by_shape.iter().zip((0..).map(ShapeId)).filter_map(|(records, shape)| {
            records.indices[records.removed_at_front..].split_first().filter(|_| is_wanted(self.shape(shape)))
        });
        Instances { store: self, lists: lists.map(|(&first, rest)| Reverse((first, rest))).collect() }
    }

    /// The instances, opaque ones too, whose value at `position` (from 0) is this string, in file order.
    pub(crate) fn instances_with_text(&self, position: usize, text: &str) -> Vec<Instance<'_>> {
        let mut by_text = self.lookup.by_text.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = |instance: Instance| {
            Some((FxBuildHasher.hash_one(self.text_at(instance.record(), position)?), instance.index))
        };
        let entries = by_text.entry(position).or_insert_with(|| self.instances().filter_map(entry).collect());
        let hash = FxBuildHasher.hash_one(text);
        let candidates =
            entries.range((hash, RecordId(0))..=(hash, RecordId(u32::MAX))).map(|&(_, index)| self.at(index));
        candidates.filter(|instance| self.text_at(instance.record(), position) == Some(text)).collect()
    }

    fn text_at(&self, record: StoredRecord, position: usize) -> Option<&str> {
        self.text(*self.list(record.values)?.get(position)?)
    }

    /// Enters the record's current values into the indices that exist, or takes them out.
    pub(crate) fn index_record(&mut self, index: RecordId, indexing: Indexing) {
        let record = self.record(index);
        if self.referrers.exist() {
            let mut referrers = std::mem::take(&mut self.referrers);
            self.for_each_use(record, |attribute, target| {
                referrers.set(self.schema, target, (attribute, index), indexing);
            });
            self.referrers = referrers;
        }
        self.index_texts(index, indexing);
        self.index_shape(index, indexing);
    }

    pub(super) fn index_texts(&mut self, index: RecordId, indexing: Indexing) {
        let record = self.record(index);
        for (&position, entries) in self.lookup.by_text.lock().unwrap_or_else(PoisonError::into_inner).iter_mut() {
            if let Some(text) = self.text_at(record, position) {
                let entry = (FxBuildHasher.hash_one(text), index);
                match indexing {
                    Indexing::Enter => entries.insert(entry),
                    Indexing::Withdraw => entries.remove(&entry),
                };
            }
        }
    }

    fn index_shape(&mut self, index: RecordId, indexing: Indexing) {
        let record = self.record(index);
        if let Some(by_shape) = self.lookup.by_shape.get_mut() {
            by_shape.resize(by_shape.len().max(record.shape.index() + 1), RecordsOfShape::default());
            let RecordsOfShape { indices, removed_at_front } = &mut by_shape[record.shape.index()];
            if indexing == Indexing::Enter && indices.last().is_none_or(|&last| last < index) {
                indices.push(index);
            }
            while indices.get(*removed_at_front).is_some_and(|&first| !self.records.get(first.index()).is_instance()) {
                *removed_at_front += 1;
            }
        }
    }
}
