//! Taking objects out of a model.

use std::collections::{HashMap, HashSet};

use express_runtime::{Editable, ErrorKind, InstanceId};

use super::attachments::Attachments;
use super::check::{Input, all_or_nothing, new_errors, require_none};
use super::{chosen, described, has_one_assignment, placements, with_all_below};
use crate::relation::GROUPS;
use crate::vocabulary::{
    IfcClassification, IfcElement, IfcGrid, IfcGridAxis, IfcMaterial, IfcNamedUnit, IfcObjectDefinition,
    IfcObjectPlacement, IfcProduct, IfcProject, IfcPropertySetDefinition, IfcRelAssociates, IfcRelDefinesByTemplate,
    IfcRelSpaceBoundary, IfcRelationship, IfcRepresentationContext, IfcShapeAspect, IfcStyledItem,
    IfcVirtualGridIntersection,
};
use crate::{Error, Finding, Instance, UntypedModel, read};

/// Instances of these entities are the model's stock, and stay when their last referrer goes.
const STOCK: [&str; 5] = [IfcObjectDefinition, IfcRepresentationContext, IfcMaterial, IfcClassification, IfcNamedUnit];

/// Removes objects with their openings, their parts, what they contain, and the geometry and property sets that only
/// they use. Returns the ids of all that was removed, by number.
///
/// A relationship loses them, and goes if it would be empty or would lack an end. Types and materials stay, and so do
/// the doors and windows of a wall. In IFC2X3, where a placement needs its product, what stood in one that goes gets
/// a placement that says the same without it.
///
/// # Errors
/// The release is not built in, an instance does not exist or is no object, it is the project, an object that stays
/// cannot do without one that would go or is placed on a grid that would, or the model would get a new error.
pub fn remove(
    model: &mut impl Editable,
    objects: impl IntoIterator<Item = impl Into<InstanceId>>,
) -> Result<Vec<InstanceId>, Error> {
    all_or_nothing(model.untyped_mut(), |model, before| {
        let (removed, new_errors) = take_out(model, before, objects)?;
        require_none(&new_errors, "remove_anyway").map(|()| removed)
    })
}

/// Like [`remove`], but a model that gets new errors is changed too. Returns what was removed, and those errors.
///
/// # Errors
/// The others of `remove`.
pub fn remove_anyway(
    model: &mut impl Editable,
    objects: impl IntoIterator<Item = impl Into<InstanceId>>,
) -> Result<(Vec<InstanceId>, Vec<Finding>), Error> {
    all_or_nothing(model.untyped_mut(), |model, before| take_out(model, before, objects))
}

fn take_out(
    model: &mut UntypedModel,
    before: &UntypedModel,
    objects: impl IntoIterator<Item = impl Into<InstanceId>>,
) -> Result<(Vec<InstanceId>, Vec<Finding>), Error> {
    let objects = chosen(model, objects)?;
    if let Some(project) = objects.iter().find(|it| it.is_a(IfcProject)) {
        return Err(Error::new(ErrorKind::Mismatch, format!("cannot remove {project:?}: a model needs its project")));
    }
    let mut removal = Removal::default();
    for object in with_all_below(&objects) {
        removal.doom(object);
    }
    removal.spread();
    require_unused_grids(&removal.doomed)?;
    let mut doomed: Vec<_> = removal.doomed.into_iter().map(InstanceId::from).collect();
    doomed.sort_unstable();
    model.remove_all(doomed)?;
    placements::dissolve_unowned(model, placements::that_need_their_product(before))?;
    let gone = before.instances().filter(|it| model.instance(it.number()).is_none());
    let mut removed: Vec<_> = gone.map(InstanceId::from).collect();
    removed.sort_unstable();
    Ok((removed, new_errors(model, &[Input::with_same_numbers(before)])))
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
                for group in read::targets(referrer, GROUPS.head).filter(|&group| has_one_assignment(group)) {
                    self.doom(group);
                }
            }
        }
    }

    /// Whether a referrer means nothing without the doomed instances.
    fn is_pointless(&self, referrer: Instance) -> bool {
        let is_doomed = |instance: Instance| self.doomed.contains(&instance);
        let mut single_targets = referrer.values().filter_map(|(_, value)| value.as_instance());
        let lacks_end = single_targets.any(|target| is_doomed(target) && needs_optional_end(referrer, target));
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

/// These referrers mean nothing without what they refer to, although the schema lets that be unset.
fn needs_optional_end(referrer: Instance, target: Instance) -> bool {
    read::is_any(referrer, &[IfcStyledItem, IfcShapeAspect])
        || (referrer.is_a(IfcRelSpaceBoundary) && target.is_a(IfcElement))
}

/// Refuses to remove a grid while a product that stays is placed on its axes.
fn require_unused_grids(doomed: &HashSet<Instance>) -> Result<(), Error> {
    let mut grids: Vec<_> = doomed.iter().copied().filter(|it| it.is_a(IfcGrid)).collect();
    grids.sort_unstable();
    for grid in grids {
        let mut pending: Vec<_> = grid.referenced_instances().filter(|it| it.is_a(IfcGridAxis)).collect();
        let mut seen = HashSet::new();
        while let Some(instance) = pending.pop() {
            for referrer in instance.referrers().filter(|&it| !doomed.contains(&it) && seen.insert(it)) {
                if referrer.is_a(IfcProduct) {
                    let message = format!("cannot remove {}: {} is placed on it", described(grid), described(referrer));
                    return Err(Error::new(ErrorKind::Mismatch, message));
                } else if read::is_any(referrer, &[IfcVirtualGridIntersection, IfcObjectPlacement]) {
                    pending.push(referrer);
                }
            }
        }
    }
    Ok(())
}
