//! Aggregates: their elements, bounds and kinds.

use std::cell::OnceCell;
use std::rc::Rc;

use super::limits::spend;
use super::repr::{Aggregate, Bounds, Indices};
use super::{Integer, Operand, Repr, Tag};
use crate::schema::tables::{self, AggregateKind, Bound, Domain};
use crate::store::{Cell, Store};

/// The elements of an aggregate, wherever it is kept.
#[derive(Clone)]
pub(crate) enum Elements<'a, 'm> {
    Stored(&'m Store, &'m [Cell], Domain),
    Owned(&'a [Operand<'m>]),
}

impl<'m> Iterator for Elements<'_, 'm> {
    type Item = Operand<'m>;

    #[inline]
    fn next(&mut self) -> Option<Operand<'m>> {
        self.nth(0)
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<Operand<'m>> {
        match self {
            Elements::Stored(store, cells, domain) => {
                cells.split_off(..skipped).and(cells.split_off_first()).map(|&cell| Operand::load(store, cell, *domain))
            }
            Elements::Owned(items) => items.split_off(..skipped).and(items.split_off_first()).cloned(),
        }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = match self {
            Elements::Stored(_, cells, _) => cells.len(),
            Elements::Owned(items) => items.len(),
        };
        (length, Some(length))
    }
}

impl ExactSizeIterator for Elements<'_, '_> {}

/// The value of `[a, b, c]`.
pub fn initializer<'m>(elements: &[Operand<'m>]) -> Operand<'m> {
    Operand::aggregate(AggregateKind::Any, elements.to_vec())
}

/// The value of `[a : 2, b]`, from each element with its count.
pub fn repeated<'m>(elements: &[(Operand<'m>, Integer)]) -> Operand<'m> {
    let mut items = Vec::new();
    for (element, count) in elements {
        // The count may come from a file, so it is paid for before it is allocated.
        let count = count.get().map_or(0, |count| usize::try_from(count.max(0)).unwrap_or(usize::MAX));
        if !spend(count) {
            return Operand::UNSET;
        }
        items.extend(std::iter::repeat_n(element.clone(), count));
    }
    Operand::aggregate(AggregateKind::Any, items)
}

