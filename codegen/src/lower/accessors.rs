//! Which accessors a view declares. It gets those of its first supertype through `Deref`.

use express_parser::ir::*;
use rustc_hash::FxHashSet;

use super::Plan;
use crate::names::snake;

/// The methods of the traits that views have. Such a method wins over an accessor that comes through `Deref`, so
/// subtypes repeat an accessor of that name.
#[rustfmt::skip]
const TRAIT_METHODS: &[&str] = &[
    "clamp", "cmp", "eq", "ge", "gt", "hash", "into_field", "le", "lt", "max", "min", "ne", "partial_cmp", "serialize",
    "used_in",
];

/// A view gets these methods from `Instance`, and the accessor of a later supertype must not hide one. Generated names
/// are API, so the list does not grow.
#[rustfmt::skip]
const INSTANCE_METHODS: &[&str] = &[
    "attribute", "can_do_without", "cast", "entity_info", "entity_name", "is_a", "is_left_out", "is_opaque", "line",
    "model", "number", "read_as", "referenced_instances", "referrers", "referrers_through", "referring", "values",
];

pub(crate) struct Accessor {
    pub attribute: AttributeId,
    pub name: String,
    pub reading: Reading,
}

pub(crate) enum Reading {
    /// It gives an aggregate as a `Vec`, and a select as its enum.
    Owned,
    /// It leaves those in the model. The accessor `twin` is the one that gives them owned.
    Lent { twin: String },
}

impl Plan<'_> {
    pub fn accessors(&self, entity: EntityId) -> Vec<Accessor> {
        let members = self.names.members(entity);
        let through_deref = self.names_through_deref(entity);
        let mut taken: FxHashSet<_> = members.iter().map(|member| member.name.clone()).collect();
        taken.extend(through_deref.iter().map(|&(name, _)| name.to_owned()));
        let mut accessors = Vec::new();
        for member in members {
            let (attribute, name) = (member.attribute, member.name.as_str());
            let is_own = self[attribute].entity == entity;
            let name = if is_own || TRAIT_METHODS.contains(&name) {
                name.to_owned()
            } else if through_deref.contains(&(name, self[attribute].root)) {
                continue;
            } else if INSTANCE_METHODS.contains(&name) || through_deref.iter().any(|&(other, _)| other == name) {
                let owner = snake(self.unit.name(Item::Entity(self[attribute].entity)));
                free_name(format!("{owner}_{name}"), &mut taken)
            } else {
                name.to_owned()
            };
            accessors.push(Accessor { attribute, name: name.clone(), reading: Reading::Owned });
            if !self[attribute].is_inverse() && self.can_be_lent(self.stored_type(attribute)) {
                let lent_name = free_name(format!("{}_ref", name.trim_end_matches('_')), &mut taken);
                accessors.push(Accessor { attribute, name: lent_name, reading: Reading::Lent { twin: name } });
            }
        }
        accessors
    }

    /// The names that the first supertype, and its first supertype in turn, give to each root attribute.
    fn names_through_deref(&self, entity: EntityId) -> Vec<(&str, AttributeId)> {
        let first_of = |&id: &EntityId| self[id].supertypes.first().copied();
        let members = std::iter::successors(first_of(&entity), first_of).flat_map(|id| self.names.members(id));
        members.map(|member| (member.name.as_str(), self[member.attribute].root)).collect()
    }
}

/// Takes `wanted`, or else the first of `wanted_2`, `wanted_3`... that is free.
fn free_name(wanted: String, taken: &mut FxHashSet<String>) -> String {
    let mut name = wanted.clone();
    let mut count = 1;
    while !taken.insert(name.clone()) {
        count += 1;
        name = format!("{wanted}_{count}");
    }
    name
}
