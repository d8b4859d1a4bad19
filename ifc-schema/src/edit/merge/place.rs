//! Moving the other model to where it belongs in the first.

use express_runtime::InstanceId;

use super::contexts::{self, world_of};
use super::georeference::Georeference;
use super::{Merged, sites, units};
use crate::edit::frame::{self, Frame, Vector};
use crate::edit::placements::{own_frame, set_frame, unshare};
use crate::edit::write::{insert, tidy};
use crate::vocabulary::{
    Attribute, IfcCoordinateOperation, IfcGeometricRepresentationContext, IfcGridPlacement, IfcLinearPlacement,
    IfcLocalPlacement, IfcMapConversion, IfcNamedUnit, IfcObjectPlacement, IfcProduct, IfcProjectedCRS, IfcSIUnit,
    IfcSIUnitName, IfcUnitEnum, IfcWellKnownText,
};
use crate::{Error, Instance, OwnedValue, UntypedModel, read};

/// `other` is in the units of `model` already. The georeferences of the two are from before that.
pub(super) fn unify(
    model: &UntypedModel,
    other: &mut UntypedModel,
    georeferences: [Option<Georeference>; 2],
    report: &mut Merged,
) -> Result<(), Error> {
    let Some(own_context) = contexts::main(model) else { return Ok(()) };
    let unit = units::length_in_metres(model);
    let has_products = |model: &UntypedModel| model.instances_of(IfcObjectPlacement).next().is_some();
    let mut on_map = Frame::IDENTITY;
    match georeferences {
        [Some(own), Some(later)] => {
            own.compare(&later, report)?;
            on_map = own.frame_of(&later, unit)?;
            remove_operations(other)?;
        }
        [Some(own), None] if has_products(other) => report.conflict_of_models(format!(
            "the other model was on no map; it now lies on that of the first, {}, at the same coordinates",
            own.name
        )),
        [None, Some(later)] => {
            restate(other, &later, unit)?;
            if has_products(model) {
                let outcome = format!("it now lies on that of the other, {}, at the same coordinates", later.name);
                report.conflict_of_models(format!("the first model was on no map; {outcome}"));
            }
        }
        [None, None] => sites::compare(model, other, report),
        _ => {}
    }
    let other_context = contexts::main(other);
    let movement =
        world_of(own_context).inverse().around(on_map).around(other_context.map_or(Frame::IDENTITY, world_of));
    if let Some(other_context) = other_context {
        compare_north(own_context, other_context, on_map, report);
    }
    if !movement.is_like(Frame::IDENTITY) {
        move_all(other, movement, report)?;
    }
    contexts::adapt(other, own_context, report)
}

/// The first model's conversion to the map serves both.
fn remove_operations(other: &mut UntypedModel) -> Result<(), Error> {
    let mut gone: Vec<_> = other.instances_of(IfcCoordinateOperation).collect();
    gone.extend(gone.clone().into_iter().filter_map(|it| read::target(it, IfcCoordinateOperation::TargetCRS)));
    gone.extend(other.instances_of(IfcWellKnownText));
    let gone: Vec<_> = gone.into_iter().map(InstanceId::from).collect();
    other.remove_with_unused(gone).map(drop)
}

/// Makes the other model's conversion say the same for a project whose unit of length is so many metres.
fn restate(other: &mut UntypedModel, georeference: &Georeference, unit: f64) -> Result<(), Error> {
    if units::length_in_metres(other) == unit || !other.try_instance(georeference.operation)?.is_a(IfcMapConversion) {
        return Ok(());
    }
    let scale = tidy(georeference.scale * unit / georeference.map_unit);
    other.set_value(georeference.operation, IfcMapConversion::Scale.name, scale.into())?;
    if read::target(other.try_instance(georeference.system)?, IfcProjectedCRS::MapUnit).is_some() {
        return Ok(());
    }
    let map_unit = match georeference.implied_unit {
        Some(unit) => unit,
        None if georeference.map_unit == 1.0 => {
            let item = |item: &'static str| OwnedValue::Enumeration(item.into());
            let metre = [
                (IfcNamedUnit::UnitType, item(IfcUnitEnum::LENGTHUNIT)),
                (IfcSIUnit::Name, item(IfcSIUnitName::METRE)),
            ];
            insert(other, IfcSIUnit, metre)?
        }
        None => return Ok(()),
    };
    other.set_value(georeference.system, IfcProjectedCRS::MapUnit.name, map_unit.into())
}

