//! Pairing the relationships of two models by what they say.

use super::differences;
use super::fingerprint::{Fingerprint, Hashes};
use super::likeness::Pair;
use super::objects::{by_global_id, namesake};
use super::plan::{LinksByName, Merger};
use crate::edit::{described, has_one_assignment};
use crate::relation::{AGGREGATES, CONTAINS, DEFINES, FILLS, GIVES_MATERIAL, GROUPS, NESTS, Relation, TYPES, VOIDS};
use crate::vocabulary::{
    Attribute, IfcObjectDefinition, IfcRelConnectsPathElements, IfcRelConnectsWithRealizingElements,
    IfcRelOverridesProperties, IfcRelationship, IfcRoot, position,
};
use crate::{Instance, Value, read, structure};

/// Through each of these an object has at most one whole, place, type, material, host, or set of a given name.
const EXCLUSIVE: [Relation; 8] = [AGGREGATES, NESTS, CONTAINS, TYPES, DEFINES, GIVES_MATERIAL, VOIDS, FILLS];

/// These lists describe a relationship, and are not the list of its members.
const OTHER_LISTS: [Attribute; 4] = [
    IfcRelConnectsPathElements::RelatedPriorities,
    IfcRelConnectsPathElements::RelatingPriorities,
    IfcRelConnectsWithRealizingElements::RealizingElements,
    IfcRelOverridesProperties::OverridingProperties,
];

/// A relationship of the other model.
#[derive(Clone, Copy)]
struct Link<'m> {
    instance: Instance<'m>,
    /// The attribute that lists its members. One between two single objects has none.
    list: Option<&'static str>,
    /// What it says of its members.
    statement: Fingerprint,
}

