//! Value equality, instance equality, order and membership (12.2).

use std::cmp::Ordering;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::combine::{LARGE, Pool};
use super::limits::{descend, spend};
use super::repr::Identity;
use super::tag::Types;
use super::{Operand, Repr, Scope, Tag};
use crate::base::Logical;
use crate::schema::tables::{AggregateKind, Domain, EntityId};

/// How two entity instances are compared.
enum Mode {
    Identity,
    /// By their attributes. A pair that is met again counts as equal, so that cyclic data ends.
    Value(FxHashMap<(Object, Object), Logical>),
}

/// An instance's identity, and its address if it is constructed. A parameter's copy of an instance has the same
/// identity as the original, but may come to have other values.
type Object = (Option<Identity>, usize);

impl<'m> Operand<'m> {
    /// Computes `:=:`.
    #[inline]
    pub(crate) fn same(&self, other: &Self) -> Logical {
        match (&self.0, &other.0) {
            (Repr::Instance(_, one), Repr::Instance(_, other)) => (one == other).into(),
            _ => self.same_otherwise(other),
        }
    }

    fn same_otherwise(&self, other: &Self) -> Logical {
        match self.as_str().zip(other.as_str()) {
            Some((one, two)) if one != two => Logical::False,
            _ => self.compare(other, &mut Mode::Identity),
        }
    }

    /// Computes `=`.
    fn equal(&self, other: &Self) -> Logical {
        self.compare_typed(other, &mut Mode::Value(FxHashMap::default()), Types::Related)
    }

    /// Compares two elements or attributes, whose defined types must agree.
    fn compare(&self, other: &Self, mode: &mut Mode) -> Logical {
        self.compare_typed(other, mode, Types::Same)
    }

    fn compare_typed(&self, other: &Self, mode: &mut Mode, types: Types) -> Logical {
        match (&self.0, &other.0) {
            (Repr::Unset, _) | (_, Repr::Unset) => Logical::Unknown,
            (&Repr::Probe(store, _), _) | (_, &Repr::Probe(store, _)) => {
                self.note_for_probe(store, None);
                other.note_for_probe(store, None);
                Logical::False
            }
            _ if self.whole_tag().differs_from(other.whole_tag(), types) => Logical::False,
            (Repr::Item(schema, one, own), Repr::Item(_, two, others)) => {
                let is_foreign = |tag: &Tag, other: &Self| other.tag().is_some_and(|ty| tag.is_foreign_to(schema, ty));
                (one == two && !is_foreign(own, other) && !is_foreign(others, self)).into()
            }
            (Repr::Instance(..) | Repr::Built(_), Repr::Instance(..) | Repr::Built(_)) => {
                self.compare_entities(other, mode)
            }
            _ => match self.kind().zip(other.kind()) {
                Some(_) if self.len() != other.len() => Logical::False,
                Some((one, two)) if one.is_unordered() || two.is_unordered() => self.compare_unordered(other, mode),
                Some(_) => {
                    Logical::all(self.elements().zip(other.elements()).map(|(one, other)| one.compare(&other, mode)))
                }
                None => self.order(other).is_some_and(Ordering::is_eq).into(),
            },
        }
    }

    fn object(&self) -> Object {
        match &self.0 {
            Repr::Built(built) if !built.is_constant() => (self.identity(), std::rc::Rc::as_ptr(built).addr()),
            _ => (self.identity(), 0),
        }
    }

    fn compare_entities(&self, other: &Self, mode: &mut Mode) -> Logical {
        let (pair, is_same) = ((self.object(), other.object()), self.identity() == other.identity());
        let (Mode::Value(seen), Some(shape), Some(other_shape)) = (&mut *mode, self.shape(), other.shape()) else {
            return is_same.into();
        };
        if pair.0 == pair.1 {
            return Logical::True;
        }
        let have_same_entities = shape.entities.len() == other_shape.entities.len()
            && shape.entities.iter().all(|&entity| other_shape.is_a(entity));
        if !have_same_entities {
            return Logical::False;
        }
        // The attributes of opaque instances are not known.
        if shape.entities.is_empty() {
            return Logical::Unknown;
        }
        if let Some(&known) = seen.get(&pair) {
            return known;
        }
        seen.insert(pair, Logical::True);
        let _scope = Scope::enter();
        let attributes = || {
            Logical::all(shape.fields().map(|member| self.read(member.root).compare(&other.read(member.root), mode)))
        };
        let verdict = descend(attributes).unwrap_or(Logical::Unknown);
        // An instance equals itself although it has `?` in it, unless a copy of it is known to differ.
        let verdict = if is_same && verdict == Logical::Unknown { Logical::True } else { verdict };
        if let Mode::Value(seen) = mode {
            seen.insert(pair, verdict);
        }
        verdict
    }

