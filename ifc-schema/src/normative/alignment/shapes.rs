//! The representations of alignments, layouts and segments.

use super::{form_of, pieces_of};
use crate::normative::Judge;
use crate::normative::representations::{self, identifier, kind};
use crate::normative::wording::{Quoted, one_of};
use crate::vocabulary::{
    IfcAlignment, IfcAlignmentCant, IfcAlignmentHorizontal, IfcAlignmentSegment, IfcAlignmentVertical,
    IfcCompositeCurve, IfcCurveSegment, IfcGradientCurve, IfcIndexedPolyCurve, IfcOffsetCurveByDistances, IfcPolyline,
    IfcRepresentation, IfcSegmentedReferenceCurve,
};
use crate::{Instance, read};

const FLAT_CURVES: &[&str] = &[IfcCompositeCurve, IfcIndexedPolyCurve, IfcPolyline, IfcOffsetCurveByDistances];
const SPATIAL_CURVES: &[&str] =
    &[IfcGradientCurve, IfcSegmentedReferenceCurve, IfcIndexedPolyCurve, IfcPolyline, IfcOffsetCurveByDistances];
const ALL_CURVES: &[&str] = &[
    IfcCompositeCurve,
    IfcGradientCurve,
    IfcSegmentedReferenceCurve,
    IfcIndexedPolyCurve,
    IfcPolyline,
    IfcOffsetCurveByDistances,
];

pub fn of_segments(judge: &mut Judge) {
    are_axes(judge, IfcAlignmentSegment, "Segment", &[IfcCurveSegment]);
}

pub fn of_horizontals(judge: &mut Judge) {
    are_axes(judge, IfcAlignmentHorizontal, "Curve2D", &[IfcCompositeCurve, IfcIndexedPolyCurve, IfcPolyline]);
}

pub fn of_verticals(judge: &mut Judge) {
    are_axes(judge, IfcAlignmentVertical, "Curve3D", &[IfcGradientCurve]);
}

pub fn of_cants(judge: &mut Judge) {
    are_axes(judge, IfcAlignmentCant, "Curve3D", &[IfcSegmentedReferenceCurve]);
}

pub fn of_alignments(judge: &mut Judge) {
    for alignment in judge.all(IfcAlignment) {
        for shape in representations::of(alignment) {
            require_identifier(judge, alignment, shape, &["Axis", "FootPrint"]);
            if identifier(shape) == Some("FootPrint") {
                require_kind(judge, alignment, shape, "Curve2D");
            }
            let curves = match (identifier(shape), kind(shape)) {
                (Some("Axis"), Some("Curve2D")) => FLAT_CURVES,
                (Some("Axis"), Some("Curve3D")) => SPATIAL_CURVES,
                _ => ALL_CURVES,
            };
            require_items(judge, alignment, shape, curves);
        }
    }
}

pub fn items_of_segments(judge: &mut Judge) {
    for segment in judge.all(IfcAlignmentSegment) {
        let (Some(form), wanted) = (form_of(segment), pieces_of(segment)) else { continue };
        for shape in representations::of(segment) {
            let found = read::targets(shape, IfcRepresentation::Items).len();
            if found != wanted {
                let message = format_args!("the items of {shape:?} number {found}, and for a {form} must be {wanted}");
                judge.report(&[segment, shape], message);
            }
        }
    }
}

fn are_axes(judge: &mut Judge, entity: &str, wanted_kind: &str, items: &[&str]) {
    for product in judge.all(entity) {
        for shape in representations::of(product) {
            require_identifier(judge, product, shape, &["Axis"]);
            require_kind(judge, product, shape, wanted_kind);
            require_items(judge, product, shape, items);
        }
    }
}

fn require_identifier(judge: &mut Judge, product: Instance, shape: Instance, wanted: &[&str]) {
    if !identifier(shape).is_some_and(|found| wanted.contains(&found)) {
        let (found, wanted) = (Quoted(identifier(shape)), one_of(wanted));
        judge.report(&[product, shape], format_args!("the identifier of {shape:?} is {found}, and must be {wanted}"));
    }
}

fn require_kind(judge: &mut Judge, product: Instance, shape: Instance, wanted: &str) {
    if kind(shape) != Some(wanted) {
        let found = Quoted(kind(shape));
        judge.report(&[product, shape], format_args!("the type of {shape:?} is {found}, and must be {wanted}"));
    }
}

fn require_items(judge: &mut Judge, product: Instance, shape: Instance, wanted: &[&str]) {
    for item in read::targets(shape, IfcRepresentation::Items).filter(|it| !wanted.contains(&it.entity_name())) {
        judge.report(&[product, item], format_args!("{shape:?} has {item:?}, where an {} is due", one_of(wanted)));
    }
}
