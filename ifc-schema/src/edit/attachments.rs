//! Instances that belong to what they refer to, as a style does to its shape. Nothing need refer to them.

use std::collections::HashMap;

use crate::{Instance, UntypedModel};

/// Each entity, with the attribute that leads to its owners. Not every release has each.
const ATTACHMENTS: [(&str, &str); 17] = [
    ("IfcStyledItem", "Item"),
    ("IfcPresentationLayerAssignment", "AssignedItems"),
    ("IfcShapeAspect", "PartOfProductDefinitionShape"),
    ("IfcIndexedColourMap", "MappedTo"),
    ("IfcIndexedTextureMap", "MappedTo"),
    ("IfcTextureMap", "MappedTo"),
    ("IfcTextureCoordinateIndices", "TexCoordsOf"),
    ("IfcMaterialDefinitionRepresentation", "RepresentedMaterial"),
    ("IfcMaterialProperties", "Material"),
    ("IfcMaterialClassificationRelationship", "ClassifiedMaterial"),
    ("IfcProfileProperties", "ProfileDefinition"),
    ("IfcExternalReferenceRelationship", "RelatedResourceObjects"),
    ("IfcResourceApprovalRelationship", "RelatedResourceObjects"),
    ("IfcResourceConstraintRelationship", "RelatedResourceObjects"),
    ("IfcPropertyConstraintRelationship", "RelatedProperties"),
    ("IfcCoordinateOperation", "SourceCRS"),
    ("IfcWellKnownText", "CoordinateReferenceSystem"),
];

/// Remembers for each entity whether its instances are attachments.
#[derive(Default)]
pub(super) struct Attachments<'m> {
    attributes: HashMap<&'m str, Option<&'static str>>,
}

impl<'m> Attachments<'m> {
    /// The attribute that leads to its owners, if it is an attachment.
    pub fn attribute(&mut self, instance: Instance<'m>) -> Option<&'static str> {
        let find = || ATTACHMENTS.iter().find(|(entity, _)| instance.is_a(entity)).map(|&(_, attribute)| attribute);
        *self.attributes.entry(instance.entity_name()).or_insert_with(find)
    }

    /// Whether `user`, which refers to `target`, is attached to it.
    pub fn belongs_to(&mut self, user: Instance<'m>, target: Instance<'m>) -> bool {
        let Some(attribute) = self.attribute(user) else { return false };
        target.referrers_through(user.entity_name(), attribute).any(|other| other == user)
    }

    pub fn of(&mut self, owner: Instance<'m>) -> Vec<Instance<'m>> {
        owner.referrers().filter(|&user| self.belongs_to(user, owner)).collect()
    }
}

/// All the attachments of a model, each with the attribute that leads to its owners.
pub(super) fn all(model: &UntypedModel) -> impl Iterator<Item = (Instance<'_>, &'static str)> {
    ATTACHMENTS.iter().flat_map(|&(entity, attribute)| model.instances_of(entity).map(move |it| (it, attribute)))
}
