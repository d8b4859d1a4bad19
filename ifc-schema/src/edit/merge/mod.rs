//! Joining models into one project.
//!
//! The instances of the other model are first paired with those of the first that stand for them. Then all that has
//! no counterpart is copied, and the lists that change are set.

mod copying;
mod likeness;
mod objects;
mod relationships;
mod units;

use std::collections::{HashMap, HashSet};
use std::fmt;

use express_runtime::{Editable, InstanceId};
use likeness::Likeness;

use super::require_release;
use crate::{Error, Instance, UntypedModel, read, structure};

/// Something on which two models disagree. The merged model follows the first. `Display` says what it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    instance: InstanceId,
    message: String,
}

impl Conflict {
    /// The instance in the merged model.
    pub fn instance(&self) -> InstanceId {
        self.instance
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

/// Adds what `other` has to the project of `model`. Things with one GlobalId become one, and so do the projects.
///
/// # Errors
/// The release is not built in, the models are of different releases or state different units, or something to copy
/// is damaged.
pub fn merge(model: &mut impl Editable, other: &UntypedModel) -> Result<Vec<Conflict>, Error> {
    let model = model.untyped_mut();
    require_release(model)?;
    require_release(other)?;
    model.require_same_schema(other)?;
    units::require_same(model, other)?;
    let mut merger = Merger {
        likeness: Likeness { first: model, known: HashMap::new() },
        other,
        conflicts: Vec::new(),
        additions: Vec::new(),
        trimmed: Vec::new(),
        dropped: HashSet::new(),
    };
    merger.pair_values();
    merger.pair_objects();
    merger.pair_relationships();
    let copies = merger.instances_to_copy();
    let Merger { likeness, conflicts, additions, trimmed, .. } = merger;
    let mut counterparts = likeness.known;
    model.import_with_counterparts(other, copies, &mut counterparts)?;
    for list in additions {
        let holder = model.try_instance(list.holder)?;
        let mut present: HashSet<_> = read::targets_named(holder, list.attribute).map(InstanceId::from).collect();
        for member in list.members.iter().map(|member| counterparts[member]) {
            if present.insert(member) {
                model.append_value(list.holder, list.attribute, member.into())?;
            }
        }
    }
    for list in trimmed {
        let members = list.members.iter().map(|member| counterparts[member]).collect();
        model.set_value(counterparts[&list.holder], list.attribute, members)?;
    }
    Ok(conflicts)
}

/// Instances of the other model that belong in a list.
struct ListMembers {
    /// The instance that has the list.
    holder: InstanceId,
    attribute: &'static str,
    members: Vec<InstanceId>,
}

/// What a merge is to do. It is worked out before the first model changes.
struct Merger<'m> {
    likeness: Likeness<'m>,
    other: &'m UntypedModel,
    conflicts: Vec<Conflict>,
    /// Lists of the first model, with the members that they gain.
    additions: Vec<ListMembers>,
    /// Lists of the other model, with the only members that their copies keep.
    trimmed: Vec<ListMembers>,
    /// The relationships of the other model that say nothing new, or contradict the first.
    dropped: HashSet<Instance<'m>>,
}

impl Merger<'_> {
    fn conflict(&mut self, own: Instance, reason: impl fmt::Display) {
        let name =
            structure::name(own).map_or(String::new(), |name| format!(" '{}'", express_support::text::printable(name)));
        self.conflicts.push(Conflict { instance: own.into(), message: format!("{own:?}{name}: {reason}") });
    }
}
