//! Taking objects out of a model.

use std::collections::{HashMap, HashSet};

use express_runtime::reflect::TypeKind;
use express_runtime::{Editable, ErrorKind, InstanceId};

use super::attachments::Attachments;
use super::{chosen, with_all_below};
use crate::read::{self, GROUPS};
use crate::{Error, Instance, UntypedModel};

/// These are the model's stock, and stay when their last user goes.
const STOCK: [&str; 5] =
    ["IfcObjectDefinition", "IfcRepresentationContext", "IfcMaterial", "IfcClassification", "IfcNamedUnit"];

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
    tell: impl FnMut(Instance),
) -> Result<Vec<InstanceId>, Error> {
    let objects = chosen(model, objects)?;
    if let Some(project) = objects.iter().find(|it| it.is_a("IfcProject")) {
        return Err(Error::new(ErrorKind::Mismatch, format!("cannot remove {project:?}: a model needs its project")));
    }
    let mut removal = Removal::default();
    with_all_below(&objects).into_iter().for_each(|object| removal.doom(object));
    removal.spread();
    let mut doomed = Vec::from_iter(removal.doomed.iter().copied());
    doomed.sort_by_key(|it| it.number());
    doomed.iter().copied().for_each(tell);
    let removed: Vec<_> = doomed.into_iter().map(InstanceId::from).collect();
    model.remove_all(removed.iter().copied())?;
    Ok(removed)
}

#[derive(Default)]
struct Removal<'m> {
    doomed: HashSet<Instance<'m>>,
    /// Those of the doomed whose users and targets have not been looked at.
    pending: Vec<Instance<'m>>,
    /// For each instance that the doomed refer to, how many users it is known to keep, attachments aside.
    staying: HashMap<Instance<'m>, usize>,
    attachments: Attachments<'m>,
}

impl<'m> Removal<'m> {
    fn doom(&mut self, instance: Instance<'m>) {
        self.pending.extend(self.doomed.insert(instance).then_some(instance));
    }

    /// Users are judged in rounds, since to judge a long relationship for each member that goes would be quadratic.
    fn spread(&mut self) {
        while !self.pending.is_empty() {
            let mut affected = HashSet::new();
            while let Some(instance) = self.pending.pop() {
                affected.extend(instance.referrers());
                self.release_targets(instance);
            }
            let goes = |user: &Instance| {
                !self.doomed.contains(user) && !user.is_a("IfcObjectDefinition") && self.is_pointless(*user)
            };
            let pointless: Vec<_> = affected.iter().copied().filter(goes).collect();
            for user in pointless {
                self.doom(user);
                read::targets(user, GROUPS.1).filter(|&group| needs_members(group)).for_each(|group| self.doom(group));
            }
        }
    }

    fn is_pointless(&self, user: Instance) -> bool {
        let is_doomed = |it: Instance| self.doomed.contains(&it);
        // The end of a relationship or the item of a style may be optional, and it still means nothing without it.
        let is_end = |it: Instance| {
            user.is_a("IfcStyledItem")
                || user.is_a("IfcShapeAspect")
                || user.is_a("IfcRelationship") && it.is_a("IfcElement")
        };
        let lacks_end =
            user.values().any(|(_, value)| value.as_instance().is_some_and(|it| is_doomed(it) && is_end(it)));
        lacks_end || !user.can_do_without(is_doomed)
    }

    fn release_targets(&mut self, user: Instance<'m>) {
        let mut targets: Vec<_> = user.referenced_instances().collect();
        targets.sort_by_key(|it| it.number());
        targets.dedup();
        for target in targets {
            if self.doomed.contains(&target)
                || STOCK.iter().any(|it| target.is_a(it))
                || target.is_a("IfcRelationship")
                || self.is_weak(user, target)
            {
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

    /// Whether the use is no reason to keep `target`.
    fn is_weak(&mut self, user: Instance<'m>, target: Instance<'m>) -> bool {
        let tells_of_set = || {
            target.is_a("IfcPropertySetDefinition")
                && (user.is_a("IfcRelAssociates") || user.is_a("IfcRelDefinesByTemplate"))
        };
        self.attachments.belongs_to(user, target) || tells_of_set()
    }
}

/// In IFC2X3, a group must have members.
fn needs_members(group: Instance) -> bool {
    let members = group.entity_info().and_then(|entity| entity.find_attribute("IsGroupedBy"));
    members.is_some_and(|it| matches!(it.value_type().kind(), TypeKind::Entity(_)))
}
