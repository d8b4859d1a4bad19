//! What becomes of an entity and its attributes in a later release.

use express_runtime::Schema;
use express_runtime::reflect::{AttributeInfo, AttributeKind, EntityInfo};

use crate::vocabulary::renames;

pub(super) struct Mapping {
    /// The entity in the later release.
    pub entity: EntityInfo,
    /// There is one transfer for each value of the later record, in its order.
    pub transfers: Vec<Transfer>,
    /// The earlier attributes that have no place.
    pub left_out: Vec<AttributeInfo>,
}

/// An attribute of the later entity, and the earlier one that has its value.
#[derive(Clone, Copy)]
pub(super) struct Transfer {
    pub old: Option<AttributeInfo>,
    pub new: AttributeInfo,
}

impl Mapping {
    /// The mapping of `old` to the later `schema`. It is `None` if that has no entity for the instances.
    pub fn new(old: EntityInfo, schema: &'static Schema) -> Option<Mapping> {
        let entity = successor(old, schema)?;
        let in_record = entity.attributes().filter(|attribute| attribute.position().is_some());
        let mut transfers: Vec<_> = in_record.map(|new| Transfer { old: source(old, new), new }).collect();
        transfers.sort_by_key(|transfer| transfer.new.position());
        let has_place =
            |attribute| transfers.iter().any(|transfer| transfer.old == Some(attribute) && is_explicit(transfer.new));
        let left_out = old.attributes().filter(|&attribute| is_explicit(attribute) && !has_place(attribute)).collect();
        Some(Mapping { entity, transfers, left_out })
    }
}

/// The entity of the same name, or else the one that it was renamed to, or else its nearest supertype.
fn successor(old: EntityInfo, schema: &'static Schema) -> Option<EntityInfo> {
    let renamed = renames::ENTITIES.iter().filter(|rename| rename.old == old.name()).map(|rename| rename.new);
    let supertypes = std::iter::successors(old.supertypes().next(), |entity| entity.supertypes().next());
    let mut names = [old.name()].into_iter().chain(renamed).chain(supertypes.map(EntityInfo::name));
    // An entity that was made abstract, or a supertype that is, can have no instance.
    names.find_map(|name| schema.find_entity(name)).filter(|entity| !entity.is_abstract())
}

/// The attribute of `old` that has the value for `new`.
fn source(old: EntityInfo, new: AttributeInfo) -> Option<AttributeInfo> {
    let renames = renames::ATTRIBUTES.iter().filter(|it| it.new.name == new.name() && old.is_a(it.old.entity));
    let mut names = [new.name()].into_iter().chain(renames.map(|rename| rename.old.name));
    names.find_map(|name| old.find_attribute(name)).filter(|found| found.kind() != AttributeKind::Inverse)
}

fn is_explicit(attribute: AttributeInfo) -> bool {
    attribute.kind() == AttributeKind::Explicit
}
