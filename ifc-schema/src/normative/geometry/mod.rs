//! The rules that compute with coordinates. Geometry with a damaged value is left to the schema's own findings.

pub(super) mod flatness;
pub(super) mod points;
pub(super) mod profiles;
pub(super) mod shells;
mod vector;

use express_runtime::Instances;
use vector::Vector;

use crate::vocabulary::{Attribute, IfcCartesianPointList3D, position};
use crate::{Instance, Value, read};

/// The instances in a list, if all its elements are instances.
fn all_targets(instance: Instance<'_>, attribute: Attribute) -> Option<Vec<Instance<'_>>> {
    read::value(instance, attribute).into_elements().iter().map(Value::as_instance).collect()
}

fn place_of(point: Instance) -> Option<Vector> {
    Vector::from_numbers(point.numbers_at(position::COORDINATES))
}

/// The places of the points of a polyline or a loop.
fn places(curve: Instance) -> Option<Vec<Vector>> {
    let points = curve.instances_at(position::POINTS);
    let mut places = Vec::with_capacity(points.len());
    for point in points {
        places.push(place_of(point?)?);
    }
    Some(places)
}

fn loop_of(bound: Instance<'_>) -> Option<Instance<'_>> {
    bound.instances_at(position::LOOP).next()?
}

/// Calls `check` with each instance and the points of its list. A list that many share is read only once.
fn with_point_lists<'m>(
    instances: Instances<'m>,
    is_wanted: impl Fn(Instance) -> bool,
    list: Attribute,
    mut check: impl FnMut(Instance<'m>, &[Vector]),
) {
    let wanted = instances.filter(|&instance| is_wanted(instance));
    let mut pairs: Vec<_> = wanted.filter_map(|instance| Some((read::target(instance, list)?, instance))).collect();
    pairs.sort_unstable();
    for sharing in pairs.chunk_by(|one, other| one.0 == other.0) {
        let rows = read::value(sharing[0].0, IfcCartesianPointList3D::CoordList).into_elements();
        let Some(points) = rows.iter().map(Vector::of).collect::<Option<Vec<_>>>() else { continue };
        for &(_, instance) in sharing {
            check(instance, &points);
        }
    }
}

/// What a list of indices picks. They count from 1.
fn picked<T: Copy>(indices: &Value, from: &[T]) -> Option<Vec<T>> {
    let Value::List(indices) = indices.untyped() else { return None };
    let pick = |index: &Value| match *index {
        Value::Integer(index) => from.get(usize::try_from(index).ok()?.checked_sub(1)?).copied(),
        _ => None,
    };
    indices.iter().map(pick).collect()
}
