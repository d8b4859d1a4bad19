//! Narrowing the source of a QUERY to the elements that may pass, so that a query within a loop is no product.
//!
//! An index is sound because values that are `:=:` have the same hash, and because the key of an element cannot change:
//! an aggregate that holds a constructed instance gets no index, and one that is changed loses its own.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::combine::LARGE;
use super::kept::{self, Question};
use super::limits::{spend, unnoted};
use super::repr::{Index, IndexKey, Matching};
use super::scope::speculating;
use super::{Operand, Repr};
use crate::base::{AttributeId, Logical, RecordId};
use crate::schema::tables::{AggregateKind, EntityId};
use crate::store::Store;

type Key = for<'m> fn(&Operand<'m>) -> Operand<'m>;

#[doc(hidden)]
impl<'m> Operand<'m> {
    /// Gives at least those elements whose key is `:=:` the wanted value.
    #[inline]
    pub fn with_same(&self, key: Key, mut wanted: impl FnMut() -> Self) -> Self {
        self.keyed(key, Matching::WholeKey, &mut || Some(wanted()))
    }

    /// Gives at least those elements whose key is `=` the wanted value.
    #[inline]
    pub fn with_equal(&self, key: Key, mut wanted: impl FnMut() -> Self) -> Self {
        self.keyed(key, Matching::WholeKey, &mut || Some(wanted()).filter(Self::is_plain))
    }

    /// Gives at least those elements whose key has the wanted value as an element.
    #[inline]
    pub fn with_member(&self, key: Key, mut wanted: impl FnMut() -> Self) -> Self {
        self.keyed(key, Matching::AnyMember, &mut || Some(wanted()))
    }

    /// Gives at least those instances of the population of `entity` that pass `test`, which asks only which instance it
    /// is given.
    ///
    /// The test runs once on a *probe*, which is no instance, and notes each that it is compared with. That is sound
    /// because for any other instance the test would run just as for the probe. Only one probe is out at a time.
    #[inline]
    pub fn candidates(&self, entity: EntityId, mut test: impl FnMut(&Self) -> Logical) -> Self {
        self.probed(entity, &mut test).unwrap_or_else(|| self.clone())
    }
}

impl<'m> Operand<'m> {
    /// Whether `=` and `:=:` are the same for it.
    pub(super) fn is_plain(&self) -> bool {
        self.kind().is_none() && self.shape().is_none()
    }

    /// A large stored list that is searched again becomes an aggregate that can keep an index.
    pub(super) fn searchable(&self) -> Self {
        let Repr::Stored { store, list, declared, .. } = self.0 else { return self.clone() };
        let question = Question::List(list, declared.get());
        let value = match kept::get(store, question) {
            Some(known) if !known.is_unset() => return known,
            Some(_) => Operand::bounded(self.kind().unwrap_or(AggregateKind::List), self.bounds(), self.to_vec()),
            None => Operand::UNSET,
        };
        kept::put(store, question, &value);
        value.or_if_unset(self)
    }

    fn keyed(&self, key: Key, matching: Matching, wanted: &mut dyn FnMut() -> Option<Self>) -> Self {
        let is_worthwhile = self.len() >= LARGE && self.kind() != Some(AggregateKind::Array);
        let narrowed = is_worthwhile.then(|| self.searchable().look_up(key, matching, wanted)).flatten();
        narrowed.unwrap_or_else(|| self.clone())
    }

    fn look_up(&self, key: Key, matching: Matching, wanted: &mut dyn FnMut() -> Option<Self>) -> Option<Self> {
        let Repr::Aggregate(aggregate, _) = &self.0 else { return None };
        let indices = &aggregate.indices.0;
        let name = IndexKey { function: key as usize, matching };
        let Some(at) = indices.borrow().iter().position(|(other, _)| *other == name) else {
            indices.try_borrow_mut().ok()?.push((name, Index::Asked));
            return None;
        };
        // A probe must be compared with every key, or it would not note them.
        let hash =
            speculating(|| unnoted(wanted))?.filter(|wanted| !matches!(wanted.0, Repr::Probe(..)))?.identity_hash();
        let set_index = |index| indices.borrow_mut()[at] = (name, index);
        if matches!(indices.borrow()[at], (_, Index::Asked)) {
            // A key may itself search this aggregate.
            set_index(Index::Impossible);
            if self.holds_constructed() {
                return None;
            }
            let index = speculating(|| unnoted(|| build(&aggregate.items, key, matching)))?;
            set_index(Index::Built(index));
        }
        let (_, Index::Built(index)) = &indices.borrow()[at] else { return None };
        let found = index.get(&hash).into_iter().flatten().map(|&position| aggregate.items[position as usize].clone());
        Some(Operand::part_of(aggregate.kind, aggregate.bounds.high, found.collect()))
    }

    fn probed(&self, entity: EntityId, test: &mut dyn FnMut(&Self) -> Logical) -> Option<Self> {
        let store = self.elements().nth(LARGE)?.as_instance()?.store;
        if IS_PROBING.replace(true) {
            return None;
        }
        let (verdict, mut noted) = noting(|| speculating(|| unnoted(|| test(&Operand(Repr::Probe(store, None))))));
        IS_PROBING.set(false);
        verdict.filter(|verdict| !verdict.is_true())?;
        noted.retain(|&index| store.at(index).shape().is_a(entity));
        Some(Operand::aggregate(AggregateKind::Set, noted.into_iter().map(|index| store.at(index).into()).collect()))
    }

    /// Notes the instances that the probe would have to be to be this value or, with `attribute`, to have it in the
    /// inverse of that.
    pub(super) fn note_for_probe(&self, store: &Store, attribute: Option<AttributeId>) {
        let Some(instance) = self.as_instance() else { return };
        NOTED.with_borrow_mut(|noted| match attribute.map(|attribute| instance.shape().member(attribute)) {
            None => noted.push(instance.index),
            Some(None) => {}
            Some(Some(member)) => store.for_each_leaf(instance.stored(member), &mut |leaf| {
                if let Some(target) = leaf.as_reference() {
                    noted.push(target);
                }
            }),
        });
    }
}

fn build(elements: &[Operand], key: Key, matching: Matching) -> FxHashMap<u64, Vec<u32>> {
    let mut index = FxHashMap::<_, Vec<_>>::default();
    spend(elements.len());
    for (value, position) in elements.iter().map(key).zip(0..) {
        let mut add = |value: &Operand| {
            let positions = index.entry(value.identity_hash()).or_default();
            if positions.last() != Some(&position) {
                positions.push(position);
            }
        };
        match matching {
            Matching::WholeKey => add(&value),
            Matching::AnyMember => {
                for member in value.elements() {
                    add(&member);
                }
            }
        }
    }
    index
}

thread_local! {
    static IS_PROBING: Cell<bool> = const { Cell::new(false) };
    /// The instances that the probe has been compared with.
    static NOTED: RefCell<Vec<RecordId>> = const { RefCell::new(Vec::new()) };
}

/// The result of `inside`, and the instances that it has noted for the probe, in file order.
pub(super) fn noting<T>(inside: impl FnOnce() -> T) -> (T, Vec<RecordId>) {
    let before = NOTED.with_borrow(Vec::len);
    let result = inside();
    let mut noted = NOTED.with_borrow_mut(|noted| noted.drain(before..).collect::<Vec<_>>());
    noted.sort_unstable();
    noted.dedup();
    (result, noted)
}

pub(super) fn note_again(instances: &[RecordId]) {
    if !instances.is_empty() {
        NOTED.with_borrow_mut(|noted| noted.extend_from_slice(instances));
    }
}
