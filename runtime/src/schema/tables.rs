//! The descriptors that generated code fills in. They are built through `const fn`s, so they can gain fields.

use std::ops::Range;

use crate::{Instance, Integer, Logical, Operand, UntypedModel};

pub type EntityId = u32;
pub type AttributeId = u32;
pub type TypeId = u16;
pub type ItemId = u32;

/// Every schema's table of enumeration items starts with `F`, `U` and `T`.
pub(crate) const LOGICAL_ITEMS: [Logical; 3] = [Logical::False, Logical::Unknown, Logical::True];

/// The values that an attribute or element may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    String,
    Binary,
    /// A string or binary with a width, by its place in the schema's table of those.
    Sized(u32),
    Aggregate(u32),
    Entity(EntityId),
    Type(TypeId),
    Generic,
    GenericEntity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AggregateKind {
    Array,
    List,
    Set,
    Bag,
    /// AGGREGATE, or an initializer, which takes the kind of whatever it meets.
    Any,
}

impl AggregateKind {
    pub(crate) fn keyword(self) -> &'static str {
        ["ARRAY", "LIST", "SET", "BAG", "AGGREGATE"][self as usize]
    }

    pub(crate) fn is_unordered(self) -> bool {
        matches!(self, Self::Set | Self::Bag)
    }
}

#[derive(Clone, Copy)]
pub enum Bound {
    Open,
    Fixed(i64),
    /// Computed from the instance that holds the value.
    Computed(for<'m> fn(&Operand<'m>) -> Integer),
}

pub struct Aggregate {
    pub(crate) kind: AggregateKind,
    pub(crate) low: Bound,
    pub(crate) high: Bound,
    pub(crate) element: Domain,
    pub(crate) optional: bool,
    pub(crate) unique: bool,
}

impl Aggregate {
    pub const fn new(kind: AggregateKind, low: Bound, high: Bound, element: Domain) -> Self {
        Aggregate { kind, low, high, element, optional: false, unique: false }
    }

    pub const fn optional(self) -> Self {
        Aggregate { optional: true, ..self }
    }

    pub const fn unique(self) -> Self {
        Aggregate { unique: true, ..self }
    }
}

pub struct Width {
    pub(crate) of: Domain,
    pub(crate) width: Bound,
    pub(crate) fixed: bool,
}

impl Width {
    pub const fn new(of: Domain, width: Bound, fixed: bool) -> Self {
        Width { of, width, fixed }
    }
}

pub type EntityCheck = &'static dyn InstanceRule;

pub trait InstanceRule: Sync {
    fn verdict(&self, instance: Instance) -> Logical;
}

/// A rule on the view of `E`. It spares rustc a closure for each rule.
pub struct On<E: crate::Entity>(pub for<'m> fn(E::View<'m>) -> Logical);

impl<E: crate::Entity> InstanceRule for On<E> {
    fn verdict(&self, instance: Instance) -> Logical {
        self.0(E::view(instance))
    }
}
pub type ValueCheck = for<'m> fn(&Operand<'m>) -> Logical;
/// Gives the verdict of each clause of a global rule.
pub type ModelCheck = fn(&UntypedModel) -> Vec<Logical>;
pub type Derivation = for<'m> fn(&Operand<'m>) -> Operand<'m>;

pub struct Rule<Check> {
    pub(crate) label: &'static str,
    pub(crate) text: &'static str,
    pub(crate) explanation: &'static str,
    pub(crate) note: &'static str,
    pub(crate) check: Check,
}

macro_rules! rule_constructor {
    ($name:ident, $check:ty) => {
        impl Rule<$check> {
            pub const fn $name(label: &'static str, text: &'static str, check: $check) -> Self {
                Rule { label, text, explanation: "", note: "", check }
            }
        }
    };
}

