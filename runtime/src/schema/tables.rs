//! The descriptors that generated code fills in. They are built through `const fn`s, so they can gain fields.
//!
//! Generated code writes plain numbers. Those of attributes and items get their types on the way in or out.

use std::ops::Range;

pub use express_xml::Setting as Xml;

use super::code::{ComputedBound, Derivation, EntityCheck, ModelCheck, ValueCheck};
pub use super::sibling::{NO_PLACE, Sibling, Translation};
use crate::base::{AttributeId, ItemId, Logical};

pub type EntityId = u32;
pub type TypeId = u16;

// Every schema's table of enumeration items starts with `F`, `U` and `T`.
pub(crate) const FALSE: ItemId = ItemId(0);
pub(crate) const UNKNOWN: ItemId = ItemId(1);
pub(crate) const TRUE: ItemId = ItemId(2);

#[inline]
pub(crate) fn logical_of(item: ItemId) -> Option<Logical> {
    [Logical::False, Logical::Unknown, Logical::True].get(item.index()).copied()
}

pub(crate) fn item_of(value: Logical) -> ItemId {
    ItemId(value as u32)
}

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
    /// The bound is computed from the instance that holds the value.
    Computed(ComputedBound),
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
rule_constructor!(unique, &'static [u32]);
rule_constructor!(global, (ModelCheck, &'static [(&'static str, &'static str)]));

impl<Check: Copy> Rule<Check> {
    pub const fn explained(self, explanation: &'static str) -> Self {
        Rule { explanation, ..self }
    }

    pub const fn noted(self, note: &'static str) -> Self {
        Rule { note, ..self }
    }
}

pub type UniqueRule = Rule<&'static [u32]>;

impl UniqueRule {
    pub(crate) fn attributes(&self) -> impl Iterator<Item = AttributeId> + use<> {
        self.check.iter().copied().map(AttributeId)
    }
}

/// A global rule, with its code, and the label and text of each clause.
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

/// How an entity comes into a schema (ISO 10303-11, clause 11).
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Standing {
    /// It is declared there, or USEd.
    Independent,
    /// It is only REFERENCEd or implicitly interfaced, so an instance must have a user.
    Dependent,
    /// It is only a member of a select, and is not interfaced.
    Foreign,
}

pub struct Entity {
    pub(crate) name: &'static str,
    pub(crate) supertypes: &'static [EntityId],
    pub(super) attributes: Range<u32>,
    pub(crate) is_abstract: bool,
    pub(crate) is_open: bool,
    pub(crate) standing: Standing,
    pub(crate) rules: &'static [Rule<EntityCheck>],
    pub(crate) unique: &'static [UniqueRule],
    pub(crate) subtypes: &'static [Subtypes],
    pub(crate) known_as: &'static [&'static str],
}

impl Entity {
    pub const fn new(name: &'static str, supertypes: &'static [EntityId], attributes: Range<u32>) -> Self {
        Entity {
            name,
            supertypes,
            attributes,
            is_abstract: false,
            is_open: false,
            standing: Standing::Independent,
            rules: &[],
            unique: &[],
            subtypes: &[],
            known_as: &[],
        }
    }

    /// The attributes that the entity declares or redeclares.
    pub(crate) fn attributes(&self) -> impl Iterator<Item = AttributeId> + use<> {
        self.attributes.clone().map(AttributeId)
    }

    pub const fn is_abstract(self) -> Self {
        Entity { is_abstract: true, ..self }
    }

    /// It has subtypes that a partial schema does not declare.
    pub const fn is_open(self) -> Self {
        Entity { is_open: true, ..self }
    }

    pub const fn is_dependent(self) -> Self {
        Entity { standing: Standing::Dependent, ..self }
    }

    pub const fn is_foreign(self) -> Self {
        Entity { standing: Standing::Foreign, ..self }
    }

    pub const fn rules(self, rules: &'static [Rule<EntityCheck>]) -> Self {
        Entity { rules, ..self }
    }

    pub const fn unique(self, unique: &'static [UniqueRule]) -> Self {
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

    pub const fn inverse(name: &'static str, domain: Domain, entity: EntityId, attribute: u32) -> Self {
        let attribute = AttributeId(attribute);
        Attribute { name, domain, kind: AttributeKind::Inverse { entity, attribute }, redeclares: None }
    }

    pub const fn redeclares(self, root: u32) -> Self {
        Attribute { redeclares: Some(AttributeId(root)), ..self }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Underlying {
    Concrete(Domain),
    Enumeration(Items),
    Select(&'static [Domain]),
}

/// The items of one enumeration, in order.
#[derive(Clone, Copy)]
pub(crate) struct Items(&'static [u32]);

impl Items {
    #[inline]
    pub fn contains(self, item: ItemId) -> bool {
        self.0.contains(&item.0)
    }

    pub fn position(self, item: ItemId) -> Option<usize> {
        self.0.iter().position(|&other| other == item.0)
    }

    pub fn get(self, position: usize) -> Option<ItemId> {
        self.0.get(position).copied().map(ItemId)
    }
}

pub struct DefinedType {
    pub(crate) name: &'static str,
    pub(crate) underlying: Underlying,
    pub(crate) based_on: Option<TypeId>,
    pub(crate) rules: &'static [Rule<ValueCheck>],
    pub(crate) known_as: &'static [&'static str],
}

impl DefinedType {
    pub const fn concrete(name: &'static str, domain: Domain) -> Self {
        DefinedType { name, underlying: Underlying::Concrete(domain), based_on: None, rules: &[], known_as: &[] }
    }

    pub const fn enumeration(name: &'static str, items: &'static [u32]) -> Self {
        DefinedType {
            name,
            underlying: Underlying::Enumeration(Items(items)),
            based_on: None,
            rules: &[],
            known_as: &[],
        }
    }

    pub const fn select(name: &'static str, members: &'static [Domain]) -> Self {
        DefinedType { name, underlying: Underlying::Select(members), based_on: None, rules: &[], known_as: &[] }
    }

    pub const fn based_on(self, base: TypeId) -> Self {
        DefinedType { based_on: Some(base), ..self }
    }

    pub const fn rules(self, rules: &'static [Rule<ValueCheck>]) -> Self {
        DefinedType { rules, ..self }
    }

    pub const fn known_as(self, known_as: &'static [&'static str]) -> Self {
        DefinedType { known_as, ..self }
    }
}
