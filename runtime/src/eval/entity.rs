//! Reading the attributes of entity values, and finding their users.

use super::combine::LARGE;
use super::kept::{self, Question};
use super::scope::{is_noting, note_read, outside_bounds, spend, steps_taken, unnoted};
use super::{Halt, Integer, Operand, Repr, Tag, Typing};
use crate::base::AttributeId;
use crate::schema::tables::{Aggregate, AggregateKind, AttributeKind, Bound, Domain, EntityId};
use crate::schema::{Member, Schema, Shape, Source};
use crate::store::{Instance, Store};

/// A derived value is kept if it takes more steps than this.
const COSTLY: u64 = 8;

impl<'m> Operand<'m> {
    #[inline(always)]
    pub(crate) fn member(instance: Instance<'m>, member: &Member) -> Operand<'m> {
        match member.source {
            Source::Stored if !member.has_computed_bounds => {
                Operand::load(instance.store, instance.stored(member), member.domain)
            }
            Source::Inverse { entity, attribute } => Self::inverse(instance, member, entity, attribute),
            _ => Self::computed(instance, member),
        }
    }

    /// A derived attribute, or a stored one whose bounds are computed.
    #[inline(never)]
    fn computed(instance: Instance<'m>, member: &Member) -> Operand<'m> {
        let (store, this) = (instance.store, Operand::from(instance));
        let question = Question::Attribute(instance.index.0, member.root.0);
        if kept::may_have(member.root)
            && let Some(known) = kept::get(store, question)
        {
            return known;
        }
        let before = steps_taken();
        let mut value = match member.source {
            Source::Stored => Operand::load(store, instance.stored(member), member.domain),
            _ => this.derivation(member),
        };
        value.conform(store.schema, member.domain, &this);
        if steps_taken() > before + COSTLY || value.len() >= LARGE {
            kept::put(store, question, &value);
        }
        value
    }

    #[inline(never)]
    fn inverse(instance: Instance<'m>, member: &Member, entity: EntityId, attribute: AttributeId) -> Operand<'m> {
        let (store, schema, this) = (instance.store, instance.store.schema, Operand::from(instance));
        let question = Question::Attribute(instance.index.0, member.root.0);
        let mut users = instance.inverse_users(entity, attribute, member.domain);
        let Some(declared) = schema.aggregate(member.domain) else {
            return users.next().filter(|_| users.next().is_none()).map(Operand::from).unwrap_or_default();
        };
        Self::of_users(store, question, users, |users| match users.is_empty() {
            true => Operand(Repr::Empty(declared.kind)),
            false => Operand::bounded(declared.kind, (this.bound(declared.low), this.bound(declared.high)), users),
        })
    }

    /// Many users are listed only once, since each of them may ask for the list.
    #[inline]
    fn of_users(
        store: &'m Store,
        question: Question,
        users: impl Iterator<Item = Instance<'m>>,
        make: impl FnOnce(Vec<Self>) -> Self,
    ) -> Self {
        let mut listed = Vec::new();
        for user in users {
            listed.push(Operand::from(user));
            if listed.len() == LARGE
                && let Some(known) = kept::get(store, question)
            {
                return known;
            }
        }
        let (count, value) = (listed.len(), make(listed));
        if count >= LARGE && spend(count / 8) {
            kept::put(store, question, &value);
        }
        value
    }

    /// The value of a bound of one of its attributes.
    #[inline]
    pub(crate) fn bound(&self, bound: Bound) -> Integer {
        match bound {
            Bound::Open => Integer::UNSET,
            Bound::Fixed(value) => value.into(),
            Bound::Computed(compute) => outside_bounds(|| compute(self)).unwrap_or_default(),
        }
    }

    /// The value of an attribute of an instance, constructed or not, by name. `?` if it has none of that name, or two.
    pub fn attribute(&self, name: &str) -> Self {
        let member = self.shape().zip(self.schema()).and_then(|(shape, schema)| shape.member_named(schema, name));
        let namesakes = |shape: &Shape| shape.members.iter().filter(|it| it.name.eq_ignore_ascii_case(name)).count();
        member.filter(|_| self.shape().map_or(0, namesakes) < 2).map_or(Operand::UNSET, |member| self.read(member.root))
    }

    #[inline]
    pub(super) fn shape(&self) -> Option<&'m Shape> {
        match &self.0 {
            Repr::Instance(store, index) => Some(store.at(*index).shape()),
            Repr::Built(built) => Some(built.shape),
            _ => None,
        }
    }

    pub(super) fn schema(&self) -> Option<&'static Schema> {
        match &self.0 {
            Repr::Instance(store, _) => Some(store.schema),
            Repr::Built(built) => Some(built.schema),
            _ => None,
        }
    }

    #[inline(always)]
    fn derivation(&self, member: &Member) -> Self {
        let Source::Derived(Some(derive)) = member.source else {
            Halt::LeftOut.raise();
            return Operand::UNSET;
        };
        if is_noting() { unnoted(|| derive(self)) } else { derive(self) }
    }

    /// Gives a value the kind, bounds and defined type of the attribute that it becomes. `this` has the attribute.
    #[inline]
    pub(crate) fn conform(&mut self, schema: &Schema, domain: Domain, this: &Self) {
        self.conform_as(schema, Typing::of(schema, domain), this);
    }

    #[inline]
    fn conform_as(&mut self, schema: &Schema, Typing { domain, base, tag }: Typing, this: &Self) {
        match (&self.0, base) {
            (&Repr::Integer(value, tag), Domain::Real) => self.0 = Repr::Real(value as f64, tag),
            (_, Domain::Aggregate(id)) => self.conform_aggregate(schema, &schema.aggregates[id as usize], this),
            _ => {}
        }
        if let Domain::Type(id) = domain
            && tag != Tag::NONE
        {
            self.give_type(id);
        }
    }

    #[inline(never)]
    fn conform_aggregate(&mut self, schema: &Schema, declared: &Aggregate, this: &Self) {
        let is_computed = |bound| matches!(bound, Bound::Computed(_));
        let is_stored = matches!(self.0, Repr::Stored { .. }) && self.kind() == Some(declared.kind);
        if is_stored
            && !is_computed(declared.low)
            && !is_computed(declared.high)
            && schema.aggregate(declared.element).is_none()
        {
            return;
        }
        let bounds = (this.bound(declared.low), this.bound(declared.high));
        let keeps_indices = self.kind() == Some(AggregateKind::Array) && bounds.0.get().is_none();
        if self.kind() != Some(declared.kind) {
            *self = self.take().into_kind(declared.kind, bounds.0);
        }
        if let Some(aggregate) = self.make_mut() {
            aggregate.positions.take();
            let typing = Typing::of(schema, declared.element);
            aggregate.items.iter_mut().for_each(|element| element.conform_as(schema, typing, this));
            aggregate.bounds = if keeps_indices { aggregate.bounds } else { bounds };
        }
    }

    #[inline(never)]
    fn read_otherwise(&self, attribute: AttributeId) -> Self {
        match &self.0 {
            Repr::Instance(store, index) => {
                let instance = store.at(*index);
                let Some(member) = instance.shape().member(attribute) else { return Operand::UNSET };
                let value = Operand::member(instance, member);
                note_read(instance, member, &value);
                value
            }
            Repr::Built(built) => match built.shape.member(attribute) {
                Some(Member { source: Source::Stored, position: Some(position), .. }) => {
                    built.values.borrow()[*position].clone()
                }
                Some(member @ Member { source: Source::Derived(_), .. }) => {
                    let mut value = self.derivation(member);
                    value.conform(built.schema, member.domain, self);
                    value
                }
                member => Operand(
                    member
                        .and_then(|it| built.schema.aggregate(it.domain))
                        .map_or(Repr::Unset, |it| Repr::Empty(it.kind)),
                ),
            },
            Repr::Probe(store, _)
                if let AttributeKind::Inverse { attribute, .. } = store.schema.attribute(attribute).kind =>
            {
                Operand(Repr::Probe(store, Some(attribute)))
            }
            _ => Operand::UNSET,
        }
    }
}

#[doc(hidden)]
impl<'m> Operand<'m> {
    /// `x.attribute`, which is `?` if `x` has no such attribute.
    #[inline]
    pub fn get(&self, attribute: u32) -> Self {
        self.read(AttributeId(attribute))
    }

