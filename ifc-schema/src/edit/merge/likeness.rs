//! Which instances of the first model stand for instances of the other.

use std::collections::HashMap;

use super::fingerprint::{Fingerprint, Fingerprints, Node, is_known_by_identity};
use crate::vocabulary::IfcRoot;
use crate::{Instance, UntypedModel, read};

/// An instance of the first model, and one of the other.
#[derive(Clone, Copy)]
pub(super) struct Pair<'m> {
    pub own: Instance<'m>,
    pub other: Instance<'m>,
}

pub(super) struct Likeness<'m> {
    pub first: &'m UntypedModel,
    /// For instances of the other model, their counterparts in the first.
    pub known: HashMap<Instance<'m>, Instance<'m>>,
    pub fingerprints: Fingerprints<'m>,
    /// The instances of the first model by their fingerprints, for each entity and attribute left out that have been
    /// asked for.
    by_fingerprint: HashMap<(&'m str, Option<&'static str>), HashMap<Fingerprint, Instance<'m>>>,
}

impl<'m> Likeness<'m> {
    pub fn new(first: &'m UntypedModel, other: &'m UntypedModel) -> Self {
        let fingerprints = Fingerprints::new([first, other]);
        Likeness { first, known: HashMap::new(), fingerprints, by_fingerprint: HashMap::new() }
    }

    /// The instance of the first model that stands for one of the other.
    pub fn counterpart(&self, other: Instance<'m>) -> Option<Instance<'m>> {
        self.known.get(&other).copied()
    }

    /// Lets one instance stand for another, whatever their values are.
    pub fn pair(&mut self, Pair { own, other }: Pair<'m>) {
        self.known.insert(other, own);
    }

    pub fn fingerprint(&mut self, node: impl Into<Node<'m>>) -> Fingerprint {
        self.fingerprints.of(node.into(), &identity(self.first, &self.known))
    }

    /// The fingerprint of the value at a position of a record.
    pub fn fingerprint_at(&mut self, instance: Instance<'m>, position: usize) -> Fingerprint {
        self.fingerprints.of_value(instance, position, &identity(self.first, &self.known))
    }

    pub fn are_same(&mut self, Pair { own, other }: Pair<'m>) -> bool {
        self.fingerprint(own) == self.fingerprint(other)
    }

    /// Pairs two instances that are the same, and all that they lead to.
    pub fn pair_deeply(&mut self, own: impl Into<Node<'m>>, other: impl Into<Node<'m>>) {
        let mut pending = vec![(own.into(), other.into())];
        while let Some((own, other)) = pending.pop() {
            self.known.entry(other.instance).or_insert(own.instance);
            let identity = identity(self.first, &self.known);
            let [owns, others] = [own, other].map(|node| self.fingerprints.inner(node, &identity));
            let is_open =
                |other: &Node<'m>| !self.known.contains_key(&other.instance) && !is_known_by_identity(other.instance);
            pending.extend(owns.into_iter().zip(others).filter(|(_, other)| is_open(other)));
        }
    }

    /// Pairs what two instances that differ have in common.
    pub fn pair_equal_values(&mut self, pair: Pair<'m>) {
        for (position, ((_, own), (_, other))) in pair.own.values().zip(pair.other.values()).enumerate() {
            if position < read::ROOT_VALUES && pair.own.is_a(IfcRoot) {
                continue;
            }
            for (own, other) in read::instances_in(own).into_iter().zip(read::instances_in(other)) {
                if !is_known_by_identity(other) && self.are_same(Pair { own, other }) {
                    self.pair_deeply(own, other);
                }
            }
        }
    }

    /// Pairs an instance with any of the first model that is the same. Returns whether it has a counterpart now.
    pub fn pair_by_value(&mut self, other: Instance<'m>) -> bool {
        if self.known.contains_key(&other) {
            return true;
        }
        // Of two that are the same, a model that is merged with itself must take the one with this number.
        let namesake = self.first.instance(other.number()).filter(|own| own.entity_name() == other.entity_name());
        let found = namesake.filter(|&own| self.are_same(Pair { own, other })).or_else(|| self.find_same(other));
        if let Some(own) = found {
            self.pair_deeply(own, other);
        }
        found.is_some()
    }

    /// An instance of the first model that has the fingerprint of `other`.
    pub fn find_same(&mut self, other: impl Into<Node<'m>>) -> Option<Instance<'m>> {
        let other = other.into();
        let entity = other.instance.entity_name();
        let key = (entity, other.without);
        if !self.by_fingerprint.contains_key(&key) {
            let mut index = HashMap::new();
            for instance in self.first.instances_of(entity) {
                index.entry(self.fingerprint(Node { instance, ..other })).or_insert(instance);
            }
            self.by_fingerprint.insert(key, index);
        }
        let fingerprint = self.fingerprint(other);
        self.by_fingerprint[&key].get(&fingerprint).copied()
    }
}

fn identity<'a, 'm>(
    first: &'m UntypedModel,
    known: &'a HashMap<Instance<'m>, Instance<'m>>,
) -> impl Fn(Instance<'m>) -> Option<u64> + use<'a, 'm> {
    move |instance| {
        let is_own = std::ptr::eq(instance.model(), first);
        if is_own { Some(instance.number()) } else { known.get(&instance).map(|own| own.number()) }
    }
}
