//! The rules on spaces and zones that the specification states only in prose.

use std::collections::HashSet;

use express_runtime::__private::external_finding;
use express_runtime::{FindingKind, Severity};

use crate::relation::{AGGREGATES, CONTAINS, GROUPS, INTERFERES, TYPES};
use crate::vocabulary::{
    IfcBuilding, IfcBuildingStorey, IfcFacility, IfcFacilityPart, IfcProject, IfcRelInterferesElements, IfcSite,
    IfcSpace, IfcSpatialStructureElement, IfcSpatialZone, IfcSpatialZoneType, IfcSpatialZoneTypeEnum, IfcZone,
};
use crate::{Finding, Instance, UntypedModel, Value, read};

/// The numbers of the objects from which aggregation and containment lead up to a project.
type Rooted = HashSet<u64>;

struct Check {
    name: &'static str,
    /// The entity whose instances are checked.
    entity: &'static str,
    /// This says what is wrong with an instance, if anything is.
    fault: fn(Instance, &Rooted) -> Option<String>,
}

const CHECKS: [Check; 5] = [
    Check { name: "zone-member", entity: IfcZone, fault: zone_member },
    Check { name: "zone-parent", entity: IfcSpatialZone, fault: zone_parent },
    Check { name: "level-order", entity: IfcSpatialStructureElement, fault: level_order },
    Check { name: "interference-zone-type", entity: INTERFERES.entity(), fault: interference_zone_type },
    Check { name: "unrooted", entity: IfcSpatialStructureElement, fault: unrooted },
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
    let rooted = rooted(model);
    let mut findings = Vec::new();
    for check in CHECKS {
        for instance in model.instances_of(check.entity) {
            if let Some(message) = (check.fault)(instance, &rooted) {
                findings.push(external_finding(Severity::Warning, FindingKind::Spatial, check.name, instance, message));
            }
        }
    }
    findings
}

#[doc(hidden)]
pub fn check_names() -> [&'static str; 5] {
    CHECKS.map(|check| check.name)
}

fn rooted(model: &UntypedModel) -> Rooted {
    let mut reached = HashSet::new();
    let mut pending = Vec::from_iter(model.instances_of(IfcProject));
    while let Some(instance) = pending.pop() {
        if reached.insert(instance.number()) {
            pending.extend(AGGREGATES.down(instance).chain(CONTAINS.down(instance)));
        }
    }
    reached
}

fn zone_member(zone: Instance, _: &Rooted) -> Option<String> {
    let mut strangers = GROUPS.down(zone).filter(|&member| !read::is_any(member, &[IfcSpace, IfcZone, IfcSpatialZone]));
    let first = strangers.next()?;
    let more = match strangers.count() {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    Some(format!("it groups {first:?}{more}; a zone may group only spaces, zones and spatial zones"))
}

fn zone_parent(zone: Instance, _: &Rooted) -> Option<String> {
    let whole = AGGREGATES.up(zone).find(|whole| !whole.is_a(IfcSpatialZone))?;
    Some(format!(
        "it is aggregated under {whole:?}; a spatial zone may be aggregated only under another, \
         and is otherwise contained"
    ))
}

/// The levels of the spatial structure, from low to high.
const LEVELS: [&[&str]; 5] =
    [&[IfcSpace], &[IfcBuildingStorey, IfcFacilityPart], &[IfcFacility, IfcBuilding], &[IfcSite], &[IfcProject]];

fn level_order(part: Instance, _: &Rooted) -> Option<String> {
    let level = |instance| LEVELS.iter().position(|entities| read::is_any(instance, entities));
    let is_excepted = |whole: &Instance| part.is_a(IfcFacility) && whole.is_a(IfcFacilityPart);
    let own = level(part)?;
    let whole =
        AGGREGATES.up(part).find(|whole| level(*whole).is_some_and(|other| other < own) && !is_excepted(whole))?;
    Some(format!("it is a part of {whole:?}, which is at a lower level"))
}

/// A zone that has no predefined type of its own has that of its type object.
fn interference_zone_type(relationship: Instance, _: &Rooted) -> Option<String> {
    let zone = read::target(relationship, IfcRelInterferesElements::InterferenceSpace)?;
    let own_kind = read::value(zone, IfcSpatialZone::PredefinedType);
    let kinds_of_types = TYPES.up(zone).map(|ty| read::value(ty, IfcSpatialZoneType::PredefinedType));
    let found = match [own_kind].into_iter().chain(kinds_of_types).find(|kind| *kind != Value::Unset) {
        Some(Value::Enumeration(IfcSpatialZoneTypeEnum::INTERFERENCE)) => return None,
        Some(kind) => format!("is of the type {kind}"),
        None => "has no predefined type".to_owned(),
    };
    Some(format!("its zone {zone:?} {found}, and must be of the type .INTERFERENCE."))
}

fn unrooted(element: Instance, rooted: &Rooted) -> Option<String> {
    if rooted.contains(&element.number()) {
        return None;
    }
    Some("no chain of aggregation or containment leads from it up to the project".to_owned())
}
