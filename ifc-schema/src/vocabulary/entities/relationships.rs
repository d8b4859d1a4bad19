//! The relationships that the code names.

use crate::vocabulary::Release::{Ifc2x3, Ifc4, Ifc4x3, Spatial};
use crate::vocabulary::declare::entities;
use crate::vocabulary::{Attribute, Entity};

entities! {
    IfcRelAdheresToElement in [Ifc4x3] {
        RelatedSurfaceFeatures in [Ifc4x3],
        RelatingElement in [Ifc4x3],
    },
    IfcRelAggregates in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        RelatedObjects in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RelatingObject in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcRelAssigns in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        RelatedObjectsType in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcRelAssignsTasks in [Ifc2x3] {
        RelatedObjects in [Ifc2x3],
        TimeForTask in [Ifc2x3],
    },
    IfcRelAssignsToGroup in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        RelatedObjects in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RelatingGroup in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcRelAssignsToProduct in [Ifc2x3, Ifc4, Ifc4x3] {
        RelatedObjects in [Ifc2x3, Ifc4, Ifc4x3],
        RelatingProduct in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcRelAssociates in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcRelAssociatesMaterial in [Ifc2x3, Ifc4, Ifc4x3] {
        RelatedObjects in [Ifc2x3, Ifc4, Ifc4x3],
        RelatingMaterial in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcRelConnectsPathElements in [Ifc2x3, Ifc4, Ifc4x3] {
        RelatedPriorities in [Ifc2x3, Ifc4, Ifc4x3],
        RelatingPriorities in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcRelConnectsPortToElement in [Ifc2x3, Ifc4, Ifc4x3] {
        RelatedElement in [Ifc2x3, Ifc4, Ifc4x3],
        RelatingPort in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcRelConnectsStructuralElement in [Ifc2x3] {
        RelatedStructuralMember in [Ifc2x3],
        RelatingElement in [Ifc2x3],
    },
    IfcRelConnectsWithRealizingElements in [Ifc2x3, Ifc4, Ifc4x3] {
        RealizingElements in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcRelContainedInSpatialStructure in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        RelatedElements in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RelatingStructure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcRelCoversBldgElements in [Ifc2x3, Ifc4, Ifc4x3],
    IfcRelCoversSpaces in [Ifc2x3, Ifc4, Ifc4x3] {
        RelatedSpace in [Ifc2x3],
        RelatingSpace in [Ifc4, Ifc4x3],
    },
    IfcRelDeclares in [Ifc4, Ifc4x3, Spatial] {
        RelatedDefinitions in [Ifc4, Ifc4x3, Spatial],
        RelatingContext in [Ifc4, Ifc4x3, Spatial],
    },
    IfcRelDefinesByProperties in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        RelatedObjects in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RelatingPropertyDefinition in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcRelDefinesByTemplate in [Ifc4, Ifc4x3],
    IfcRelDefinesByType in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        RelatedObjects in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RelatingType in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcRelFillsElement in [Ifc2x3, Ifc4, Ifc4x3] {
        RelatedBuildingElement in [Ifc2x3, Ifc4, Ifc4x3],
        RelatingOpeningElement in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcRelInterferesElements in [Ifc4, Ifc4x3, Spatial] {
        InterferenceSpace in [Ifc4x3, Spatial],
        RelatedElement in [Ifc4, Ifc4x3, Spatial],
        RelatingElement in [Ifc4, Ifc4x3, Spatial],
    },
    IfcRelNests in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        RelatedObjects in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RelatingObject in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcRelOverridesProperties in [Ifc2x3] {
        OverridingProperties in [Ifc2x3],
        RelatedObjects in [Ifc2x3],
        RelatingPropertyDefinition in [Ifc2x3],
    },
    IfcRelPositions in [Ifc4x3] {
        RelatingPositioningElement in [Ifc4x3],
    },
    IfcRelProjectsElement in [Ifc2x3, Ifc4, Ifc4x3] {
        RelatedFeatureElement in [Ifc2x3, Ifc4, Ifc4x3],
        RelatingElement in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcRelReferencedInSpatialStructure in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        RelatedElements in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RelatingStructure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcRelSequence in [Ifc2x3, Ifc4, Ifc4x3] {
        TimeLag in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcRelServicesBuildings in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        RelatedBuildings in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RelatingSystem in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcRelSpaceBoundary in [Ifc2x3, Ifc4, Ifc4x3],
    IfcRelVoidsElement in [Ifc2x3, Ifc4, Ifc4x3] {
        RelatedOpeningElement in [Ifc2x3, Ifc4, Ifc4x3],
        RelatingBuildingElement in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcRelationship in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
}
