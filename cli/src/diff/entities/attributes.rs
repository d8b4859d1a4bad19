//! Compares the attributes of two versions of an entity, those that it inherits too.

use express_parser::ir::*;

use crate::diff::change::{Breaks, Change, Pair, Version, is_reordered, pair};
use crate::diff::code::Meaning;
use crate::diff::types::{Sizes, type_change};

/// `owner` is the name under which the changes are reported.
pub(super) fn compare(owner: &str, old: Version<EntityId>, new: Version<EntityId>) -> Vec<Change> {
    let mut changes = Vec::new();
    if is_reordered(&slot_names(old), &slot_names(new)) {
        changes.push(Change::changed("entity", owner, Breaks::BOTH, "its attributes are in another order"));
    }
    // Adding or removing an attribute breaks files if it has a position in them, unless it is only renamed.
    let alters_files = |entity: Version<EntityId>, attribute: AttributeId| {
        let position = entity.unit.program.slots(entity.id).iter().position(|&slot| slot == attribute);
        position.is_some_and(|position| !is_renamed(old, new, position))
    };
    for Pair { name, old: before, new: after } in pair(members(old), members(new)) {
        let name = format!("{owner}.{name}");
        match (before, after) {
            (None, Some(id)) => {
                let attribute = &new.unit.program[id];
                let files = if attribute.is_inverse() {
                    inverse_sizes(new.with(id)) != Sizes::ANY
                } else {
                    alters_files(new, id)
                };
                let breaks = Breaks { code: attribute.is_explicit(), files };
                changes.push(Change::added("attribute", &name, breaks, &new.unit.program.declaration_of(id)));
            }
            (Some(id), None) => {
                changes.push(Change::removed("attribute", &name, Breaks { code: true, files: alters_files(old, id) }));
            }
            (Some(before), Some(after)) => {
                if let Some(detail) = difference(old.with(before), new.with(after)) {
                    let breaks = attribute_change(old.with(before), new.with(after));
                    changes.push(Change::changed("attribute", &name, breaks, &detail));
                }
            }
            (None, None) => {}
        }
    }
    changes
}

fn members<'a>(Version { unit, id }: Version<'a, EntityId>) -> Vec<(&'a str, AttributeId)> {
    unit.program.members(id).into_iter().map(|member| (unit.program[member].name.as_str(), member)).collect()
}

/// The names of the attributes that a file has, in their order there.
fn slot_names<'a>(Version { unit, id }: Version<'a, EntityId>) -> Vec<&'a str> {
    unit.program.slots(id).into_iter().map(|slot| unit.program[slot].name.as_str()).collect()
}

/// Whether the attribute at this position has a new name, and still takes its old values. A file knows an attribute
/// only by its position.
fn is_renamed(old: Version<EntityId>, new: Version<EntityId>, position: usize) -> bool {
    let Some(&before) = old.unit.program.slots(old.id).get(position) else { return false };
    let Some(&after) = new.unit.program.slots(new.id).get(position) else { return false };
    let old_name_is_gone = new.unit.program.member_named(new.id, &old.unit.program[before].name).is_none();
    let new_name_is_fresh = old.unit.program.member_named(old.id, &new.unit.program[after].name).is_none();
    old_name_is_gone && new_name_is_fresh && !attribute_change(old.with(before), new.with(after)).files
}

/// Says how two versions of an attribute differ, if they do.
fn difference(old: Version<AttributeId>, new: Version<AttributeId>) -> Option<String> {
    let from = declaration(old);
    let to = declaration(new);
    if !from.eq_ignore_ascii_case(&to) {
        Some(format!("from {from} to {to}"))
    } else if derivation(old) != derivation(new) {
        Some("how it is derived".to_owned())
    } else {
        None
    }
}

fn declaration(Version { unit, id }: Version<AttributeId>) -> String {
    let program = unit.program;
    match program[id].kind {
        AttributeKind::Inverse { attribute, .. } => {
            format!("{} FOR {}", program.declaration_of(id), program[attribute].name)
        }
        _ => program.declaration_of(id),
    }
}

fn derivation(Version { unit, id }: Version<AttributeId>) -> Option<Meaning> {
    let AttributeKind::Derived(value) = &unit.program[id].kind else { return None };
    Some(Meaning::of(unit, value.span, |visit| value.walk(visit)))
}

/// How many instances an inverse attribute allows to refer to its owner.
fn inverse_sizes(Version { unit, id }: Version<AttributeId>) -> Sizes {
    match unit.program.aggregate(unit.program[id].ty) {
        Some(aggregate) => Sizes::of_aggregate(unit.program, aggregate),
        None => Sizes::exactly(1),
    }
}

fn attribute_change(old: Version<AttributeId>, new: Version<AttributeId>) -> Breaks {
    let before = &old.unit.program[old.id];
    let after = &new.unit.program[new.id];
    let Breaks { code, files } = type_change(old.with(before.ty), new.with(after.ty));
    match (&before.kind, &after.kind) {
        (&AttributeKind::Explicit { optional: was_optional }, &AttributeKind::Explicit { optional: is_optional }) => {
            let becomes_required = was_optional && !is_optional;
            Breaks { code: code || was_optional != is_optional, files: files || becomes_required }
        }
        (AttributeKind::Derived(_), AttributeKind::Derived(_)) => {
            Breaks { code, files: derivation(old) != derivation(new) }
        }
        (AttributeKind::Inverse { .. }, AttributeKind::Inverse { .. }) => {
            Breaks { code, files: !inverse_sizes(new).includes(inverse_sizes(old)) }
        }
        _ => Breaks::BOTH,
    }
}
