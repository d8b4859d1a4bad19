//! Compares the declarations of two schemas, and their defined types in detail.

use express_parser::ir::*;

use super::change::{Breaks, Change, Pair, Version, is_reordered, pair};
use super::code::{Meaning, compare_rules};
use super::entities;
use super::types::{accepts, type_change};

pub(super) fn compare(old: &Unit, new: &Unit) -> Vec<Change> {
    let mut changes = Vec::new();
    if !old.schema_name().eq_ignore_ascii_case(new.schema_name()) {
        // A file names its schema in its header, and the module of the bindings is named after it.
        let detail = format!("it is renamed from {}", old.schema_name());
        changes.push(Change::changed("schema", new.schema_name(), Breaks::BOTH, &detail));
    }
    for Pair { name, old, new } in pair(declarations(old), declarations(new)) {
        match (old, new) {
            (Some(old), Some(new)) if kind(old) == kind(new) => compare_item(name, old, new, &mut changes),
            (Some(old), Some(new)) => {
                let detail = format!("it is now {}", with_article(kind(new)));
                changes.push(Change::changed(kind(old), name, Breaks::BOTH, &detail));
            }
            (Some(old), None) => {
                let is_in_files = match old.id {
                    Item::Type(_) => true,
                    Item::Entity(id) => !old.unit.is_abstract(id),
                    Item::Constant(_) | Item::Algorithm(_) => false,
                };
                changes.push(Change::removed(kind(old), name, Breaks { code: true, files: is_in_files }));
            }
            (None, Some(new)) => {
                let breaks = if kind(new) == GLOBAL_RULE { Breaks::FILES } else { Breaks::NOTHING };
                changes.push(Change::added(kind(new), name, breaks, ""));
            }
            (None, None) => {}
        }
    }
    changes
}

/// Lists a schema's declarations by name, without those that are nested or have lost their name to another.
fn declarations<'a>(unit: &'a Unit<'a>) -> Vec<(&'a str, Version<'a, Item>)> {
    let mut declarations = Vec::new();
    for &item in &unit.items {
        if unit.program.head(item).parent.is_some() {
            continue;
        }
        let name = unit.name(item);
        if unit.is_visible(item) || unit.find(name).is_none_or(|found| found == item) {
            declarations.push((name, Version { unit, id: item }));
        }
    }
    declarations
}

const GLOBAL_RULE: &str = "global rule";

fn kind(Version { unit, id: item }: Version<Item>) -> &'static str {
    match item {
        Item::Entity(_) => "entity",
        Item::Constant(_) => "constant",
        Item::Algorithm(id) => match unit.program[id].kind {
            AlgorithmKind::Function => "function",
            AlgorithmKind::Procedure => "procedure",
            AlgorithmKind::Rule => GLOBAL_RULE,
        },
        Item::Type(id) => match unit.program[id].underlying {
            Underlying::Concrete(_) => "type",
            Underlying::Enumeration(_) => "enumeration",
            Underlying::Select(_) => "select",
        },
    }
}

fn with_article(kind: &str) -> String {
    format!("{} {kind}", if kind.starts_with('e') { "an" } else { "a" })
}

/// Compares two declarations of one kind.
fn compare_item(name: &str, old: Version<Item>, new: Version<Item>, changes: &mut Vec<Change>) {
    match (old.id, new.id) {
        (Item::Entity(before), Item::Entity(after)) => {
            entities::compare(name, old.with(before), new.with(after), changes);
            compare_rules(name, old, new, changes);
        }
        (Item::Type(before), Item::Type(after)) => {
            compare_type(name, old.with(before), new.with(after), changes);
            compare_rules(name, old, new, changes);
        }
        _ => compare_code(name, old, new, changes),
    }
}

