//! Curves, directions, representations and placements that later releases state in another way.

use crate::edit::convert::conversion::{Conversion, item, reference};
use crate::edit::frame;
use crate::vocabulary::{
    IfcBSplineCurve, IfcBSplineCurveWithKnots, IfcBezierCurve, IfcDirection, IfcExtrudedAreaSolid,
    IfcFaceBasedSurfaceModel, IfcFacetedBrep, IfcGeometricRepresentationContext, IfcGeometricRepresentationSubContext,
    IfcGrid, IfcGridPlacement, IfcKnotType, IfcPresentationLayerAssignment, IfcPresentationLayerWithStyle, IfcProduct,
    IfcRepresentation, IfcRevolvedAreaSolid, IfcShapeRepresentation, IfcShellBasedSurfaceModel, IfcSolidModel,
    IfcSweptAreaSolid, IfcSweptDiskSolid, IfcVirtualGridIntersection,
};
use crate::{Error, Instance, OwnedValue, Value, read};

/// Labels of shapes that IFC4 has narrowed or added, and the items that each allows there. The narrowest come first.
const LABELS: [(&str, &[&str]); 5] = [
    ("SweptSolid", &[IfcExtrudedAreaSolid, IfcRevolvedAreaSolid]),
    ("AdvancedSweptSolid", &[IfcSweptAreaSolid, IfcSweptDiskSolid]),
    ("Brep", &[IfcFacetedBrep]),
    ("SurfaceModel", &[IfcShellBasedSurfaceModel, IfcFaceBasedSurfaceModel]),
    ("SurfaceOrSolidModel", &[IfcShellBasedSurfaceModel, IfcFaceBasedSurfaceModel, IfcSolidModel]),
];

/// Writes out the knots that ISO 10303-42 implies for a Bézier curve: one at each joint, a step of 1 apart.
pub(super) fn add_knots(conversion: &mut Conversion) -> Result<(), Error> {
    for curve in conversion.surviving(IfcBezierCurve) {
        let Value::Integer(degree @ 1..) = read::value(curve, IfcBSplineCurve::Degree) else { continue };
        let steps = read::targets(curve, IfcBSplineCurve::ControlPointsList).len() as i64 - 1;
        if steps < degree || steps % degree != 0 {
            continue;
        }
        let last = steps / degree;
        let multiplicities: OwnedValue = (0..=last).map(|knot| degree + i64::from(knot == 0 || knot == last)).collect();
        let knots: OwnedValue = (0..=last).map(|knot| knot as f64).collect();
        conversion.set(curve, IfcBSplineCurveWithKnots::KnotMultiplicities, multiplicities)?;
        conversion.set(curve, IfcBSplineCurveWithKnots::Knots, knots)?;
        conversion.set(curve, IfcBSplineCurveWithKnots::KnotSpec, item(IfcKnotType::PIECEWISE_BEZIER_KNOTS))?;
    }
    Ok(())
}

/// North must now have two numbers. It gets a direction of its own, since others may use the one that it had.
pub(super) fn flatten_norths(conversion: &mut Conversion) -> Result<(), Error> {
    for context in conversion.surviving(IfcGeometricRepresentationContext) {
        let north = read::target(context, IfcGeometricRepresentationContext::TrueNorth);
        let Some(north) = north.filter(|_| !context.is_a(IfcGeometricRepresentationSubContext)) else { continue };
        let has_three = read::value(north, IfcDirection::DirectionRatios).into_elements().len() == 3;
        let Some([x, y, _]) = frame::direction(north).filter(|&[x, y, _]| has_three && [x, y] != [0.0; 2]) else {
            continue;
        };
        let flat = conversion.add(IfcDirection, [(IfcDirection::DirectionRatios, [x, y].into_iter().collect())])?;
        conversion.set(context, IfcGeometricRepresentationContext::TrueNorth, flat)?;
        let how = "had three numbers, and now has the first two";
        conversion.gaps.note_changed(context, IfcGeometricRepresentationContext::TrueNorth, how);
    }
    Ok(())
}

