//! A schema's entities, attributes and types, for programs that serve any of them.
//!
//! ```
//! fn describe(schema: &'static express_runtime::Schema, name: &str) -> Option<()> {
//!     let entity = schema.find_entity(name)?;
//!     for attribute in entity.attributes() {
//!         let manner = if attribute.is_optional() { "OPTIONAL " } else { "" };
//!         println!("{} : {manner}{}", attribute.name(), attribute.value_type());
//!     }
//!     Some(())
//! }
//! ```

use std::fmt;

use express_support::suggestion::missing;

use super::tables::{self, Bound, Domain, EntityId, Underlying};
use super::{Keyword, Member, Schema, Source};
use crate::base::{Error, ErrorKind};

impl Schema {
    /// The entity with this name, in any letter case.
    pub fn find_entity(&'static self, name: &str) -> Option<EntityInfo> {
        self.entity_named(name).map(|id| EntityInfo { schema: self, id })
    }

    /// The defined type, enumeration or select with this name, in any letter case.
    pub fn find_type(&'static self, name: &str) -> Option<TypeInfo> {
        let Keyword::Type(id) = self.keyword(name)? else { return None };
        Some(TypeInfo { schema: self, domain: Domain::Type(id) })
    }

    /// Every entity, in the schema's order.
    pub fn entities(&'static self) -> impl Iterator<Item = EntityInfo> {
        (0..self.entities.len() as EntityId).map(move |id| EntityInfo { schema: self, id })
    }

    /// The entity with this name, or an error that says which is close.
    pub(crate) fn require_entity(&self, name: &str) -> Result<EntityId, Error> {
        self.entity_named(name).ok_or_else(|| {
            Error::new(ErrorKind::NotFound, format!("{}: {}", self.name, missing("entity", name, self.entity_names())))
        })
    }
}

/// An entity of a schema.
#[derive(Clone, Copy)]
pub struct EntityInfo {
    pub(crate) schema: &'static Schema,
    pub(crate) id: EntityId,
}

impl EntityInfo {
    /// Its name, as the schema spells it.
    pub fn name(self) -> &'static str {
        self.schema.entity(self.id).name
    }

    /// Whether every instance must be of a subtype.
    pub fn is_abstract(self) -> bool {
        self.schema.entity(self.id).is_abstract
    }

    /// Whether it is the entity with this name, in any letter case, or a subtype of that.
    pub fn is_a(self, entity: &str) -> bool {
        self.schema.entity_named(entity).is_some_and(|other| self.schema.shape(self.id).is_a(other))
    }

    /// Its direct supertypes.
    pub fn supertypes(self) -> impl Iterator<Item = EntityInfo> {
        self.schema.entity(self.id).supertypes.iter().map(move |&id| EntityInfo { id, ..self })
    }

    /// Its direct subtypes.
    pub fn subtypes(self) -> impl Iterator<Item = EntityInfo> {
        self.schema.entities().filter(move |other| self.schema.entity(other.id).supertypes.contains(&self.id))
    }

    /// Its attributes of all kinds, the inherited ones first, each as this entity has it.
    pub fn attributes(self) -> impl Iterator<Item = AttributeInfo> {
        self.schema.shape(self.id).members.iter().map(move |member| AttributeInfo { schema: self.schema, member })
    }

    /// The attribute with this name, in any letter case.
    pub fn find_attribute(self, name: &str) -> Option<AttributeInfo> {
        let member = self.schema.shape(self.id).member_named(self.schema, name)?;
        Some(AttributeInfo { schema: self.schema, member })
    }
}

/// An attribute of an entity.
#[derive(Clone, Copy)]
pub struct AttributeInfo {
    schema: &'static Schema,
    member: &'static Member,
}

/// Where the value of an attribute comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AttributeKind {
    /// The file has it.
    Explicit,
    /// It is computed.
    Derived,
    /// It is the instances that refer to this one.
    Inverse,
}

