//! Reading the attributes of entity values, and finding their referrers.

use super::combine::LARGE;
use super::kept::{self, Question};
use super::limits::{is_noting, outside_bounds, spend, steps_taken, unnoted};
use super::reads::note_read;
use super::repr::Bounds;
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
        let store = instance.store;
        let this = Operand::from(instance);
        let question = Question::Attribute(instance.index, member.root);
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
        let question = Question::Attribute(instance.index, member.root);
        let mut referrers = instance.inverse_referrers(entity, attribute, member.domain);
        let Some(declared) = instance.store.schema.aggregate(member.domain) else {
            return referrers.next().filter(|_| referrers.next().is_none()).map(Operand::from).unwrap_or_default();
        };
        Self::of_referrers(instance.store, question, referrers, |referrers| {
            if referrers.is_empty() {
                return Operand(Repr::Empty(declared.kind));
            }
            Operand::bounded(declared.kind, Operand::from(instance).bounds_of(declared), referrers)
        })
    }

    /// The bounds of an aggregate in one of its attributes.
    #[inline]
    fn bounds_of(&self, declared: &Aggregate) -> Bounds {
        Bounds { low: self.bound(declared.low), high: self.bound(declared.high) }
    }

    /// Many referrers are listed only once, since each of them may ask for the list.
    #[inline]
    fn of_referrers(
        store: &'m Store,
        question: Question,
        referrers: impl Iterator<Item = Instance<'m>>,
        make: impl FnOnce(Vec<Self>) -> Self,
    ) -> Self {
        let mut listed = Vec::new();
        for referrer in referrers {
            listed.push(Operand::from(referrer));
            if listed.len() == LARGE
                && let Some(known) = kept::get(store, question)
            {
                return known;
            }
        }
        let count = listed.len();
        let value = make(listed);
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
        let namesakes = |shape: &Shape| shape.members.iter().filter(|it| it.name.eq_ignore_ascii_case(name)).count();
        match self.member_named(name) {
            Some(member) if self.shape().map_or(0, namesakes) < 2 => self.read(member.root),
            _ => Operand::UNSET,
        }
    }

    pub(super) fn member_named(&self, name: &str) -> Option<&'m Member> {
        self.shape()?.member_named(self.schema()?, name)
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
        let has_fixed_bounds = !is_computed(declared.low) && !is_computed(declared.high);
        if is_stored && has_fixed_bounds && schema.aggregate(declared.element).is_none() {
            return;
        }
        let bounds = this.bounds_of(declared);
        let keeps_indices = self.kind() == Some(AggregateKind::Array) && bounds.low.get().is_none();
        if self.kind() != Some(declared.kind) {
            *self = self.take().into_kind(declared.kind, bounds.low);
        }
        if let Some(aggregate) = self.make_mut() {
            aggregate.positions.take();
            let typing = Typing::of(schema, declared.element);
            for element in &mut aggregate.items {
                element.conform_as(schema, typing, this);
            }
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
                // Nothing in the model refers to a constructed instance.
                Some(inverse) if let Some(declared) = built.schema.aggregate(inverse.domain) => {
                    Operand(Repr::Empty(declared.kind))
                }
                _ => Operand::UNSET,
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
    /// Computes `x.attribute`, which is `?` if `x` has no such attribute.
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

    /// Computes `x\entity`.
    pub fn group(&self, entity: EntityId) -> Self {
        if self.is_a(entity).is_false() { Operand::UNSET } else { self.clone() }
    }

    /// Computes USEDIN with a role that is known.
    pub fn used_in(&self, entity: EntityId, attribute: u32) -> Self {
        let Some(instance) = self.as_instance() else { return Operand(Repr::Empty(AggregateKind::Bag)) };
        let question = Question::Referrers(instance.index, Some((entity, AttributeId(attribute))));
        let referrers = instance.referrers_in_role(entity, AttributeId(attribute));
        Self::of_referrers(instance.store, question, referrers, |referrers| {
            Operand::aggregate(AggregateKind::Bag, referrers)
        })
    }

    /// Computes USEDIN with a role that is computed or empty.
    pub fn used_in_role(&self, role: impl Into<Self>) -> Self {
        let role = role.into();
        match (self.as_instance(), role.as_str()) {
            (Some(instance), Some("")) => {
                let store = instance.store;
                let question = Question::Referrers(instance.index, None);
                // An instance counts once for each attribute through which it refers (15.26).
                let referrers = store.uses_of(instance.index, None).map(|(_, referrer)| store.at(referrer));
                let referrers = referrers.filter(|referrer| !store.has_unknown_entities || !referrer.is_opaque());
                Self::of_referrers(store, question, referrers, |mut referrers| {
                    referrers.sort_by_key(|referrer| referrer.as_instance().map(|instance| instance.index));
                    Operand::aggregate(AggregateKind::Bag, referrers)
                })
            }
            (Some(instance), Some(role)) if let Some((entity, attribute)) = instance.store.schema.role_named(role) => {
                self.used_in(entity, attribute.0)
            }
            _ => Operand(Repr::Empty(AggregateKind::Bag)),
        }
    }
}