pub(super) fn relabel_representations(conversion: &mut Conversion) -> Result<(), Error> {
    for shape in conversion.surviving(IfcShapeRepresentation) {
        let label = read::text(shape, IfcRepresentation::RepresentationType);
        let Some(&(old, allowed)) = LABELS.iter().find(|(it, _)| Some(*it) == label) else { continue };
        // An item can be of other supertypes in the later release, so that is asked.
        let items = conversion.later.instance(shape.number()).map(|it| read::targets(it, IfcRepresentation::Items));
        let items: Vec<_> = items.into_iter().flatten().collect();
        let fits = |allowed| items.iter().all(|&it| read::is_any(it, allowed));
        if fits(allowed) {
            continue;
        }
        if let Some(&(new, _)) = LABELS.iter().find(|(_, allowed)| fits(allowed)) {
            conversion.set(shape, IfcRepresentation::RepresentationType, new)?;
            let how = format!("had {old}, which is now {new} for such items");
            conversion.gaps.note_changed(shape, IfcRepresentation::RepresentationType, &how);
        }
    }
    Ok(())
}

/// A layer that has a style may now hold only items, so a shape gives way to those of its items that have no layer.
pub(super) fn put_items_on_layers(conversion: &mut Conversion) -> Result<(), Error> {
    let assigned = IfcPresentationLayerWithStyle::AssignedItems;
    for old in conversion.surviving(IfcPresentationLayerWithStyle) {
        let layer = conversion.later.try_instance(old.number())?;
        let (shapes, mut items): (Vec<_>, Vec<_>) =
            read::targets(layer, assigned).partition(|it| it.is_a(IfcRepresentation));
        let has_layer = |item: &Instance| item.referrers().any(|it| it.is_a(IfcPresentationLayerAssignment));
        // An item that another shape shares would bring that shape onto the layer too.
        let is_elsewhere = |item: &Instance| {
            let mut owners = read::referrers(*item, IfcRepresentation::Items);
            owners.any(|shape| !shape.referrers().any(|it| it == layer))
        };
        let mut inner: Vec<_> = shapes.iter().flat_map(|&it| read::targets(it, IfcRepresentation::Items)).collect();
        inner.retain(|item| !has_layer(item));
        inner.sort_unstable();
        inner.dedup();
        if shapes.is_empty() || inner.iter().any(is_elsewhere) || (inner.is_empty() && items.is_empty()) {
            continue;
        }
        items.extend(inner);
        let items: OwnedValue = items.into_iter().collect();
        conversion.set(old, assigned, items)?;
        conversion.gaps.note_changed(old, assigned, "had whole shapes, and now has their items");
    }
    Ok(())
}

/// Before IFC 4.3 a placement on a grid lay within the grid's own. Now it has to say so.
pub(super) fn tie_placements_to_grids(conversion: &mut Conversion) -> Result<(), Error> {
    let within = IfcGridPlacement::PlacementRelTo;
    for placement in conversion.surviving(IfcGridPlacement) {
        let could_say_so = placement.entity_info().is_some_and(|it| it.find_attribute(within.name).is_some());
        if could_say_so || conversion.later_attribute(placement, within).is_none() {
            continue;
        }
        if let Some(of_grid) = placement_of_grid(placement).filter(|&it| conversion.survivors.mapping(it).is_some()) {
            conversion.set(placement, within, reference(of_grid))?;
            conversion.gaps.note_changed(placement, within, "is new, and is the placement of the grid");
        }
    }
    Ok(())
}

fn placement_of_grid(placement: Instance<'_>) -> Option<Instance<'_>> {
    let crossing = read::target(placement, IfcGridPlacement::PlacementLocation)?;
    let axis = read::target(crossing, IfcVirtualGridIntersection::IntersectingAxes)?;
    read::target(axis.referrers().find(|it| it.is_a(IfcGrid))?, IfcProduct::ObjectPlacement)
}
