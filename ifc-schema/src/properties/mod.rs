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
mod place;
mod property;
mod sets;
mod unit;
mod write;

use std::collections::HashSet;

pub(crate) use attach::{NewSet, is_ifc2x3};
pub(crate) use new_value::{NewValue, quantity_attribute};
pub(crate) use place::{Place, other_values};
use property::Origin;
pub use property::{Property, PropertyKind};
pub(crate) use property::{entity_of, is_pure_number, parts_of};
pub use unit::Unit;
pub(crate) use unit::{ProjectUnits, Scale, kind_of as kind_of_unit};
pub use write::set;

use crate::relation::TYPES;
use crate::vocabulary::IfcTypeObject;
use crate::{Instance, UntypedModel, opaque};

/// The properties of an object, type, material or profile: first its own, then those of its type that it does not
/// override.
///
/// A property of the type is overridden by one with the same name in a set with the same name.
pub fn of<'m>(thing: impl Into<Instance<'m>>) -> impl Iterator<Item = Property<'m>> {
    in_sets(thing.into(), &|_| true).into_iter()
}

/// What [`of`] gives, for the sets whose names are wanted.
pub(crate) fn in_sets<'m>(thing: Instance<'m>, is_wanted: &dyn Fn(&str) -> bool) -> Vec<Property<'m>> {
    with_units(thing, &ProjectUnits::lazy(thing.model()), is_wanted)
}

/// Each object, type and material that has properties, by instance number, with what [`of`] gives for it.
pub fn all(model: &UntypedModel) -> impl Iterator<Item = (Instance<'_>, Vec<Property<'_>>)> {
    let units = ProjectUnits::lazy(model);
    let holders = sets::holders(model);
    holders
        .into_iter()
        .map(move |thing| (thing, with_units(thing, &units, &|_| true)))
        .filter(|(_, found)| !found.is_empty())
}

fn with_units<'m>(
    thing: Instance<'m>,
    units: &ProjectUnits<'m>,
    is_wanted: &dyn Fn(&str) -> bool,
) -> Vec<Property<'m>> {
    let held_by = |holder, origin| {
        let wanted = sets::of(holder).into_iter().filter(|&set| is_wanted(sets::name(set)));
        let overriding = overrides::of(holder);
        wanted.flat_map(move |set| Property::in_set(&overriding, set, origin, units))
    };
    let mut found: Vec<_> = held_by(thing, Origin::Own).collect();
    if let Some(ty) = TYPES.up(thing).next() {
        let own: HashSet<_> = found.iter().map(|it| (it.set_name(), it.name())).collect();
        let inherited: Vec<_> =
            held_by(ty, Origin::Type).filter(|it| !own.contains(&(it.set_name(), it.name()))).collect();
        found.extend(inherited);
    }
    found
}

pub(crate) fn is_type(thing: Instance) -> bool {
    thing.is_a(IfcTypeObject) || opaque::is_type(thing)
}