impl<'m> Operand<'m> {
    /// The elements of an aggregate. Anything else has none.
    #[inline]
    pub fn elements(&self) -> impl ExactSizeIterator<Item = Operand<'m>> + Clone {
        match &self.0 {
            Repr::Stored { store, list, .. } => Elements::Stored(
                store,
                store.list(*list).unwrap_or(&[]),
                self.declared().map_or(Domain::Generic, |it| it.element),
            ),
            Repr::Aggregate(aggregate, _) => Elements::Owned(&aggregate.items),
            _ => Elements::Owned(&[]),
        }
    }

    /// How many elements it has.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        match &self.0 {
            Repr::Stored { store, list, .. } => store.length(*list).unwrap_or(0),
            Repr::Aggregate(aggregate, _) => aggregate.items.len(),
            _ => 0,
        }
    }

    pub(super) fn to_vec(&self) -> Vec<Self> {
        let mut elements = Vec::with_capacity(self.len());
        self.visit(|element| {
            elements.push(element.clone());
            true
        });
        elements
    }

    pub(crate) fn aggregate(kind: AggregateKind, items: Vec<Self>) -> Self {
        if items.is_empty() { Operand(Repr::Empty(kind)) } else { Self::bounded(kind, Bounds::OPEN, items) }
    }

    /// The result of a query keeps the upper bound of its source (12.6.7).
    pub(super) fn part_of(kind: AggregateKind, high: Integer, items: Vec<Self>) -> Self {
        if high.get().is_none() {
            Self::aggregate(kind, items)
        } else {
            Self::bounded(kind, Bounds { high, ..Bounds::OPEN }, items)
        }
    }

    pub(crate) fn bounded(kind: AggregateKind, bounds: Bounds, items: Vec<Self>) -> Self {
        Operand(Repr::Aggregate(
            Rc::new(Aggregate { kind, bounds, items, positions: OnceCell::new(), indices: Indices::default() }),
            Tag::NONE,
        ))
    }

    #[inline]
    fn declared(&self) -> Option<&'static tables::Aggregate> {
        if let Repr::Stored { store, declared, .. } = self.0 {
            store.schema.aggregates.get(declared.get() as usize)
        } else {
            None
        }
    }

    /// Its kind of aggregate, if it is one.
    #[inline]
    pub(crate) fn kind(&self) -> Option<AggregateKind> {
        match &self.0 {
            Repr::Stored { .. } => Some(self.declared().map_or(AggregateKind::List, |declared| declared.kind)),
            Repr::Aggregate(aggregate, _) => Some(aggregate.kind),
            Repr::Empty(kind) => Some(*kind),
            _ => None,
        }
    }

    pub(crate) fn bounds(&self) -> Bounds {
        let fixed = |bound| if let Bound::Fixed(value) = bound { value.into() } else { Integer::UNSET };
        match (&self.0, self.declared()) {
            (Repr::Aggregate(aggregate, _), _) => aggregate.bounds,
            (_, Some(declared)) => Bounds { low: fixed(declared.low), high: fixed(declared.high) },
            _ if self.kind().is_some() => Bounds::OPEN,
            _ => Bounds { low: Integer::UNSET, high: Integer::UNSET },
        }
    }

    /// Where the element with this index is, counted from 0.
    #[inline]
    pub(super) fn position(&self, index: Integer) -> Option<usize> {
        (index - self.low_index()).get()?.try_into().ok()
    }

    /// The aggregate for changing, copied first if it is shared or stored.
    pub(super) fn make_mut(&mut self) -> Option<&mut Aggregate<'m>> {
        if !matches!(&self.0, Repr::Aggregate(aggregate, _) if Rc::strong_count(aggregate) == 1) {
            spend(self.len() / 8);
            let copy = Self::bounded(self.kind()?, self.bounds(), self.to_vec());
            *self = match self.tag() {
                Some(ty) => copy.of_type(ty),
                None => copy,
            };
        }
        let Repr::Aggregate(aggregate, _) = &mut self.0 else { return None };
        let aggregate = Rc::get_mut(aggregate)?;
        aggregate.indices.clear();
        Some(aggregate)
    }

    /// The same elements in another kind of aggregate. `low` is the first index of an array.
    pub(super) fn into_kind(mut self, kind: AggregateKind, low: Integer) -> Self {
        match self.kind() {
            Some(own) if own == kind || kind == AggregateKind::Any => self,
            Some(_) if kind != AggregateKind::Array && self.len() == 0 => Operand(Repr::Empty(kind)),
            Some(_) if kind == AggregateKind::Set && !self.has_ascending_instances() => {
                Operand(Repr::Empty(kind)).plus(self.into_kind(AggregateKind::Bag, low))
            }
            _ => {
                if let Some(aggregate) = self.make_mut() {
                    let low = low.or_if_unset(1);
                    aggregate.kind = kind;
                    aggregate.bounds = if kind == AggregateKind::Array {
                        Bounds { low, high: low + (aggregate.items.len() as i64 - 1) }
                    } else {
                        Bounds::OPEN
                    };
                }
                self
            }
        }
    }

    /// Referrers and populations are in file order, which shows at once that none is there twice.
    fn has_ascending_instances(&self) -> bool {
        let Repr::Aggregate(aggregate, Tag::NONE) = &self.0 else { return false };
        let index = |element: &Self| Some(element.as_instance()?.index);
        index(&aggregate.items[0]).is_some() && aggregate.items.is_sorted_by(|one, next| index(one) < index(next))
    }

    /// The element at a position from 0, or `?`.
    #[inline(always)]
    fn nth(&self, position: usize) -> Self {
        match &self.0 {
            Repr::Stored { store, list, .. } if let Some(&cell) = store.list(*list).and_then(|it| it.get(position)) => {
                Operand::load(store, cell, self.declared().map_or(Domain::Generic, |it| it.element))
            }
            Repr::Aggregate(aggregate, _) if let Some(element) = aggregate.items.get(position) => element.clone(),
            _ => Operand::UNSET,
        }
    }

    /// Lends each element in turn, for as long as `goes_on`. That spares the copies that an iterator makes.
    #[inline(always)]
    pub(super) fn visit(&self, mut goes_on: impl FnMut(&Self) -> bool) {
        match &self.0 {
            Repr::Stored { store, list, .. } => {
                let domain = self.declared().map_or(Domain::Generic, |it| it.element);
                _ = store.list(*list).unwrap_or(&[]).iter().all(|&cell| goes_on(&Operand::load(store, cell, domain)));
            }
            Repr::Aggregate(aggregate, _) => _ = aggregate.items.iter().all(goes_on),
            _ => {}
        }
    }
}