/// Compares two algorithms, or two constants.
fn compare_code(name: &str, old: Version<Item>, new: Version<Item>, changes: &mut Vec<Change>) {
    if Meaning::of_item(old) == Meaning::of_item(new) {
        return;
    }
    changes.push(if signature(old) == signature(new) {
        Change::changed(kind(new), name, Breaks::FILES, "its code")
    } else {
        Change::changed(kind(new), name, Breaks::BOTH, "its signature and its code")
    });
}

/// The types and the labels that decide the Rust functions of an algorithm or constant.
fn signature(Version { unit, id: item }: Version<Item>) -> Vec<String> {
    let program = unit.program;
    let types = match item {
        Item::Algorithm(id) => {
            let parameters = program[id].parameters.iter().map(|&parameter| program[parameter].ty);
            parameters.chain(program[id].result).collect()
        }
        _ => program.types_in(item),
    };
    let types = types.into_iter().map(|ty| program.display(ty).to_ascii_lowercase());
    let labels = program.rules(item).iter().map(|rule| rule.label.to_ascii_lowercase());
    types.chain(labels).collect()
}

fn compare_type(name: &str, old: Version<TypeId>, new: Version<TypeId>, changes: &mut Vec<Change>) {
    match (&old.unit.program[old.id].underlying, &new.unit.program[new.id].underlying) {
        (&Underlying::Concrete(before), &Underlying::Concrete(after)) => {
            let from = old.unit.program.display(before);
            let to = new.unit.program.display(after);
            if !from.eq_ignore_ascii_case(&to) {
                let breaks = type_change(old.with(before), new.with(after));
                changes.push(Change::changed("type", name, breaks, &format!("from {from} to {to}")));
            }
        }
        _ => compare_members(name, old, new, changes),
    }
}

/// Compares two enumerations, or two selects.
fn compare_members(name: &str, old: Version<TypeId>, new: Version<TypeId>, changes: &mut Vec<Change>) {
    let is_select = matches!(new.unit.program[new.id].underlying, Underlying::Select(_));
    let kind = if is_select { "select member" } else { "enumeration item" };
    let was_extensible = old.unit.program[old.id].extensible;
    // Unless the type was extensible, users may have a `match` without a wildcard, which then stops compiling.
    let widening = Breaks { code: !was_extensible, files: false };

    for member in pair(members(old), members(new)) {
        let member_name = format!("{name}.{}", member.name);
        match (member.old, member.new) {
            (None, _) => changes.push(Change::added(kind, &member_name, widening, "")),
            (Some(removed), None) => {
                let is_still_allowed = match removed {
                    Member::Item => false,
                    Member::Choice(ty) => accepts(old.with(ty), new.with(Type::Defined(new.id))),
                };
                changes.push(Change::removed(kind, &member_name, Breaks { code: true, files: !is_still_allowed }));
            }
            (Some(_), Some(_)) => {}
        }
    }
    if !is_select && is_reordered(&member_names(old), &member_names(new)) {
        let detail = "its items are in another order, which `<` and `>` follow";
        changes.push(Change::changed("enumeration", name, Breaks::NOTHING, detail));
    }
    if was_extensible != new.unit.program[new.id].extensible {
        let detail = if was_extensible { "it is not EXTENSIBLE any more" } else { "it is now EXTENSIBLE" };
        changes.push(Change::changed("type", name, widening, detail));
    }
}

/// An item of an enumeration, or a choice of a select.
enum Member {
    Item,
    Choice(Type),
}

fn members<'a>(Version { unit, id }: Version<'a, TypeId>) -> Vec<(&'a str, Member)> {
    let mut members = Vec::new();
    for (item, _) in unit.enumeration_items(id) {
        members.push((item.as_str(), Member::Item));
    }
    for choice in unit.choices(id) {
        if let Some(item) = unit.program.named_in(choice) {
            members.push((unit.name(item), Member::Choice(choice)));
        }
    }
    members
}

fn member_names(ty: Version<'_, TypeId>) -> Vec<&str> {
    members(ty).into_iter().map(|(name, _)| name).collect()
}
