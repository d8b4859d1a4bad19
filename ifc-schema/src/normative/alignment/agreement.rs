//! The design of an alignment and its geometry say the same.

use super::{CANT, HORIZONTAL, KINDS, Kind, VERTICAL, form_of, items_of, nested, pieces_of, segments_of};
use crate::normative::wording::{Named, one_of};
use crate::normative::{Judge, representations};
use crate::vocabulary::{
    IfcAlignment, IfcAlignmentCantSegmentTypeEnum, IfcAlignmentHorizontalSegmentTypeEnum, IfcAlignmentSegment,
    IfcAlignmentVerticalSegmentTypeEnum, IfcCircle, IfcClothoid, IfcCompositeCurve, IfcCosineSpiral, IfcCurveSegment,
    IfcGradientCurve, IfcLine, IfcPolyline, IfcPolynomialCurve, IfcRepresentation, IfcSecondOrderPolynomialSpiral,
    IfcSegmentedReferenceCurve, IfcSeventhOrderPolynomialSpiral, IfcSineSpiral, IfcThirdOrderPolynomialSpiral,
};
use crate::{Instance, read};

/// The curves that may show a segment of each form.
const CURVES_BY_FORM: [(&str, &[&str]); 13] = [
    (IfcAlignmentHorizontalSegmentTypeEnum::BLOSSCURVE, &[IfcThirdOrderPolynomialSpiral]),
    (IfcAlignmentHorizontalSegmentTypeEnum::CIRCULARARC, &[IfcCircle]),
    (IfcAlignmentHorizontalSegmentTypeEnum::CLOTHOID, &[IfcClothoid]),
    (IfcAlignmentHorizontalSegmentTypeEnum::COSINECURVE, &[IfcCosineSpiral]),
    (IfcAlignmentHorizontalSegmentTypeEnum::CUBIC, &[IfcPolynomialCurve]),
    (IfcAlignmentHorizontalSegmentTypeEnum::HELMERTCURVE, &[IfcSecondOrderPolynomialSpiral]),
    (IfcAlignmentHorizontalSegmentTypeEnum::LINE, &[IfcLine, IfcPolyline]),
    (IfcAlignmentHorizontalSegmentTypeEnum::SINECURVE, &[IfcSineSpiral]),
    (IfcAlignmentHorizontalSegmentTypeEnum::VIENNESEBEND, &[IfcSeventhOrderPolynomialSpiral]),
    (IfcAlignmentVerticalSegmentTypeEnum::CONSTANTGRADIENT, &[IfcLine]),
    (IfcAlignmentVerticalSegmentTypeEnum::PARABOLICARC, &[IfcPolynomialCurve]),
    (IfcAlignmentCantSegmentTypeEnum::CONSTANTCANT, &[IfcLine]),
    (IfcAlignmentCantSegmentTypeEnum::LINEARTRANSITION, &[IfcClothoid]),
];

pub fn curves_fit_layouts(judge: &mut Judge) {
    for alignment in judge.all(IfcAlignment) {
        let has = |kind: Kind| !nested(alignment, kind.layout).is_empty();
        let [has_horizontal, has_vertical, has_cant] = [HORIZONTAL, VERTICAL, CANT].map(has);
        if !(has_horizontal || has_vertical || has_cant) {
            continue;
        }
        for shape in representations::of(alignment) {
            let is_axis = representations::identifier(shape) == Some("Axis");
            for curve in read::targets(shape, IfcRepresentation::Items) {
                let fault = match curve.entity_name() {
                    IfcSegmentedReferenceCurve if !has_cant => "needs a cant layout, and it has none",
                    IfcSegmentedReferenceCurve | IfcGradientCurve if !has_vertical => {
                        "needs a vertical layout, and it has none"
                    }
                    IfcGradientCurve if has_cant => "cannot show its cant layout",
                    IfcCompositeCurve if is_axis && (has_vertical || has_cant) => {
                        "is its Axis, but can show only the horizontal layout"
                    }
                    _ => continue,
                };
                judge.report(&[alignment, curve], format_args!("its curve {curve:?} {fault}"));
            }
        }
    }
}

pub fn counts_agree(judge: &mut Judge) {
    for alignment in judge.all(IfcAlignment) {
        for (layout, curve) in layouts_with_curves(alignment) {
            if let Some(fault) = wrong_count(layout, curve) {
                judge.report(&[layout, curve], format_args!("{fault}; it belongs to {}", Named(alignment)));
            }
        }
    }
}

pub fn forms_agree(judge: &mut Judge) {
    for alignment in judge.all(IfcAlignment) {
        // The rule on counts reports the others.
        for (layout, curve) in layouts_with_curves(alignment) {
            if wrong_count(layout, curve).is_none() {
                compare_forms(judge, alignment, layout, curve);
            }
        }
    }
    for kind in KINDS {
        for layout in judge.all(kind.layout) {
            for curve in items_of(layout).into_iter().filter(|it| it.is_a(IfcCompositeCurve)) {
                match wrong_count(layout, curve) {
                    Some(fault) => judge.report(&[layout, curve], format_args!("{fault}")),
                    None => compare_forms(judge, layout, layout, curve),
                }
            }
        }
    }
    for segment in judge.all(IfcAlignmentSegment) {
        for piece in items_of(segment) {
            if let Some(fault) = wrong_form(segment, piece) {
                judge.report(&[segment, piece], format_args!("it {fault}"));
            }
        }
    }
}

/// Each layout of an alignment with the curve that shows it, if the alignment has one of each.
fn layouts_with_curves(alignment: Instance<'_>) -> Vec<(Instance<'_>, Instance<'_>)> {
    let mut curves = items_of(alignment);
    let cants = curves.iter().filter(|it| it.is_a(CANT.curve));
    let bases = cants.filter_map(|&curve| read::target(curve, IfcSegmentedReferenceCurve::BaseCurve));
    curves.extend(Vec::from_iter(bases.filter(|it| it.is_a(VERTICAL.curve))));
    let pair = |kind: Kind| {
        let [layout] = nested(alignment, kind.layout)[..] else { return None };
        Some((layout, *curves.iter().find(|&&curve| read::is_exactly(curve, kind.curve))?))
    };
    KINDS.into_iter().filter_map(pair).collect()
}

fn wrong_count(layout: Instance, curve: Instance) -> Option<String> {
    let wanted: usize = nested(layout, IfcAlignmentSegment).into_iter().map(pieces_of).sum();
    let found = segments_of(curve).len();
    (found != wanted).then(|| format!("it calls for {wanted} segments, but its curve {curve:?} has {found}"))
}

fn compare_forms(judge: &mut Judge, owner: Instance, layout: Instance, curve: Instance) {
    let segments = nested(layout, IfcAlignmentSegment).into_iter();
    for (segment, piece) in segments.flat_map(|it| std::iter::repeat_n(it, pieces_of(it))).zip(segments_of(curve)) {
        if let Some(fault) = wrong_form(segment, piece) {
            judge.report(&[owner, segment, piece], format_args!("its segment {} {fault}", Named(segment)));
        }
    }
}

fn wrong_form(segment: Instance, piece: Instance) -> Option<String> {
    let (form, curve) = (form_of(segment)?, read::target(piece, IfcCurveSegment::ParentCurve)?);
    let (_, wanted) = CURVES_BY_FORM.iter().find(|(listed, _)| *listed == form)?;
    (!read::is_any(curve, wanted))
        .then(|| format!("is a {form}, which calls for an {}, but {piece:?} follows {curve:?}", one_of(wanted)))
}
