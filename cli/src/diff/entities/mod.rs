//! Compares two versions of an entity.

use express_parser::ir::*;

use super::change::{Breaks, Change, pair};
use super::code::Meaning;
use super::types::{sizes, type_change};

type Version<'a, 'u> = (&'a Unit<'u>, EntityId);

pub(super) fn compare(name: &str, old: Version, new: Version, changes: &mut Vec<Change>) {
    let mut change =
        |breaks, detail: &str| changes.push(Change::new("changed", "entity", name.to_owned(), breaks, detail));
    match (old.0.is_abstract(old.1), new.0.is_abstract(new.1)) {
        (false, true) => change(Breaks::BOTH, "it is now abstract"),
        (true, false) => change(Breaks::NOTHING, "it is not abstract any more"),
        _ => {}
    }
    let (from, to) = (names(old.0, &old.0.program[old.1].supertypes), names(new.0, &new.0.program[new.1].supertypes));
    if !from.eq_ignore_ascii_case(&to) {
        let is_kept = |&id: &EntityId| counterpart((old.0, id), new.0).is_some_and(|id| new.0.program.is_a(new.1, id));
        let breaks = if old.0.program[old.1].lineage.iter().all(is_kept) { Breaks::NOTHING } else { Breaks::BOTH };
        change(breaks, &format!("its supertypes, from ({from}) to ({to})"));
    }
    if constraints(old, new.0) != constraints(new, old.0) {
        change(Breaks::FILES, "which of its subtypes an instance may combine");
    }
    // What a supertype has passed on is reported there.
    let common = new.0.program[new.1].supertypes.iter().flat_map(|&id| &new.0.program[id].lineage);
    let common = common
        .filter_map(|&id| Some((counterpart((new.0, id), old.0).filter(|&was| old.0.program.is_a(old.1, was))?, id)));
    let inherited: Vec<_> = common.flat_map(|(was, is)| member_changes(name, (old.0, was), (new.0, is))).collect();
    changes.extend(member_changes(name, old, new).into_iter().filter(|change| !inherited.contains(change)));
}

fn names(unit: &Unit, entities: &[EntityId]) -> String {
    entities.iter().map(|&id| unit.name(Item::Entity(id))).collect::<Vec<_>>().join(", ")
}

fn counterpart((unit, id): Version, other: &Unit) -> Option<EntityId> {
    if let Some(Item::Entity(id)) = other.find(unit.name(Item::Entity(id))) { Some(id) } else { None }
}

/// The constraints on those subtypes that both versions have, since a new subtype is a change of its own.
fn constraints((unit, id): Version, other: &Unit) -> Vec<String> {
    fn text(expression: &SupertypeExpr<EntityId>, name: &dyn Fn(EntityId) -> Option<String>) -> Option<String> {
        let (operator, operands) = match expression {
            SupertypeExpr::Entity(id) => return name(*id),
            SupertypeExpr::OneOf(operands) => ("oneof", operands),
            SupertypeExpr::And(operands) => ("and", operands),
            SupertypeExpr::AndOr(operands) => ("andor", operands),
        };
        let mut operands: Vec<_> = operands.iter().filter_map(|operand| text(operand, name)).collect();
        operands.sort();
        if operands.len() < 2 { operands.pop() } else { Some(format!("{operator}({})", operands.join(","))) }
    }
    let was_subtype = |subtype| {
        Some(other.program[counterpart((unit, subtype), other)?].supertypes.contains(&counterpart((unit, id), other)?))
    };
    let name = |subtype| was_subtype(subtype)?.then(|| unit.name(Item::Entity(subtype)).to_ascii_lowercase());
    let own = || unit.constraints().filter(|constraint| constraint.entity == id);
    let total_over = own().flat_map(|constraint| &constraint.total_over).filter_map(|&subtype| name(subtype));
    let mut texts: Vec<_> = own()
        .filter_map(|it| text(it.subtypes.as_ref()?, &name))
        .filter(|it| it.contains('('))
        .chain(total_over)
        .collect();
    texts.sort();
    texts
}

