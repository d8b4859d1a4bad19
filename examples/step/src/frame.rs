//! Placements as numbers, in millimetres.

use std::fmt;

use crate::ap214::prelude::*;

/// An origin in millimetres, and three unit vectors at right angles.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    origin: [f64; 3],
    axes: [[f64; 3]; 3],
}

impl Frame {
    /// The placement `item`, whose lengths are in the unit of `representation`.
    pub fn of(item: view::RepresentationItem, representation: view::Representation) -> Result<Frame> {
        let placement = item.cast::<Axis2Placement3d>()?;
        let scale = millimetres_in(representation.context_of_items()?)?;
        // The schema derives `p`, the three axes, from the two optional directions.
        let Some(axes) = placement.p_ref()? else { return Err(unusable(format!("{placement:?} has no axes"))) };
        let [x, y, z] = axes.to_array()?.map(|axis| axis.direction_ratios_ref()?.to_array());
        let origin = placement.location()?.coordinates_ref()?.to_array()?;
        Ok(Frame { origin: origin.map(|length| length * scale), axes: [x?, y?, z?] })
    }

    /// Where a part's own origin and axes come to lie, if it is moved so that `self` falls on `target`.
    pub fn onto(self, target: Frame) -> Frame {
        let turn = |vector| {
            let along_axes = self.axes.map(|axis| dot(axis, vector));
            [0, 1, 2].map(|index| dot(along_axes, target.axes.map(|axis| axis[index])))
        };
        let turned_origin = turn(self.origin);
        Frame {
            origin: [0, 1, 2].map(|index| target.origin[index] - turned_origin[index]),
            axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(turn),
        }
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns a negative zero into a plain one.
        let rounded = |vector: [f64; 3]| vector.map(|value| (value * 1e6).round() / 1e6 + 0.0);
        let [origin, x, z] = [self.origin, self.axes[0], self.axes[2]].map(rounded);
        write!(formatter, "at {origin:?} mm, x along {x:?}, z along {z:?}")
    }
}

/// The length unit of a context, in millimetres.
fn millimetres_in(context: view::RepresentationContext) -> Result<f64> {
    let units = context.cast::<GlobalUnitAssignedContext>()?.units_ref()?;
    let unit = units.iter().find_map(|unit| unit.downcast::<LengthUnit>());
    let mut unit: view::NamedUnit = unit.ok_or_else(|| unusable(format!("{context:?} has no length unit")))?.into();
    let (mut factor, mut seen) = (1.0, Vec::new());
    // An inch is a number of another unit, which may be converted in turn.
    while let Some(converted) = unit.downcast::<ConversionBasedUnit>().filter(|_| !seen.contains(&unit)) {
        seen.push(unit);
        let measure = converted.conversion_factor()?;
        // Some writers leave out the number's type, which breaks the schema. Reading by name gives it all the same.
        let number = measure.attribute("value_component")?.as_f64();
        factor *= number.ok_or_else(|| unusable(format!("{measure:?} is no number")))?;
        unit = measure.unit_component_ref()?.cast::<NamedUnit>()?;
    }
    Ok(factor * 10f64.powi(3 + unit.cast::<SiUnit>()?.prefix()?.map_or(0, power_of_ten)))
}

fn power_of_ten(prefix: SiPrefix) -> i32 {
    use SiPrefix::*;
    match prefix {
        Exa => 18,
        Peta => 15,
        Tera => 12,
        Giga => 9,
        Mega => 6,
        Kilo => 3,
        Hecto => 2,
        Deca => 1,
        Deci => -1,
        Centi => -2,
        Milli => -3,
        Micro => -6,
        Nano => -9,
        Pico => -12,
        Femto => -15,
        Atto => -18,
    }
}

fn unusable(message: String) -> Error {
    Error::new(ErrorKind::Mismatch, message)
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The vector at right angles to `a` and `b`.
pub fn cross(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}
