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
    let implied_kind = amendments::implied_kind(judge, template);
    for owner in of(set) {
        if let Some(fault) = misfit(owner, template, implied_kind) {
            judge.report(&[set, owner], format_args!("it belongs to {:#}, but is only for {fault}", Named(owner)));
        }
    }
}

/// What the set is for, if not for this owner.
fn misfit(owner: Instance, template: &SetTemplate, implied_kind: Option<&'static str>) -> Option<String> {
    let is_type = owner.is_a(IfcTypeObject);
    if !template.suits(is_type) {
        return Some(if is_type { "occurrences" } else { "types" }.to_owned());
    }
    let entries = template.applicability();
    // An entry without a kind allows every kind.
    let kinds = entries.iter().filter(|it| owner.is_a(it.entity())).map(|it| it.predefined_type().or(implied_kind));
    let kinds = kinds.collect::<Option<Vec<_>>>()?;
    if kinds.is_empty() {
        let mut entities: Vec<_> = entries.iter().map(|entry| entry.entity()).collect();
        entities.dedup();
        return (!entities.is_empty()).then(|| format!("an {}", one_of(&entities)));
    }
    let found = elements::kind_of(owner);
    let fits = found.is_some_and(|found| kinds.iter().any(|kind| kind.eq_ignore_ascii_case(found)));
    (!fits).then(|| format!("the predefined type {}, and that one's is {}", one_of(&kinds), Quoted(found)))
}
