//! Changing where placements stand, and doing without those whose products are gone.

use std::collections::HashSet;

use express_runtime::InstanceId;
use express_runtime::reflect::TypeKind;

use super::frame::Frame;
use super::write::remove_if_unused;
use crate::vocabulary::{IfcLocalPlacement, IfcObjectPlacement, IfcProduct};
use crate::{Error, Instance, OwnedValue, UntypedModel, read};

/// The placements of a model's products, if its release allows no placement without one, as IFC2X3 does.
pub(super) fn that_need_their_product(model: &UntypedModel) -> Vec<u64> {
    let placement = model.schema().find_entity(IfcObjectPlacement);
    let products = placement.and_then(|entity| entity.find_attribute(IfcObjectPlacement::PlacesObject.name));
    if !products.is_some_and(|it| matches!(it.value_type().kind(), TypeKind::Aggregate { low: Some(1..), .. })) {
        return Vec::new();
    }
    let placements = model.instances_of(IfcProduct).filter_map(|it| read::target(it, IfcProduct::ObjectPlacement));
    placements.map(Instance::number).collect()
}

/// Removes those of the `placements` that have lost their product. What is placed in them stays where it is.
pub(super) fn dissolve_unowned(model: &mut UntypedModel, placements: Vec<u64>) -> Result<(), Error> {
    let is_unowned = |placement: &Instance| read::referrers(*placement, IfcProduct::ObjectPlacement).next().is_none();
    let unowned: HashSet<_> = placements.into_iter().filter_map(|it| model.instance(it)).filter(is_unowned).collect();
    let inner = unowned.iter().flat_map(|&outer| read::referrers(outer, IfcLocalPlacement::PlacementRelTo));
    let mut staying: Vec<_> = inner.filter(|placement| !unowned.contains(placement)).collect();
    staying.sort_unstable();
    let changes: Vec<_> = staying.into_iter().filter_map(|placement| composed(placement, &unowned)).collect();
    let unowned = unowned.into_iter().map(InstanceId::from).collect();
    for Change { placement, frame, outer } in changes {
        model.set_value(placement, IfcLocalPlacement::PlacementRelTo.name, outer)?;
        set_frame(model, placement, frame)?;
    }
    remove_if_unused(model, unowned)
}

/// Gives each of the `products` that shares its placement one of its own, if the release demands that.
pub(super) fn unshare(model: &mut UntypedModel, products: Vec<InstanceId>) -> Result<(), Error> {
    if that_need_their_product(model).is_empty() {
        return Ok(());
    }
    for product in products {
        let placement = read::target(model.try_instance(product)?, IfcProduct::ObjectPlacement);
        if let Some(shared) = placement.filter(|&it| read::referrers(it, IfcProduct::ObjectPlacement).count() > 1) {
            let own = model.duplicate(InstanceId::from(shared))?;
            model.set_value(product, IfcProduct::ObjectPlacement.name, own.into())?;
        }
    }
    Ok(())
}

struct Change {
    placement: InstanceId,
    frame: Frame,
    /// The placement that it is now relative to, or unset.
    outer: OwnedValue,
}

/// A placement as it lies in the nearest one around it that is not `skipped`.
fn composed(placement: Instance, skipped: &HashSet<Instance>) -> Option<Change> {
    let mut frame = own_frame(placement)?;
    let mut outer = read::target(placement, IfcLocalPlacement::PlacementRelTo);
    // A longer chain than this runs in a circle.
    for _ in 0..=skipped.len() {
        let Some(next) = outer.filter(|outer| skipped.contains(outer)) else {
            return Some(Change {
                placement: placement.into(),
                frame,
                outer: outer.map_or(OwnedValue::Unset, Into::into),
            });
        };
        frame = own_frame(next)?.around(frame);
        outer = read::target(next, IfcLocalPlacement::PlacementRelTo);
    }
    None
}

/// The frame of a local placement within the one that it is relative to.
pub(super) fn own_frame(placement: Instance) -> Option<Frame> {
    Frame::of(read::target(placement, IfcLocalPlacement::RelativePlacement)?)
}

/// Gives a local placement a new frame. The old one may be shared, so it is never changed.
pub(super) fn set_frame(model: &mut UntypedModel, placement: InstanceId, frame: Frame) -> Result<(), Error> {
    let instance = model.try_instance(placement)?;
    if own_frame(instance).is_some_and(|old| old.is_like(frame)) {
        return Ok(());
    }
    let old = read::targets(instance, IfcLocalPlacement::RelativePlacement).map(InstanceId::from).collect();
    let new = frame.insert(model)?;
    model.set_value(placement, IfcLocalPlacement::RelativePlacement.name, new.into())?;
    remove_if_unused(model, old)
}
