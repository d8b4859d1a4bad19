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

/// Calls `check` for each list of points, with the instances that have it. So a list that many share is read only once.
fn with_point_lists<'m>(
    instances: Instances<'m>,
    is_wanted: impl Fn(Instance) -> bool,
    list: Attribute,
    mut check: impl FnMut(&[Vector], Vec<Instance<'m>>),
) {
    let wanted = instances.filter(|&instance| is_wanted(instance));
    let mut pairs: Vec<_> = wanted.filter_map(|instance| Some((read::target(instance, list)?, instance))).collect();
    pairs.sort_unstable();
    for sharing in pairs.chunk_by(|one, other| one.0 == other.0) {
        let rows = read::value(sharing[0].0, IfcCartesianPointList3D::CoordList).into_elements();
        let Some(points) = rows.iter().map(Vector::of).collect::<Option<Vec<_>>>() else { continue };
        check(&points, sharing.iter().map(|&(_, instance)| instance).collect());
    }
}

/// What a list of indices picks, with `None` for one that is out of range. They count from 1.
fn picked(indices: &Value, points: &[Vector]) -> impl Iterator<Item = Option<Vector>> {
    let indices = if let Value::List(indices) = indices.untyped() { &indices[..] } else { &[] };
    indices.iter().map(|index| match *index {
        Value::Integer(index) => points.get(usize::try_from(index).ok()?.checked_sub(1)?).copied(),
        _ => None,
    })
}
