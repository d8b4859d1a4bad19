//! The rules on spaces and zones that the specification states only in prose.

use std::collections::HashSet;

use express_runtime::__private::external_finding;
use express_runtime::{FindingKind, Severity};

use super::{AGGREGATES, CONTAINS, GROUPS, INTERFERES, TYPES, targets};
use crate::{Finding, Instance, UntypedModel, Value};

type Check = fn(Instance, &HashSet<u64>) -> Option<String>;

/// Each check's name, the entity that it is about, and its test, which is given the numbers of all rooted objects.
const CHECKS: [(&str, &str, Check); 5] = [
    ("zone-member", "IfcZone", zone_member),
    ("zone-parent", "IfcSpatialZone", zone_parent),
    ("level-order", "IfcSpatialStructureElement", level_order),
    ("interference-zone-type", INTERFERES.0, interference_zone_type),
    ("unrooted", "IfcSpatialStructureElement", unrooted),
];

/// Warnings of the kind [`FindingKind::Spatial`], by these names:
///
/// | Name | Reports |
/// |---|---|
/// | `zone-member` | a zone that groups anything but spaces, zones and spatial zones, in any of its relationships |
/// | `zone-parent` | a spatial zone that is aggregated under anything but a spatial zone |
/// | `level-order` | an element that is part of one at a lower level, such as a storey in a space |
/// | `interference-zone-type` | an interference whose zone is not of the type INTERFERENCE |
/// | `unrooted` | a spatial structure element with no way up to the project |
pub fn check(model: &UntypedModel) -> Vec<Finding> {
    let (rooted, mut findings) = (rooted(model), Vec::new());
    for (name, entity, test) in CHECKS {
        let finding = |instance| {
            Some(external_finding(Severity::Warning, FindingKind::Spatial, name, instance, test(instance, &rooted)?))
        };
        findings.extend(model.instances_of(entity).filter_map(finding));
    }
    findings
}

#[doc(hidden)]
pub fn check_names() -> [&'static str; 5] {
    CHECKS.map(|(name, ..)| name)
}

fn rooted(model: &UntypedModel) -> HashSet<u64> {
    let (mut reached, mut pending) = (HashSet::new(), Vec::from_iter(model.instances_of("IfcProject")));
    while let Some(instance) = pending.pop() {
        if reached.insert(instance.number()) {
            pending.extend(AGGREGATES.down(instance).chain(CONTAINS.down(instance)));
        }
    }
    reached
}

fn zone_member(zone: Instance, _: &HashSet<u64>) -> Option<String> {
    let mut strangers = GROUPS
        .down(zone)
        .filter(|member| !["IfcSpace", "IfcZone", "IfcSpatialZone"].iter().any(|entity| member.is_a(entity)));
    let first = strangers.next()?;
    let more =
        Some(strangers.count()).filter(|&more| more > 0).map_or(String::new(), |more| format!(" and {more} more"));
    Some(format!("it groups {first:?}{more}; a zone may group only spaces, zones and spatial zones"))
}

fn zone_parent(zone: Instance, _: &HashSet<u64>) -> Option<String> {
    let whole = AGGREGATES.up(zone).find(|whole| !whole.is_a("IfcSpatialZone"))?;
    Some(format!(
        "it is aggregated under {whole:?}; a spatial zone may be aggregated only under another, and is otherwise contained"
    ))
}

/// From low to high.
const LEVELS: [&[&str]; 5] = [
    &["IfcSpace"],
    &["IfcBuildingStorey", "IfcFacilityPart"],
    &["IfcFacility", "IfcBuilding"],
    &["IfcSite"],
    &["IfcProject"],
];

fn level_order(part: Instance, _: &HashSet<u64>) -> Option<String> {
    let level =
        |instance: Instance| LEVELS.iter().position(|entities| entities.iter().any(|entity| instance.is_a(entity)));
    let is_excepted = |whole: &Instance| part.is_a("IfcFacility") && whole.is_a("IfcFacilityPart");
    let own = level(part)?;
    let whole =
        AGGREGATES.up(part).find(|whole| level(*whole).is_some_and(|other| other < own) && !is_excepted(whole))?;
    Some(format!("it is a part of {whole:?}, which is at a lower level"))
}

/// A zone that has no predefined type of its own has that of its type object.
fn interference_zone_type(relationship: Instance, _: &HashSet<u64>) -> Option<String> {
    let zone = targets(relationship, "InterferenceSpace").next()?;
    let kinds = [zone].into_iter().chain(TYPES.up(zone)).filter_map(|it| it.attribute("PredefinedType").ok());
    let kind = kinds.into_iter().find(|kind| *kind != Value::Unset);
    let found = kind.as_ref().map_or("has no predefined type".to_owned(), |kind| format!("is of the type {kind}"));
    (kind != Some(Value::Enumeration("INTERFERENCE")))
        .then(|| format!("its zone {zone:?} {found}, and must be of the type .INTERFERENCE."))
}

fn unrooted(element: Instance, rooted: &HashSet<u64>) -> Option<String> {
    (!rooted.contains(&element.number()))
        .then(|| "no chain of aggregation or containment leads from it up to the project".to_owned())
}
