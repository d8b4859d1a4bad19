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

mod attach;
mod new_value;
pub(crate) mod overrides;
mod property;
mod sets;
mod unit;
mod write;

use std::collections::HashSet;

use property::Origin;
pub use property::{Property, PropertyKind};
pub use unit::Unit;
pub(crate) use unit::{ProjectUnits, Scale, kind_of as kind_of_unit};
pub use write::set;

use crate::relation::TYPES;
use crate::vocabulary::IfcTypeObject;
use crate::{Instance, UntypedModel, opaque};

/// The properties of an object, type or material: first its own, then those of its type that it does not override.
///
/// A property of the type is overridden by one with the same name in a set with the same name.
pub fn of<'m>(thing: impl Into<Instance<'m>>) -> impl Iterator<Item = Property<'m>> {
    let thing = thing.into();
    with_units(thing, &ProjectUnits::lazy(thing.model())).into_iter()
}

/// Each object, type and material that has properties, by instance number, with what [`of`] gives for it.
pub fn all(model: &UntypedModel) -> impl Iterator<Item = (Instance<'_>, Vec<Property<'_>>)> {
    let units = ProjectUnits::lazy(model);
    let holders = sets::holders(model);
    holders.into_iter().map(move |thing| (thing, with_units(thing, &units))).filter(|(_, found)| !found.is_empty())
}

fn with_units<'m>(thing: Instance<'m>, units: &ProjectUnits<'m>) -> Vec<Property<'m>> {
    let held_by =
        |holder, origin| sets::of(holder).into_iter().flat_map(move |set| Property::in_set(holder, set, origin, units));
    let mut found: Vec<_> = held_by(thing, Origin::Own).collect();
    if let Some(ty) = TYPES.up(thing).next() {
        let own: HashSet<_> = found.iter().map(|it| (it.set_name(), it.name())).collect();
        let inherited: Vec<_> =
            held_by(ty, Origin::Type).filter(|it| !own.contains(&(it.set_name(), it.name()))).collect();
        found.extend(inherited);
    }
    found
}

fn is_type(thing: Instance) -> bool {
    thing.is_a(IfcTypeObject) || opaque::is_type(thing)
}
