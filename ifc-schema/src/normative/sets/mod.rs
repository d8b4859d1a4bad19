//! Sets whose names say that they are standard ones.

mod amendments;
mod members;
mod owners;

use std::cmp::Reverse;

use express_support::suggestion::closest;
use rustc_hash::FxHashMap;

use super::Judge;
use super::wording::{Named, Quoted};
use crate::sets::Catalogue;
use crate::vocabulary::{Attribute, IfcElementQuantity, IfcPropertySet};
use crate::{Instance, read, structure};

pub fn properties_are_standard(judge: &mut Judge, catalogue: &Catalogue) {
    are_standard(judge, catalogue, IfcPropertySet::HasProperties, "Pset_");
}

pub fn quantities_are_standard(judge: &mut Judge, catalogue: &Catalogue) {
    are_standard(judge, catalogue, IfcElementQuantity::Quantities, "Qto_");
    for set in judge.all(IfcElementQuantity).filter(|&set| name_of(set).starts_with("Qto_")) {
        let method = read::text(set, IfcElementQuantity::MethodOfMeasurement);
        if method != Some("BaseQuantities") {
            report(
                judge,
                &[set],
                &format!("its MethodOfMeasurement is {}, and must be BaseQuantities", Quoted(method)),
            );
        }
    }
}

pub fn others_do_not_look_standard(judge: &mut Judge) {
    for set in judge.all(IfcPropertySet) {
        let name = name_of(set);
        if name.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("pset")) && !name.starts_with("Pset_") {
            report(judge, &[set], "its name looks like a standard one, which begins with exactly Pset_");
        }
    }
}

/// `list` has the members of the sets.
fn are_standard(judge: &mut Judge, catalogue: &Catalogue, list: Attribute, prefix: &str) {
    let mut advice = FxHashMap::default();
    for set in judge.all(list.entity).filter(|&set| name_of(set).starts_with(prefix)) {
        let name = name_of(set);
        let Some(template) = catalogue.find(name).or_else(|| amendments::further_set(judge.release, name)) else {
            report(judge, &[set], advice.entry(name).or_insert_with(|| unknown_name(name, prefix, catalogue)));
            continue;
        };
        owners::check(judge, set, template);
        members::check(judge, set, template, read::targets(set, list));
    }
}

fn unknown_name(name: &str, prefix: &str, catalogue: &Catalogue) -> String {
    let stems: Vec<_> = catalogue.sets().filter_map(|set| set.name().strip_prefix(prefix)).collect();
    let hint = nearest(&name[prefix.len()..], &stems).map(|stem| format!("the nearest is {prefix}{stem}, and "));
    format!(
        "no standard set has its name; {}any other set needs another prefix than {prefix}",
        hint.unwrap_or_default()
    )
}

/// The stem that `found` is a misspelling of, or else the shortest of those that begin most like it. Such a one
/// must agree with it in over two thirds of the shorter of the two.
fn nearest<'a>(found: &str, stems: &[&'a str]) -> Option<&'a str> {
    let shared =
        |stem: &str| found.bytes().zip(stem.bytes()).take_while(|(it, own)| it.eq_ignore_ascii_case(own)).count();
    let alike = stems.iter().copied().filter(|stem| 3 * shared(stem) > 2 * stem.len().min(found.len()));
    closest(found, stems.iter().copied()).or_else(|| alike.min_by_key(|stem| (Reverse(shared(stem)), stem.len())))
}

fn name_of(set: Instance<'_>) -> &str {
    structure::name(set).unwrap_or("")
}

/// Makes a finding on a set, and names the first thing that has it.
fn report(judge: &mut Judge, at_fault: &[Instance], message: &str) {
    match at_fault.first().and_then(|&set| owners::of(set).next()) {
        Some(owner) => judge.report(at_fault, format_args!("{message}; it belongs to {:#}", Named(owner))),
        None => judge.report(at_fault, format_args!("{message}")),
    }
}
