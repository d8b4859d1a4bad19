//! A part of a model as a model of its own.

use std::collections::HashSet;

use express_runtime::InstanceId;
use express_runtime::reflect::{AttributeInfo, AttributeKind};

use super::attachments::Attachments;
use super::check::{Input, new_errors, require_none};
use super::{chosen, placements, with_all_below};
use crate::relation::{DEFINES, GROUPS, HOLDS, NESTS, SHAPES};
use crate::vocabulary::{
    Attribute, IfcGrid, IfcGridAxis, IfcObjectDefinition, IfcOwnerHistory, IfcPort, IfcProduct, IfcProject,
    IfcRelPositions, IfcRelSpaceBoundary, IfcRelationship, IfcRoot, IfcTypeObject,
};
use crate::{AnyModel, Error, Finding, Instance, UntypedModel, read};

/// A model of these objects, with what they contain and the structure above them, and with the types, properties,
/// materials, styles, openings, ports, groups and units of all those. A group brings its members.
///
/// Instances keep their numbers. A record that loses no reference is saved byte for byte.
///
/// # Errors
/// The release is not built in, an instance does not exist or is no object, or the part would have an error that the
/// model does not have.
pub fn extract(
    model: &UntypedModel,
    objects: impl IntoIterator<Item = impl Into<InstanceId>>,
) -> Result<AnyModel, Error> {
    let (part, new_errors) = extract_anyway(model, objects)?;
    require_none(&new_errors, "extract_anyway")?;
    AnyModel::try_wrap(part)
}

/// Like [`extract`], but also gives a part that has new errors, and those errors.
///
/// # Errors
/// The others of `extract`.
pub fn extract_anyway(
    model: &UntypedModel,
    objects: impl IntoIterator<Item = impl Into<InstanceId>>,
) -> Result<(UntypedModel, Vec<Finding>), Error> {
    let objects = with_members(chosen(model, objects)?);
    let mut extraction = Extraction::default();
    extraction.keep_all(with_all_below(&objects));
    extraction.keep_all(model.instances_of(IfcProject));
    while let Some(instance) = extraction.pending.pop() {
        extraction.follow(instance);
    }
    let kept = extraction.kept;
    let others: Vec<_> = model.instances().filter(|it| !kept.contains(it)).map(Instance::number).collect();
    let mut part = model.clone();
    part.remove_all(others)?;
    placements::dissolve_unowned(&mut part, placements::that_need_their_product(model))?;
    let new_errors = new_errors(&part, &[Input::with_same_numbers(model)]);
    Ok((part, new_errors))
}

/// The objects, with the members of those that are groups, at any depth.
fn with_members(mut objects: Vec<Instance<'_>>) -> Vec<Instance<'_>> {
    let mut opened = HashSet::new();
    let mut next = 0;
    while let Some(&object) = objects.get(next) {
        if opened.insert(object) {
            objects.extend(GROUPS.down(object));
        }
        next += 1;
    }
    objects
}

#[derive(Default)]
struct Extraction<'m> {
    kept: HashSet<Instance<'m>>,
    /// The kept instances that have not been followed yet.
    pending: Vec<Instance<'m>>,
    attachments: Attachments<'m>,
}

impl<'m> Extraction<'m> {
    fn keep(&mut self, instance: Instance<'m>) {
        if self.kept.insert(instance) {
            self.pending.push(instance);
        }
    }

    fn keep_all(&mut self, instances: impl IntoIterator<Item = Instance<'m>>) {
        for instance in instances {
            self.keep(instance);
        }
    }

    /// Keeps all that a kept instance brings with it.
    fn follow(&mut self, instance: Instance<'m>) {
        let owners = self.attachments.attribute(instance);
        if instance.is_a(IfcRelationship) || owners.is_some() {
            self.follow_link(instance, owners);
        } else {
            self.keep_all(instance.referenced_instances());
        }
        if instance.is_a(IfcRoot) {
            self.keep_all(HOLDS.iter().flat_map(|relation| relation.up(instance)));
            self.keep_own_parts(instance);
            for link in instance.referrers().filter(|it| it.is_a(IfcRelationship)) {
                if !self.kept.contains(&link) && self.concerns_kept(link) {
                    self.keep(link);
                }
            }
        } else if instance.is_a(IfcGridAxis) {
            self.keep_all(instance.referrers().filter(|it| it.is_a(IfcGrid)));
        }
        // Nearly every record refers to the owner history, which has no attachments.
        if !instance.is_a(IfcOwnerHistory) {
            let attachments = self.attachments.of(instance);
            self.keep_all(attachments);
        }
    }

    /// An object that is kept only for the sake of another still has its shape and its ports. A type has all its parts.
    fn keep_own_parts(&mut self, object: Instance<'m>) {
        let relations = if object.is_a(IfcTypeObject) { &HOLDS[..] } else { &SHAPES[..] };
        self.keep_all(relations.iter().flat_map(|relation| relation.down(object)));
        self.keep_all(NESTS.down(object).filter(|nested| nested.is_a(IfcPort)));
    }

    /// A relationship or an attachment brings its resources, its single ends and its property sets. It does not bring
    /// the objects in its lists, nor the rest of a list of `owners`.
    fn follow_link(&mut self, link: Instance<'m>, owners: Option<Attribute>) {
        for (name, value) in link.values() {
            if owners.is_some_and(|owners| name == Some(owners.name)) && value.as_instance().is_none() {
                continue;
            }
            let is_end = name == Some(DEFINES.head.name) || value.as_instance().is_some();
            for target in read::instances_in(value) {
                let is_resource = !target.is_a(IfcRoot);
                if is_resource || (is_end && !target.is_a(IfcRelationship) && !is_dispensable(link, name, target)) {
                    self.keep(target);
                }
            }
        }
    }

    /// Whether a relationship says something about the kept instances, through each of its attributes.
    fn concerns_kept(&self, link: Instance<'m>) -> bool {
        let Some(entity) = link.entity_info() else { return false };
        entity.attributes().filter(|it| it.kind() == AttributeKind::Explicit).all(|attribute| {
            if read::is_aggregate(attribute.value_type()) {
                attribute.is_optional() || self.keeps_member(link, attribute)
            } else {
                self.keeps_end(link, attribute)
            }
        })
    }

    /// Whether a list is empty, or has a member that is kept or is a resource.
    fn keeps_member(&self, link: Instance<'m>, list: AttributeInfo) -> bool {
        let mut members = read::targets_named(link, list.name());
        members.len() == 0 || members.any(|member| self.kept.contains(&member) || !member.is_a(IfcRoot))
    }

    /// Whether a single end is kept, or is something that the kept bring: a type, their group, the alignment that they
    /// lie along, or no object at all.
    fn keeps_end(&self, link: Instance<'m>, attribute: AttributeInfo) -> bool {
        let is_frame = [GROUPS.head.name, IfcRelPositions::RelatingPositioningElement.name].contains(&attribute.name());
        read::targets_named(link, attribute.name()).all(|end| {
            let is_brought = is_frame || end.is_a(IfcTypeObject) || !end.is_a(IfcObjectDefinition);
            is_brought || self.kept.contains(&end) || is_dispensable(link, Some(attribute.name()), end)
        })
    }
}

/// Whether a relationship says enough without the object at one of its ends, as a joint does without its fitting.
fn is_dispensable(link: Instance, attribute: Option<&str>, end: Instance) -> bool {
    let attribute = attribute.and_then(|name| link.entity_info()?.find_attribute(name));
    attribute.is_some_and(AttributeInfo::is_optional) && end.is_a(IfcProduct) && !link.is_a(IfcRelSpaceBoundary)
}
