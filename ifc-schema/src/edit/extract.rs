//! A part of a model as a model of its own.

use std::collections::HashSet;

use express_runtime::InstanceId;
use express_runtime::reflect::{AttributeKind, TypeKind};

use super::attachments::Attachments;
use super::{chosen, with_all_below};
use crate::read::{self, GROUPS, HOLDS};
use crate::{AnyModel, Error, Instance, UntypedModel};

/// A model of these objects, with what they contain and the structure above them, and with the types, properties,
/// materials, styles, openings, groups and units of all those. A group brings its members.
///
/// Instances keep their numbers. A record that loses no reference is saved byte for byte.
///
/// # Errors
/// The release is not built in, or an instance does not exist or is no object.
pub fn extract(
    model: &UntypedModel,
    objects: impl IntoIterator<Item = impl Into<InstanceId>>,
) -> Result<AnyModel, Error> {
    let mut objects = chosen(model, objects)?;
    let (mut groups, mut next) = (HashSet::new(), 0);
    while let Some(&object) = objects.get(next) {
        objects.extend(GROUPS.down(object).filter(|_| !groups.contains(&object)).collect::<Vec<_>>());
        groups.insert(object);
        next += 1;
    }
    let mut extraction = Extraction::default();
    with_all_below(&objects).into_iter().chain(model.instances_of("IfcProject")).for_each(|it| extraction.keep(it));
    while let Some(instance) = extraction.pending.pop() {
        extraction.follow(instance);
    }
    let kept = extraction.kept;
    let others: Vec<_> = model.instances().filter(|it| !kept.contains(it)).map(Instance::number).collect();
    let mut part = model.clone();
    part.remove_all(others)?;
    Ok(AnyModel::wrap(part))
}

#[derive(Default)]
struct Extraction<'m> {
    kept: HashSet<Instance<'m>>,
    pending: Vec<Instance<'m>>,
    attachments: Attachments<'m>,
}

impl<'m> Extraction<'m> {
    fn keep(&mut self, instance: Instance<'m>) {
        self.pending.extend(self.kept.insert(instance).then_some(instance));
    }

    fn follow(&mut self, instance: Instance<'m>) {
        let owners = self.attachments.attribute(instance);
        if instance.is_a("IfcRelationship") || owners.is_some() {
            let brought =
                instance.values().filter(|(name, _)| name.is_none() || *name != owners).flat_map(|(name, value)| {
                    let is_definition = name == Some("RelatingPropertyDefinition") || value.as_instance().is_some();
                    read::instances_in(value)
                        .into_iter()
                        .filter(move |it| !it.is_a("IfcRoot") || is_definition && !it.is_a("IfcRelationship"))
                });
            brought.for_each(|target| self.keep(target));
        } else {
            instance.referenced_instances().for_each(|target| self.keep(target));
        }
        if instance.is_a("IfcRoot") {
            HOLDS.iter().flat_map(|relation| relation.up(instance)).for_each(|whole| self.keep(whole));
            for link in instance.referrers().filter(|it| it.is_a("IfcRelationship")) {
                if !self.kept.contains(&link) && self.holds_up(link) {
                    self.keep(link);
                }
            }
        } else if instance.is_a("IfcGridAxis") {
            instance.referrers().filter(|it| it.is_a("IfcGrid")).for_each(|grid| self.keep(grid));
        }
        // Nearly every record refers to the owner history, which has no attachments.
        if !instance.is_a("IfcOwnerHistory") {
            self.attachments.of(instance).into_iter().for_each(|attachment| self.keep(attachment));
        }
    }

    /// Whether a relationship says something about the kept: each of its ends is kept, or is a definition that they
    /// may bring, and each list that it needs has one of them.
    fn holds_up(&self, link: Instance<'m>) -> bool {
        let Some(entity) = link.entity_info() else { return false };
        let explicit = entity.attributes().filter(|it| it.kind() == AttributeKind::Explicit);
        let (lists, ends): (Vec<_>, Vec<_>) =
            explicit.partition(|it| matches!(it.value_type().base().kind(), TypeKind::Aggregate { .. }));
        let has_end = |name: &str, end: Instance| {
            let is_brought = !end.is_a("IfcObjectDefinition")
                || name.starts_with("Relating") && (end.is_a("IfcTypeObject") || name == GROUPS.1);
            is_brought || self.kept.contains(&end)
        };
        let has_member = |members: Vec<Instance>| {
            members.is_empty() || members.iter().any(|it| self.kept.contains(it) || !it.is_a("IfcRoot"))
        };
        ends.iter().all(|it| read::targets(link, it.name()).all(|end| has_end(it.name(), end)))
            && lists.iter().all(|it| it.is_optional() || has_member(read::targets(link, it.name()).collect()))
    }
}
