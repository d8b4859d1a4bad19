//! `+`, `-` and `*` where the kinds of the operands are known only at run time (12.1, 12.5, 12.6).

use rustc_hash::FxHashMap;

use super::limits::spend;
use super::repr::{Aggregate, Bounds};
use super::{Integer, Operand, Real, Repr, Tag};
use crate::schema::tables::AggregateKind;

/// From this size on, an aggregate is searched by hash.
pub(super) const LARGE: usize = 12;

impl<'m> Aggregate<'m> {
    /// Whether an element is certainly the same as `wanted`.
    pub(super) fn has(&self, wanted: &Operand<'m>) -> bool {
        let mut candidates = &self.items[..];
        if candidates.len() >= LARGE {
            let positions = self.positions.get_or_init(|| {
                Box::new(candidates.iter().enumerate().rev().map(|(at, it)| (it.identity_hash(), at as u32)).collect())
            });
            let first = positions.get(&wanted.identity_hash()).filter(|_| !wanted.is_unset_at_any_depth());
            candidates = first.map_or(&[], |&first| &candidates[first as usize..]);
        }
        candidates.iter().any(|item| item.same(wanted).is_true())
    }

    /// Whether an element is `?`. This is quick after `has`, which builds the table of a large aggregate.
    pub(super) fn has_unset_element(&self) -> bool {
        self.positions.get().is_none_or(|positions| positions.contains_key(&Operand::UNSET.identity_hash()))
            && self.items.iter().any(Operand::is_unset)
    }

    fn add(&mut self, element: Operand<'m>) {
        if self.kind == AggregateKind::Set && self.has(&element) {
            return;
        }
        self.insert(self.items.len(), element);
    }

    pub(super) fn insert(&mut self, position: usize, element: Operand<'m>) {
        if position < self.items.len() {
            self.positions.take();
        } else if let Some(positions) = self.positions.get_mut() {
            positions.entry(element.identity_hash()).or_insert(position as u32);
        }
        // Growing a small block in steps costs more than the room does.
        if self.items.capacity() == 0 {
            self.items.reserve_exact(LARGE);
        }
        self.items.insert(position, element);
    }
}

