//! The identifiers and types of representations.

use rustc_hash::FxHashMap;

use super::Judge;
use super::wording::{Quoted, one_of, suggestion};
use crate::vocabulary::Release::{self, Ifc2x3, Ifc4, Ifc4x3};
use crate::vocabulary::{
    IfcMappedItem, IfcProduct, IfcProductRepresentation, IfcRepresentation, IfcRepresentationMap,
    IfcShapeRepresentation, IfcSpace, IfcTopologyRepresentation,
};
use crate::{Instance, read};

/// Each list of names holds from its release on. IFC2X3 lists no identifiers.
const IDENTIFIERS: [(Release, &str); 2] = [
    (Ifc4, "Annotation Axis Body Box Clearance CoG FootPrint Lighting Profile Reference Surface"),
    (Ifc4x3, "Body-Fallback"),
];
const SHAPE_KINDS: [(Release, &str); 5] = [
    (Ifc2x3, "AdvancedSweptSolid Annotation2D BoundingBox Brep Clipping CSG Curve2D GeometricCurveSet GeometricSet"),
    (Ifc2x3, "MappedRepresentation SectionedSpine SolidModel SurfaceModel SweptSolid"),
    (Ifc4, "AdvancedBrep AdvancedSurface Curve Curve3D FillArea LightSource Point PointCloud Surface Surface2D"),
    (Ifc4, "Surface3D Tessellation Text"),
    (Ifc4x3, "SectionedSurface Segment"),
];
const TOPOLOGY_KINDS: [&str; 6] = ["Edge", "Face", "Path", "Shell", "Undefined", "Vertex"];
const KINDS_OF_SPACES: [&str; 4] = ["Brep", "Clipping", "SweptSolid", "Tessellation"];

/// The representations of a product.
pub fn of(product: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let whole = read::target(product, IfcProduct::Representation);
    whole.into_iter().flat_map(|whole| read::targets(whole, IfcProductRepresentation::Representations))
}

pub fn identifier(shape: Instance<'_>) -> Option<&str> {
    read::text(shape, IfcRepresentation::RepresentationIdentifier)
}

pub fn kind(shape: Instance<'_>) -> Option<&str> {
    read::text(shape, IfcRepresentation::RepresentationType)
}

pub fn identifiers_in(release: Release) -> Vec<&'static str> {
    names_in(release, &IDENTIFIERS)
}

fn names_in(release: Release, lists: &[(Release, &'static str)]) -> Vec<&'static str> {
    lists.iter().filter(|(since, _)| *since <= release).flat_map(|(_, names)| names.split(' ')).collect()
}

pub fn boxes(judge: &mut Judge) {
    for product in judge.all(IfcProduct) {
        for shape in of(product).filter(|&it| (identifier(it) == Some("Box")) != (kind(it) == Some("BoundingBox"))) {
            let (identifier, kind) = (Quoted(identifier(shape)), Quoted(kind(shape)));
            let message = format_args!(
                "{shape:?} has the identifier {identifier} and the type {kind}; a box must have Box and BoundingBox"
            );
            judge.report(&[product, shape], message);
        }
    }
}

pub fn of_spaces(judge: &mut Judge) {
    for space in judge.all(IfcSpace) {
        let bodies: Vec<_> = of(space).filter(|&shape| identifier(shape) == Some("Body")).collect();
        let has_body_of = |wanted: &str| bodies.iter().any(|&body| kind(body) == Some(wanted));
        let Some(&body) = bodies.first() else {
            judge.report(&[space], format_args!("it has no representation with the identifier Body"));
            continue;
        };
        if !KINDS_OF_SPACES.into_iter().any(has_body_of) {
            let (found, wanted) = (Quoted(kind(body)), one_of(&KINDS_OF_SPACES));
            judge.report(&[space, body], format_args!("the type of its Body is {found}, and must be {wanted}"));
        } else if has_body_of("Brep") && !of(space).any(|shape| identifier(shape) == Some("FootPrint")) {
            judge.report(&[space, body], format_args!("its Body is a Brep, so it must also have a FootPrint"));
        }
    }
}

pub fn identifiers_are_distinct(judge: &mut Judge) {
    for product in judge.all(IfcProduct) {
        let mut first_with = FxHashMap::default();
        for shape in of(product) {
            if let Some(earlier) = identifier(shape).and_then(|name| first_with.insert(name, shape)) {
                let name = Quoted(identifier(shape));
                let message = format_args!("both {earlier:?} and {shape:?} have the identifier {name}");
                judge.report(&[product, earlier, shape], message);
            }
        }
    }
}

pub fn names_are_listed(judge: &mut Judge) {
    let (identifiers, shape_kinds) = (identifiers_in(judge.release), names_in(judge.release, &SHAPE_KINDS));
    for product in judge.all(IfcProduct) {
        for shape in of(product) {
            let kinds = match shape.entity_name() {
                IfcShapeRepresentation => &shape_kinds[..],
                IfcTopologyRepresentation => &TOPOLOGY_KINDS,
                _ => &[],
            };
            for (what, found, listed) in
                [("identifier", identifier(shape), &identifiers[..]), ("type", kind(shape), kinds)]
            {
                if let Some(name) = found.filter(|it| !it.is_empty() && !listed.is_empty() && !listed.contains(it)) {
                    let (found, advice) = (Quoted(found), suggestion(name, listed));
                    judge.report(&[product, shape], format_args!("the {what} of {shape:?} is {found}, and {advice}"));
                }
            }
        }
    }
}

pub fn mapped_ones_agree(judge: &mut Judge) {
    for shape in judge.all(IfcShapeRepresentation) {
        let items = read::targets(shape, IfcRepresentation::Items).filter(|item| item.is_a(IfcMappedItem));
        let maps = items.filter_map(|item| read::target(item, IfcMappedItem::MappingSource));
        let mapped: Vec<_> =
            maps.filter_map(|it| read::target(it, IfcRepresentationMap::MappedRepresentation)).collect();
        let Some(&first) = mapped.first() else { continue };
        let differs = |other| identifier(shape).zip(identifier(other)).is_some_and(|(own, other)| own != other);
        if let Some(&other) = mapped.iter().find(|&&other| differs(other)) {
            let (own, found) = (Quoted(identifier(shape)), Quoted(identifier(other)));
            let message = format_args!("its identifier is {own}, but it maps {other:?}, whose identifier is {found}");
            judge.report_resource(&[shape, other], message);
        }
        if let Some(&other) = mapped.iter().find(|&&other| kind(other) != kind(first)) {
            let (one, second) = (Quoted(kind(first)), Quoted(kind(other)));
            let message = format_args!("it maps {first:?} and {other:?}, whose types differ: {one} and {second}");
            judge.report_resource(&[shape, first, other], message);
        }
    }
}
