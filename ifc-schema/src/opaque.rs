//! What kind of thing an opaque instance is. The embedded schema does not declare its entity, so only its name and
//! its values can tell. Each function is false for an instance that is not opaque.

use crate::vocabulary::{position, spelling};
use crate::{Instance, global_id, read};

pub(crate) fn is_named(instance: Instance, entity: &str) -> bool {
    instance.is_opaque() && instance.entity_name().eq_ignore_ascii_case(entity)
}

pub(crate) fn is_type(instance: Instance) -> bool {
    instance.is_opaque() && spelling::is_type(instance.entity_name()) && has_global_id(instance)
}

/// Whatever has a GlobalId and is no relationship counts as an object.
pub(crate) fn is_object(instance: Instance) -> bool {
    instance.is_opaque() && !spelling::is_relationship(instance.entity_name()) && has_global_id(instance)
}

pub(crate) fn is_material_set(instance: Instance) -> bool {
    instance.is_opaque() && spelling::is_material_set(instance.entity_name())
}

fn has_global_id(instance: Instance) -> bool {
    read::value_at(instance, position::GLOBAL_ID).as_str().is_some_and(|text| text.len() == global_id::LENGTH)
}
