//! The defined type that a value carries with it.

use crate::schema::Schema;
use crate::schema::tables::{Domain, TypeId};

/// The defined type that a value has, if any. TYPEOF needs it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Tag {
    pub(super) ty: TypeId,
    /// For a value out of a select, its type's family.
    pub(super) family: TypeId,
}

/// How near the defined types of two values out of selects must be, for the values to be equal.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Types {
    Same,
    /// One is defined as the other, or both as a third.
    Related,
}

impl Tag {
    pub const NONE: Tag = Tag::new(TypeId::MAX);
    /// The value has no defined type, but is declared LOGICAL, so that TRUE is no BOOLEAN here.
    pub const LOGICAL: Tag = Tag::new(TypeId::MAX - 1);

    pub(super) const fn new(ty: TypeId) -> Tag {
        Tag { ty, family: TypeId::MAX }
    }

    /// Whether their types keep two values apart, as members of a select (12.2.1.7).
    #[inline]
    pub(super) fn differs_from(self, other: Tag, required: Types) -> bool {
        let are_from_selects = self.is_from_select() && other.is_from_select();
        are_from_selects && self.ty != other.ty && (required == Types::Same || self.family != other.family)
    }

    #[inline]
    fn is_from_select(self) -> bool {
        self.family != TypeId::MAX
    }

    /// Whether it is that of a value out of a select, which is unrelated to the enumeration `ty`.
    pub(crate) fn is_foreign_to(self, schema: &Schema, ty: TypeId) -> bool {
        self.is_from_select() && self.family != schema.family(ty)
    }
}

/// A domain, with what it makes of a value.
#[derive(Clone, Copy)]
pub(crate) struct Typing {
    pub(super) domain: Domain,
    pub(super) base: Domain,
    pub(super) tag: Tag,
}

impl Typing {
    #[inline]
    pub fn of(schema: &Schema, domain: Domain) -> Self {
        let base = schema.base(domain);
        let tag = match (domain, base) {
            (_, Domain::Type(_)) if schema.select(base).is_some() => Tag::NONE,
            (Domain::Type(id), _) => Tag::new(id),
            (Domain::Logical, _) => Tag::LOGICAL,
            _ => Tag::NONE,
        };
        Typing { domain, base, tag }
    }
}