    fn compare_unordered(&self, other: &Self, mode: &mut Mode) -> Logical {
        let mut pool = Pool::new(other);
        let unmatched: Vec<_> = self.elements().filter(|element| !pool.take(element)).collect();
        if unmatched.is_empty() {
            return Logical::True;
        }
        let mut pool = Pool::new(self);
        let mut candidates: Vec<_> = other.elements().filter(|element| !pool.take(element)).collect();
        Logical::all(unmatched.iter().map(|element| {
            if !spend(candidates.len() / 8) {
                return Logical::Unknown;
            }
            let mut best = Logical::False;
            for position in 0..candidates.len() {
                best = best | element.compare(&candidates[position], mode);
                if best.is_true() {
                    candidates.swap_remove(position);
                    break;
                }
            }
            best
        }))
    }

    fn order(&self, other: &Self) -> Option<Ordering> {
        match (&self.0, &other.0) {
            (Repr::Integer(one, _), Repr::Integer(other, _)) => Some(one.cmp(other)),
            (Repr::Integer(..) | Repr::Real(..), _) => self.real().get()?.partial_cmp(&other.real().get()?),
            (Repr::Logical(one, _), Repr::Logical(other, _)) => Some(one.cmp(other)),
            (Repr::Binary(one, _), Repr::Binary(other, _)) => Some(one.cmp(other)),
            (Repr::Item(schema, one, _), Repr::Item(_, two, _)) => {
                [self.tag(), other.tag()].into_iter().find_map(|tag| {
                    let items = schema.enumeration(Domain::Type(tag?))?;
                    Some(items.position(*one)?.cmp(&items.position(*two)?))
                })
            }
            _ => Some(self.as_str()?.cmp(other.as_str()?)),
        }
    }

    /// Computes `<=`, which for aggregates means subset.
    fn within(&self, other: &Self) -> Logical {
        if self.kind().is_none() || other.kind().is_none() {
            return self.order(other).map(Ordering::is_le).into();
        }
        let subset = if self.kind() == Some(AggregateKind::Any) && other.kind() == Some(AggregateKind::Set) {
            self.clone().into_set()
        } else {
            self.clone()
        };
        let mut pool = Pool::new(other);
        Logical::all(
            subset
                .elements()
                .map(|element| if element.is_unset() { Logical::Unknown } else { pool.take(&element).into() }),
        )
    }

    fn search(&self, wanted: &Self, test: fn(&Self, &Self) -> Logical) -> Logical {
        if wanted.is_unset() || self.kind().is_none() {
            Logical::Unknown
        } else {
            Logical::any(self.elements().map(|element| test(&element, wanted)))
        }
    }

    fn member_of(&self, aggregate: &Self) -> Logical {
        if let Repr::Probe(store, attribute) = aggregate.0 {
            self.note_for_probe(store, attribute);
            return if self.is_unset() { Logical::Unknown } else { Logical::False };
        }
        let has_hash = !matches!(self.0, Repr::Unset | Repr::Probe(..)) && self.kind().is_none();
        match (has_hash && aggregate.len() >= LARGE).then(|| aggregate.searchable().0) {
            Some(Repr::Aggregate(it, _)) => match it.has(self) {
                false if it.has_unset_element() => Logical::Unknown,
                found => found.into(),
            },
            _ => aggregate.search(self, Self::same),
        }
    }

    /// Operands that are `:=:` have the same hash.
    pub(crate) fn identity_hash(&self) -> u64 {
        match &self.0 {
            Repr::Unset | Repr::Probe(..) => 0,
            Repr::Logical(value, _) => FxBuildHasher.hash_one(value) ^ 1,
            Repr::Integer(..) | Repr::Real(..) => {
                self.real().get().map_or(0, |value| FxBuildHasher.hash_one((value + 0.0).to_bits().rotate_left(20)) ^ 2)
            }
            Repr::Item(_, item, _) => FxBuildHasher.hash_one(item),
            Repr::Text(..) | Repr::OwnedText(..) => FxBuildHasher.hash_one(self.as_str()),
            Repr::Binary(digits, _) => FxBuildHasher.hash_one(digits),
            Repr::Instance(..) | Repr::Built(_) => FxBuildHasher.hash_one(self.identity()),
            // A sum, since sets and bags ignore order.
            Repr::Stored { .. } | Repr::Aggregate(..) | Repr::Empty(_) => {
                self.elements().fold(3, |sum: u64, element| {
                    sum.wrapping_add(element.identity_hash().wrapping_pow(2) ^ element.identity_hash() >> 29)
                })
            }
        }
    }
}

#[doc(hidden)]
impl<'m> Operand<'m> {
    #[inline]
    pub fn equals(&self, other: impl Into<Self>) -> Logical {
        self.equal(&other.into())
    }

    #[inline]
    pub fn differs_from(&self, other: impl Into<Self>) -> Logical {
        !self.equal(&other.into())
    }

