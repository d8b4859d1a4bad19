//! Finding the sets that a thing has itself, and the parts of a set.

use std::collections::HashSet;

use super::{is_type, overrides};
use crate::relation::{DEFINES, TYPES};
use crate::vocabulary::{
    IfcElementQuantity, IfcExtendedMaterialProperties, IfcExtendedProperties, IfcMaterial, IfcMaterialProperties,
    IfcProfileProperties, IfcPropertySet, IfcTypeObject, position,
};
use crate::{Instance, UntypedModel, opaque, read};

/// The sets of an object, type, material or profile, without those of its type.
pub(super) fn of(thing: Instance<'_>) -> Vec<Instance<'_>> {
    let mut sets: Vec<_> = DEFINES.up(thing).collect();
    sets.extend(overrides::of(thing).into_iter().filter_map(overrides::set));
    if is_type(thing) {
        sets.extend(read::instances_in(read::value_at(thing, position::SETS_OF_TYPE)));
    }
    sets.extend(read::referrers(thing, IfcMaterialProperties::Material));
    sets.extend(
        read::referrers(thing, IfcProfileProperties::ProfileDefinition).filter(|it| it.is_a(IfcExtendedProperties)),
    );
    if opaque::is_named(thing, IfcMaterial) {
        sets.extend(thing.referrers().filter(|&referrer| opaque::is_material_set(referrer)));
    }
    let mut seen = HashSet::new();
    sets.retain(|&set| seen.insert(set));
    sets
}

/// The things that may have properties, by number. All that have a set or a type are among them.
pub(super) fn holders(model: &UntypedModel) -> Vec<Instance<'_>> {
    let mut holders: Vec<_> = model.instances_of(IfcTypeObject).collect();
    for attribute in [DEFINES.members, TYPES.members, IfcMaterialProperties::Material] {
        for link in model.instances_of(attribute.entity) {
            holders.extend(read::targets(link, attribute));
        }
    }
    let of_profiles = model.instances_of(IfcProfileProperties).filter(|it| it.is_a(IfcExtendedProperties));
    holders.extend(of_profiles.filter_map(|set| read::target(set, IfcProfileProperties::ProfileDefinition)));
    holders.extend(overrides::all(model).into_iter().flat_map(overrides::objects));
    if model.schema().is_partial() {
        holders.extend(model.instances().filter(|&it| opaque::is_type(it) || opaque::is_named(it, IfcMaterial)));
    }
    holders.sort_by_key(|it| it.number());
    holders.dedup();
    holders
}

/// The positions at which a set has its name and its contents.
pub(super) struct Layout {
    pub name: Option<usize>,
    pub contents: Contents,
}

pub(super) enum Contents {
    /// The set has a list of properties or quantities at this position.
    Members(usize),
    /// The set is a predefined one. Its own values are its properties, from this position on.
    Values(usize),
}

pub(super) fn layout(set: Instance) -> Layout {
    let with_members = |name, members| Layout { name: Some(name), contents: Contents::Members(members) };
    if set.is_a(IfcPropertySet) {
        with_members(position::NAME, position::PROPERTIES)
    } else if set.is_a(IfcElementQuantity) {
        with_members(position::NAME, position::QUANTITIES)
    } else if set.is_a(IfcExtendedProperties) {
        with_members(position::EXTENDED_SET_NAME, position::EXTENDED_SET_MEMBERS)
    } else if read::is_named(set, IfcExtendedMaterialProperties) {
        with_members(position::IFC2X3_SET_NAME, position::IFC2X3_SET_MEMBERS)
    } else if set.is_a(IfcMaterialProperties) || opaque::is_material_set(set) {
        Layout { name: None, contents: Contents::Values(position::IFC2X3_SET_MATERIAL + 1) }
    } else {
        Layout { name: Some(position::NAME), contents: Contents::Values(read::ROOT_VALUES) }
    }
}

/// The name of a set, or of its entity if it has none.
pub(super) fn name(set: Instance<'_>) -> &str {
    layout(set).name.and_then(|position| read::value_at(set, position).as_str()).unwrap_or(set.entity_name())
}

/// The properties or quantities of a set, as the thing has them whose [`overrides::of`] gives `overriding`.
pub(super) fn members<'m>(overriding: &[Instance<'m>], set: Instance<'m>) -> Vec<Instance<'m>> {
    let Contents::Members(list) = layout(set).contents else { return Vec::new() };
    let mut members = read::instances_in(read::value_at(set, list));
    for &link in overriding.iter().filter(|&&link| overrides::set(link) == Some(set)) {
        members = overrides::applied(link, members);
    }
    members
}

/// The first member that has this name, as `thing` has the set.
pub(super) fn member_named<'m>(thing: Instance<'m>, set: Instance<'m>, name: &str) -> Option<Instance<'m>> {
    members(&overrides::of(thing), set)
        .into_iter()
        .find(|&member| read::value_at(member, position::MEMBER_NAME).as_str() == Some(name))
}
