//! Pairing the relationships of two models by what they say.

use std::collections::HashMap;

use express_runtime::InstanceId;

use super::{ListMembers, Merger};
use crate::relation::{AGGREGATES, CONTAINS, DEFINES, GIVES_MATERIAL, NESTS, Relation, TYPES};
use crate::vocabulary::{
    Attribute, IfcObjectDefinition, IfcRelConnectsPathElements, IfcRelConnectsWithRealizingElements,
    IfcRelOverridesProperties, IfcRelationship, IfcRoot, position,
};
use crate::{Instance, Value, read, structure};

/// Through each of these an object has at most one whole, place, type, material, or set of a given name.
const EXCLUSIVE: [Relation; 6] = [AGGREGATES, NESTS, CONTAINS, TYPES, DEFINES, GIVES_MATERIAL];

/// These lists describe a relationship, and are not the list of its members.
const OTHER_LISTS: [Attribute; 4] = [
    IfcRelConnectsPathElements::RelatedPriorities,
    IfcRelConnectsPathElements::RelatingPriorities,
    IfcRelConnectsWithRealizingElements::RealizingElements,
    IfcRelOverridesProperties::OverridingProperties,
];

impl<'m> Merger<'m> {
    pub(super) fn pair_relationships(&mut self) {
        let own = self.likeness.first.instances_of(IfcRelationship);
        let by_global_id: HashMap<_, _> = own.filter_map(|link| Some((global_id(link)?, link))).collect();
        for link in self.other.instances_of(IfcRelationship) {
            let namesake = global_id(link).and_then(|id| by_global_id.get(id)).copied();
            self.pair_relationship(link, namesake);
        }
    }

    /// Decides what becomes of a relationship of the other model. `namesake` has its GlobalId in the first.
    fn pair_relationship(&mut self, link: Instance<'m>, namesake: Option<Instance<'m>>) {
        let list = member_list(link);
        if let Some(namesake) = namesake {
            // An end such as a set of layers is known only by its values.
            for (own, other) in ends(namesake, list).into_iter().zip(ends(link, list)) {
                if !other.is_a(IfcRoot) {
                    self.likeness.unify(own, other);
                }
            }
        }
        let twin = self.twin(link, list, namesake);
        let members = list.map_or_else(Vec::new, |list| self.new_members(link, list));
        if let Some(twin) = twin {
            self.likeness.pair(twin, link);
            if let Some(attribute) = list {
                self.additions.push(ListMembers { holder: twin.into(), attribute, members });
            }
        } else if let Some(namesake) = namesake {
            self.likeness.pair(namesake, link);
            self.conflict(namesake, format_args!("the other model has it with other ends, as {link:?}"));
        } else if let Some(attribute) = list {
            if members.is_empty() {
                self.dropped.insert(link);
            } else if members.len() < read::targets_named(link, attribute).len() {
                self.trimmed.push(ListMembers { holder: link.into(), attribute, members });
            }
        }
    }

    /// The relationship of the first model that has the entity and the ends of `link`, whatever its members are.
    fn twin(&self, link: Instance<'m>, list: Option<&str>, namesake: Option<Instance<'m>>) -> Option<Instance<'m>> {
        let counterparts = ends(link, list).into_iter().map(|end| self.likeness.counterpart(end));
        let wanted: Vec<_> = counterparts.collect::<Option<_>>()?;
        let is_twin = |own: &Instance<'m>| own.entity_name() == link.entity_name() && ends(*own, list) == wanted;
        namesake.filter(is_twin).or_else(|| wanted.first()?.referrers().find(is_twin))
    }

    /// The members of a relationship, but for those to which the first model gives such a head already.
    fn new_members(&mut self, link: Instance<'m>, list: &str) -> Vec<InstanceId> {
        let exclusive = EXCLUSIVE.into_iter().find(|relation| link.is_a(relation.entity()));
        let mut members = Vec::new();
        for member in read::targets_named(link, list) {
            let is_settled = exclusive.is_some_and(|relation| self.settle(relation, link, member));
            if !is_settled {
                members.push(member.into());
            }
        }
        members
    }

    /// Whether the first model gives `member` a head in this relation. If that is not the head of `link`, the
    /// conflict is noted.
    fn settle(&mut self, relation: Relation, link: Instance<'m>, member: Instance<'m>) -> bool {
        let Some(own) = self.likeness.counterpart(member) else { return false };
        let Some(head) = read::target(link, relation.head) else { return false };
        let counterpart = self.likeness.counterpart(head);
        let is_rival = |rival: &Instance| relation != DEFINES || structure::name(*rival) == structure::name(head);
        let rivals: Vec<_> = relation.up(own).filter(is_rival).collect();
        let Some(&rival) = rivals.first() else { return false };
        if counterpart.is_some_and(|counterpart| rivals.contains(&counterpart)) {
            return true;
        }
        // Objects are the same only by their GlobalIds, but sets and materials also by their values.
        if head.is_a(IfcObjectDefinition) || !self.likeness.unify(rival, head) {
            let entity = relation.entity();
            self.conflict(own, format_args!("the other model's {entity} gives it {head:?}, and not {rival:?}"));
        }
        true
    }
}

fn global_id(link: Instance<'_>) -> Option<&str> {
    read::value_at(link, position::GLOBAL_ID).as_str()
}

/// The attribute that lists the members of a relationship. One between two single objects has none.
fn member_list(link: Instance) -> Option<&'static str> {
    let entity = link.entity_info()?;
    let is_member_list = |name: &&str| {
        let is_aggregate = entity.find_attribute(name).is_some_and(|it| read::is_aggregate(it.value_type()));
        is_aggregate && OTHER_LISTS.iter().all(|other| other.name != *name)
    };
    let lists = link.values().filter(|(_, value)| matches!(value, Value::List(_)));
    lists.filter_map(|(name, _)| name).find(is_member_list)
}

/// The instances that a relationship refers to, but for its owner history and the members in `list`.
fn ends<'m>(link: Instance<'m>, list: Option<&str>) -> Vec<Instance<'m>> {
    let values = link.values().skip(read::ROOT_VALUES).filter(|(name, _)| *name != list);
    values.flat_map(|(_, value)| read::instances_in(value)).collect()
}
