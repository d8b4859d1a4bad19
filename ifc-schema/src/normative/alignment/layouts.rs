//! The design of an alignment: what it nests and aggregates.

use rustc_hash::FxHashSet;

use super::{HORIZONTAL, KINDS, NO_LENGTH, form_of, nested, parameters};
use crate::normative::Judge;
use crate::normative::wording::{Named, listed, named, one_of};
use crate::relation::{AGGREGATES, NESTS};
use crate::vocabulary::{
    IfcAlignment, IfcAlignmentCant, IfcAlignmentHorizontal, IfcAlignmentSegment, IfcAlignmentVertical,
    IfcAlignmentVerticalSegment, IfcAlignmentVerticalSegmentTypeEnum, IfcLocalPlacement, IfcProduct, IfcProject,
    IfcReferent, IfcRelAggregates,
};
use crate::{Instance, read};

/// A stated radius may differ by this much from the computed one, in the model's unit.
const RADIUS_TOLERANCE: f64 = 1e-3;

/// How many horizontal, vertical and cant layouts an alignment nests.
type Counts = [usize; 3];

pub fn parts_are_of_their_kind(judge: &mut Judge) {
    for alignment in judge.all(IfcAlignment) {
        for part in AGGREGATES.down(alignment).filter(|part| !part.is_a(IfcAlignment)) {
            let message = format_args!("it aggregates {}; its parts must be alignments", Named(part));
            judge.report(&[alignment, part], message);
        }
    }
    for kind in KINDS {
        let wanted = kind.length.entity;
        for layout in judge.all(kind.layout) {
            for part in NESTS.down(layout) {
                if !part.is_a(IfcAlignmentSegment) {
                    let message = format_args!("it nests {}; a layout must nest only segments", Named(part));
                    judge.report(&[layout, part], message);
                } else if let Some(found) = parameters(part).filter(|it| !it.is_a(wanted)) {
                    let message = format_args!("its segment {} has {found:?}, and must have an {wanted}", Named(part));
                    judge.report(&[layout, part], message);
                }
            }
        }
    }
}

pub fn only_layouts_are_nested(judge: &mut Judge) {
    let allowed = [IfcAlignmentHorizontal, IfcAlignmentVertical, IfcAlignmentCant, IfcReferent];
    for alignment in judge.all(IfcAlignment) {
        for part in NESTS.down(alignment).filter(|&part| !read::is_any(part, &allowed)) {
            let message = format_args!("it nests {}, which is no {}", Named(part), one_of(&allowed));
            judge.report(&[alignment, part], message);
        }
    }
}

pub fn alignments_are_in_the_project(judge: &mut Judge) {
    let mut reached = FxHashSet::default();
    let mut pending = Vec::from_iter(judge.all(IfcProject));
    while let Some(whole) = pending.pop() {
        pending.extend(AGGREGATES.down(whole).filter(|&part| reached.insert(part)));
    }
    for alignment in judge.all(IfcAlignment).filter(|it| !reached.contains(it)) {
        judge.report(&[alignment], format_args!("no chain of {IfcRelAggregates} leads from it up to the project"));
    }
}

pub fn horizontals_have_a_referent(judge: &mut Judge) {
    for alignment in judge.all(IfcAlignment) {
        let layouts = nested(alignment, HORIZONTAL.layout);
        if !layouts.is_empty() && nested(alignment, IfcReferent).is_empty() {
            let message = format_args!("it nests {}, but no {IfcReferent} for its stations", named(&layouts));
            judge.report(&[&[alignment], &layouts[..]].concat(), message);
        }
    }
}

pub fn radii_fit(judge: &mut Judge) {
    for layout in judge.all(IfcAlignmentVertical) {
        for segment in nested(layout, IfcAlignmentSegment) {
            if let Some(fault) = wrong_radius(segment) {
                judge.report(&[layout, segment], format_args!("its segment {} {fault}", Named(segment)));
            }
        }
    }
}