fn member_changes(owner: &str, (old, before): Version, (new, after): Version) -> Vec<Change> {
    let (was, is) = (old.program, new.program);
    fn members(program: &Program, id: EntityId) -> impl Iterator<Item = (&str, AttributeId)> {
        program.members(id).into_iter().map(|member| (program[member].name.as_str(), member))
    }
    let order = |program: &Program, id, other: &Program, other_id| -> Vec<String> {
        let names = program.slots(id).into_iter().map(|slot| program[slot].name.to_ascii_lowercase());
        names
            .filter(|name| other.slots(other_id).iter().any(|&slot| other[slot].name.eq_ignore_ascii_case(name)))
            .collect()
    };
    let mut changes = Vec::new();
    if order(was, before, is, after) != order(is, after, was, before) {
        changes.push(Change::new(
            "changed",
            "entity",
            owner.to_owned(),
            Breaks::BOTH,
            "its attributes are in another order",
        ));
    }
    let (old_slots, new_slots) = (was.slots(before), is.slots(after));
    // A file knows an attribute only by its place.
    let is_renamed = |position: Option<usize>| {
        let (one, other) = (position.and_then(|at| old_slots.get(at)), position.and_then(|at| new_slots.get(at)));
        let is_other = |(&one, &other): (&AttributeId, &AttributeId)| {
            is.member_named(after, &was[one].name).is_none() && was.member_named(before, &is[other].name).is_none()
        };
        one.zip(other)
            .filter(|&pair| is_other(pair))
            .is_some_and(|(&one, &other)| !attribute_change((old, one), (new, other)).files)
    };
    for (member, one, other) in pair(members(was, before), members(is, after)) {
        let name = format!("{owner}.{member}");
        changes.extend(match (one, other) {
            (None, Some(id)) => {
                let position = new_slots.iter().position(|&slot| slot == id);
                let files = if is[id].is_inverse() {
                    inverse_sizes(is, id) != (0, i64::MAX)
                } else {
                    position.is_some() && !is_renamed(position)
                };
                Some(Change::new(
                    "added",
                    "attribute",
                    name,
                    Breaks { code: is[id].is_explicit(), files },
                    &is.declaration_of(id),
                ))
            }
            (Some(id), None) => {
                let position = old_slots.iter().position(|&slot| slot == id);
                Some(Change::new(
                    "removed",
                    "attribute",
                    name,
                    Breaks { code: true, files: position.is_some() && !is_renamed(position) },
                    "",
                ))
            }
            (Some(one), Some(other)) => {
                let (from, to) = (declaration(old, one), declaration(new, other));
                let detail = if from.eq_ignore_ascii_case(&to) {
                    (derivation(old, one) != derivation(new, other)).then(|| "how it is derived".to_owned())
                } else {
                    Some(format!("from {from} to {to}"))
                };
                detail.map(|detail| {
                    Change::new("changed", "attribute", name, attribute_change((old, one), (new, other)), &detail)
                })
            }
            (None, None) => None,
        });
    }
    changes
}

fn declaration(unit: &Unit, id: AttributeId) -> String {
    let program = unit.program;
    match program[id].kind {
        AttributeKind::Inverse { attribute, .. } => {
            format!("{} FOR {}", program.declaration_of(id), program[attribute].name)
        }
        _ => program.declaration_of(id),
    }
}

fn derivation(unit: &Unit, id: AttributeId) -> Option<Meaning> {
    let AttributeKind::Derived(value) = &unit.program[id].kind else { return None };
    Some(Meaning::of(unit, value.span, |visit| value.walk(visit)))
}

fn inverse_sizes(program: &Program, id: AttributeId) -> (i64, i64) {
    program.aggregate(program[id].ty).map_or((1, 1), |aggregate| sizes(program, aggregate))
}

fn attribute_change((old, one): (&Unit, AttributeId), (new, other): (&Unit, AttributeId)) -> Breaks {
    let (was, is) = (&old.program[one], &new.program[other]);
    let Breaks { code, files } = type_change((old, was.ty), (new, is.ty));
    match (&was.kind, &is.kind) {
        (AttributeKind::Explicit { optional: was }, AttributeKind::Explicit { optional: is }) => {
            Breaks { code: code || was != is, files: files || (*was && !is) }
        }
        (AttributeKind::Derived(_), AttributeKind::Derived(_)) => {
            Breaks { code, files: derivation(old, one) != derivation(new, other) }
        }
        (AttributeKind::Inverse { .. }, AttributeKind::Inverse { .. }) => {
            let ((low, high), (new_low, new_high)) =
                (inverse_sizes(old.program, one), inverse_sizes(new.program, other));
            Breaks { code, files: new_low > low || new_high < high }
        }
        _ => Breaks::BOTH,
    }
}