rule_constructor!(entity, EntityCheck);
rule_constructor!(value, ValueCheck);
rule_constructor!(unique, &'static [AttributeId]);
rule_constructor!(global, (ModelCheck, &'static [(&'static str, &'static str)]));

impl<Check: Copy> Rule<Check> {
    pub const fn explained(self, explanation: &'static str) -> Self {
        Rule { explanation, ..self }
    }

    pub const fn noted(self, note: &'static str) -> Self {
        Rule { note, ..self }
    }
}

/// With the label and text of each clause.
pub type GlobalRule = Rule<(ModelCheck, &'static [(&'static str, &'static str)])>;

/// A constraint on which subtypes one instance may combine.
pub enum Subtypes {
    Entity(EntityId),
    /// A subtype that this schema does not import.
    Absent,
    OneOf(&'static [Subtypes]),
    /// `OneOf` with nothing but entities in it.
    OneOfEntities(&'static [EntityId]),
    And(&'static [Subtypes]),
    AndOr(&'static [Subtypes]),
    TotalOver(&'static [EntityId]),
}

pub struct Entity {
    pub(crate) name: &'static str,
    pub(crate) supertypes: &'static [EntityId],
    pub(crate) attributes: Range<AttributeId>,
    pub(crate) is_abstract: bool,
    pub(crate) is_open: bool,
    pub(crate) rules: &'static [Rule<EntityCheck>],
    pub(crate) unique: &'static [Rule<&'static [AttributeId]>],
    pub(crate) subtypes: &'static [Subtypes],
    pub(crate) known_as: &'static [&'static str],
}

impl Entity {
    pub const fn new(name: &'static str, supertypes: &'static [EntityId], attributes: Range<AttributeId>) -> Self {
        Entity {
            name,
            supertypes,
            attributes,
            is_abstract: false,
            is_open: false,
            rules: &[],
            unique: &[],
            subtypes: &[],
            known_as: &[],
        }
    }

    pub const fn is_abstract(self) -> Self {
        Entity { is_abstract: true, ..self }
    }

    /// It has subtypes that a partial schema does not declare.
    pub const fn is_open(self) -> Self {
        Entity { is_open: true, ..self }
    }

    pub const fn rules(self, rules: &'static [Rule<EntityCheck>]) -> Self {
        Entity { rules, ..self }
    }

    pub const fn unique(self, unique: &'static [Rule<&'static [AttributeId]>]) -> Self {
        Entity { unique, ..self }
    }

    pub const fn subtypes(self, subtypes: &'static [Subtypes]) -> Self {
        Entity { subtypes, ..self }
    }

    /// What TYPEOF gives, where that is not just the schema's name and its own.
    pub const fn known_as(self, known_as: &'static [&'static str]) -> Self {
        Entity { known_as, ..self }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum AttributeKind {
    Explicit {
        optional: bool,
    },
    /// `None` where the bindings leave the derivation out.
    Derived(Option<Derivation>),
    Inverse {
        entity: EntityId,
        attribute: AttributeId,
    },
}

pub struct Attribute {
    pub(crate) name: &'static str,
    pub(crate) domain: Domain,
    pub(crate) kind: AttributeKind,
    pub(crate) redeclares: Option<AttributeId>,
}

impl Attribute {
    pub const fn required(name: &'static str, domain: Domain) -> Self {
        Attribute { name, domain, kind: AttributeKind::Explicit { optional: false }, redeclares: None }
    }

    pub const fn optional(name: &'static str, domain: Domain) -> Self {
        Attribute { name, domain, kind: AttributeKind::Explicit { optional: true }, redeclares: None }
    }

    pub const fn derived(name: &'static str, domain: Domain, derivation: Option<Derivation>) -> Self {
        Attribute { name, domain, kind: AttributeKind::Derived(derivation), redeclares: None }
    }

    pub const fn inverse(name: &'static str, domain: Domain, entity: EntityId, attribute: AttributeId) -> Self {
        Attribute { name, domain, kind: AttributeKind::Inverse { entity, attribute }, redeclares: None }
    }

    pub const fn redeclares(self, root: AttributeId) -> Self {
        Attribute { redeclares: Some(root), ..self }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Underlying {
    Concrete(Domain),
    Enumeration(&'static [ItemId]),
    Select(&'static [Domain]),
}

pub struct DefinedType {
    pub(crate) name: &'static str,
    pub(crate) underlying: Underlying,
    pub(crate) rules: &'static [Rule<ValueCheck>],
    pub(crate) known_as: &'static [&'static str],
}

impl DefinedType {
    pub const fn concrete(name: &'static str, domain: Domain) -> Self {
        DefinedType { name, underlying: Underlying::Concrete(domain), rules: &[], known_as: &[] }
    }

    pub const fn enumeration(name: &'static str, items: &'static [ItemId]) -> Self {
        DefinedType { name, underlying: Underlying::Enumeration(items), rules: &[], known_as: &[] }
    }

    pub const fn select(name: &'static str, members: &'static [Domain]) -> Self {
        DefinedType { name, underlying: Underlying::Select(members), rules: &[], known_as: &[] }
    }

    pub const fn rules(self, rules: &'static [Rule<ValueCheck>]) -> Self {
        DefinedType { rules, ..self }
    }

    pub const fn known_as(self, known_as: &'static [&'static str]) -> Self {
        DefinedType { known_as, ..self }
    }
}
