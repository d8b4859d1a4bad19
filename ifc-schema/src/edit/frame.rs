//! Positions and orientations in space.

use express_runtime::InstanceId;

use super::write::{insert, tidy};
use crate::vector_products::{cross, dot};
use crate::vocabulary::{Attribute, IfcAxis2Placement3D, IfcCartesianPoint, IfcDirection, IfcPlacement};
use crate::{Error, Instance, OwnedValue, UntypedModel, read};

pub(super) type Vector = [f64; 3];

/// Numbers that differ by less than this are the same but for rounding.
const NOISE: f64 = 1e-9;

/// A right-handed coordinate system within another.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// The directions of x, y and z, each of length 1.
    axes: [Vector; 3],
    pub origin: Vector,
}

impl Frame {
    pub const IDENTITY: Frame = Frame { axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]], origin: [0.0; 3] };

    /// The frame of a placement in two or three dimensions. It is `None` for one that is damaged or degenerate.
    pub fn of(placement: Instance) -> Option<Frame> {
        let origin = vector(read::target(placement, IfcPlacement::Location)?, IfcCartesianPoint::Coordinates)?;
        let stated = |attribute| read::target(placement, attribute).and_then(direction);
        let z = stated(IfcAxis2Placement3D::Axis).unwrap_or([0.0, 0.0, 1.0]);
        let is_along_x = z[1] == 0.0 && z[2] == 0.0;
        let usual_x = if is_along_x { [0.0, 1.0, 0.0] } else { [1.0, 0.0, 0.0] };
        Frame::new(origin, stated(IfcAxis2Placement3D::RefDirection).unwrap_or(usual_x), z)
    }

    /// A frame whose x is as near to `about_x` as `z` allows.
    pub fn new(origin: Vector, about_x: Vector, z: Vector) -> Option<Frame> {
        let z = normalized(z)?;
        let y = normalized(cross(z, about_x))?;
        Some(Frame { axes: [cross(y, z), y, z], origin })
    }

    /// The frame `inner`, which is given within this one, as it lies in the one around this.
    pub fn around(self, inner: Frame) -> Frame {
        let offset = self.turn(inner.origin);
        let origin = std::array::from_fn(|axis| self.origin[axis] + offset[axis]);
        Frame { axes: inner.axes.map(|axis| self.turn(axis)), origin }
    }

    pub fn inverse(self) -> Frame {
        let axes = std::array::from_fn(|row| self.axes.map(|axis| axis[row]));
        Frame { axes, origin: self.axes.map(|axis| -dot(axis, self.origin)) }
    }

    /// A direction that is given within this frame, as it points in the one around it.
    pub fn turn(self, direction: Vector) -> Vector {
        std::array::from_fn(|row| dot(self.axes.map(|axis| axis[row]), direction))
    }

    pub fn is_like(self, other: Frame) -> bool {
        is_near(self.origin, other.origin) && self.is_parallel_to(other)
    }

    pub fn is_parallel_to(self, other: Frame) -> bool {
        self.axes.into_iter().zip(other.axes).all(|(own, other)| is_near(own, other))
    }

    /// Adds it to a model as an `IfcAxis2Placement3D`.
    pub fn insert(self, model: &mut UntypedModel) -> Result<InstanceId, Error> {
        let location = insert(model, IfcCartesianPoint, [(IfcCartesianPoint::Coordinates, numbers(&self.origin))])?;
        let location = (IfcPlacement::Location, location.into());
        if self.is_parallel_to(Frame::IDENTITY) {
            return insert(model, IfcAxis2Placement3D, [location]);
        }
        let z = (IfcAxis2Placement3D::Axis, insert_direction(model, &self.axes[2])?.into());
        let x = (IfcAxis2Placement3D::RefDirection, insert_direction(model, &self.axes[0])?.into());
        insert(model, IfcAxis2Placement3D, [location, z, x])
    }
}

/// The ratios of an `IfcDirection`, with a third of 0 if it has only two.
pub(super) fn direction(direction: Instance) -> Option<Vector> {
    vector(direction, IfcDirection::DirectionRatios)
}

pub(super) fn insert_direction(model: &mut UntypedModel, ratios: &[f64]) -> Result<InstanceId, Error> {
    insert(model, IfcDirection, [(IfcDirection::DirectionRatios, numbers(ratios))])
}

fn vector(instance: Instance, attribute: Attribute) -> Option<Vector> {
    let numbers = read::value(instance, attribute).into_elements();
    let at = |axis: usize| numbers.get(axis).map_or(Some(0.0), |number| number.as_f64());
    Some([numbers.first()?.as_f64()?, at(1)?, at(2)?])
}

fn numbers(values: &[f64]) -> OwnedValue {
    values.iter().map(|&value| if value.abs() < 1e-13 { 0.0 } else { tidy(value) }).collect()
}

fn is_near(one: Vector, other: Vector) -> bool {
    one.into_iter().zip(other).all(|(one, other)| (one - other).abs() < NOISE)
}

fn normalized(vector: Vector) -> Option<Vector> {
    let length = dot(vector, vector).sqrt();
    length.is_normal().then(|| vector.map(|part| part / length))
}
