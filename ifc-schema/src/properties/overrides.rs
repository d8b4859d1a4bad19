//! `IfcRelOverridesProperties` of IFC2X3, which gives things a set with other values for some of its properties.
//!
//! The embedded schema does not declare that entity, so it is read by position.

use crate::vocabulary::{IfcRelOverridesProperties, position};
use crate::{Instance, UntypedModel, read};

pub(super) fn all(model: &UntypedModel) -> Vec<Instance<'_>> {
    if model.schema().is_partial() {
        model.instances().filter(|&it| read::is_named(it, IfcRelOverridesProperties)).collect()
    } else {
        model.instances_of(IfcRelOverridesProperties).collect()
    }
}

/// The overriding relationships that name a thing.
pub(super) fn of(thing: Instance<'_>) -> Vec<Instance<'_>> {
    thing.referrers().filter(|&link| read::is_named(link, IfcRelOverridesProperties)).collect()
}

pub(super) fn objects(link: Instance<'_>) -> Vec<Instance<'_>> {
    read::instances_in(read::value_at(link, position::DEFINED_OBJECTS))
}

pub(super) fn set(link: Instance<'_>) -> Option<Instance<'_>> {
    read::value_at(link, position::DEFINING_SET).as_instance()
}

/// The `members` of a set, with those that `link` overrides replaced, and those that it adds at the end.
pub(crate) fn applied<'m>(link: Instance<'m>, mut members: Vec<Instance<'m>>) -> Vec<Instance<'m>> {
    let name = |property| read::value_at(property, position::MEMBER_NAME);
    for overriding in read::instances_in(read::value_at(link, position::OVERRIDING_PROPERTIES)) {
        match members.iter().position(|&member| name(member) == name(overriding)) {
            Some(place) => members[place] = overriding,
            None => members.push(overriding),
        }
    }
    members
}
