//! The reference paths of the sheets. Each starts at a zone or a system.

use super::Path;
use super::Release::{Ifc2x3, Ifc4, Ifc4x3, Spatial};
use super::declare::paths;

paths! {
    ITSELF in [Ifc2x3, Ifc4, Ifc4x3, Spatial] = r"\";
    GLOBAL_ID in [Ifc2x3, Ifc4, Ifc4x3, Spatial] = ".GlobalId";
    NAME in [Ifc2x3, Ifc4, Ifc4x3, Spatial] = ".Name";
    DESCRIPTION in [Ifc2x3, Ifc4, Ifc4x3, Spatial] = ".Description";
    CREATION_DATE in [Ifc2x3, Ifc4, Ifc4x3, Spatial] = r".OwnerHistory\IfcOwnerHistory.CreationDate";
    APPLICATION in [Ifc2x3, Ifc4, Ifc4x3, Spatial] =
        r".OwnerHistory\IfcOwnerHistory.OwningApplication\IfcApplication.ApplicationIdentifier";
    AUTHOR in [Ifc4, Ifc4x3, Spatial] =
        r".OwnerHistory\IfcOwnerHistory.OwningUser\IfcPersonAndOrganization.ThePerson\IfcPerson.Identification";
    AUTHOR_IN_IFC2X3 in [Ifc2x3] =
        r".OwnerHistory\IfcOwnerHistory.OwningUser\IfcPersonAndOrganization.ThePerson\IfcPerson.Id";
    CATEGORY in [Ifc4, Ifc4x3, Spatial] = concat!(
        r".HasAssociations[*]\IfcRelAssociatesClassification.RelatingClassification",
        r"\IfcClassificationReference.Identification",
    );
    CATEGORY_IN_IFC2X3 in [Ifc2x3] = concat!(
        r".HasAssociations[*]\IfcRelAssociatesClassification.RelatingClassification",
        r"\IfcClassificationReference.ItemReference",
    );
    MEMBERS in [Ifc4, Ifc4x3, Spatial] = r".IsGroupedBy[*]\IfcRelAssignsToGroup.RelatedObjects[*]";
    MEMBERS_IN_IFC2X3 in [Ifc2x3] = r".IsGroupedBy\IfcRelAssignsToGroup.RelatedObjects[*]";
}
