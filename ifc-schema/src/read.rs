//! Reading by name, in any release. What is damaged or absent is read as nothing; validation reports it.

use crate::{Instance, Value};

pub(crate) fn value<'m>(instance: Instance<'m>, attribute: &str) -> Value<'m> {
    instance.attribute(attribute).unwrap_or(Value::Unset)
}

/// By position, which also an opaque instance has.
pub(crate) fn value_at(instance: Instance<'_>, position: usize) -> Value<'_> {
    instance.values().nth(position).map_or(Value::Unset, |(_, value)| value)
}

pub(crate) fn item<'m>(instance: Instance<'m>, attribute: &str) -> Option<&'m str> {
    if let Value::Enumeration(item) = value(instance, attribute) { Some(item) } else { None }
}

/// The instances in a value, at any depth.
pub(crate) fn instances_in(value: Value<'_>) -> Vec<Instance<'_>> {
    fn gather<'m>(value: &Value<'m>, found: &mut Vec<Instance<'m>>) {
        match value {
            Value::Instance(instance) => found.push(*instance),
            Value::Typed(_, inner) => gather(inner, found),
            Value::List(elements) => elements.iter().for_each(|element| gather(element, found)),
            _ => {}
        }
    }
    let mut found = Vec::new();
    gather(&value, &mut found);
    found
}

pub(crate) fn targets<'m>(instance: Instance<'m>, attribute: &str) -> std::vec::IntoIter<Instance<'m>> {
    instances_in(value(instance, attribute)).into_iter()
}

/// Whether it is of this entity or, if it is opaque, has this very name.
pub(crate) fn is_named(instance: Instance, entity: &str) -> bool {
    instance.is_a(entity) || instance.is_opaque() && instance.entity_name().eq_ignore_ascii_case(entity)
}

/// A relationship's entity, its attribute for the one end, and its attribute for the many.
#[derive(Clone, Copy)]
pub(crate) struct Relation(pub &'static str, pub &'static str, pub &'static str);

pub(crate) const AGGREGATES: Relation = Relation("IfcRelAggregates", "RelatingObject", "RelatedObjects");
pub(crate) const NESTS: Relation = Relation("IfcRelNests", "RelatingObject", "RelatedObjects");
pub(crate) const CONTAINS: Relation =
    Relation("IfcRelContainedInSpatialStructure", "RelatingStructure", "RelatedElements");
pub(crate) const REFERENCES: Relation =
    Relation("IfcRelReferencedInSpatialStructure", "RelatingStructure", "RelatedElements");
pub(crate) const GROUPS: Relation = Relation("IfcRelAssignsToGroup", "RelatingGroup", "RelatedObjects");
pub(crate) const SERVES: Relation = Relation("IfcRelServicesBuildings", "RelatingSystem", "RelatedBuildings");
pub(crate) const INTERFERES: Relation = Relation("IfcRelInterferesElements", "RelatingElement", "RelatedElement");
pub(crate) const TYPES: Relation = Relation("IfcRelDefinesByType", "RelatingType", "RelatedObjects");
pub(crate) const DEFINES: Relation =
    Relation("IfcRelDefinesByProperties", "RelatingPropertyDefinition", "RelatedObjects");
pub(crate) const VOIDS: Relation = Relation("IfcRelVoidsElement", "RelatingBuildingElement", "RelatedOpeningElement");
pub(crate) const FILLS: Relation = Relation("IfcRelFillsElement", "RelatingOpeningElement", "RelatedBuildingElement");

/// The relationships by which one object is a part of another, or stands in it.
pub(crate) const HOLDS: [Relation; 7] = [
    AGGREGATES,
    CONTAINS,
    NESTS,
    VOIDS,
    Relation("IfcRelProjectsElement", "RelatingElement", "RelatedFeatureElement"),
    Relation("IfcRelAdheresToElement", "RelatingElement", "RelatedSurfaceFeatures"),
    Relation("IfcRelConnectsPortToElement", "RelatedElement", "RelatingPort"),
];

impl Relation {
    pub fn down(self, one: Instance<'_>) -> std::vec::IntoIter<Instance<'_>> {
        let mut members = Vec::new();
        for relationship in one.referrers_through(self.0, self.1) {
            members.extend(targets(relationship, self.2));
        }
        members.into_iter()
    }

    pub fn up(self, member: Instance<'_>) -> std::vec::IntoIter<Instance<'_>> {
        Relation(self.0, self.2, self.1).down(member)
    }
}
