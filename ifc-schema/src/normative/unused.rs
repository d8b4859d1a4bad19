//! Resources that nothing with a GlobalId uses.

use express_support::text::counted;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Judge;
use crate::vocabulary::{
    Attribute, IfcApprovalRelationship, IfcConstraintRelationship, IfcCoordinateOperation,
    IfcDocumentInformationRelationship, IfcExternalReferenceRelationship, IfcGeometricRepresentationSubContext,
    IfcIndexedColourMap, IfcIndexedTextureMap, IfcMaterialDefinitionRepresentation, IfcMaterialProperties,
    IfcMaterialRelationship, IfcOrganizationRelationship, IfcPresentationLayerAssignment, IfcProfileProperties,
    IfcPropertyConstraintRelationship, IfcPropertyDependencyRelationship, IfcResourceApprovalRelationship,
    IfcResourceConstraintRelationship, IfcResourceLevelRelationship, IfcRoot, IfcShapeAspect, IfcStyledItem,
    IfcWellKnownText, Release,
};
use crate::{Instance, read};

/// Through these attributes, a resource describes another that does not refer back. It is used if that one is.
const ATTACHMENTS: [Attribute; 28] = [
    IfcApprovalRelationship::RelatedApproval,
    IfcApprovalRelationship::RelatedApprovals,
    IfcApprovalRelationship::RelatingApproval,
    IfcConstraintRelationship::RelatedConstraints,
    IfcCoordinateOperation::SourceCRS,
    IfcDocumentInformationRelationship::RelatedDocuments,
    IfcDocumentInformationRelationship::RelatingDocument,
    IfcExternalReferenceRelationship::RelatedResourceObjects,
    IfcExternalReferenceRelationship::RelatingReference,
    IfcGeometricRepresentationSubContext::ParentContext,
    IfcIndexedColourMap::MappedTo,
    IfcIndexedTextureMap::MappedTo,
    IfcMaterialDefinitionRepresentation::RepresentedMaterial,
    IfcMaterialRelationship::RelatedMaterials,
    IfcMaterialRelationship::RelatingMaterial,
    IfcOrganizationRelationship::RelatedOrganizations,
    IfcOrganizationRelationship::RelatingOrganization,
    IfcPresentationLayerAssignment::AssignedItems,
    IfcPropertyConstraintRelationship::RelatingConstraint,
    IfcPropertyDependencyRelationship::DependantProperty,
    IfcPropertyDependencyRelationship::DependingProperty,
    IfcResourceApprovalRelationship::RelatedResourceObjects,
    IfcResourceApprovalRelationship::RelatingApproval,
    IfcResourceConstraintRelationship::RelatedResourceObjects,
    IfcResourceConstraintRelationship::RelatingConstraint,
    IfcShapeAspect::PartOfProductDefinitionShape,
    IfcStyledItem::Item,
    IfcWellKnownText::CoordinateReferenceSystem,
];

/// The Service follows inverse attributes, and IFC2X3 has none for these.
const ATTACHMENTS_SINCE_IFC4: [Attribute; 2] =
    [IfcMaterialProperties::Material, IfcProfileProperties::ProfileDefinition];

/// One finding covers an unused resource and all the unused ones below it.
pub fn resources(judge: &mut Judge) {
    let used = used(judge);
    let unused: Vec<_> = judge.model.instances().filter(|it| !used.contains(*it) && !it.is_opaque()).collect();
    let below: FxHashSet<_> = unused.iter().flat_map(|it| it.referenced_instances()).collect();
    let mut unreported = FxHashSet::from_iter(unused.iter().copied());
    // What is left after the tops is in a cycle, or below one.
    for &top in unused.iter().filter(|it| !below.contains(it)).chain(&unused) {
        let mut cluster = Vec::from_iter(unreported.take(&top));
        let mut done = 0;
        while let Some(&next) = cluster.get(done) {
            cluster.extend(next.referenced_instances().filter(|it| unreported.remove(it)));
            done += 1;
        }
        match cluster.len() {
            0 => {}
            1 => judge.report(&cluster, format_args!("nothing that has a GlobalId uses it")),
            count => {
                let others = counted(count - 1, "instance");
                judge.report(&cluster, format_args!("nothing that has a GlobalId uses it, or the {others} below it"));
            }
        }
    }
}

fn used(judge: &Judge) -> Marks {
    let attached = attachments(judge);
    // Such a relationship is used through either end, but does not make the other end used.
    let dead_ends = FxHashSet::from_iter(judge.all(IfcResourceLevelRelationship));
    let (mut used, mut pending) = (Marks::default(), Vec::new());
    // One object at a time keeps the walk within a short stretch of the file.
    for rooted in judge.all(IfcRoot) {
        pending.extend(Some(rooted).filter(|&it| used.insert(it)));
        while let Some(instance) = pending.pop() {
            if !dead_ends.contains(&instance) {
                pending.extend(instance.referenced_instances().filter(|&it| used.insert(it)));
                pending.extend(attached.get(&instance).into_iter().flatten().filter(|&&it| used.insert(it)));
            }
        }
    }
    used
}

/// A set of instances with one bit for each number. Most of a model's are in it, and a hash set of all would be slow.
#[derive(Default)]
struct Marks(FxHashMap<u64, u64>);

impl Marks {
    /// Whether it is new.
    fn insert(&mut self, instance: Instance) -> bool {
        let (word, bit) = (self.0.entry(instance.number() / 64).or_default(), 1 << (instance.number() % 64));
        std::mem::replace(word, *word | bit) & bit == 0
    }

    fn contains(&self, instance: Instance) -> bool {
        self.0.get(&(instance.number() / 64)).is_some_and(|word| word >> (instance.number() % 64) & 1 == 1)
    }
}

/// For each instance, the resources that describe it.
fn attachments<'m>(judge: &Judge<'m>) -> FxHashMap<Instance<'m>, Vec<Instance<'m>>> {
    let later = ATTACHMENTS_SINCE_IFC4.into_iter().filter(|_| judge.release != Release::Ifc2x3);
    let mut attached: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for attribute in ATTACHMENTS.into_iter().chain(later) {
        for resource in judge.all(attribute.entity) {
            for described in read::targets(resource, attribute) {
                attached.entry(described).or_default().push(resource);
            }
        }
    }
    attached
}
