//! The properties and quantities of objects, types and materials, in any release.
//!
//! ```
//! use ifc_schema::spatial::{IfcSpace, Model};
//! use ifc_schema::{GlobalId, properties};
//!
//! let mut model = Model::new();
//! let space = model.insert(IfcSpace::new(GlobalId::new().into()))?;
//! properties::set(&mut model, space, "Pset_SpaceCommon", "IsExternal", false.into())?;
//!
//! let found = properties::of(model.get(space).unwrap()).next().unwrap();
//! assert_eq!((found.set_name(), found.name()), ("Pset_SpaceCommon", "IsExternal"));
//! assert_eq!(found.value().to_string(), "IfcBoolean(FALSE)");
//! # Ok::<(), ifc_schema::Error>(())
//! ```

mod property;
mod sets;
mod unit;
mod write;

use std::collections::HashSet;

pub use property::{Property, PropertyKind};
pub(crate) use unit::ProjectUnits;
pub use unit::Unit;
pub use write::set;

use crate::read::{self, TYPES};
use crate::{Instance, UntypedModel};

/// Those of an object, type or material: first its own, then those of its type that it does not override.
///
/// A property of the type is overridden by one with the same name in a set with the same name.
pub fn of<'m>(thing: impl Into<Instance<'m>>) -> impl Iterator<Item = Property<'m>> {
    let thing = thing.into();
    with_units(thing, &ProjectUnits::lazy(thing.model())).into_iter()
}

/// Each object, type and material that has any, by instance number, with what [`of`] gives for it.
pub fn all(model: &UntypedModel) -> impl Iterator<Item = (Instance<'_>, Vec<Property<'_>>)> {
    let (units, holders) = (ProjectUnits::lazy(model), sets::holders(model));
    holders.into_iter().map(move |thing| (thing, with_units(thing, &units))).filter(|(_, found)| !found.is_empty())
}

fn with_units<'m>(thing: Instance<'m>, units: &ProjectUnits<'m>) -> Vec<Property<'m>> {
    let held_by = |holder, is_inherited| {
        sets::of(holder).into_iter().flat_map(move |set| Property::in_set(set, is_inherited, units))
    };
    let mut found: Vec<_> = held_by(thing, false).collect();
    if let Some(ty) = TYPES.up(thing).next() {
        let own: HashSet<_> = found.iter().map(|it| (it.set_name(), it.name())).collect();
        let inherited: Vec<_> = held_by(ty, true).filter(|it| !own.contains(&(it.set_name(), it.name()))).collect();
        found.extend(inherited);
    }
    found
}

/// The name of each entity for types ends in `Type`, or for doors and windows before IFC 4.3 in `Style`.
fn is_type(thing: Instance) -> bool {
    let is_named_so = || {
        ["TYPE", "STYLE"].iter().any(|end| thing.entity_name().ends_with(end))
            && !thing.entity_name().starts_with("IFCREL")
    };
    thing.is_a("IfcTypeObject")
        || thing.is_opaque() && is_named_so() && read::value_at(thing, 0).as_str().is_some_and(|id| id.len() == 22)
}
