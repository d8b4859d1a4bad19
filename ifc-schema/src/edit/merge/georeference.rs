//! Where a model lies on a map.

use express_runtime::{ErrorKind, InstanceId};
use express_support::text::printable;

use super::units;
use crate::edit::frame::Frame;
use crate::properties::Unit;
use crate::vocabulary::{
    IfcCoordinateOperation, IfcMapConversion, IfcMapConversionScaled, IfcProjectedCRS, IfcRepresentationContext,
    IfcRigidOperation,
};
use crate::{Error, Instance, UntypedModel, read};

/// The conversion of a model's coordinates to those of a map, in no model's units.
#[derive(Clone)]
pub(super) struct Georeference {
    pub operation: InstanceId,
    pub system: InstanceId,
    /// The name of the reference system, such as EPSG:25832.
    pub name: String,
    vertical_datum: Option<String>,
    /// The model's frame on the map, with its origin in metres.
    frame: Frame,
    /// The length on the map of one metre of the model.
    pub scale: f64,
    /// The further factors for x, y and z.
    factors: [f64; 3],
    /// The size of the map's unit, in metres.
    pub map_unit: f64,
    /// The model's unit of length, if that serves as the map's for want of another.
    pub implied_unit: Option<InstanceId>,
}

impl Georeference {
    pub fn of(model: &UntypedModel) -> Option<Georeference> {
        let is_of_context = |operation: &Instance| {
            read::targets(*operation, IfcCoordinateOperation::SourceCRS).any(|it| it.is_a(IfcRepresentationContext))
        };
        let operation = model.instances_of(IfcCoordinateOperation).find(is_of_context)?;
        let system = read::target(operation, IfcCoordinateOperation::TargetCRS)?;
        let text = |attribute| read::value(system, attribute).as_str().map(|text| printable(text.trim()).into_owned());
        let number = |attribute| read::value(operation, attribute).as_f64();

        let project_unit = units::length_in_metres(model);
        let stated_scale = number(IfcMapConversion::Scale).filter(|scale| scale.is_normal()).unwrap_or(1.0);
        let stated_unit = read::target(system, IfcProjectedCRS::MapUnit).and_then(|unit| Unit(unit).scale());
        // Some exporters put the step from the project's unit to the map's into the scale, and others leave it out.
        let map_unit = match stated_unit {
            Some(unit) => unit.factor,
            None if is_about_one(stated_scale) => project_unit,
            None if is_about_one(stated_scale / project_unit) => 1.0,
            None => project_unit / stated_scale,
        };
        let scale = [stated_scale * map_unit / project_unit, stated_scale].into_iter().find(|&it| is_about_one(it));

        let origin = [
            number(IfcMapConversion::Eastings).or(number(IfcRigidOperation::FirstCoordinate))?,
            number(IfcMapConversion::Northings).or(number(IfcRigidOperation::SecondCoordinate))?,
            number(IfcMapConversion::OrthogonalHeight).or(number(IfcRigidOperation::Height)).unwrap_or(0.0),
        ];
        let origin = origin.map(|it| it * map_unit);
        let x = [number(IfcMapConversion::XAxisAbscissa), number(IfcMapConversion::XAxisOrdinate), None];
        let frame = Frame::new(origin, x.map(Option::unwrap_or_default), [0.0, 0.0, 1.0]);
        let factors =
            [IfcMapConversionScaled::FactorX, IfcMapConversionScaled::FactorY, IfcMapConversionScaled::FactorZ];
        let is_implied = stated_unit.is_none() && map_unit == project_unit;
        Some(Georeference {
            operation: operation.into(),
            system: system.into(),
            name: text(IfcProjectedCRS::Name).unwrap_or_default(),
            vertical_datum: text(IfcProjectedCRS::VerticalDatum).filter(|datum| !datum.is_empty()),
            frame: frame.or_else(|| Frame::new(origin, [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]))?,
            scale: scale.unwrap_or(1.0),
            factors: factors.map(|factor| number(factor).unwrap_or(1.0)),
            map_unit,
            implied_unit: units::length_unit(model).filter(|_| is_implied).map(|unit| unit.instance().into()),
        })
    }

    /// The frame of the `other` model within this one's, with its origin in a unit of so many metres.
    pub fn frame_of(&self, other: &Georeference, unit: f64) -> Result<Frame, Error> {
        let refuse = |what: &str, own: &dyn std::fmt::Display, other: &dyn std::fmt::Display| {
            Err(Error::new(ErrorKind::Mismatch, format!("the models have different {what}: {own} and {other}")))
        };
        let plain = |name: &str| name.to_ascii_uppercase().replace(' ', "");
        if plain(&self.name) != plain(&other.name) {
            return refuse("reference systems", &self.name, &other.name);
        }
        if let (Some(own), Some(other)) = (&self.vertical_datum, &other.vertical_datum)
            && plain(own) != plain(other)
        {
            return refuse("vertical datums", own, other);
        }
        // A placement can move and turn, but not stretch.
        let scales = |it: &Georeference| it.factors.map(|factor| factor * it.scale);
        if scales(self).into_iter().zip(scales(other)).any(|(own, other)| (own - other).abs() > 1e-7) {
            return refuse("scales on the map", &format!("{:?}", scales(self)), &format!("{:?}", scales(other)));
        }
        // The origins are subtracted first, since both are large.
        let (mut own, mut moved) = (self.frame, other.frame);
        moved.origin = std::array::from_fn(|axis| moved.origin[axis] - own.origin[axis]);
        own.origin = [0.0; 3];
        let mut frame = own.inverse().around(moved);
        frame.origin = std::array::from_fn(|axis| frame.origin[axis] / (scales(self)[axis] * unit));
        Ok(frame)
    }
}

/// The scale of a map projection differs from 1 by some thousandths.
fn is_about_one(scale: f64) -> bool {
    (0.95..1.05).contains(&scale)
}
