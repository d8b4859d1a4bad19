//! Entity values that rules build, and assignment to parts of a variable.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::limits::spend;
use super::repr::{Bounds, Built, Identity};
use super::{Integer, Operand, Repr};
use crate::base::AttributeId;
use crate::schema::tables::{AggregateKind, EntityId};
use crate::schema::{Schema, Shape, Source};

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

/// The instance that entity constructors make which are joined by `||`, each with its arguments.
pub fn construct<'m>(schema: &'static Schema, parts: &[(EntityId, &[Operand<'m>])]) -> Operand<'m> {
    let built = Built::new(schema, schema.combined_shape(parts, |&(entity, _)| entity));
    for &(entity, arguments) in parts.iter().filter(|(_, arguments)| !arguments.is_empty()) {
        for (attribute, value) in schema.own_slots(entity).zip(arguments) {
            Built::set(&built, attribute, value.clone());
        }
    }
    Operand(Repr::Built(built))
}

impl<'m> Built<'m> {
    fn new(schema: &'static Schema, shape: &'static Shape) -> Rc<Self> {
        let values = RefCell::new(vec![Operand::UNSET; shape.slots.len()]);
        Rc::new(Built { schema, shape, values, identity: Cell::new(Identity::new()), is_changed: Cell::new(false) })
    }

    /// A copy that has the same identity.
    pub fn stand_in(&self) -> Self {
        Built { values: self.values.clone(), identity: self.identity.clone(), is_changed: Cell::new(false), ..*self }
    }

    pub fn make_constant(&self, number: u32, position: u32) {
        self.identity.set(Identity::Constant { number, position });
    }

    pub fn is_constant(&self) -> bool {
        matches!(self.identity.get(), Identity::Constant { .. })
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
    /// Computes `||`.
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

    /// Gives a declared array its places, if it is `?`, before an element is assigned.
    pub fn or_array(self, low: impl Into<Integer>, high: impl Into<Integer>) -> Self {
        let (low, high) = (low.into(), high.into());
        match (high - low + 1).get().and_then(|size| usize::try_from(size).ok()) {
            Some(size) if self.is_unset() && spend(size) => {
                Operand::bounded(AggregateKind::Array, Bounds { low, high }, vec![Operand::UNSET; size])
            }
            _ => self,
        }
    }

    /// Assigns to the part that `path` leads to. An instance of the model or of a constant is copied first, since no
    /// rule may change those.
    pub fn assign(&mut self, path: &[Step], value: Self) {
        let Some((&step, rest)) = path.split_first() else { return *self = value };
        let attribute = match step {
            Step::Index(index) if self.kind().is_some() || self.is_unset() => {
                return self.assign_element(index, rest, value);
            }
            Step::Index(index) => return *self = self.with_slice(index, index, &value),
            Step::Slice(first, last) => return *self = self.with_slice(first, last, &value),
            Step::Part(entity) => {
                let Some(schema) = self.schema() else { return };
                for attribute in schema.own_slots(entity) {
                    self.assign(&[Step::Attribute(attribute.0)], value.read(attribute));
                }
                return;
            }
            Step::Attribute(attribute) => Some(AttributeId(attribute)),
            Step::Named(name) => self.member_named(name).map(|member| member.root),
        };
        if matches!(self.identity(), Some(Identity::Stored(_) | Identity::Constant { .. })) {
            *self = self.join(self);
        }
        if let (Repr::Built(built), Some(attribute)) = (&self.0, attribute) {
            built.is_changed.set(true);
            let mut part = self.read(attribute);
            // An aggregate that only `part` holds changes in place. An instance stays where it is, since the path may
            // lead back to it.
            if part.kind().is_some() && matches!(rest, [Step::Index(_)]) {
                Built::set(built, attribute, Operand::UNSET);
            }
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

impl Operand<'_> {
    /// What `:=:` compares of it, if it is an entity instance.
    pub(super) fn identity(&self) -> Option<Identity> {
        match &self.0 {
            Repr::Instance(_, index) => Some(Identity::Stored(index.0)),
            Repr::Built(built) => Some(built.identity.get()),
            _ => None,
        }
    }
}
