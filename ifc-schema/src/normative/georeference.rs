//! Where a model is on the Earth.

use rustc_hash::FxHashSet;

use super::Judge;
use super::wording::{Quoted, brief};
use crate::vocabulary::{
    IfcBuilding, IfcCoordinateOperation, IfcCoordinateReferenceSystem, IfcFacility, IfcGeometricRepresentationContext,
    IfcLengthMeasure, IfcPlaneAngleMeasure, IfcProjectedCRS, IfcRigidOperation, IfcWellKnownText, Release,
};
use crate::{Instance, Value, read};

pub fn operations_agree(judge: &mut Judge) {
    let operation_of = |context| read::referrers(context, IfcCoordinateOperation::SourceCRS).next();
    let contexts = judge.exactly(IfcGeometricRepresentationContext).map(|it| (it, operation_of(it)));
    let contexts: Vec<_> = contexts.collect();
    let Some((model, wanted)) = contexts.iter().find_map(|&(it, operation)| Some((it, operation?))) else { return };
    for (context, operation) in contexts {
        match operation {
            None => {
                let message = format_args!("it has no coordinate operation, but {model:?} has {wanted:?}");
                judge.report(&[context, model], message);
            }
            Some(own) => {
                if let Some(difference) = difference(own, wanted) {
                    let message = format_args!("its operation {own:?} differs from that of {model:?}: {difference}");
                    judge.report(&[context, model, own, wanted], message);
                }
            }
        }
    }
}

/// The first difference between the values of two operations and of all that they refer to, but for their sources.
fn difference(one: Instance, other: Instance) -> Option<String> {
    let mut seen = FxHashSet::default();
    let mut pending = vec![(one, other)];
    while let Some((one, other)) = pending.pop() {
        if one == other || !seen.insert((one, other)) {
            continue;
        }
        if one.entity_name() != other.entity_name() {
            return Some(format!("{one:?} is no {}", other.entity_name()));
        }
        for ((name, own), (_, wanted)) in one.values().zip(other.values()) {
            match (own.as_instance(), wanted.as_instance()) {
                _ if name == Some(IfcCoordinateOperation::SourceCRS.name) || own == wanted => {}
                (Some(own), Some(wanted)) => pending.push((own, wanted)),
                _ => return Some(format!("{} is {}, not {}", name.unwrap_or("a value"), brief(own), brief(wanted))),
            }
        }
    }
    None
}

pub fn facilities_have_a_system(judge: &mut Judge) {
    let (facility, system) = match judge.release {
        Release::Ifc4 => (IfcBuilding, IfcProjectedCRS),
        _ => (IfcFacility, IfcCoordinateReferenceSystem),
    };
    if let (Some(first), None) = (judge.all(facility).next(), judge.all(system).next()) {
        judge.report(&[first], format_args!("the model has no {system} that says where on the Earth it is"));
    }
}

pub fn systems_are_defined(judge: &mut Judge) {
    for system in judge.all(IfcCoordinateReferenceSystem) {
        let name = read::text(system, IfcCoordinateReferenceSystem::Name);
        let has_text = read::referrers(system, IfcWellKnownText::CoordinateReferenceSystem).next().is_some();
        let fault = match (name, has_text) {
            (Some("WKT"), true) => continue,
            (Some(name), false) if name.starts_with("EPSG:") => continue,
            (Some("WKT"), false) => "but it has no well-known text",
            (_, true) => "but with a well-known text it must be WKT",
            (_, false) => "and must begin with EPSG:, or be WKT and come with a well-known text",
        };
        judge.report(&[system], format_args!("its name is {}, {fault}", Quoted(name)));
    }
}

pub fn rigid_coordinates(judge: &mut Judge) {
    for operation in judge.all(IfcRigidOperation) {
        for attribute in [IfcRigidOperation::FirstCoordinate, IfcRigidOperation::SecondCoordinate] {
            let value = read::value(operation, attribute);
            if value != Value::Unset
                && !matches!(read::type_name(&value), Some(IfcLengthMeasure | IfcPlaneAngleMeasure))
            {
                let (name, found) = (attribute.name, brief(value));
                let message =
                    format_args!("its {name} is {found}, and must be an {IfcLengthMeasure} or {IfcPlaneAngleMeasure}");
                judge.report(&[operation], message);
            }
        }
    }
}