/// A bag from which elements are taken one copy at a time.
pub(super) enum Pool<'m> {
    Small(Vec<Operand<'m>>),
    Large(FxHashMap<u64, Vec<Operand<'m>>>),
}

impl<'m> Pool<'m> {
    pub fn new(source: &Operand<'m>) -> Self {
        spend(source.len() / 8);
        if source.len() < LARGE {
            return Pool::Small(source.to_vec());
        }
        let mut buckets = FxHashMap::<_, Vec<_>>::default();
        for element in source.elements() {
            buckets.entry(element.identity_hash()).or_default().push(element);
        }
        Pool::Large(buckets)
    }

    /// Takes out one element that is the same as `wanted`, and returns whether there was one.
    pub fn take(&mut self, wanted: &Operand<'m>) -> bool {
        let candidates = match self {
            Pool::Small(all) => Some(all),
            Pool::Large(_) if wanted.is_unset_at_any_depth() => None,
            Pool::Large(buckets) => buckets.get_mut(&wanted.identity_hash()),
        };
        let Some(candidates) = candidates else { return false };
        let Some(position) = candidates.iter().position(|other| other.same(wanted).is_true()) else { return false };
        candidates.swap_remove(position);
        true
    }
}

impl<'m> Operand<'m> {
    /// Whether it is `?`, or has one as an element at any depth. Such a value is the same as no other, so a set can
    /// hold any number of them, and a search by hash would visit them all.
    fn is_unset_at_any_depth(&self) -> bool {
        self.is_unset() || (self.kind().is_some() && self.elements().any(|element| element.is_unset_at_any_depth()))
    }

    fn arithmetic(
        &self,
        other: &Self,
        integers: fn(Integer, Integer) -> Integer,
        reals: fn(Real, Real) -> Real,
    ) -> Self {
        match (&self.0, &other.0) {
            (Repr::Integer(..), Repr::Integer(..)) => integers(self.integer(), other.integer()).into(),
            _ => reals(self.real(), other.real()).into(),
        }
    }

    /// Whether it is an aggregate without a defined type and without bounds, as the result of `+` is.
    fn is_bare_aggregate(&self) -> bool {
        matches!(&self.0, Repr::Aggregate(aggregate, Tag::NONE) if aggregate.bounds == Bounds::OPEN)
    }

    fn sum(self, other: Self) -> Self {
        use AggregateKind::*;
        let (kind, first, second) = match (self.kind(), other.kind()) {
            _ if self.is_unset() || other.is_unset() => return Operand::UNSET,
            (None, None) => return self.scalar_sum(&other),
            (Some(Set), Some(Set)) if matches!(self.0, Repr::Empty(_)) && other.is_bare_aggregate() => return other,
            (Some(kind @ (Set | Bag)), _) | (Some(_), Some(kind @ (Set | Bag))) => (kind, self, other),
            (None, Some(kind @ (Set | Bag))) => (kind, other, self),
            (None | Some(Any), None | Some(Any)) => (Any, self, other),
            _ => (List, self, other),
        };
        let mut sum = if first.kind().is_some() { first } else { first.as_element() }.into_kind(kind, Integer::UNSET);
        if let Some(aggregate) = sum.make_mut() {
            spend(second.len() / 8);
            aggregate.bounds = Bounds::OPEN;
            if second.kind().is_some() {
                for element in second.elements() {
                    aggregate.add(element);
                }
            } else {
                aggregate.add(second);
            }
        }
        sum
    }

    fn scalar_sum(&self, other: &Self) -> Self {
        let joined = |left: &str, right: &str| spend((left.len() + right.len()) / 32).then(|| [left, right].concat());
        match (&self.0, &other.0, self.as_str().zip(other.as_str())) {
            (Repr::Binary(left, _), Repr::Binary(right, _), _) => {
                Operand(joined(left, right).map_or(Repr::Unset, |it| Repr::Binary(it.into(), Tag::NONE)))
            }
            (.., Some((left, right))) => joined(left, right).map_or(Operand::UNSET, Operand::owned_text),
            _ => self.arithmetic(other, |left, right| left + right, |left, right| left + right),
        }
    }

    fn difference(&self, other: &Self) -> Self {
        let Some(kind) = self.kind().filter(|_| !other.is_unset()) else {
            return self.arithmetic(other, |left, right| left - right, |left, right| left - right);
        };
        let mut removed = Pool::new(&if other.kind().is_some() { other.clone() } else { other.as_element() });
        let kind = if kind == AggregateKind::Any { other.kind().unwrap_or(kind) } else { kind };
        spend(self.len() / 8);
        Self::aggregate(
            kind,
            self.clone().into_kind(kind, Integer::UNSET).elements().filter(|element| !removed.take(element)).collect(),
        )
    }

    fn product(&self, other: &Self) -> Self {
        if let Repr::Probe(store, attribute) = self.0 {
            for element in other.elements() {
                element.note_for_probe(store, attribute);
            }
            return other.kind().map_or(Operand::UNSET, |_| Operand(Repr::Empty(AggregateKind::Set)));
        }
        if let Repr::Probe(..) = other.0 {
            return other.product(self);
        }
        let (Some(own_kind), Some(other_kind)) = (self.kind(), other.kind()) else {
            return self.arithmetic(other, |left, right| left * right, |left, right| left * right);
        };
        // A set on either side has each element once, so the result does too.
        let kind = if own_kind == AggregateKind::Set || other_kind == AggregateKind::Set {
            AggregateKind::Set
        } else {
            AggregateKind::Bag
        };
        let (small, large) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        if small.len() == 0 {
            return Operand(Repr::Empty(kind));
        }
        // Both ways give the elements of the smaller operand in its order, so no result depends on which is taken.
        let is_large_set = large.kind() == Some(AggregateKind::Set) && large.len() >= LARGE.max(4 * small.len());
        let common = if is_large_set {
            small.elements().filter(|element| element.is_in(large).is_true()).collect()
        } else {
            let mut offered = Pool::new(large);
            small.elements().filter(|element| offered.take(element)).collect()
        };
        Self::aggregate(AggregateKind::Bag, common).into_kind(kind, Integer::UNSET)
    }
}

#[doc(hidden)]
impl<'m> Operand<'m> {
    #[inline]
    pub fn plus(self, other: impl Into<Self>) -> Self {
        self.sum(other.into())
    }

    #[inline]
    pub fn minus(&self, other: impl Into<Self>) -> Self {
        self.difference(&other.into())
    }

    #[inline]
    pub fn times(&self, other: impl Into<Self>) -> Self {
        self.product(&other.into())
    }

    pub fn power(&self, exponent: impl Into<Self>) -> Self {
        let exponent = exponent.into();
        let exponent = if exponent.real().less_than(0.0).is_true() { exponent.real().into() } else { exponent };
        self.arithmetic(&exponent, Integer::power, Real::power)
    }

    pub fn negated(&self) -> Self {
        self.product(&Operand::from(-1))
    }

    pub fn abs(&self) -> Self {
        self.arithmetic(self, |value, _| value.abs(), |value, _| value.abs())
    }
}

#[test]
fn many_unset_elements_are_not_compared_with_each_other() {
    // A search among the earlier elements would make over 30 billion comparisons.
    for element in [Operand::UNSET, Operand::aggregate(AggregateKind::List, vec![Operand::UNSET])] {
        let one = Operand::aggregate(AggregateKind::Set, vec![element]);
        let many = (0..18).fold(one, |set, _| set.clone().plus(set));
        assert_eq!(many.len(), 1 << 18);
        assert_eq!(many.minus(many.clone()).len(), 1 << 18);
    }
}
