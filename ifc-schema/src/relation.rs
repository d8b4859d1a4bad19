//! The relationships that lead from one object to others, and walking along them.

use crate::vocabulary::{
    Attribute, IfcRelAdheresToElement, IfcRelAggregates, IfcRelAssignsToGroup, IfcRelAssociatesMaterial,
    IfcRelConnectsPortToElement, IfcRelContainedInSpatialStructure, IfcRelDefinesByProperties, IfcRelDefinesByType,
    IfcRelFillsElement, IfcRelInterferesElements, IfcRelNests, IfcRelProjectsElement,
    IfcRelReferencedInSpatialStructure, IfcRelServicesBuildings, IfcRelVoidsElement,
};
use crate::{Instance, read};

/// The two ends of a relationship. The head is the whole, place, group, type or set that its members have.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Relation {
    pub head: Attribute,
    pub members: Attribute,
}

pub(crate) const AGGREGATES: Relation =
    Relation { head: IfcRelAggregates::RelatingObject, members: IfcRelAggregates::RelatedObjects };
pub(crate) const NESTS: Relation = Relation { head: IfcRelNests::RelatingObject, members: IfcRelNests::RelatedObjects };
pub(crate) const CONTAINS: Relation = Relation {
    head: IfcRelContainedInSpatialStructure::RelatingStructure,
    members: IfcRelContainedInSpatialStructure::RelatedElements,
};
pub(crate) const REFERENCES: Relation = Relation {
    head: IfcRelReferencedInSpatialStructure::RelatingStructure,
    members: IfcRelReferencedInSpatialStructure::RelatedElements,
};
pub(crate) const GROUPS: Relation =
    Relation { head: IfcRelAssignsToGroup::RelatingGroup, members: IfcRelAssignsToGroup::RelatedObjects };
pub(crate) const SERVES: Relation =
    Relation { head: IfcRelServicesBuildings::RelatingSystem, members: IfcRelServicesBuildings::RelatedBuildings };
pub(crate) const INTERFERES: Relation =
    Relation { head: IfcRelInterferesElements::RelatingElement, members: IfcRelInterferesElements::RelatedElement };
pub(crate) const TYPES: Relation =
    Relation { head: IfcRelDefinesByType::RelatingType, members: IfcRelDefinesByType::RelatedObjects };
pub(crate) const DEFINES: Relation = Relation {
    head: IfcRelDefinesByProperties::RelatingPropertyDefinition,
    members: IfcRelDefinesByProperties::RelatedObjects,
};
pub(crate) const GIVES_MATERIAL: Relation =
    Relation { head: IfcRelAssociatesMaterial::RelatingMaterial, members: IfcRelAssociatesMaterial::RelatedObjects };
pub(crate) const VOIDS: Relation =
    Relation { head: IfcRelVoidsElement::RelatingBuildingElement, members: IfcRelVoidsElement::RelatedOpeningElement };
pub(crate) const FILLS: Relation =
    Relation { head: IfcRelFillsElement::RelatingOpeningElement, members: IfcRelFillsElement::RelatedBuildingElement };
const PROJECTS: Relation =
    Relation { head: IfcRelProjectsElement::RelatingElement, members: IfcRelProjectsElement::RelatedFeatureElement };
const ADHERES: Relation =
    Relation { head: IfcRelAdheresToElement::RelatingElement, members: IfcRelAdheresToElement::RelatedSurfaceFeatures };
const HAS_PORT: Relation =
    Relation { head: IfcRelConnectsPortToElement::RelatedElement, members: IfcRelConnectsPortToElement::RelatingPort };

/// The relationships by which one object is a part of another, or stands in it.
pub(crate) const HOLDS: [Relation; 7] = [AGGREGATES, CONTAINS, NESTS, VOIDS, PROJECTS, ADHERES, HAS_PORT];

/// Those of them whose members are a part of the shape or of the connections of their head.
pub(crate) const SHAPES: [Relation; 4] = [VOIDS, PROJECTS, ADHERES, HAS_PORT];

impl Relation {
    pub const fn entity(self) -> &'static str {
        self.head.entity
    }

    /// The members that `head` has, through all its relationships of this entity.
    pub fn down(self, head: Instance<'_>) -> std::vec::IntoIter<Instance<'_>> {
        across(head, self.head, self.members)
    }

    /// The heads that `member` has, through all its relationships of this entity.
    pub fn up(self, member: Instance<'_>) -> std::vec::IntoIter<Instance<'_>> {
        across(member, self.members, self.head)
    }
}

fn across(start: Instance<'_>, near_end: Attribute, far_end: Attribute) -> std::vec::IntoIter<Instance<'_>> {
    let mut found = Vec::new();
    for relationship in read::referrers(start, near_end) {
        found.extend(read::targets(relationship, far_end));
    }
    found.into_iter()
}
