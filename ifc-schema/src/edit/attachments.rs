//! Instances that belong to what they refer to, as a style does to its shape. Nothing need refer to them.

use std::collections::HashMap;

use crate::vocabulary::{
    Attribute, IfcApprovalRelationship, IfcCoordinateOperation, IfcCurrencyRelationship,
    IfcDocumentInformationRelationship, IfcExternalReferenceRelationship, IfcIndexedColourMap, IfcIndexedTextureMap,
    IfcMaterialClassificationRelationship, IfcMaterialDefinitionRepresentation, IfcMaterialProperties,
    IfcMaterialRelationship, IfcOrganizationRelationship, IfcPresentationLayerAssignment, IfcProfileProperties,
    IfcPropertyConstraintRelationship, IfcPropertyDependencyRelationship, IfcResourceApprovalRelationship,
    IfcResourceConstraintRelationship, IfcShapeAspect, IfcStyledItem, IfcTextureCoordinateIndices, IfcTextureMap,
    IfcWellKnownText,
};
use crate::{Instance, UntypedModel};

/// For each entity of attachments, the attribute that leads to their owners.
const ATTACHMENTS: [Attribute; 23] = [
    IfcStyledItem::Item,
    IfcPresentationLayerAssignment::AssignedItems,
    IfcShapeAspect::PartOfProductDefinitionShape,
    IfcIndexedColourMap::MappedTo,
    IfcIndexedTextureMap::MappedTo,
    IfcTextureMap::MappedTo,
    IfcTextureCoordinateIndices::TexCoordsOf,
    IfcMaterialDefinitionRepresentation::RepresentedMaterial,
    IfcMaterialProperties::Material,
    IfcMaterialClassificationRelationship::ClassifiedMaterial,
    IfcMaterialRelationship::RelatingMaterial,
    IfcPropertyDependencyRelationship::DependantProperty,
    IfcDocumentInformationRelationship::RelatingDocument,
    IfcOrganizationRelationship::RelatingOrganization,
    IfcApprovalRelationship::RelatingApproval,
    IfcCurrencyRelationship::RelatingMonetaryUnit,
    IfcProfileProperties::ProfileDefinition,
    IfcExternalReferenceRelationship::RelatedResourceObjects,
    IfcResourceApprovalRelationship::RelatedResourceObjects,
    IfcResourceConstraintRelationship::RelatedResourceObjects,
    IfcPropertyConstraintRelationship::RelatedProperties,
    IfcCoordinateOperation::SourceCRS,
    IfcWellKnownText::CoordinateReferenceSystem,
];

/// Remembers for each entity whether its instances are attachments.
#[derive(Default)]
pub(super) struct Attachments<'m> {
    attributes: HashMap<&'m str, Option<Attribute>>,
}

impl<'m> Attachments<'m> {
    /// The attribute that leads to the owners of an instance, if that is an attachment.
    pub fn attribute(&mut self, instance: Instance<'m>) -> Option<Attribute> {
        let find = || ATTACHMENTS.iter().copied().find(|attribute| instance.is_a(attribute.entity));
        *self.attributes.entry(instance.entity_name()).or_insert_with(find)
    }

    /// Whether `referrer`, which refers to `target`, is attached to it.
    pub fn belongs_to(&mut self, referrer: Instance<'m>, target: Instance<'m>) -> bool {
        let Some(attribute) = self.attribute(referrer) else { return false };
        target.referrers_through(referrer.entity_name(), attribute.name).any(|other| other == referrer)
    }

    /// The attachments that belong to `owner`.
    pub fn of(&mut self, owner: Instance<'m>) -> Vec<Instance<'m>> {
        owner.referrers().filter(|&referrer| self.belongs_to(referrer, owner)).collect()
    }
}

/// All the attachments of a model, each with the attribute that leads to its owners.
pub(super) fn all(model: &UntypedModel) -> impl Iterator<Item = (Instance<'_>, Attribute)> {
    ATTACHMENTS.iter().flat_map(|&attribute| model.instances_of(attribute.entity).map(move |it| (it, attribute)))
}
