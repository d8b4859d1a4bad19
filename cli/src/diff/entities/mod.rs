//! Compares two versions of an entity.

mod attributes;

use express_parser::ir::*;

use super::change::{Breaks, Change, Version};

pub(super) fn compare(name: &str, old: Version<EntityId>, new: Version<EntityId>, changes: &mut Vec<Change>) {
    let mut report = |breaks, detail: &str| changes.push(Change::changed("entity", name, breaks, detail));
    match (old.unit.is_abstract(old.id), new.unit.is_abstract(new.id)) {
        (false, true) => report(Breaks::BOTH, "it is now abstract"),
        (true, false) => report(Breaks::NOTHING, "it is not abstract any more"),
        _ => {}
    }
    let from = supertype_names(old);
    let to = supertype_names(new);
    if !from.eq_ignore_ascii_case(&to) {
        let breaks = if keeps_supertypes(old, new) { Breaks::NOTHING } else { Breaks::BOTH };
        report(breaks, &format!("its supertypes, from ({from}) to ({to})"));
    }
    if constraints(old, new.unit) != constraints(new, old.unit) {
        report(Breaks::FILES, "which of its subtypes an instance may combine");
    }
    // A change that the entity inherits is reported for the supertype alone.
    let inherited = inherited_changes(name, old, new);
    changes.extend(attributes::compare(name, old, new).into_iter().filter(|change| !inherited.contains(change)));
}

fn supertype_names(Version { unit, id }: Version<EntityId>) -> String {
    let names: Vec<_> = unit.program[id].supertypes.iter().map(|&id| unit.name(Item::Entity(id))).collect();
    names.join(", ")
}

/// The entity of the same name in the `other` schema.
fn counterpart(entity: Version<EntityId>, other: &Unit) -> Option<EntityId> {
    match other.find(entity.unit.name(Item::Entity(entity.id))) {
        Some(Item::Entity(id)) => Some(id),
        _ => None,
    }
}

/// Whether the entity still has every supertype that it had, directly or not.
fn keeps_supertypes(old: Version<EntityId>, new: Version<EntityId>) -> bool {
    old.unit.program[old.id].lineage.iter().all(|&supertype| {
        counterpart(old.with(supertype), new.unit).is_some_and(|supertype| new.unit.program.is_a(new.id, supertype))
    })
}

/// The changes to the attributes of the supertypes that both versions have, under the entity's own `name`.
fn inherited_changes(name: &str, old: Version<EntityId>, new: Version<EntityId>) -> Vec<Change> {
    let program = new.unit.program;
    let mut changes = Vec::new();
    for &after in program[new.id].supertypes.iter().flat_map(|&id| &program[id].lineage) {
        if let Some(before) = counterpart(new.with(after), old.unit)
            && old.unit.program.is_a(old.id, before)
        {
            changes.extend(attributes::compare(name, old.with(before), new.with(after)));
        }
    }
    changes
}

/// Writes an entity's subtype constraints as texts that can be compared.
///
/// They mention only the subtypes that the `other` schema has too, since a new subtype is a change of its own.
fn constraints(entity: Version<EntityId>, other: &Unit) -> Vec<String> {
    let shared_name = |subtype: EntityId| {
        let other_subtype = counterpart(entity.with(subtype), other)?;
        let other_entity = counterpart(entity, other)?;
        let is_shared = other.program[other_subtype].supertypes.contains(&other_entity);
        is_shared.then(|| entity.unit.name(Item::Entity(subtype)).to_ascii_lowercase())
    };
    let mut texts = Vec::new();
    for constraint in entity.unit.constraints().filter(|constraint| constraint.entity == entity.id) {
        // One name alone constrains nothing.
        if let Some(expression) = &constraint.subtypes
            && let Some(text) = canonical_text(expression, &shared_name)
            && text.contains('(')
        {
            texts.push(text);
        }
        texts.extend(constraint.total_over.iter().filter_map(|&subtype| shared_name(subtype)));
    }
    texts.sort();
    texts
}

/// Writes a supertype expression with its operands sorted, and without the entities that have no `name`.
fn canonical_text(expression: &SupertypeExpr<EntityId>, name: &dyn Fn(EntityId) -> Option<String>) -> Option<String> {
    let (operator, operands) = match expression {
        SupertypeExpr::Entity(id) => return name(*id),
        SupertypeExpr::OneOf(operands) => ("oneof", operands),
        SupertypeExpr::And(operands) => ("and", operands),
        SupertypeExpr::AndOr(operands) => ("andor", operands),
    };
    let mut operands: Vec<_> = operands.iter().filter_map(|operand| canonical_text(operand, name)).collect();
    operands.sort();
    if operands.len() < 2 { operands.pop() } else { Some(format!("{operator}({})", operands.join(","))) }
}
