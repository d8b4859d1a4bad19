//! The contexts of representations. All those of a project must have one precision and one world coordinate system.

use express_runtime::InstanceId;

use super::Merged;
use super::likeness::{Likeness, Pair};
use crate::edit::frame::Frame;
use crate::edit::write::remove_if_unused;
use crate::vocabulary::{
    Attribute, IfcCoordinateOperation, IfcGeometricRepresentationContext, IfcGeometricRepresentationSubContext,
    IfcRepresentationContext,
};
use crate::{Error, Instance, OwnedValue, UntypedModel, Value, read};

/// Two contexts become one if they agree in these.
const IDENTIFYING: [Attribute; 6] = [
    IfcRepresentationContext::ContextIdentifier,
    IfcRepresentationContext::ContextType,
    IfcGeometricRepresentationContext::CoordinateSpaceDimension,
    IfcGeometricRepresentationSubContext::TargetScale,
    IfcGeometricRepresentationSubContext::TargetView,
    IfcGeometricRepresentationSubContext::UserDefinedTargetView,
];

/// The context that says where the model is: the one on a map, or else the first in three dimensions, or else any.
pub(super) fn main(model: &UntypedModel) -> Option<Instance<'_>> {
    outermost(model).min_by_key(|&context| {
        let dimensions = read::value(context, IfcGeometricRepresentationContext::CoordinateSpaceDimension);
        (!is_on_map(context), dimensions != Value::Integer(3))
    })
}

pub(super) fn world_of(context: Instance) -> Frame {
    let placement = read::target(context, IfcGeometricRepresentationContext::WorldCoordinateSystem);
    placement.and_then(Frame::of).unwrap_or(Frame::IDENTITY)
}

/// Gives the contexts of `other` the precision and the world coordinate system of the first model's main one.
pub(super) fn adapt(other: &mut UntypedModel, main: Instance, report: &mut Merged) -> Result<(), Error> {
    let precision_of = |context| read::value(context, IfcGeometricRepresentationContext::Precision).as_f64();
    let (precision, world) = (precision_of(main), world_of(main));
    let others = self::main(other).and_then(precision_of);
    match (precision, others) {
        (Some(own), Some(other)) if (other / own - 1.0).abs() > 1e-6 => {
            report.note(format!("its precision of {other:e} gives way to {own:e}"));
        }
        (None, Some(other)) => report.note(format!("its precision of {other:e} goes, since the first model has none")),
        _ => {}
    }
    let world_attribute = IfcGeometricRepresentationContext::WorldCoordinateSystem;
    for id in outermost(other).map(InstanceId::from).collect::<Vec<_>>() {
        let value = precision.map_or(OwnedValue::Unset, OwnedValue::from);
        other.set_value(id, IfcGeometricRepresentationContext::Precision.name, value)?;
        let context = other.try_instance(id)?;
        if !world_of(context).is_like(world) {
            let old = read::targets(context, world_attribute).map(InstanceId::from).collect();
            let new = world.insert(other)?;
            other.set_value(id, world_attribute.name, new.into())?;
            remove_if_unused(other, old)?;
        }
    }
    Ok(())
}

/// Pairs each context of `other` with the one of the first model that is for the same.
pub(super) fn pair<'m>(likeness: &mut Likeness<'m>, other: &'m UntypedModel) {
    let first = likeness.first;
    // There is one conversion to the map, so what it converts must be one context.
    if let Some((own, other)) = main(first).zip(main(other)).filter(|&(own, other)| is_on_map(own) || is_on_map(other))
    {
        likeness.pair(Pair { own, other });
    }
    let mut contexts: Vec<_> = other.instances_of(IfcRepresentationContext).collect();
    contexts.sort_by_key(|&context| parent(context).is_some());
    for other in contexts {
        let wanted_parent = parent(other).map(|parent| likeness.counterpart(parent));
        let is_alike = |&own: &Instance| {
            own.entity_name() == other.entity_name()
                && parent(own).map(Some) == wanted_parent
                && IDENTIFYING.into_iter().all(|attribute| read::value(own, attribute) == read::value(other, attribute))
        };
        // Of two that are alike, a model that is merged with itself must take the same.
        let mut candidates =
            first.instance(other.number()).into_iter().chain(first.instances_of(IfcRepresentationContext));
        if let Some(own) = candidates.find(is_alike).filter(|_| likeness.counterpart(other).is_none()) {
            likeness.pair(Pair { own, other });
        }
    }
}

fn outermost(model: &UntypedModel) -> impl Iterator<Item = Instance<'_>> {
    model.instances_of(IfcGeometricRepresentationContext).filter(|it| !it.is_a(IfcGeometricRepresentationSubContext))
}

fn is_on_map(context: Instance) -> bool {
    read::referrers(context, IfcCoordinateOperation::SourceCRS).next().is_some()
}

fn parent(context: Instance<'_>) -> Option<Instance<'_>> {
    read::target(context, IfcGeometricRepresentationSubContext::ParentContext)
}
