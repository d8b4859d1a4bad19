//! The things that may have a standard set.

use super::amendments;
use crate::normative::wording::{Named, Quoted, one_of};
use crate::normative::{Judge, elements};
use crate::relation::DEFINES;
use crate::sets::SetTemplate;
use crate::vocabulary::IfcTypeObject;
use crate::{Instance, read};

/// The objects and the types that have a set.
pub fn of(set: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    DEFINES.down(set).chain(read::referrers(set, IfcTypeObject::HasPropertySets))
}

pub fn check(judge: &mut Judge, set: Instance, template: &SetTemplate) {
    let amended_kinds = amendments::kinds(judge, template);
    for owner in of(set) {
        if let Some(fault) = misfit(owner, template, amended_kinds.as_deref()) {
            judge.report(&[set, owner], format_args!("it belongs to {:#}, but is only for {fault}", Named(owner)));
        }
    }
}

/// What the set is for, if not for this owner.
fn misfit(owner: Instance, template: &SetTemplate, amended_kinds: Option<&[&'static str]>) -> Option<String> {
    let is_type = owner.is_a(IfcTypeObject);
    if !template.suits(is_type) {
        return Some(if is_type { "occurrences" } else { "types" }.to_owned());
    }
    let entries = template.applicability();
    let own_entries: Vec<_> = entries.iter().filter(|entry| owner.is_a(entry.entity())).collect();
    if own_entries.is_empty() {
        let mut entities: Vec<_> = entries.iter().map(|entry| entry.entity()).collect();
        entities.dedup();
        return (!entities.is_empty()).then(|| format!("an {}", one_of(&entities)));
    }
    let kinds = match amended_kinds {
        Some([]) => return None,
        Some(kinds) => kinds.to_vec(),
        // An entry without a kind allows every kind.
        None => own_entries.iter().map(|entry| entry.predefined_type()).collect::<Option<_>>()?,
    };
    let found = elements::kind_of(owner);
    let fits = found.is_some_and(|found| kinds.iter().any(|kind| kind.eq_ignore_ascii_case(found)));
    (!fits).then(|| format!("the predefined type {}, and that one's is {}", one_of(&kinds), Quoted(found)))
}