impl<'m> Merger<'m, '_> {
    pub fn pair_relationships(&mut self) {
        let own = by_global_id(self.likeness.first.instances_of(IfcRelationship));
        for instance in self.other.instances_of(IfcRelationship) {
            let list = member_list(instance);
            let link = Link { instance, list, statement: self.statement(instance, list) };
            let namesake = namesake(&own, instance).filter(|&own| self.says_same(own, link));
            let twin = namesake.or_else(|| self.twin(link));
            self.pair_relationship(link, twin);
        }
    }

    /// Decides what becomes of a relationship. Its `twin` in the first model says the same, if of other members.
    fn pair_relationship(&mut self, link: Link<'m>, twin: Option<Instance<'m>>) {
        let other = link.instance;
        let members = link.list.map_or_else(Vec::new, |list| self.new_members(link, list));
        match (twin, link.list) {
            (Some(own), _) => {
                let pair = Pair { own, other };
                self.likeness.pair(pair);
                self.likeness.pair_equal_values(pair);
                if !has_same_label(pair) {
                    let clauses = differences::all(&mut self.likeness, pair, link.list.as_slice());
                    self.report.conflict(own, format_args!("{}; the first model's stays", clauses.join("; ")));
                }
                if let Some(list) = link.list {
                    self.add_members(own, list, &members);
                }
            }
            (None, Some(list)) if !members.is_empty() || read::targets_named(other, list).len() == 0 => {
                self.trim(other, list, &members);
            }
            (None, Some(_)) => _ = self.dropped.insert(other),
            (None, None) => {
                let member = exclusive(other).and_then(|relation| read::target(other, relation.members));
                if member.is_some_and(|member| self.is_settled(other, member)) {
                    self.dropped.insert(other);
                }
            }
        }
    }

    /// The fingerprint of a relationship without its members, its name and its description.
    fn statement(&mut self, link: Instance<'m>, list: Option<&str>) -> Fingerprint {
        let mut hashes = Hashes::new();
        hashes.add(link.entity_name());
        let count =
            link.entity_info().map_or(0, |entity| entity.attributes().filter(|it| it.position().is_some()).count());
        let skipped = link.entity_info().zip(list).and_then(|(entity, list)| entity.find_attribute(list)?.position());
        for position in (read::ROOT_VALUES..count).filter(|&position| Some(position) != skipped) {
            hashes.add(self.likeness.fingerprint_at(link, position));
        }
        hashes.finish()
    }

    fn says_same(&mut self, own: Instance<'m>, link: Link<'m>) -> bool {
        own.entity_name() == link.instance.entity_name() && self.statement(own, link.list) == link.statement
    }

    /// A relationship of the first model with another GlobalId that says the same, of the same head.
    fn twin(&mut self, link: Link<'m>) -> Option<Instance<'m>> {
        let other = link.instance;
        let values = other.values().skip(read::ROOT_VALUES).filter(|(name, _)| *name != link.list);
        let head = values.flat_map(|(_, value)| read::instances_in(value)).next()?;
        let must_be_one = other.is_a(GROUPS.entity()) && has_one_assignment(head);
        let own_head = self.likeness.counterpart(head)?;
        let key = |link: Instance<'m>| (link.entity_name(), structure::name(link).filter(|_| !must_be_one));
        let by_name = self.links_of_heads.entry((own_head, must_be_one)).or_insert_with(|| {
            let mut by_name = LinksByName::new();
            for own in own_head.referrers().filter(|it| it.is_a(IfcRelationship)) {
                by_name.entry(key(own)).or_default().push(own);
            }
            by_name
        });
        let mut candidates = by_name.get(&key(other))?.clone().into_iter();
        candidates.find(|&own| (must_be_one || has_same_label(Pair { own, other })) && self.says_same(own, link))
    }

    /// The members of a relationship, but for those of which the first model says the same, or the contrary.
    fn new_members(&mut self, link: Link<'m>, list: &'static str) -> Vec<Instance<'m>> {
        let mut members = Vec::new();
        for member in read::targets_named(link.instance, list) {
            let own = self.likeness.counterpart(member);
            let mut links = own.into_iter().flat_map(|own| own.referrers_through(link.instance.entity_name(), list));
            if !links.any(|own| self.says_same(own, link)) && !self.is_settled(link.instance, member) {
                members.push(member);
            }
        }
        members
    }

    /// Lets a set that serves one object alone gain the properties that only its namesake has, and returns those.
    fn complete_set(&mut self, Pair { own, other }: Pair<'m>) -> Vec<Instance<'m>> {
        let serves_one = own.referrers().len() == 1 && DEFINES.down(own).len() == 1;
        let list = differences::MEMBERS.into_iter().find(|list| own.is_a(list.entity) && other.is_a(list.entity));
        let Some(list) = list.filter(|_| serves_one) else { return Vec::new() };
        let name = |member| read::value_at(member, position::MEMBER_NAME);
        let is_new = |&member: &Instance<'m>| read::targets(own, list).all(|known| name(known) != name(member));
        let gained: Vec<_> = read::targets(other, list).filter(is_new).collect();
        self.add_members(own, list.name, &gained);
        gained
    }

    /// Whether the first model gives `member` a head of the kind that `link` gives it. Any conflict is noted.
    fn is_settled(&mut self, link: Instance<'m>, member: Instance<'m>) -> bool {
        let (Some(relation), Some(own)) = (exclusive(link), self.likeness.counterpart(member)) else { return false };
        let Some(head) = read::value(link, relation.head).as_instance() else { return false };
        let name = structure::name(head);
        let is_rival = |rival: &Instance| relation != DEFINES || (name.is_some() && structure::name(*rival) == name);
        let Some(rival) = relation.up(own).find(is_rival) else { return false };
        let pair = Pair { own: rival, other: head };
        let is_same_head = if head.is_a(IfcObjectDefinition) {
            self.likeness.counterpart(head) == Some(rival)
        } else {
            self.likeness.are_same(pair) && !link.is_a(IfcRelOverridesProperties)
        };
        if is_same_head {
            return true;
        }
        let mut clauses = Vec::new();
        if relation == DEFINES {
            let gained = if link.is_a(IfcRelOverridesProperties) { Vec::new() } else { self.complete_set(pair) };
            clauses = differences::of_sets(&mut self.likeness, pair, &gained);
            // The other model's set says only some of what the first one's does.
            if clauses.is_empty() && !link.is_a(IfcRelOverridesProperties) {
                return true;
            }
        } else if rival.entity_name() == head.entity_name() && !head.is_a(IfcObjectDefinition) {
            clauses = differences::all(&mut self.likeness, pair, &[]);
        }
        let heads =
            format!("{} gives it {}, and in the other model {}", link.entity_name(), described(rival), described(head));
        clauses.insert(0, heads);
        self.report.conflict(own, format_args!("{}; the first model's stays", clauses.join("; ")));
        true
    }
}

fn exclusive(link: Instance) -> Option<Relation> {
    EXCLUSIVE.into_iter().find(|relation| link.is_a(relation.entity()))
}

fn has_same_label(Pair { own, other }: Pair) -> bool {
    [IfcRoot::Name, IfcRoot::Description].into_iter().all(|label| read::value(own, label) == read::value(other, label))
}

fn member_list(link: Instance) -> Option<&'static str> {
    let entity = link.entity_info()?;
    let is_member_list = |name: &&str| {
        let is_aggregate = entity.find_attribute(name).is_some_and(|it| read::is_aggregate(it.value_type()));
        is_aggregate && OTHER_LISTS.iter().all(|other| other.name != *name)
    };
    let lists = link.values().filter(|(_, value)| matches!(value, Value::List(_)));
    lists.filter_map(|(name, _)| name).find(is_member_list)
}
