//! Compares the declarations of two schemas, and their defined types in detail.

use express_parser::ir::*;

use super::change::{Breaks, Change, pair};
use super::code::{Meaning, compare_rules};
use super::entities;
use super::types::{accepts, type_change};

pub(super) fn compare(old: &Unit, new: &Unit) -> Vec<Change> {
    fn declared<'a>(unit: &Unit<'a>) -> impl Iterator<Item = (&'a str, Item)> {
        let is_named =
            |&item: &Item| unit.is_visible(item) || unit.find(unit.name(item)).is_none_or(|found| found == item);
        unit.items
            .iter()
            .copied()
            .filter(|&item| unit.program.head(item).parent.is_none())
            .filter(is_named)
            .map(|item| (unit.name(item), item))
    }
    let mut changes = Vec::new();
    for (name, before, after) in pair(declared(old), declared(new)) {
        match (before, after) {
            (Some(before), Some(after)) if kind(old, before) == kind(new, after) => {
                compare_item(name, (old, before), (new, after), &mut changes)
            }
            (Some(before), Some(after)) => {
                changes.push(Change::new(
                    "changed",
                    kind(old, before),
                    name.to_owned(),
                    Breaks::BOTH,
                    &format!("it is now {}", with_article(kind(new, after))),
                ));
            }
            (Some(item), None) => {
                let is_in_files =
                    matches!(item, Item::Type(_)) || matches!(item, Item::Entity(id) if !old.is_abstract(id));
                changes.push(Change::new(
                    "removed",
                    kind(old, item),
                    name.to_owned(),
                    Breaks { code: true, files: is_in_files },
                    "",
                ));
            }
            (None, Some(item)) => {
                let breaks = if kind(new, item) == "global rule" { Breaks::FILES } else { Breaks::NOTHING };
                changes.push(Change::new("added", kind(new, item), name.to_owned(), breaks, ""));
            }
            (None, None) => {}
        }
    }
    changes
}

fn with_article(kind: &str) -> String {
    format!("{} {kind}", if kind.starts_with('e') { "an" } else { "a" })
}

fn kind(unit: &Unit, item: Item) -> &'static str {
    match item {
        Item::Entity(_) => "entity",
        Item::Constant(_) => "constant",
        Item::Algorithm(id) => ["function", "procedure", "global rule"][unit.program[id].kind as usize],
        Item::Type(id) => match unit.program[id].underlying {
            Underlying::Concrete(_) => "type",
            Underlying::Enumeration(_) => "enumeration",
            Underlying::Select(_) => "select",
        },
    }
}

fn compare_item(name: &str, (old, before): (&Unit, Item), (new, after): (&Unit, Item), changes: &mut Vec<Change>) {
    match (before, after) {
        (Item::Entity(before), Item::Entity(after)) => entities::compare(name, (old, before), (new, after), changes),
        (Item::Type(before), Item::Type(after)) => compare_type(name, (old, before), (new, after), changes),
        _ => {
            if Meaning::of_item(old, before) != Meaning::of_item(new, after) {
                let breaks = Breaks { code: signature(old, before) != signature(new, after), files: true };
                changes.push(Change::new(
                    "changed",
                    kind(new, after),
                    name.to_owned(),
                    breaks,
                    if breaks.code { "its signature and its code" } else { "its code" },
                ));
            }
            return;
        }
    }
    compare_rules(name, (old, before), (new, after), changes);
}

/// What decides the Rust functions of an algorithm or constant.
fn signature(unit: &Unit, item: Item) -> Vec<String> {
    let program = unit.program;
    let types = match item {
        Item::Algorithm(id) => {
            program[id].parameters.iter().map(|&parameter| program[parameter].ty).chain(program[id].result).collect()
        }
        _ => program.types_in(item),
    };
    types
        .into_iter()
        .map(|ty| program.display(ty))
        .chain(program.rules(item).iter().map(|rule| rule.label.clone()))
        .map(|it| it.to_ascii_lowercase())
        .collect()
}

fn compare_type(name: &str, (old, before): (&Unit, TypeId), (new, after): (&Unit, TypeId), changes: &mut Vec<Change>) {
    fn members<'a>(unit: &Unit<'a>, id: TypeId) -> Vec<(&'a str, Option<Type>)> {
        let choices = unit
            .choices(id)
            .into_iter()
            .filter_map(|member| Some((unit.name(unit.program.named_in(member)?), Some(member))));
        unit.enumeration_items(id).into_iter().map(|(item, _)| (item.as_str(), None)).chain(choices).collect()
    }
    if let (&Underlying::Concrete(before), &Underlying::Concrete(after)) =
        (&old.program[before].underlying, &new.program[after].underlying)
    {
        let (from, to) = (old.program.display(before), new.program.display(after));
        if !from.eq_ignore_ascii_case(&to) {
            changes.push(Change::new(
                "changed",
                "type",
                name.to_owned(),
                type_change((old, before), (new, after)),
                &format!("from {from} to {to}"),
            ));
        }
        return;
    }
    let (is_open, olds, news) = (old.program[before].extensible, members(old, before), members(new, after));
    let kind =
        if let Underlying::Select(_) = new.program[after].underlying { "select member" } else { "enumeration item" };
    for (member, was, is) in pair(olds.iter().copied(), news.iter().copied()) {
        let member = format!("{name}.{member}");
        match (was, is) {
            // A `match` without a wildcard stops compiling.
            (None, _) => changes.push(Change::new("added", kind, member, Breaks { code: !is_open, files: false }, "")),
            (Some(ty), None) => {
                let is_still_allowed = ty.is_some_and(|ty| accepts((old, ty), (new, Type::Defined(after))));
                changes.push(Change::new("removed", kind, member, Breaks { code: true, files: !is_still_allowed }, ""));
            }
            _ => {}
        }
    }
    let order = |own: &[(&str, _)], other: &[(&str, _)]| -> Vec<String> {
        own.iter()
            .filter(|(item, _)| other.iter().any(|(it, _)| it.eq_ignore_ascii_case(item)))
            .map(|(item, _)| item.to_ascii_lowercase())
            .collect()
    };
    if kind == "enumeration item" && order(&olds, &news) != order(&news, &olds) {
        changes.push(Change::new(
            "changed",
            "enumeration",
            name.to_owned(),
            Breaks::NOTHING,
            "its items are in another order, which `<` and `>` follow",
        ));
    }
    if is_open != new.program[after].extensible {
        let detail = if is_open { "it is not EXTENSIBLE any more" } else { "it is now EXTENSIBLE" };
        changes.push(Change::new("changed", "type", name.to_owned(), Breaks { code: !is_open, files: false }, detail));
    }
}
