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

use crate::{Instance, Value};

/// A relationship's entity, its attribute for the one end, and its attribute for the many.
#[derive(Clone, Copy)]
struct Relation(&'static str, &'static str, &'static str);

const AGGREGATES: Relation = Relation("IfcRelAggregates", "RelatingObject", "RelatedObjects");
const CONTAINS: Relation = Relation("IfcRelContainedInSpatialStructure", "RelatingStructure", "RelatedElements");
const REFERENCES: Relation = Relation("IfcRelReferencedInSpatialStructure", "RelatingStructure", "RelatedElements");
const GROUPS: Relation = Relation("IfcRelAssignsToGroup", "RelatingGroup", "RelatedObjects");
const SERVES: Relation = Relation("IfcRelServicesBuildings", "RelatingSystem", "RelatedBuildings");
const INTERFERES: Relation = Relation("IfcRelInterferesElements", "RelatingElement", "RelatedElement");
const TYPES: Relation = Relation("IfcRelDefinesByType", "RelatingType", "RelatedObjects");

impl Relation {
    fn down(self, one: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
        one.referrers_through(self.0, self.1).flat_map(move |relationship| targets(relationship, self.2))
    }

    fn up(self, member: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
        member.referrers_through(self.0, self.2).flat_map(move |relationship| targets(relationship, self.1))
    }
}

/// A damaged reference leads nowhere. Validation reports it.
fn targets<'m>(instance: Instance<'m>, attribute: &str) -> impl Iterator<Item = Instance<'m>> + use<'m> {
    instance
        .attribute(attribute)
        .unwrap_or(Value::Unset)
        .into_elements()
        .into_iter()
        .filter_map(|value| value.as_instance())
}

fn distinct<'m>(instances: impl Iterator<Item = Instance<'m>>) -> Vec<Instance<'m>> {
    let mut seen = HashSet::new();
    instances.filter(|instance| seen.insert(instance.number())).collect()
}

fn is_spatial(instance: Instance) -> bool {
    instance.is_a("IfcSpatialElement") || instance.is_a("IfcSpatialStructureElement")
}

/// The Name of an object. That is the third value of every IFC object, so an opaque one has it too.
pub fn name<'m>(instance: impl Into<Instance<'m>>) -> Option<&'m str> {
    let instance = instance.into();
    if instance.is_opaque() { instance.values().nth(2)?.1.as_str() } else { instance.attribute("Name").ok()?.as_str() }
}

/// What aggregates it or, failing that, what contains it.
pub fn parent<'m>(instance: impl Into<Instance<'m>>) -> Option<Instance<'m>> {
    let instance = instance.into();
    AGGREGATES.up(instance).next().or_else(|| CONTAINS.up(instance).next())
}

/// What it aggregates.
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
    distinct(
        SERVES.up(element).chain(REFERENCES.down(element).filter(|it| it.is_a("IfcSystem") && !it.is_a("IfcZone"))),
    )
}

/// What a zone or other group has as members, through all its relationships. For a spatial zone, what it references.
pub fn members<'m>(zone: impl Into<Instance<'m>>) -> Vec<Instance<'m>> {
    let zone = zone.into();
    distinct(GROUPS.down(zone).chain(REFERENCES.down(zone).filter(|_| zone.is_a("IfcSpatialZone"))))
}

/// The zones that group a space or other object, then the spatial zones that reference it.
pub fn zones_of<'m>(member: impl Into<Instance<'m>>) -> Vec<Instance<'m>> {
    let member = member.into();
    distinct(
        GROUPS
            .up(member)
            .filter(|it| it.is_a("IfcZone"))
            .chain(REFERENCES.up(member).filter(|it| it.is_a("IfcSpatialZone"))),
    )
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
    let Relation(entity, first, second) = INTERFERES;
    let seen_from = |(own, other): (&'static str, &'static str)| {
        element.referrers_through(entity, own).filter_map(move |relationship| {
            Some(Interference {
                relationship,
                other: targets(relationship, other).next()?,
                zone: targets(relationship, "InterferenceSpace").next(),
            })
        })
    };
    [(first, second), (second, first)].into_iter().flat_map(seen_from).collect()
}
