//! Entity values that rules build, and assignment to parts of a variable.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::scope::{descend, spend};
use super::{Integer, Operand, Repr, Scope};
use crate::base::AttributeId;
use crate::schema::tables::{AggregateKind, EntityId};
use crate::schema::{Schema, Shape, Source};

/// An instance outside the model. Variables share it, so a change through one shows through all.
pub(crate) struct Built<'m> {
    pub schema: &'static Schema,
    pub shape: &'static Shape,
    /// One for each slot of the shape.
    pub values: RefCell<Vec<Operand<'m>>>,
}

/// One qualifier on the left of `:=`.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Step {
    Index(Integer),
    Slice(Integer, Integer),
    Attribute(u32),
    Named(&'static str),
    /// A group qualifier at the end.
    Part(EntityId),
}

impl Step {
    #[doc(hidden)]
    pub fn at(index: impl Into<Integer>) -> Step {
        Step::Index(index.into())
    }
}

/// Entity constructors joined by `||`, each with its arguments.
pub fn construct<'m>(schema: &'static Schema, parts: &[(EntityId, &[Operand<'m>])]) -> Operand<'m> {
    let built = Built::new(schema, schema.combined_shape(parts, |&(entity, _)| entity));
    for &(entity, arguments) in parts.iter().filter(|(_, arguments)| !arguments.is_empty()) {
        schema
            .own_slots(entity)
            .zip(arguments)
            .for_each(|(attribute, value)| Built::set(&built, attribute, value.clone()));
    }
    Operand(Repr::Built(built))
}

impl<'m> Built<'m> {
    fn new(schema: &'static Schema, shape: &'static Shape) -> Rc<Self> {
        Rc::new(Built { schema, shape, values: RefCell::new(vec![Operand::UNSET; shape.slots.len()]) })
    }

    fn set(this: &Rc<Self>, attribute: AttributeId, mut value: Operand<'m>) {
        if let Some(member) = this.shape.member(attribute).filter(|member| matches!(member.source, Source::Stored))
            && let Some(position) = member.position
        {
            value.conform(this.schema, member.domain, &Operand(Repr::Built(this.clone())));
            this.values.borrow_mut()[position] = value;
        }
    }
}

#[doc(hidden)]
impl<'m> Operand<'m> {
    /// `||`.
    pub fn join(&self, other: &Self) -> Self {
        let (Some(schema), Some(one), Some(two)) = (self.schema(), self.shape(), other.shape()) else {
            return Operand::UNSET;
        };
        let built =
            Built::new(schema, schema.combined_shape(&[&one.entities[..], &two.entities].concat(), |&entity| entity));
        for member in built.shape.fields() {
            Built::set(&built, member.root, self.read(member.root).or_else(|| other.read(member.root)));
        }
        Operand(Repr::Built(built))
    }

    /// `x\entity` as an operand of `||`: only the attributes that the entity declares.
    pub fn part(&self, entity: EntityId) -> Self {
        let Some(schema) = self.schema().filter(|_| self.is_a(entity).is_true()) else { return Operand::UNSET };
        construct(schema, &[(entity, &Vec::from_iter(schema.own_slots(entity).map(|it| self.read(it))))])
    }

    /// The same value, with copies of the constructed instances in it.
    pub fn detached(self) -> Self {
        self.copied(&mut FxHashMap::default()).unwrap_or(self)
    }

    /// `None` if it holds no constructed instance.
    fn copied(&self, copies: &mut FxHashMap<*const Built<'m>, Self>) -> Option<Self> {
        match &self.0 {
            Repr::Built(built) if let Some(copy) = copies.get(&Rc::as_ptr(built)) => Some(copy.clone()),
            Repr::Built(built) => {
                let copy = Rc::new(Built { values: built.values.clone(), ..**built });
                copies.insert(Rc::as_ptr(built), Operand(Repr::Built(copy.clone())));
                let _scope = Scope::enter();
                descend(|| {
                    copy.values
                        .borrow_mut()
                        .iter_mut()
                        .for_each(|it| *it = it.copied(copies).unwrap_or_else(|| it.clone()))
                });
                Some(Operand(Repr::Built(copy)))
            }
            Repr::Aggregate(aggregate, _) => {
                let changes: Vec<_> =
                    aggregate.items.iter().enumerate().filter_map(|(at, it)| Some((at, it.copied(copies)?))).collect();
                let mut copy = (!changes.is_empty()).then(|| self.clone())?;
                let aggregate = copy.make_mut()?;
                aggregate.positions.take();
                changes.into_iter().for_each(|(at, element)| aggregate.items[at] = element);
                Some(copy)
            }
            _ => None,
        }
    }

    /// Gives a declared array its places, if it is `?`, before an element is assigned.
    pub fn or_array(self, low: impl Into<Integer>, high: impl Into<Integer>) -> Self {
        let (low, high) = (low.into(), high.into());
        match (high - low + 1).get().and_then(|size| usize::try_from(size).ok()) {
            Some(size) if self.is_unset() && spend(size) => {
                Operand::bounded(AggregateKind::Array, (low, high), vec![Operand::UNSET; size])
            }
            _ => self,
        }
    }

    /// `x<path> := value`. An instance of the model is copied first, since rules must never change the model.
    pub fn assign(&mut self, path: &[Step], value: Self) {
        let Some((&step, rest)) = path.split_first() else { return *self = value };
        let attribute = match step {
            Step::Index(index) if self.kind().is_some() || self.is_unset() => {
                return self.assign_element(index, rest, value);
            }
            Step::Index(index) => return *self = self.with_slice(index, index, &value),
            Step::Slice(first, last) => return *self = self.with_slice(first, last, &value),
            Step::Part(entity) => {
                let attributes = self.schema().into_iter().flat_map(|schema| schema.own_slots(entity));
                return attributes.for_each(|it| self.assign(&[Step::Attribute(it.0)], value.read(it)));
            }
            Step::Attribute(attribute) => Some(AttributeId(attribute)),
            Step::Named(name) => self
                .shape()
                .zip(self.schema())
                .and_then(|(shape, schema)| shape.member_named(schema, name))
                .map(|it| it.root),
        };
        if let Repr::Instance(..) = self.0 {
            *self = self.join(self);
        }
        if let (Repr::Built(built), Some(attribute)) = (&self.0, attribute) {
            let mut part = self.read(attribute);
            Built::set(built, attribute, Operand::UNSET);
            part.assign(rest, value);
            Built::set(built, attribute, part);
        }
    }

    /// Published functions fill lists that they never initialised, so one place past the end extends the list.
    fn assign_element(&mut self, index: Integer, rest: &[Step], value: Self) {
        if self.is_unset() {
            self.0 = Repr::Empty(AggregateKind::List);
        }
        let position = self.position(index);
        let Some((aggregate, position)) = self.make_mut().zip(position) else { return };
        aggregate.positions.take();
        if position == aggregate.items.len() && aggregate.kind != AggregateKind::Array {
            aggregate.items.push(Operand::UNSET);
        }
        if let Some(element) = aggregate.items.get_mut(position) {
            element.assign(rest, value);
        }
    }
}
