//! What a merge is to do. It is worked out before any instance is copied.

use std::collections::{HashMap, HashSet};

use express_runtime::InstanceId;

use super::Merged;
use super::likeness::Likeness;
use crate::{Error, Instance, UntypedModel, read};

/// For instances of the other model, the instance that stands for each in the merged one.
pub(super) type Counterparts = HashMap<InstanceId, InstanceId>;

/// Instances of the other model that belong in a list.
pub(super) struct ListMembers {
    /// The instance that has the list.
    pub holder: InstanceId,
    pub attribute: &'static str,
    pub members: Vec<InstanceId>,
}

#[derive(Default)]
pub(super) struct Plan {
    pub counterparts: Counterparts,
    pub copies: Vec<InstanceId>,
    /// Lists of the first model, with the members that they gain.
    pub additions: Vec<ListMembers>,
    /// Lists of the other model, with the only members that their copies keep.
    pub trimmed: Vec<ListMembers>,
}

/// Relationships by their entity and their name.
pub(super) type LinksByName<'m> = HashMap<(&'m str, Option<&'m str>), Vec<Instance<'m>>>;

/// Works out a plan.
pub(super) struct Merger<'m, 'r> {
    pub likeness: Likeness<'m>,
    pub other: &'m UntypedModel,
    pub report: &'r mut Merged,
    pub plan: Plan,
    /// The relationships of the other model that say nothing new, or contradict the first.
    pub dropped: HashSet<Instance<'m>>,
    /// The relationships of those heads in the first model that have been asked for, and whether their names are
    /// ignored.
    pub links_of_heads: HashMap<(Instance<'m>, bool), LinksByName<'m>>,
}

impl<'m, 'r> Merger<'m, 'r> {
    pub fn new(first: &'m UntypedModel, other: &'m UntypedModel, report: &'r mut Merged) -> Self {
        Merger {
            likeness: Likeness::new(first, other),
            other,
            report,
            plan: Plan::default(),
            dropped: HashSet::new(),
            links_of_heads: HashMap::new(),
        }
    }

    /// Lets a list of the first model gain instances of the other.
    pub fn add_members(&mut self, holder: Instance, attribute: &'static str, members: &[Instance]) {
        self.plan.additions.push(ListMembers::new(holder, attribute, members));
    }

    /// Lets the copy of an instance of the other model keep only some members of a list.
    pub fn trim(&mut self, holder: Instance, attribute: &'static str, members: &[Instance]) {
        if members.len() < read::targets_named(holder, attribute).len() {
            self.plan.trimmed.push(ListMembers::new(holder, attribute, members));
        }
    }
}

impl ListMembers {
    fn new(holder: Instance, attribute: &'static str, members: &[Instance]) -> Self {
        ListMembers { holder: holder.into(), attribute, members: members.iter().map(|&it| it.into()).collect() }
    }
}

impl Plan {
    pub fn carry_out(self, model: &mut UntypedModel, other: &mut UntypedModel) -> Result<Counterparts, Error> {
        let Plan { mut counterparts, copies, additions, trimmed } = self;
        for list in trimmed {
            other.set_value(list.holder, list.attribute, list.members.into_iter().collect())?;
        }
        model.import_with_counterparts(other, copies, &mut counterparts)?;
        let mut present = HashMap::<_, HashSet<_>>::new();
        for list in additions {
            let holder = model.try_instance(list.holder)?;
            let members = || read::targets_named(holder, list.attribute).map(InstanceId::from).collect();
            let present = present.entry((list.holder, list.attribute)).or_insert_with(members);
            for member in list.members.iter().map(|member| counterparts[member]) {
                if present.insert(member) {
                    model.append_value(list.holder, list.attribute, member.into())?;
                }
            }
        }
        Ok(counterparts)
    }
}