fn wrong_radius(segment: Instance) -> Option<String> {
    let design = parameters(segment).filter(|it| it.is_a(IfcAlignmentVerticalSegment))?;
    let number = |attribute| read::value(design, attribute).as_f64();
    let radius = number(IfcAlignmentVerticalSegment::RadiusOfCurvature)?;
    match form_of(segment)? {
        IfcAlignmentVerticalSegmentTypeEnum::CIRCULARARC => None,
        IfcAlignmentVerticalSegmentTypeEnum::PARABOLICARC => {
            let change =
                number(IfcAlignmentVerticalSegment::EndGradient)? - number(IfcAlignmentVerticalSegment::StartGradient)?;
            let wanted = number(IfcAlignmentVerticalSegment::HorizontalLength)? / change;
            if wanted.is_infinite() {
                return Some(format!("has the radius {radius:?}, but its gradient does not change"));
            }
            ((radius - wanted).abs() > RADIUS_TOLERANCE)
                .then(|| format!("has the radius {radius:?}, but its length and gradients give {wanted:?}"))
        }
        form => Some(format!("is a {form} with the radius {radius:?}; only an arc may have one")),
    }
}

pub fn last_segment_is_empty(judge: &mut Judge) {
    for kind in KINDS {
        for layout in judge.all(kind.layout) {
            let Some(last) = nested(layout, IfcAlignmentSegment).pop() else { continue };
            let length = parameters(last).and_then(|design| read::value(design, kind.length).as_f64());
            if let Some(length) = length.filter(|length| length.abs() > NO_LENGTH) {
                let message = format_args!("its last segment {} has the length {length:?}, not 0", Named(last));
                judge.report(&[layout, last], message);
            }
        }
    }
}

pub fn placement_is_local(judge: &mut Judge) {
    for alignment in judge.all(IfcAlignment) {
        let placement = read::target(alignment, IfcProduct::ObjectPlacement);
        if let Some(placement) = placement.filter(|it| !it.is_a(IfcLocalPlacement)) {
            let message = format_args!("its placement is {placement:?}, and must be an {IfcLocalPlacement}");
            judge.report(&[alignment, placement], message);
        }
    }
}

pub fn lone_alignments(judge: &mut Judge) {
    for alignment in judge.all(IfcAlignment) {
        let has_parent = AGGREGATES.up(alignment).any(|whole| whole.is_a(IfcAlignment));
        if !has_parent
            && children(alignment).is_empty()
            && let Some(fault) = wrong_layouts(alignment, &[[1, 0, 0], [1, 1, 0], [1, 1, 1]])
        {
            judge.report(&[alignment], format_args!("it {fault}"));
        }
    }
}

pub fn families(judge: &mut Judge) {
    for parent in judge.all(IfcAlignment) {
        let own = children(parent);
        if let Some(fault) = wrong_layouts(parent, &[[1, 0, 0]]).filter(|_| !own.is_empty()) {
            judge.report(&[parent], format_args!("it has child alignments, and {fault}"));
        }
        for child in own {
            if let Some(fault) = wrong_layouts(child, &[[0, 1, 0], [0, 1, 1]]) {
                judge.report(&[child, parent], format_args!("it is a child of {}, and {fault}", Named(parent)));
            }
            if !children(child).is_empty() {
                let message = format_args!("it is a child of {}, and so must have no children", Named(parent));
                judge.report(&[child, parent], message);
            }
        }
    }
}

fn children(alignment: Instance<'_>) -> Vec<Instance<'_>> {
    AGGREGATES.down(alignment).filter(|part| part.is_a(IfcAlignment)).collect()
}

/// An alignment that nests nothing has only a geometry, which is allowed.
fn wrong_layouts(alignment: Instance, allowed: &[Counts]) -> Option<String> {
    NESTS.down(alignment).next()?;
    let found = KINDS.map(|kind| nested(alignment, kind.layout).len());
    let wanted = || allowed.iter().map(in_words).collect::<Vec<_>>().join("; or ");
    (!allowed.contains(&found)).then(|| format!("has the layouts: {}. It must have: {}", in_words(&found), wanted()))
}

fn in_words(counts: &Counts) -> String {
    let present = counts.iter().zip(KINDS).filter(|(count, _)| **count > 0);
    let words: Vec<_> = present.map(|(count, kind)| format!("{count} {}", kind.word)).collect();
    if words.is_empty() { "none".to_owned() } else { listed(words.iter()) }
}