fn compare_north(own: Instance, other: Instance, on_map: Frame, report: &mut Merged) {
    let stated =
        |context| read::target(context, IfcGeometricRepresentationContext::TrueNorth).and_then(frame::direction);
    let (own, other) = (stated(own), stated(other));
    // Where the maps turn one model against the other, an unstated north is no statement.
    if (own.is_none() || other.is_none()) && !on_map.is_parallel_to(Frame::IDENTITY) {
        return;
    }
    let bearing = |[x, y, _]: Vector| x.atan2(y).to_degrees();
    let along_y = [0.0, 1.0, 0.0];
    let (own, other) = (bearing(own.unwrap_or(along_y)), bearing(on_map.turn(other.unwrap_or(along_y))));
    if ((own - other + 180.0).rem_euclid(360.0) - 180.0).abs() > 1e-3 {
        report.conflict_of_models(format!(
            "true north lies {own:.3}° clockwise from the y axis, and in the other model {other:.3}°; \
             the first one's stays, and nothing is turned for it"
        ));
    }
}

/// Moves the placements that are relative to no other, and so all.
fn move_all(other: &mut UntypedModel, movement: Frame, report: &mut Merged) -> Result<(), Error> {
    let is_outermost = |placement: &Instance| read::target(*placement, IfcLocalPlacement::PlacementRelTo).is_none();
    let mut moves = Vec::new();
    // What has no frame of its own is put into a new placement that says the movement.
    let mut hung = Vec::<(InstanceId, Attribute)>::new();
    // A grid placement follows its grid.
    for placement in other.instances_of(IfcObjectPlacement).filter(is_outermost).filter(|it| !it.is_a(IfcGridPlacement))
    {
        match own_frame(placement).filter(|_| placement.is_a(IfcLocalPlacement)) {
            Some(frame) => moves.push((InstanceId::from(placement), movement.around(frame))),
            None if placement.is_a(IfcLinearPlacement) => {
                hung.push((placement.into(), IfcLinearPlacement::PlacementRelTo));
            }
            None => report.conflict_of_models(format!("the other model's {placement:?} cannot be moved with the rest")),
        }
    }
    let has = |product: Instance, attribute| read::target(product, attribute).is_some();
    let unplaced = other.instances_of(IfcProduct).filter(|&it| !has(it, IfcProduct::ObjectPlacement));
    let unplaced: Vec<_> = unplaced.filter(|&it| has(it, IfcProduct::Representation)).map(InstanceId::from).collect();
    hung.extend(unplaced.iter().map(|&product| (product, IfcProduct::ObjectPlacement)));
    if !hung.is_empty() {
        let frame = movement.insert(other)?;
        let moved = insert(other, IfcLocalPlacement, [(IfcLocalPlacement::RelativePlacement, frame.into())])?;
        for (instance, attribute) in hung {
            other.set_value(instance, attribute.name, moved.into())?;
        }
        unshare(other, unplaced)?;
    }
    for (placement, frame) in moves {
        set_frame(other, placement, frame)?;
    }
    let [x, y, z] = movement.origin.map(|length| (length * 1e6).round() / 1e6 + 0.0);
    let [east, north, _] = movement.turn([1.0, 0.0, 0.0]);
    let angle = north.atan2(east).to_degrees();
    report.note(format!("it is moved by ({x}, {y}, {z}) and turned by {angle:.3}°, to where its coordinates belong"));
    Ok(())
}
