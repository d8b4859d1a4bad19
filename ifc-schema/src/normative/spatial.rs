//! The spatial structure, and the place of things in it.

use super::Judge;
use super::wording::{Named, listed, named, one_of};
use crate::relation::{AGGREGATES, CONTAINS, NESTS};
use crate::vocabulary::{
    Attribute, IfcAlignment, IfcAnnotation, IfcBridge, IfcBridgePart, IfcBuilding, IfcBuildingStorey, IfcElement,
    IfcExternalSpatialElement, IfcFacility, IfcFacilityPart, IfcFacilityPartCommon, IfcFeatureElement,
    IfcFeatureElementSubtraction, IfcGrid, IfcMarineFacility, IfcMarinePart, IfcObjectDefinition, IfcProduct,
    IfcProject, IfcRailway, IfcRailwayPart, IfcRelAggregates, IfcRoad, IfcRoadPart, IfcSite, IfcSpace,
    IfcSpatialElement, IfcSpatialStructureElement, IfcSurfaceFeature, Release,
};
use crate::{Instance, read};

/// What each kind of part may be a part of. A row also holds for the subtypes of its entities.
#[rustfmt::skip]
const BREAKDOWN: [(&str, &[&str]); 12] = [
    (IfcAlignment, &[IfcProject]),
    (IfcBridgePart, &[IfcBridge, IfcBridgePart]),
    (IfcBuilding, &[IfcProject, IfcSite, IfcBuilding]),
    (IfcBuildingStorey, &[IfcBuilding, IfcBuildingStorey]),
    (IfcExternalSpatialElement, &[IfcProject, IfcSite, IfcExternalSpatialElement]),
    (IfcFacility, &[IfcProject, IfcSite, IfcFacility]),
    (IfcFacilityPartCommon, &[IfcFacility, IfcFacilityPartCommon]),
    (IfcMarinePart, &[IfcMarineFacility, IfcMarinePart]),
    (IfcRailwayPart, &[IfcRailway, IfcRailwayPart]),
    (IfcRoadPart, &[IfcRoad, IfcRoadPart]),
    (IfcSite, &[IfcProject, IfcSite]),
    (IfcSpace, &[IfcProject, IfcSite, IfcBuilding, IfcBuildingStorey, IfcSpace, IfcFacility, IfcFacilityPart]),
];

/// The ways in which an element can have its place, each with its words.
const PLACES: [(Attribute, &str); 5] = [
    (IfcElement::ContainedInStructure, "is contained"),
    (IfcObjectDefinition::Decomposes, "is a part"),
    (IfcObjectDefinition::Nests, "is nested"),
    (IfcSurfaceFeature::AdheresToElement, "adheres"),
    (IfcFeatureElementSubtraction::VoidsElements, "voids"),
];

/// Each of these has no shape of its own, from its release on.
const CONTAINERS: [(&str, Release); 6] = [
    (IfcBuildingStorey, Release::Ifc2x3),
    (IfcSite, Release::Ifc4),
    (IfcBridge, Release::Ifc4x3),
    (IfcMarineFacility, Release::Ifc4x3),
    (IfcRailway, Release::Ifc4x3),
    (IfcRoad, Release::Ifc4x3),
];

pub fn coordination_view(judge: &mut Judge) {
    let description = judge.model.header().description.join(" ");
    if !description.split(['[', ']', ',', ' ']).any(|view| view.eq_ignore_ascii_case("CoordinationView_V2.0")) {
        return;
    }
    let sites = Vec::from_iter(judge.all(IfcSite));
    if sites.len() > 1 {
        judge.report(&sites, format_args!("the model also has {}, and may have only one site", named(&sites[1..])));
    }
    if judge.all(IfcBuilding).next().is_none() {
        judge.report(&[], format_args!("the model has no {IfcBuilding}"));
    }
    let wanted = if sites.is_empty() { IfcProject } else { IfcSite };
    for building in judge.all(IfcBuilding) {
        if let Some(whole) = AGGREGATES.up(building).find(|whole| !whole.is_a(wanted)) {
            judge.report(&[building], format_args!("it is a part of {}, and must be of the {wanted}", Named(whole)));
        }
    }
}