impl AttributeInfo {
    /// Its name, as the schema spells it.
    pub fn name(self) -> &'static str {
        self.member.name
    }

    /// The entity that first declares it.
    pub fn declared_by(self) -> EntityInfo {
        EntityInfo { schema: self.schema, id: self.schema.owner(self.member.root) }
    }

    /// Where its value comes from.
    pub fn kind(self) -> AttributeKind {
        match self.member.source {
            Source::Stored => AttributeKind::Explicit,
            Source::Derived(_) => AttributeKind::Derived,
            Source::Inverse { .. } => AttributeKind::Inverse,
        }
    }

    /// Whether it is explicit and OPTIONAL.
    pub fn is_optional(self) -> bool {
        self.kind() == AttributeKind::Explicit && self.member.optional
    }

    /// Its place among the values of a record, from 0. One that a subtype derives keeps its place, and has `*` there.
    pub fn position(self) -> Option<usize> {
        self.member.position
    }

    /// The type of its values.
    pub fn value_type(self) -> TypeInfo {
        TypeInfo { schema: self.schema, domain: self.member.domain }
    }
}

/// A type. `Display` gives it as EXPRESS writes it, without bounds and widths.
#[derive(Clone, Copy)]
pub struct TypeInfo {
    schema: &'static Schema,
    domain: Domain,
}

/// What a [`TypeInfo`] is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum TypeKind {
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    String,
    Binary,
    /// GENERIC or GENERIC_ENTITY.
    Generic,
    Entity(EntityInfo),
    /// A defined type, with the type that it is defined as.
    Defined(TypeInfo),
    /// With its items, in capitals.
    Enumeration(Vec<&'static str>),
    /// With its direct members.
    Select(Vec<TypeInfo>),
    /// A bound is `None` if it is `?`, or is computed for each instance.
    #[non_exhaustive]
    Aggregate {
        element: TypeInfo,
        low: Option<i64>,
        high: Option<i64>,
        is_ordered: bool,
        is_unique: bool,
    },
}

impl TypeInfo {
    /// The name of an entity or of a declared type.
    pub fn name(self) -> Option<&'static str> {
        match self.domain {
            Domain::Entity(id) => Some(self.schema.entity(id).name),
            Domain::Type(id) => Some(self.schema.defined(id).name),
            _ => None,
        }
    }

    /// The type at the end of any chain of defined types.
    pub fn base(self) -> TypeInfo {
        TypeInfo { domain: self.schema.base(self.domain), ..self }
    }

    /// What it is.
    pub fn kind(self) -> TypeKind {
        let (schema, of) = (self.schema, |domain| TypeInfo { domain, ..self });
        let fixed = |bound| if let Bound::Fixed(value) = bound { Some(value) } else { None };
        match self.domain {
            Domain::Integer => TypeKind::Integer,
            Domain::Real => TypeKind::Real,
            Domain::Number => TypeKind::Number,
            Domain::Boolean => TypeKind::Boolean,
            Domain::Logical => TypeKind::Logical,
            Domain::String => TypeKind::String,
            Domain::Binary => TypeKind::Binary,
            Domain::Generic | Domain::GenericEntity => TypeKind::Generic,
            Domain::Sized(id) => of(schema.widths[id as usize].of).kind(),
            Domain::Entity(id) => TypeKind::Entity(EntityInfo { schema, id }),
            Domain::Type(id) => match schema.defined(id).underlying {
                Underlying::Concrete(domain) => TypeKind::Defined(of(domain)),
                Underlying::Select(members) => TypeKind::Select(members.iter().copied().map(of).collect()),
                Underlying::Enumeration(items) => {
                    TypeKind::Enumeration((0..).map_while(|at| items.get(at)).map(|item| schema.item(item)).collect())
                }
            },
            Domain::Aggregate(id) => {
                let tables::Aggregate { kind, low, high, element, unique, .. } = schema.aggregates[id as usize];
                let (is_ordered, is_unique) = (!kind.is_unordered(), unique || kind == tables::AggregateKind::Set);
                TypeKind::Aggregate { element: of(element), low: fixed(low), high: fixed(high), is_ordered, is_unique }
            }
        }
    }
}

macro_rules! handles {
    ($($name:ident: |$this:ident| $key:expr, $text:expr;)*) => {$(
        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                let key = |$this: &Self| $key;
                std::ptr::eq(self.schema, other.schema) && key(self) == key(other)
            }
        }

        impl Eq for $name {}

        impl fmt::Display for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                let $this = self;
                formatter.pad(&$text)
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, formatter)
            }
        }
    )*};
}

handles! {
    EntityInfo: |this| this.id, this.name();
    AttributeInfo: |this| this.member.declarations.last().copied(), this.name();
    TypeInfo: |this| this.domain, this.schema.describe(this.domain);
}
