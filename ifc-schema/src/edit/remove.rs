//! Taking objects out of a model.

use std::collections::{HashMap, HashSet};

use express_runtime::reflect::TypeKind;
use express_runtime::{Editable, ErrorKind, InstanceId};

use super::attachments::Attachments;
use super::{chosen, with_all_below};
use crate::relation::GROUPS;
use crate::vocabulary::{
    IfcClassification, IfcElement, IfcGroup, IfcMaterial, IfcNamedUnit, IfcObjectDefinition, IfcProject,
    IfcPropertySetDefinition, IfcRelAssociates, IfcRelDefinesByTemplate, IfcRelationship, IfcRepresentationContext,
    IfcShapeAspect, IfcStyledItem,
};
use crate::{Error, Instance, UntypedModel, read};

/// Instances of these entities are the model's stock, and stay when their last referrer goes.
const STOCK: [&str; 5] = [IfcObjectDefinition, IfcRepresentationContext, IfcMaterial, IfcClassification, IfcNamedUnit];

/// Removes objects with their openings, their parts, what they contain, and the geometry and property sets that only
/// they use. Returns the ids of all that was removed, by number.
///
/// A relationship loses them, and goes if it would be empty or would lack an end. Types and materials stay, and so do
/// the doors and windows of a wall.
///
/// # Errors
/// The release is not built in, an instance does not exist or is no object, it is the project, or an object that
/// stays cannot do without one that would go.
pub fn remove(
    model: &mut impl Editable,
    objects: impl IntoIterator<Item = impl Into<InstanceId>>,
) -> Result<Vec<InstanceId>, Error> {
    remove_telling(model.untyped_mut(), objects, |_| ())
}

/// Like [`remove`], but first shows `tell` each instance that is to go.
#[doc(hidden)]
pub fn remove_telling(
    model: &mut UntypedModel,
    objects: impl IntoIterator<Item = impl Into<InstanceId>>,
    mut tell: impl FnMut(Instance),
) -> Result<Vec<InstanceId>, Error> {
    let objects = chosen(model, objects)?;
    if let Some(project) = objects.iter().find(|it| it.is_a(IfcProject)) {
        return Err(Error::new(ErrorKind::Mismatch, format!("cannot remove {project:?}: a model needs its project")));
    }
    let mut removal = Removal::default();
    for object in with_all_below(&objects) {
        removal.doom(object);
    }
    removal.spread();
    let mut doomed = Vec::from_iter(removal.doomed.iter().copied());
    doomed.sort_by_key(|it| it.number());
    for &instance in &doomed {
        tell(instance);
    }
    let removed: Vec<_> = doomed.into_iter().map(InstanceId::from).collect();
    model.remove_all(removed.iter().copied())?;
    Ok(removed)
}

#[derive(Default)]
struct Removal<'m> {
    /// The instances that are to go.
    doomed: HashSet<Instance<'m>>,
    /// The doomed instances whose referrers and targets have not been looked at.
    pending: Vec<Instance<'m>>,
    /// For each instance that the doomed refer to, how many referrers it is known to keep, attachments aside.
    staying: HashMap<Instance<'m>, usize>,
    attachments: Attachments<'m>,
}

impl<'m> Removal<'m> {
    fn doom(&mut self, instance: Instance<'m>) {
        if self.doomed.insert(instance) {
            self.pending.push(instance);
        }
    }

    /// Dooms all that depends on the doomed. Referrers are judged in rounds, since to judge a long relationship for
    /// each member that goes would be quadratic.
    fn spread(&mut self) {
        while !self.pending.is_empty() {
            let mut affected = HashSet::new();
            while let Some(instance) = self.pending.pop() {
                affected.extend(instance.referrers());
                self.release_targets(instance);
            }
            let goes = |referrer: &Instance| {
                !self.doomed.contains(referrer) && !referrer.is_a(IfcObjectDefinition) && self.is_pointless(*referrer)
            };
            let pointless: Vec<_> = affected.iter().copied().filter(goes).collect();
            for referrer in pointless {
                self.doom(referrer);
                for group in read::targets(referrer, GROUPS.head).filter(|&group| needs_members(group)) {
                    self.doom(group);
                }
            }
        }
    }

    /// Whether a referrer means nothing without the doomed instances.
    fn is_pointless(&self, referrer: Instance) -> bool {
        let is_doomed = |instance: Instance| self.doomed.contains(&instance);
        let mut single_targets = referrer.values().filter_map(|(_, value)| value.as_instance());
        let lacks_end = single_targets.any(|target| is_doomed(target) && is_essential(referrer, target));
        lacks_end || !referrer.can_do_without(is_doomed)
    }

    /// Dooms each instance that only the doomed `referrer` still kept in use.
    fn release_targets(&mut self, referrer: Instance<'m>) {
        let mut targets: Vec<_> = referrer.referenced_instances().collect();
        targets.sort_by_key(|it| it.number());
        targets.dedup();
        for target in targets {
            let is_exempt = read::is_any(target, &STOCK) || target.is_a(IfcRelationship);
            if is_exempt || self.doomed.contains(&target) || self.is_weak(referrer, target) {
                continue;
            }
            let count = match self.staying.get(&target) {
                Some(&count) => count,
                None => target.referrers().filter(|&other| other != target && !self.is_weak(other, target)).count(),
            };
            self.staying.insert(target, count - 1);
            if count == 1 {
                self.doom(target);
            }
        }
    }

    /// Whether the reference is no reason to keep `target`.
    fn is_weak(&mut self, referrer: Instance<'m>, target: Instance<'m>) -> bool {
        if self.attachments.belongs_to(referrer, target) {
            return true;
        }
        target.is_a(IfcPropertySetDefinition) && read::is_any(referrer, &[IfcRelAssociates, IfcRelDefinesByTemplate])
    }
}

/// The end of a relationship or the item of a style may be optional, and the referrer still means nothing without it.
fn is_essential(referrer: Instance, target: Instance) -> bool {
    if referrer.is_a(IfcRelationship) {
        target.is_a(IfcElement)
    } else {
        read::is_any(referrer, &[IfcStyledItem, IfcShapeAspect])
    }
}

/// Whether the schema requires a group to have members, as IFC2X3 does.
fn needs_members(group: Instance) -> bool {
    let members = group.entity_info().and_then(|entity| entity.find_attribute(IfcGroup::IsGroupedBy.name));
    members.is_some_and(|it| matches!(it.value_type().kind(), TypeKind::Entity(_)))
}
