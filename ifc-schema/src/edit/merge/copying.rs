//! Choosing the instances of the other model that are copied.

use std::collections::{BTreeMap, HashSet};

use express_runtime::InstanceId;
use express_support::text::counted;

use super::fingerprint::Node;
use super::plan::{Merger, Plan};
use crate::edit::attachments;
use crate::vocabulary::{IfcObjectDefinition, IfcRelationship, IfcRepresentationContext};
use crate::{Instance, read};

impl<'m> Merger<'m, '_> {
    /// Completes the plan. It copies all that has no counterpart, except what only a paired instance has used.
    pub fn finish(mut self) -> Plan {
        let is_top = |instance: &Instance| {
            read::is_any(*instance, &[IfcObjectDefinition, IfcRelationship, IfcRepresentationContext])
        };
        let mut tops: Vec<_> = self.other.instances().filter(is_top).collect();
        let mut reached = HashSet::new();
        self.reach(tops.clone(), &mut reached, |_, _| true);
        tops.retain(|top| !self.dropped.contains(top));
        tops.extend(self.loose_instances(reached));
        let added = self.plan.additions.iter().flat_map(|list| &list.members);
        tops.extend(added.filter_map(|member| self.other.instance(member.number())));
        // The first model lacks what is attached to an instance that is paired whatever its values are.
        let attached = attachments::all(self.other).filter(|&(attachment, owners)| {
            !has_several_owners(Node { instance: attachment, without: Some(owners.name) })
                && read::target(attachment, owners).is_some_and(|owner| self.likeness.counterpart(owner).is_some())
        });
        tops.extend(attached.map(|(attachment, _)| attachment));

        let mut copied = HashSet::new();
        self.reach_copies(tops, &mut copied);
        self.join_shared_attachments(&mut copied);
        self.note_left_out(&copied);
        let mut plan = self.plan;
        plan.copies = copied.into_iter().map(InstanceId::from).collect();
        plan.counterparts = self.likeness.known.into_iter().map(|(other, own)| (other.into(), own.into())).collect();
        plan
    }

    /// Adds to `reached` the `pending` instances that are `wanted`, and all that those refer to or have attached.
    fn reach(
        &self,
        pending: Vec<Instance<'m>>,
        reached: &mut HashSet<Instance<'m>>,
        wanted: impl Fn(&Self, Node<'m>) -> bool,
    ) {
        let mut pending: Vec<_> = pending.into_iter().map(Node::from).collect();
        while let Some(node) = pending.pop() {
            if wanted(self, node) && reached.insert(node.instance) {
                let values = node.instance.values().filter(|(name, _)| node.without.is_none() || *name != node.without);
                pending.extend(values.flat_map(|(_, value)| read::instances_in(value)).map(Node::from));
                pending.extend(self.likeness.fingerprints.attached_to(node.instance));
            }
        }
    }

    fn reach_copies(&self, pending: Vec<Instance<'m>>, copied: &mut HashSet<Instance<'m>>) {
        self.reach(pending, copied, |merger, node| {
            merger.likeness.counterpart(node.instance).is_none() && !has_several_owners(node)
        });
    }

    /// The instances that no object or relationship leads to, and that the first model lacks.
    fn loose_instances(&mut self, mut reached: HashSet<Instance<'m>>) -> Vec<Instance<'m>> {
        let owned: HashSet<_> = attachments::all(self.other)
            .filter(|&(attachment, owners)| read::target(attachment, owners).is_some())
            .map(|(attachment, _)| attachment)
            .collect();
        let mut loose: Vec<_> = self.other.instances().filter(|it| !reached.contains(it)).collect();
        // An instance that another refers to comes with that one, unless they refer to each other in a circle.
        loose.sort_by_cached_key(|it| (owned.contains(it), it.referrers().any(|referrer| !owned.contains(&referrer))));
        loose.retain(|&instance| {
            let is_top = !reached.contains(&instance);
            self.reach(vec![instance], &mut reached, |_, _| true);
            is_top && !self.likeness.pair_by_value(instance)
        });
        loose
    }

    /// Puts the copied items of each layer, or the like, on the first model's that is the same, or copies it with them.
    fn join_shared_attachments(&mut self, copied: &mut HashSet<Instance<'m>>) {
        for (instance, owners) in attachments::all(self.other) {
            let node = Node { instance, without: Some(owners.name) };
            let members: Vec<_> = read::targets(instance, owners).filter(|owner| copied.contains(owner)).collect();
            if !has_several_owners(node) || members.is_empty() || copied.contains(&instance) {
                continue;
            }
            match self.likeness.counterpart(instance).or_else(|| self.likeness.find_same(node)) {
                Some(own) => {
                    self.likeness.pair_deeply(Node { instance: own, ..node }, node);
                    self.add_members(own, owners.name, &members);
                }
                None => {
                    copied.insert(instance);
                    let values = instance.values().filter(|(name, _)| *name != node.without);
                    self.reach_copies(values.flat_map(|(_, value)| read::instances_in(value)).collect(), copied);
                    self.trim(instance, owners.name, &members);
                }
            }
        }
    }

    fn note_left_out(&mut self, copied: &HashSet<Instance<'m>>) {
        let mut counts = BTreeMap::<_, usize>::new();
        for instance in self.other.instances() {
            if !copied.contains(&instance) && self.likeness.counterpart(instance).is_none() {
                *counts.entry(instance.entity_name()).or_default() += 1;
            }
        }
        if !counts.is_empty() {
            let total = counted(counts.values().sum::<usize>(), "instance");
            let entities: Vec<_> = counts.into_iter().map(|(entity, count)| format!("{count} {entity}")).collect();
            let reason = "only for what the first model says already, or what has given way to it";
            self.report.note(format!("not copied: {total} that served {reason} ({})", entities.join(", ")));
        }
    }
}

/// Whether a node is an attachment that lists its owners, as a layer does.
fn has_several_owners(Node { instance, without }: Node) -> bool {
    let owners = without.and_then(|name| instance.entity_info()?.find_attribute(name));
    owners.is_some_and(|owners| read::is_aggregate(owners.value_type()))
}