pub fn breakdown_is_listed(judge: &mut Judge) {
    let schema = judge.model.schema();
    let in_release = |mut entities: Vec<&'static str>| {
        entities.retain(|entity| schema.find_entity(entity).is_some());
        entities.sort_unstable();
        entities.dedup();
        entities
    };
    for element in judge.all(IfcProject).chain(judge.all(IfcSpatialElement)) {
        let as_part = BREAKDOWN.iter().filter(|(part, _)| element.is_a(part));
        let wholes = in_release(as_part.flat_map(|(_, wholes)| wholes.iter().copied()).collect());
        match AGGREGATES.up(element).next() {
            _ if wholes.is_empty() => {}
            Some(whole) if read::is_any(whole, &wholes) => {}
            whole => {
                let found = whole.map_or("nothing".to_owned(), |whole| Named(whole).to_string());
                judge
                    .report(&[element], format_args!("it is a part of {found}, and must be of an {}", one_of(&wholes)));
            }
        }
        let as_whole = BREAKDOWN.iter().filter(|(_, wholes)| read::is_any(element, wholes));
        let parts = in_release(as_whole.map(|(part, _)| *part).collect());
        // The Service looks only at the first relationship, and one of its test files passes for that reason.
        let link = read::referrers(element, AGGREGATES.head).next();
        let found = link.into_iter().flat_map(|link| read::targets(link, AGGREGATES.members));
        for part in found.filter(|&part| !parts.is_empty() && !read::is_any(part, &parts)) {
            judge.report(&[element, part], format_args!("its part {} is no {}", Named(part), one_of(&parts)));
        }
    }
}

pub fn parts_are_not_contained(judge: &mut Judge) {
    for element in judge.all(IfcElement) {
        if let Some(whole) = whole_of(element) {
            require_not_contained(judge, element, whole);
        }
    }
}

/// In IFC2X3, nesting also makes a part.
fn whole_of(part: Instance<'_>) -> Option<Instance<'_>> {
    read::target(read::target(part, IfcObjectDefinition::Decomposes)?, IfcRelAggregates::RelatingObject)
}

fn require_not_contained(judge: &mut Judge, part: Instance, whole: Instance) {
    if let Some(container) = CONTAINS.up(part).next() {
        let (whole, container) = (Named(whole), Named(container));
        judge.report(&[part], format_args!("it is a part of {whole}, and so must not be contained in {container}"));
    }
}

pub fn elements_have_one_place(judge: &mut Judge) {
    for element in judge.all(IfcElement) {
        let links = PLACES.iter().filter_map(|&(inverse, words)| Some((read::target(element, inverse)?, words)));
        match &Vec::from_iter(links)[..] {
            [_] => {}
            [] => {
                let ways = one_of(&PLACES.map(|(_, words)| words));
                judge.report(&[element], format_args!("it has no place: no relationship says that it {ways}"));
            }
            links => {
                let ways = listed(links.iter().map(|(link, words)| format!("{words} through #{}", link.number())));
                judge.report(&[element], format_args!("it {ways}; only one of these may hold"));
            }
        }
    }
}

pub fn containment(judge: &mut Judge) {
    for product in judge.all(IfcProduct) {
        let container = CONTAINS.up(product).next();
        let is_in_place = if product.is_a(IfcElement) {
            if let Some(whole) = AGGREGATES.up(product).next() {
                require_not_contained(judge, product, whole);
            }
            container.is_some() || product.is_a(IfcFeatureElement) || whole_of(product).is_some()
        } else if read::is_any(product, &[IfcGrid, IfcAnnotation]) {
            let is_nested = product.is_a(IfcAnnotation) && NESTS.up(product).next().is_some();
            is_nested || container.is_some_and(|it| it.is_a(IfcSpatialStructureElement))
        } else {
            // As in the Service, this holds only for an entity that has the inverse attribute.
            if let Some(container) = container.filter(|_| read::has(product, IfcElement::ContainedInStructure)) {
                let message =
                    format_args!("it is contained in {}, but is no element, grid or annotation", Named(container));
                judge.report(&[product], message);
            }
            true
        };
        if !is_in_place {
            judge.report(&[product], format_args!("it is not contained in a site, storey, space or other structure"));
        }
    }
}

pub fn containers_have_no_shape(judge: &mut Judge) {
    for (entity, since) in CONTAINERS {
        for container in judge.all(entity) {
            if let Some(shape) = read::target(container, IfcProduct::Representation).filter(|_| judge.release >= since)
            {
                let message =
                    format_args!("it has the shape #{}, which should be that of an element in it", shape.number());
                judge.report(&[container], message);
            }
        }
    }
}
