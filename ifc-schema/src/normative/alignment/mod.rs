//! The rules on alignments, which have a design in *layouts* and a geometry in curves.

pub(super) mod agreement;
pub(super) mod curves;
pub(super) mod layouts;
pub(super) mod shapes;

use super::representations;
use crate::relation::NESTS;
use crate::vocabulary::{
    Attribute, IfcAlignmentCant, IfcAlignmentCantSegment, IfcAlignmentHorizontal, IfcAlignmentHorizontalSegment,
    IfcAlignmentHorizontalSegmentTypeEnum, IfcAlignmentSegment, IfcAlignmentVertical, IfcAlignmentVerticalSegment,
    IfcCompositeCurve, IfcGradientCurve, IfcRepresentation, IfcSegmentedReferenceCurve,
};
use crate::{Instance, read};

/// The Service takes a length for 0 up to this.
const NO_LENGTH: f64 = 1e-12;

/// One of the three kinds of layout, with the entities that go with it.
struct Kind {
    word: &'static str,
    layout: &'static str,
    /// The length in the parameters of a segment. Its entity is that of these parameters.
    length: Attribute,
    curve: &'static str,
}

const HORIZONTAL: Kind = Kind {
    word: "horizontal",
    layout: IfcAlignmentHorizontal,
    length: IfcAlignmentHorizontalSegment::SegmentLength,
    curve: IfcCompositeCurve,
};
const VERTICAL: Kind = Kind {
    word: "vertical",
    layout: IfcAlignmentVertical,
    length: IfcAlignmentVerticalSegment::HorizontalLength,
    curve: IfcGradientCurve,
};
const CANT: Kind = Kind {
    word: "cant",
    layout: IfcAlignmentCant,
    length: IfcAlignmentCantSegment::HorizontalLength,
    curve: IfcSegmentedReferenceCurve,
};
const KINDS: [Kind; 3] = [HORIZONTAL, VERTICAL, CANT];

/// What an alignment or a layout nests of one entity, in order.
fn nested<'m>(host: Instance<'m>, entity: &str) -> Vec<Instance<'m>> {
    NESTS.down(host).filter(|it| it.is_a(entity)).collect()
}

fn parameters(segment: Instance<'_>) -> Option<Instance<'_>> {
    read::target(segment, IfcAlignmentSegment::DesignParameters)
}

/// The form that is stated for a segment of a layout, such as `CLOTHOID`.
fn form_of(segment: Instance<'_>) -> Option<&str> {
    read::item(parameters(segment)?, IfcAlignmentHorizontalSegment::PredefinedType)
}

/// How many segments of a curve show one of a layout. A Helmert curve has two halves.
fn pieces_of(segment: Instance) -> usize {
    if form_of(segment) == Some(IfcAlignmentHorizontalSegmentTypeEnum::HELMERTCURVE) { 2 } else { 1 }
}

/// The items of all representations of a product.
fn items_of(product: Instance<'_>) -> Vec<Instance<'_>> {
    representations::of(product).flat_map(|shape| read::targets(shape, IfcRepresentation::Items)).collect()
}

fn segments_of(curve: Instance<'_>) -> Vec<Instance<'_>> {
    read::targets(curve, IfcCompositeCurve::Segments).collect()
}
