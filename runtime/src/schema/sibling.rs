//! What the bindings know of another schema whose files they read.

use super::Schema;
use super::tables::{EntityId, TypeId};
use crate::base::AttributeId;

/// How the declarations of another schema map to those of this one. What both have alike is not listed.
pub struct Sibling {
    pub(crate) name: &'static str,
    /// These are sorted by their names in capitals.
    entities: &'static [Translation],
    /// Each type that this schema lacks has the nearest type that it is defined as.
    types: &'static [(&'static str, TypeId)],
}

/// An entity that this schema lacks, or that has other supertypes or attributes here.
pub struct Translation {
    pub(crate) name: &'static str,
    /// An instance is read as one of these entities of this schema.
    pub(super) entities: &'static [EntityId],
    /// Each value of a record is for this root attribute, or has `NO_PLACE`.
    slots: &'static [u32],
    /// The last so many values are the entity's own, and make its part in a complex instance.
    own: usize,
}

/// The attribute of a value for which this schema has none.
pub const NO_PLACE: u32 = u32::MAX;

impl Sibling {
    pub const fn new(
        name: &'static str,
        entities: &'static [Translation],
        types: &'static [(&'static str, TypeId)],
    ) -> Self {
        Sibling { name, entities, types }
    }

    /// The translation of the entity whose name in capitals is `keyword`.
    pub(super) fn entity(&self, keyword: &str) -> Option<&'static Translation> {
        let compare = |it: &Translation| it.name.bytes().map(|byte| byte.to_ascii_uppercase()).cmp(keyword.bytes());
        self.entities.binary_search_by(compare).ok().map(|position| &self.entities[position])
    }

    pub(super) fn entities(&self) -> &'static [Translation] {
        self.entities
    }

    pub(super) fn defined_type(&self, name: &str) -> Option<TypeId> {
        self.types.iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|&(_, id)| id)
    }
}

impl Translation {
    pub const fn new(name: &'static str, entities: &'static [EntityId], slots: &'static [u32], own: usize) -> Self {
        Translation { name, entities, slots, own }
    }

    pub(super) fn slots(&self) -> impl Iterator<Item = Option<AttributeId>> + use<> {
        self.slots.iter().map(|&attribute| (attribute != NO_PLACE).then_some(AttributeId(attribute)))
    }

    /// Whether its entities have the attribute, and yet its record has no value for it.
    pub(super) fn leaves_out(&self, schema: &Schema, attribute: AttributeId) -> bool {
        self.entities.contains(&schema.owner(attribute)) && !self.slots.contains(&attribute.0)
    }

    pub(super) fn own_slots(&self) -> impl Iterator<Item = Option<AttributeId>> + use<> {
        self.slots().skip(self.slots.len() - self.own)
    }
}
