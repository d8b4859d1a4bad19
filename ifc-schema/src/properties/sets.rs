//! Finding the sets that a thing has itself.

use super::is_type;
use crate::read::{self, DEFINES, TYPES};
use crate::{Instance, UntypedModel};

/// The place of `HasPropertySets` in every type.
pub(super) const SETS_OF_TYPE: usize = 5;

/// The sets of materials in IFC2X3, where the material comes first.
const OLDER_MATERIAL_SETS: &str = "MATERIALPROPERTIES";
const OTHER_OLDER_MATERIAL_SETS: [&str; 3] =
    ["IFCFUELPROPERTIES", "IFCPRODUCTSOFCOMBUSTIONPROPERTIES", "IFCWATERPROPERTIES"];

pub(super) fn of(thing: Instance<'_>) -> Vec<Instance<'_>> {
    let mut sets: Vec<_> = DEFINES.up(thing).collect();
    if is_type(thing) {
        sets.extend(read::instances_in(read::value_at(thing, SETS_OF_TYPE)));
    }
    sets.extend(thing.referrers_through("IfcMaterialProperties", "Material"));
    if thing.is_opaque() && thing.entity_name() == "IFCMATERIAL" {
        sets.extend(thing.referrers().filter(|&user| is_opaque_material_set(user)));
    }
    let mut seen = std::collections::HashSet::new();
    sets.retain(|&set| seen.insert(set));
    sets
}

pub(super) fn is_opaque_material_set(set: Instance) -> bool {
    let name = set.entity_name();
    set.is_opaque() && (name.ends_with(OLDER_MATERIAL_SETS) || OTHER_OLDER_MATERIAL_SETS.contains(&name))
}

/// At least all that have a set, or a type.
pub(super) fn holders(model: &UntypedModel) -> Vec<Instance<'_>> {
    let mut holders: Vec<_> = model.instances_of("IfcTypeObject").collect();
    for (entity, attribute) in [(DEFINES.0, DEFINES.2), (TYPES.0, TYPES.2), ("IfcMaterialProperties", "Material")] {
        model.instances_of(entity).for_each(|link| holders.extend(read::targets(link, attribute)));
    }
    if model.schema().is_partial() {
        holders.extend(
            model.instances().filter(|&it| it.is_opaque() && (is_type(it) || it.entity_name() == "IFCMATERIAL")),
        );
    }
    holders.sort_by_key(|it| it.number());
    holders.dedup();
    holders
}