    pub(crate) fn read(&self, attribute: AttributeId) -> Self {
        match self.0 {
            Repr::Instance(store, index) if !is_noting() => match store.at(index).shape().member(attribute) {
                Some(member) => Operand::member(store.at(index), member),
                None => Operand::UNSET,
            },
            _ => self.read_otherwise(attribute),
        }
    }

    /// `x\entity`.
    pub fn group(&self, entity: EntityId) -> Self {
        if self.is_a(entity).is_false() { Operand::UNSET } else { self.clone() }
    }

    /// USEDIN with a role that is known.
    pub fn used_in(&self, entity: EntityId, attribute: u32) -> Self {
        let Some(instance) = self.as_instance() else { return Operand(Repr::Empty(AggregateKind::Bag)) };
        let (question, users) = (
            Question::Users(instance.index.0, entity, attribute),
            instance.users_through(entity, AttributeId(attribute)),
        );
        Self::of_users(instance.store, question, users, |users| Operand::aggregate(AggregateKind::Bag, users))
    }

    /// USEDIN with a role that is computed or empty.
    pub fn used_in_role(&self, role: impl Into<Self>) -> Self {
        let role = role.into();
        match (self.as_instance(), role.as_str()) {
            (Some(instance), Some("")) => {
                let (store, question) = (instance.store, Question::Users(instance.index.0, u32::MAX, u32::MAX));
                // An instance counts once for each attribute through which it refers (15.26).
                let users = store.users(instance.index, None).map(|(_, user)| store.at(user));
                let users = users.filter(|user| !store.has_unknown_entities || !user.is_opaque());
                Self::of_users(store, question, users, |mut users| {
                    users.sort_by_key(|user| user.as_instance().map(|instance| instance.index));
                    Operand::aggregate(AggregateKind::Bag, users)
                })
            }
            (Some(instance), Some(role)) if let Some((entity, attribute)) = instance.store.schema.role_named(role) => {
                self.used_in(entity, attribute.0)
            }
            _ => Operand(Repr::Empty(AggregateKind::Bag)),
        }
    }
}