#[doc(hidden)]
impl<'m> Operand<'m> {
    /// Computes SIZEOF.
    #[inline]
    pub fn size(&self) -> Integer {
        Integer(self.kind().map(|_| self.len() as i64))
    }

    #[inline]
    pub fn low_index(&self) -> Integer {
        match self.kind() {
            Some(AggregateKind::Array) => self.bounds().low,
            kind => Integer(kind.map(|_| 1)),
        }
    }

    #[inline]
    pub fn high_index(&self) -> Integer {
        match self.kind() {
            Some(AggregateKind::Array) => self.bounds().low + (self.len() as i64 - 1),
            kind => Integer(kind.map(|_| self.len() as i64)),
        }
    }

    pub fn low_bound(&self) -> Integer {
        self.bounds().low
    }

    pub fn high_bound(&self) -> Integer {
        self.bounds().high
    }

    /// Computes `x[index]`, also of a string or binary.
    #[inline]
    pub fn at(&self, index: impl Into<Integer>) -> Self {
        self.element(index.into())
    }

    fn element(&self, index: Integer) -> Self {
        match self.kind() {
            Some(AggregateKind::List) => {
                let position = index.get().and_then(|index| usize::try_from(index).ok()?.checked_sub(1));
                self.nth(position.unwrap_or(usize::MAX))
            }
            Some(_) => self.nth(self.position(index).unwrap_or(usize::MAX)),
            None => self.slice(index, index),
        }
    }

    pub fn into_list(self) -> Self {
        self.into_kind(AggregateKind::List, Integer::UNSET)
    }

    pub fn into_set(self) -> Self {
        self.into_kind(AggregateKind::Set, Integer::UNSET)
    }

    pub fn into_bag(self) -> Self {
        self.into_kind(AggregateKind::Bag, Integer::UNSET)
    }

    pub fn into_array(self, low: impl Into<Integer>) -> Self {
        self.into_kind(AggregateKind::Array, low.into())
    }

    /// Gives a list, set or bag the bounds that a variable is declared with.
    pub fn with_bounds(mut self, low: impl Into<Integer>, high: impl Into<Integer>) -> Self {
        let bounds = Bounds { low: low.into(), high: high.into() };
        let tag = self.whole_tag();
        if self.bounds() != bounds
            && let Some(aggregate) = self.make_mut()
        {
            aggregate.bounds = bounds;
        }
        self.with_tag(tag)
    }

    pub fn map_elements(mut self, mut convert: impl FnMut(Self) -> Self) -> Self {
        self.convert_elements(&mut convert);
        self
    }

    fn convert_elements(&mut self, convert: &mut dyn FnMut(Self) -> Self) {
        if let Some(aggregate) = self.make_mut() {
            aggregate.positions.take();
            for item in &mut aggregate.items {
                *item = convert(item.take());
            }
        }
    }

    /// Marks it as one element for `+` or `-`, even if it is an aggregate.
    pub fn as_element(&self) -> Self {
        if self.is_unset() { Operand::UNSET } else { initializer(std::slice::from_ref(self)) }
    }

    /// Does what INSERT does: puts the element after `position`, or at the front for 0.
    pub fn insert(&mut self, element: Self, position: impl Into<Integer>) {
        let position = position.into().get().and_then(|position| usize::try_from(position).ok());
        if let Some(position) = position.filter(|&it| it <= self.len() && !element.is_unset())
            && let Some(aggregate) = self.make_mut()
        {
            aggregate.insert(position, element);
        }
    }

    pub fn inserted(mut self, element: Self, position: impl Into<Integer>) -> Self {
        self.insert(element, position);
        self
    }

    /// Does what REMOVE does.
    pub fn remove(&mut self, index: impl Into<Integer>) {
        if let Some(position) = self.position(index.into()).filter(|&it| it < self.len())
            && let Some(aggregate) = self.make_mut()
        {
            aggregate.positions.take();
            aggregate.items.remove(position);
        }
    }

    pub fn removed(mut self, index: impl Into<Integer>) -> Self {
        self.remove(index);
        self
    }
}
