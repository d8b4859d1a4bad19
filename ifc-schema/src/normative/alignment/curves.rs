//! The segments of composite curves.

use express_support::text::counted;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{CANT, KINDS, NO_LENGTH, VERTICAL, items_of, segments_of};
use crate::normative::Judge;
use crate::normative::wording::brief;
use crate::vocabulary::{
    IfcAlignment, IfcCompositeCurve, IfcCurveSegment, IfcGradientCurve, IfcLengthMeasure, IfcProduct, IfcTransitionCode,
};
use crate::{Instance, Value, read};

pub fn segments_of_alignments_are_alike(judge: &mut Judge) {
    let alignments = judge.all(IfcAlignment).map(|alignment| {
        let mut curves = items_of(alignment);
        let spatial = curves.iter().filter(|&&curve| is_spatial(curve));
        let bases = spatial.filter_map(|&curve| read::target(curve, IfcGradientCurve::BaseCurve));
        curves.extend(Vec::from_iter(bases.filter(|&base| !is_spatial(base))));
        (alignment, curves)
    });
    require_alike(judge, alignments);
}

pub fn segments_of_others_are_alike(judge: &mut Judge) {
    let others = judge.all(IfcProduct).filter(|product| !product.is_a(IfcAlignment));
    require_alike(judge, others.map(|product| (product, items_of(product))));
}

fn require_alike<'m>(judge: &mut Judge, products: impl Iterator<Item = (Instance<'m>, Vec<Instance<'m>>)>) {
    let mut known = FxHashMap::default();
    for (product, mut curves) in products {
        curves.retain(|&curve| KINDS.iter().any(|kind| read::is_exactly(curve, kind.curve)));
        curves.sort_unstable();
        curves.dedup();
        for curve in curves {
            if let Some((odd, wanted)) = *known.entry(curve).or_insert_with(|| odd_segment(curve)) {
                let message = format_args!("its curve {curve:?} has {odd:?}, where every segment must be an {wanted}");
                judge.report(&[product, curve, odd], message);
            }
        }
    }
}

/// The first segment that is of another entity than it must be, with that entity.
fn odd_segment(curve: Instance<'_>) -> Option<(Instance<'_>, &str)> {
    let segments = segments_of(curve);
    let wanted = if is_spatial(curve) { IfcCurveSegment } else { segments.first()?.entity_name() };
    Some((segments.into_iter().find(|segment| segment.entity_name() != wanted)?, wanted))
}

fn is_spatial(curve: Instance) -> bool {
    read::is_any(curve, &[VERTICAL.curve, CANT.curve])
}

pub fn segments_are_measured_by_length(judge: &mut Judge) {
    let mut known = FxHashMap::default();
    for alignment in judge.all(IfcAlignment) {
        let mut wrong = Vec::new();
        for curve in items_of(alignment) {
            wrong.extend_from_slice(known.entry(curve).or_insert_with(|| measured_otherwise(curve)));
        }
        wrong.sort_unstable();
        wrong.dedup();
        if let Some((name, value)) = wrong.first().copied().and_then(measure_that_is_no_length) {
            let (first, count) = (wrong[0], counted(wrong.len(), "segment"));
            let message =
                format_args!("in {count}, a measure is no {IfcLengthMeasure}: the {name} of {first:?} is {value}");
            judge.report(&[&[alignment], &wrong[..]].concat(), message);
        }
    }
}

/// The segments of a curve, and of those that it builds on, with a measure that is no length.
fn measured_otherwise(curve: Instance<'_>) -> Vec<Instance<'_>> {
    let mut seen = FxHashSet::from_iter([curve]);
    let mut pending = vec![curve];
    while let Some(item) = pending.pop() {
        pending.extend(item.referenced_instances().filter(|&it| seen.insert(it)));
    }
    seen.into_iter().filter(|&item| measure_that_is_no_length(item).is_some()).collect()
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
