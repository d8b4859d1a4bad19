//! The segments of composite curves.

use rustc_hash::FxHashSet;

use super::{CANT, KINDS, NO_LENGTH, VERTICAL, items_of, segments_of};
use crate::normative::Judge;
use crate::normative::wording::brief;
use crate::vocabulary::{
    IfcAlignment, IfcCompositeCurve, IfcCurveSegment, IfcGradientCurve, IfcLengthMeasure, IfcProduct, IfcTransitionCode,
};
use crate::{Instance, Value, read};

pub fn segments_of_alignments_are_alike(judge: &mut Judge) {
    for alignment in judge.all(IfcAlignment) {
        let mut curves = items_of(alignment);
        let spatial = curves.iter().filter(|&&curve| is_spatial(curve));
        let bases = spatial.filter_map(|&curve| read::target(curve, IfcGradientCurve::BaseCurve));
        curves.extend(Vec::from_iter(bases.filter(|&base| !is_spatial(base))));
        require_alike(judge, alignment, curves);
    }
}

pub fn segments_of_others_are_alike(judge: &mut Judge) {
    for product in judge.all(IfcProduct).filter(|product| !product.is_a(IfcAlignment)) {
        require_alike(judge, product, items_of(product));
    }
}

fn require_alike(judge: &mut Judge, product: Instance, mut curves: Vec<Instance>) {
    curves.retain(|&curve| KINDS.iter().any(|kind| read::is_exactly(curve, kind.curve)));
    curves.sort_unstable();
    curves.dedup();
    for curve in curves {
        let segments = segments_of(curve);
        let Some(first) = segments.first() else { continue };
        let wanted = if is_spatial(curve) { IfcCurveSegment } else { first.entity_name() };
        if let Some(&other) = segments.iter().find(|it| it.entity_name() != wanted) {
            let message = format_args!("its curve {curve:?} has {other:?}, where every segment must be an {wanted}");
            judge.report(&[product, curve, other], message);
        }
    }
}

fn is_spatial(curve: Instance) -> bool {
    read::is_any(curve, &[VERTICAL.curve, CANT.curve])
}

pub fn segments_are_measured_by_length(judge: &mut Judge) {
    for alignment in judge.all(IfcAlignment) {
        let mut seen = FxHashSet::default();
        let mut pending = items_of(alignment);
        while let Some(item) = pending.pop() {
            if !seen.insert(item) {
                continue;
            }
            pending.extend(item.referenced_instances());
            if let Some((name, value)) = measure_that_is_no_length(item) {
                let message = format_args!("the {name} of {item:?} is {value}, and must be an {IfcLengthMeasure}");
                judge.report(&[alignment, item], message);
            }
        }
    }
}

fn measure_that_is_no_length(item: Instance) -> Option<(&'static str, String)> {
    if !item.is_a(IfcCurveSegment) {
        return None;
    }
    [IfcCurveSegment::SegmentStart, IfcCurveSegment::SegmentLength].into_iter().find_map(|attribute| {
        let value = read::value(item, attribute);
        (value != Value::Unset && read::type_name(&value) != Some(IfcLengthMeasure))
            .then(|| (attribute.name, brief(value)))
    })
}

pub fn last_segment_is_empty(judge: &mut Judge) {
    for alignment in judge.all(IfcAlignment) {
        for curve in items_of(alignment).into_iter().filter(|it| it.is_a(IfcCompositeCurve)) {
            let Some(last) = segments_of(curve).pop() else { continue };
            let length = read::value(last, IfcCurveSegment::SegmentLength).as_f64();
            if let Some(length) = length.filter(|length| length.abs() > NO_LENGTH) {
                let message = format_args!("{curve:?} ends with {last:?}, whose length is {length:?}, not 0");
                judge.report(&[alignment, curve, last], message);
            }
            let transition = read::item(last, IfcCurveSegment::Transition);
            if let Some(found) = transition.filter(|&it| it != IfcTransitionCode::DISCONTINUOUS) {
                let message = format_args!("{curve:?} ends with {last:?}, which is {found}, not DISCONTINUOUS");
                judge.report(&[alignment, curve, last], message);
            }
        }
    }
}
