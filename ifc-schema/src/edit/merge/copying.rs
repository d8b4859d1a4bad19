//! Choosing the instances of the other model that are copied.

use std::collections::HashSet;

use express_runtime::InstanceId;

use super::likeness::outline;
use super::{ListMembers, Merger};
use crate::edit::attachments::{self, Attachments};
use crate::vocabulary::{IfcObjectDefinition, IfcPresentationLayerAssignment, IfcRelationship};
use crate::{Instance, read};

impl<'m> Merger<'m> {
    /// All that must be copied. That leaves out what only a paired instance refers to.
    pub(super) fn instances_to_copy(&mut self) -> Vec<InstanceId> {
        let mut attachments = Attachments::default();
        let mut pending = self.independent_instances();
        let added = self.additions.iter().flat_map(|list| &list.members);
        pending.extend(added.filter_map(|member| self.other.instance(member.number())));
        pending.extend(self.new_attachments(&mut attachments));

        let mut copied = HashSet::new();
        while let Some(instance) = pending.pop() {
            if self.likeness.counterpart(instance).is_none() && copied.insert(instance) {
                pending.extend(instance.referenced_instances());
                pending.extend(attachments.of(instance).into_iter().filter(|&attachment| !is_layer(attachment)));
            }
        }
        self.join_layers(&mut copied);
        copied.into_iter().map(InstanceId::from).collect()
    }

    /// The objects, the relationships that stay, and whatever else nothing refers to, but no attachments.
    fn independent_instances(&self) -> Vec<Instance<'m>> {
        let attached: HashSet<_> = attachments::all(self.other).map(|(attachment, _)| attachment).collect();
        self.other
            .instances()
            .filter(|instance| !attached.contains(instance) && !self.dropped.contains(instance))
            .filter(|&it| read::is_any(it, &[IfcObjectDefinition, IfcRelationship]) || it.referrers().len() == 0)
            .collect()
    }

    /// The attachments that no copied instance would bring, and that the first model lacks.
    fn new_attachments(&self, attachments: &mut Attachments<'m>) -> Vec<Instance<'m>> {
        let mut found = Vec::new();
        for (attachment, owners) in attachments::all(self.other).filter(|&(it, _)| !is_layer(it)) {
            let Some(owner) = read::target(attachment, owners) else {
                if attachment.referrers().len() == 0 {
                    found.push(attachment);
                }
                continue;
            };
            // An owner without a counterpart brings its attachments if it is copied.
            let Some(counterpart) = self.likeness.counterpart(owner) else { continue };
            // The first model's style or properties for something stand.
            let has_alike = attachments.of(counterpart).into_iter().any(|own| outline(own) == outline(attachment));
            if !has_alike {
                found.push(attachment);
            }
        }
        found
    }

    /// Puts the copied items of each layer on the first model's layer like it, or else copies the layer with them.
    fn join_layers(&mut self, copied: &mut HashSet<Instance<'m>>) {
        let items = IfcPresentationLayerAssignment::AssignedItems;
        for layer in self.other.instances_of(items.entity) {
            let members: Vec<_> =
                read::targets(layer, items).filter(|item| copied.contains(item)).map(InstanceId::from).collect();
            if members.is_empty() {
                continue;
            }
            let mut own_layers = self.likeness.first.instances_of(items.entity);
            if let Some(own) = own_layers.find(|&own| outline(own) == outline(layer)) {
                self.additions.push(ListMembers { holder: own.into(), attribute: items.name, members });
            } else {
                copied.insert(layer);
                self.trimmed.push(ListMembers { holder: layer.into(), attribute: items.name, members });
            }
        }
    }
}

fn is_layer(instance: Instance) -> bool {
    instance.is_a(IfcPresentationLayerAssignment)
}
