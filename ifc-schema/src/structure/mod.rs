//! The spaces and zones of a model, in any release.
//!
//! The functions take an [`Instance`] or any view. A release that lacks a
//! relationship gives none. With the embedded schema the results include opaque instances, such as walls.
//!
//! ```
//! use ifc_schema::spatial::{IfcRelAssignsToGroup, IfcSpace, IfcZone, Model};
//! use ifc_schema::{GlobalId, structure};
//!
//! let mut model = Model::new();
//! let space = model.insert(IfcSpace::new(GlobalId::new().into()))?;
//! let zone = model.insert(IfcZone::new(GlobalId::new().into()))?;
//! model.insert(IfcRelAssignsToGroup::new(GlobalId::new().into(), vec![space.upcast()], zone.upcast()))?;
//!
//! let zones = structure::zones_of(model.get(space).unwrap());
//! assert_eq!(zones[0].number(), zone.number());
//! # Ok::<(), ifc_schema::Error>(())
//! ```

mod check;
mod tree;

use std::collections::HashSet;

pub use check::{check, check_names};
pub use tree::{Node, tree};

use crate::relation::{AGGREGATES, CONTAINS, FILLS, GROUPS, HOLDS, INTERFERES, REFERENCES, SERVES, TYPES, VOIDS};
use crate::vocabulary::{
    IfcBuilding, IfcBuildingStorey, IfcRelInterferesElements, IfcRoot, IfcSite, IfcSpatialElement,
    IfcSpatialStructureElement, IfcSpatialZone, IfcSystem, IfcZone, position,
};
use crate::{Instance, opaque, read};

fn distinct<'m>(instances: impl Iterator<Item = Instance<'m>>) -> Vec<Instance<'m>> {
    let mut seen = HashSet::new();
    instances.filter(|instance| seen.insert(instance.number())).collect()
}

fn is_spatial(instance: Instance) -> bool {
    instance.is_a(IfcSpatialElement) || instance.is_a(IfcSpatialStructureElement)
}

/// The Name of an object. That is the third value of every IFC object, so an opaque one has it too.
pub fn name<'m>(instance: impl Into<Instance<'m>>) -> Option<&'m str> {
    let instance = instance.into();
    if instance.is_opaque() {
        read::value_at(instance, position::NAME).as_str()
    } else {
        read::text(instance, IfcRoot::Name)
    }
}

/// What aggregates an object or, failing that, what contains it.
pub fn parent<'m>(instance: impl Into<Instance<'m>>) -> Option<Instance<'m>> {
    let instance = instance.into();
    AGGREGATES.up(instance).next().or_else(|| CONTAINS.up(instance).next())
}

/// The nearest instance of `entity` above an object: what it stands in, is a part of, or is an opening or a filling of,
/// at any remove.
pub fn enclosing<'m>(instance: impl Into<Instance<'m>>, entity: &str) -> Option<Instance<'m>> {
    let mut seen = HashSet::new();
    let above = std::iter::successors(Some(instance.into()), |&it| holder(it)).skip(1);
    above.take_while(|&it| seen.insert(it)).find(|&it| read::is_named(it, entity))
}

/// The object that directly holds this one.
fn holder(instance: Instance<'_>) -> Option<Instance<'_>> {
    let declared = HOLDS.iter().chain([&FILLS]).find_map(|relation| relation.up(instance).next());
    declared.or_else(|| opaque_host(instance))
}

/// The element that an opening voids, or the opening that an element fills. The embedded schema does not declare
/// these two relationships, so their ends are read by position.
fn opaque_host(hosted: Instance<'_>) -> Option<Instance<'_>> {
    hosted
        .referrers()
        .filter(|&link| opaque::is_named(link, VOIDS.entity()) || opaque::is_named(link, FILLS.entity()))
        .filter(|&link| read::value_at(link, position::HOSTED).as_instance() == Some(hosted))
        .find_map(|link| read::value_at(link, position::HOST).as_instance())
}

/// The storey that an object is on.
pub fn storey<'m>(instance: impl Into<Instance<'m>>) -> Option<Instance<'m>> {
    enclosing(instance, IfcBuildingStorey)
}

/// The building that an object is in.
pub fn building<'m>(instance: impl Into<Instance<'m>>) -> Option<Instance<'m>> {
    enclosing(instance, IfcBuilding)
}

/// The site that an object is on.
pub fn site<'m>(instance: impl Into<Instance<'m>>) -> Option<Instance<'m>> {
    enclosing(instance, IfcSite)
}

/// The type of an object.
pub fn type_of<'m>(object: impl Into<Instance<'m>>) -> Option<Instance<'m>> {
    TYPES.up(object.into()).next()
}

/// The parts that an object aggregates.
pub fn parts<'m>(whole: impl Into<Instance<'m>>) -> Vec<Instance<'m>> {
    let whole = whole.into();
    distinct(AGGREGATES.down(whole))
}

/// The products that stand in a spatial element.
pub fn contained<'m>(element: impl Into<Instance<'m>>) -> Vec<Instance<'m>> {
    let element = element.into();
    distinct(CONTAINS.down(element))
}

/// What a spatial element references without containing it.
pub fn referenced<'m>(element: impl Into<Instance<'m>>) -> Vec<Instance<'m>> {
    let element = element.into();
    distinct(REFERENCES.down(element))
}

/// The systems that serve a spatial element, or that it references, which IFC 4.3 means the same by.
pub fn serviced_by<'m>(element: impl Into<Instance<'m>>) -> Vec<Instance<'m>> {
    let element = element.into();
    let systems = REFERENCES.down(element).filter(|it| it.is_a(IfcSystem) && !it.is_a(IfcZone));
    distinct(SERVES.up(element).chain(systems))
}

/// What a zone or other group has as members, through all its relationships. For a spatial zone, what it references.
pub fn members<'m>(zone: impl Into<Instance<'m>>) -> Vec<Instance<'m>> {
    let zone = zone.into();
    distinct(GROUPS.down(zone).chain(REFERENCES.down(zone).filter(|_| zone.is_a(IfcSpatialZone))))
}

/// The zones that group a space or other object, then the spatial zones that reference it.
pub fn zones_of<'m>(member: impl Into<Instance<'m>>) -> Vec<Instance<'m>> {
    let member = member.into();
    let zones = GROUPS.up(member).filter(|group| group.is_a(IfcZone));
    let spatial_zones = REFERENCES.up(member).filter(|element| element.is_a(IfcSpatialZone));
    distinct(zones.chain(spatial_zones))
}

/// An overlap of one element with another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interference<'m> {
    /// The `IfcRelInterferesElements`.
    pub relationship: Instance<'m>,
    /// The other party.
    pub other: Instance<'m>,
    /// The spatial zone that the two share, from IFC 4.3 on.
    pub zone: Option<Instance<'m>>,
}

/// The interferences in which an element is the first party, then those in which it is the second.
pub fn interferences<'m>(element: impl Into<Instance<'m>>) -> Vec<Interference<'m>> {
    let element = element.into();
    let mut found = Vec::new();
    for (own_end, other_end) in [(INTERFERES.head, INTERFERES.members), (INTERFERES.members, INTERFERES.head)] {
        for relationship in read::referrers(element, own_end) {
            if let Some(other) = read::target(relationship, other_end) {
                let zone = read::target(relationship, IfcRelInterferesElements::InterferenceSpace);
                found.push(Interference { relationship, other, zone });
            }
        }
    }
    found
}
