//! Values without the borrow of their model, so that a thread can remember them.

use std::rc::Rc;

use super::repr::Bounds;
use super::{Integer, Operand, Repr, Tag};
use crate::base::{ItemId, Logical, RecordId};
use crate::schema::Schema;
use crate::schema::tables::AggregateKind;
use crate::store::Store;

/// No record has this index: those of a file are below it, and constructed ones above.
const PROBE: RecordId = RecordId(i32::MAX as u32);

/// A value without the borrow of its model.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Frozen {
    Unset,
    Logical(Logical, Tag),
    Integer(i64, Tag),
    Real(u64, Tag),
    Item(ByAddress, ItemId, Tag),
    Text(Rc<str>, Tag),
    Instance(RecordId),
    Probe,
    Aggregate(Rc<FrozenAggregate>),
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct FrozenAggregate {
    kind: AggregateKind,
    bounds: [Option<i64>; 2],
    elements: Vec<Frozen>,
    tag: Tag,
}

/// Nearly all recursion walks from instance to instance, and such a call is remembered without an allocation.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Arguments {
    Instances { count: u8, indices: [RecordId; 3] },
    Values(Rc<[Frozen]>),
}

impl Arguments {
    pub fn freeze(values: &[Operand], store: usize) -> Option<Self> {
        let (mut indices, mut count) = ([RecordId(0); 3], 0);
        for (index, value) in indices.iter_mut().zip(values) {
            let own = match freeze(value, store) {
                Some(Frozen::Instance(own)) => own,
                Some(Frozen::Probe) => PROBE,
                _ => break,
            };
            (*index, count) = (own, count + 1);
        }
        if usize::from(count) == values.len() {
            return Some(Arguments::Instances { count, indices });
        }
        values.iter().map(|value| freeze(value, store)).collect::<Option<_>>().map(Arguments::Values)
    }

    pub fn thaw<'m>(&self, store: Option<&'m Store>) -> Vec<Operand<'m>> {
        match self {
            Arguments::Instances { count, indices } => indices[..usize::from(*count)]
                .iter()
                .map(|&index| thaw(&if index == PROBE { Frozen::Probe } else { Frozen::Instance(index) }, store))
                .collect(),
            Arguments::Values(values) => values.iter().map(|value| thaw(value, store)).collect(),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct ByAddress(&'static Schema);

impl PartialEq for ByAddress {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for ByAddress {}

impl std::hash::Hash for ByAddress {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

/// `store` is the address of the model. `None` for a value that cannot be remembered.
pub(super) fn freeze(value: &Operand, store: usize) -> Option<Frozen> {
    Some(match &value.0 {
        Repr::Unset => Frozen::Unset,
        Repr::Logical(value, tag) => Frozen::Logical(*value, *tag),
        Repr::Integer(value, tag) => Frozen::Integer(*value, *tag),
        Repr::Real(value, tag) => Frozen::Real(value.to_bits(), *tag),
        Repr::Item(schema, item, tag) => Frozen::Item(ByAddress(schema), *item, *tag),
        Repr::Text(text, tag) => Frozen::Text((*text).into(), *tag),
        Repr::OwnedText(text, tag) => Frozen::Text(text.clone(), *tag),
        Repr::Instance(own, index) if std::ptr::from_ref(*own).addr() == store => Frozen::Instance(*index),
        Repr::Probe(own, None) if std::ptr::from_ref(*own).addr() == store => Frozen::Probe,
        Repr::Instance(..) | Repr::Built(_) | Repr::Binary(..) | Repr::Probe(..) => return None,
        Repr::Stored { .. } | Repr::Aggregate(..) | Repr::Empty(_) => {
            let elements = value.elements().map(|element| freeze(&element, store)).collect::<Option<_>>()?;
            let bounds = [value.bounds().low.get(), value.bounds().high.get()];
            Frozen::Aggregate(Rc::new(FrozenAggregate {
                kind: value.kind()?,
                bounds,
                elements,
                tag: value.whole_tag(),
            }))
        }
    })
}

pub(super) fn thaw<'m>(value: &Frozen, store: Option<&'m Store>) -> Operand<'m> {
    Operand(match value {
        Frozen::Unset => Repr::Unset,
        Frozen::Logical(value, tag) => Repr::Logical(*value, *tag),
        Frozen::Integer(value, tag) => Repr::Integer(*value, *tag),
        Frozen::Real(bits, tag) => Repr::Real(f64::from_bits(*bits), *tag),
        Frozen::Item(schema, item, tag) => Repr::Item(schema.0, *item, *tag),
        Frozen::Text(text, tag) => Repr::OwnedText(text.clone(), *tag),
        Frozen::Instance(index) => store.map_or(Repr::Unset, |store| Repr::Instance(store, *index)),
        Frozen::Probe => store.map_or(Repr::Unset, |store| Repr::Probe(store, None)),
        Frozen::Aggregate(frozen) => {
            let FrozenAggregate { kind, bounds: [low, high], elements, tag } = &**frozen;
            let aggregate = Operand::bounded(
                *kind,
                Bounds { low: Integer(*low), high: Integer(*high) },
                elements.iter().map(|it| thaw(it, store)).collect(),
            );
            return aggregate.with_tag(*tag);
        }
    })
}