    #[inline]
    pub fn is_same_as(&self, other: impl Into<Self>) -> Logical {
        self.same(&other.into())
    }

    #[inline]
    pub fn less_than(&self, other: impl Into<Self>) -> Logical {
        self.order(&other.into()).map(Ordering::is_lt).into()
    }

    #[inline]
    pub fn greater_than(&self, other: impl Into<Self>) -> Logical {
        self.order(&other.into()).map(Ordering::is_gt).into()
    }

    #[inline]
    pub fn at_most(&self, other: impl Into<Self>) -> Logical {
        self.within(&other.into())
    }

    #[inline]
    pub fn at_least(&self, other: impl Into<Self>) -> Logical {
        other.into().within(self)
    }

    /// Computes IN.
    #[inline]
    pub fn is_in(&self, aggregate: impl Into<Self>) -> Logical {
        self.member_of(&aggregate.into())
    }

    /// Computes IN, with the elements written out.
    pub fn is_one_of(&self, elements: &[impl Clone + Into<Self>]) -> Logical {
        if self.is_unset() {
            Logical::Unknown
        } else {
            Logical::any(elements.iter().map(|element| self.same(&element.clone().into())))
        }
    }

    /// Computes `x\entity = y\entity`, which looks only at the attributes that the entity declares (12.7.4).
    pub fn equals_in_part(&self, other: &Self, entity: EntityId) -> Logical {
        let Some((schema, _)) = self.schema().zip(other.schema()) else { return Logical::Unknown };
        let mode = &mut Mode::Value(FxHashMap::default());
        Logical::all(schema.own_slots(entity).map(|it| self.read(it).compare(&other.read(it), mode)))
    }

    /// Computes VALUE_IN.
    pub fn has_value(&self, wanted: impl Into<Self>) -> Logical {
        match wanted.into() {
            wanted if wanted.is_plain() => wanted.member_of(self),
            wanted => self.search(&wanted, Self::equal),
        }
    }

    /// Computes VALUE_UNIQUE.
    pub fn has_unique_values(&self) -> Logical {
        let elements = self.to_vec();
        if self.kind().is_none() {
            return Logical::Unknown;
        }
        let (unset, set): (Vec<_>, Vec<_>) = elements.into_iter().partition(Self::is_unset);
        let mut hashes = vec![0; set.len()];
        mix_in_values(&set, &mut hashes, 4);
        let mut alike = FxHashMap::<_, Vec<_>>::default();
        let differs_from_earlier = |(element, hash): (Self, u64)| {
            let earlier: &mut Vec<Self> = alike.entry(hash).or_default();
            let differs = |other| !element.compare(other, &mut Mode::Value(FxHashMap::default()));
            let verdict =
                if spend(earlier.len()) { Logical::all(earlier.iter().map(differs)) } else { Logical::Unknown };
            earlier.push(element);
            verdict
        };
        Logical::all(set.into_iter().zip(hashes).map(differs_from_earlier)) & unset.is_empty().then_some(true).into()
    }
}

/// Hashes what all the `values` have, down to `depth`. Values whose hashes then differ are certainly not equal.
fn mix_in_values(values: &[Operand], hashes: &mut [u64], depth: u32) {
    let Some(first) = values.first().filter(|_| depth > 0 && !values.iter().any(Operand::is_unset)) else { return };
    let mut mix = |part: &dyn Fn(&Operand) -> u64| {
        for (hash, value) in hashes.iter_mut().zip(values) {
            *hash = FxBuildHasher.hash_one((*hash, part(value)));
        }
    };
    let is_flat =
        |value: &Operand| value.shape().is_none() && value.elements().all(|it| it.is_plain() && !it.is_unset());
    if values.iter().all(is_flat) {
        mix(&|value| value.identity_hash());
    } else if let Some(shape) = first.shape() {
        for member in shape.fields() {
            mix_in_values(&Vec::from_iter(values.iter().map(|value| value.read(member.root))), hashes, depth - 1);
        }
    } else if values.iter().all(|value| value.kind().is_some_and(|kind| !kind.is_unordered())) {
        mix(&|value| value.len() as u64);
        for position in 0..values.iter().map(|value| value.len()).min().unwrap_or(0).min(4) {
            mix_in_values(
                &Vec::from_iter(values.iter().filter_map(|value| value.elements().nth(position))),
                hashes,
                depth - 1,
            );
        }
    }
}

/// Computes `{low < item < high}`, where each `<` may be a `<=`. It is UNKNOWN if any of the three is `?` (12.2.4).
pub fn interval([low, item, high]: [Operand<'_>; 3], allows_equal: [bool; 2]) -> Logical {
    let [first, second] = [(&low, &item, allows_equal[0]), (&item, &high, allows_equal[1])]
        .map(|(left, right, allows_equal)| if allows_equal { left.at_most(right) } else { left.less_than(right) });
    first.and_if_known(second)
}
