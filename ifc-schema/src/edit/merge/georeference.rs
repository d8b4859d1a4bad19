//! Where a model lies on a map.

use std::collections::BTreeMap;

use express_runtime::{ErrorKind, InstanceId};
use express_support::text::printable;

use super::{Merged, units};
use crate::edit::frame::Frame;
use crate::properties::Unit;
use crate::vocabulary::{
    Attribute, IfcCoordinateOperation, IfcMapConversion, IfcMapConversionScaled, IfcPlaneAngleMeasure, IfcProjectedCRS,
    IfcRepresentationContext, IfcRigidOperation, IfcWellKnownText,
};
use crate::{Error, Instance, UntypedModel, read};

/// What a model can say of its reference system, beside the name.
const DETAILS: [Attribute; 5] = [
    IfcProjectedCRS::Description,
    IfcProjectedCRS::GeodeticDatum,
    IfcProjectedCRS::VerticalDatum,
    IfcProjectedCRS::MapProjection,
    IfcProjectedCRS::MapZone,
];

/// The sizes in metres of the units that maps have: millimetre, centimetre, foot, metre and kilometre.
const MAP_UNITS: [f64; 5] = [0.001, 0.01, 0.3048, 1.0, 1000.0];

/// The conversion of a model's coordinates to those of a map, in no model's units.
#[derive(Clone)]
pub(super) struct Georeference {
    pub operation: InstanceId,
    pub system: InstanceId,
    /// The name of the reference system, such as EPSG:25832.
    pub name: String,
    /// What else the model says of that system, by the name of the attribute.
    details: BTreeMap<&'static str, String>,
    /// Its origin is in degrees, on a system that is not projected.
    is_angular: bool,
    is_unit_stated: bool,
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
        let text = |attribute| read::text(system, attribute).map(|text| printable(text.trim()).into_owned());
        let number = |attribute| read::value(operation, attribute).as_f64();

        let project_unit = units::length_in_metres(model);
        let stated_scale = number(IfcMapConversion::Scale).filter(|scale| scale.is_normal()).unwrap_or(1.0);
        let stated_unit = read::target(system, IfcProjectedCRS::MapUnit).and_then(|unit| Unit(unit).scale());
        // Some exporters put the step from the project's unit to the map's into the scale, and others leave it out.
        let map_unit = match stated_unit {
            Some(unit) => unit.factor,
            None if is_about_one(stated_scale) => project_unit,
            None => {
                MAP_UNITS.into_iter().find(|it| is_about_one(stated_scale * it / project_unit)).unwrap_or(project_unit)
            }
        };
        let with_step = stated_scale * map_unit / project_unit;
        let scale = if is_about_one(stated_scale) && !is_about_one(with_step) { stated_scale } else { with_step };
        let mut details: BTreeMap<_, _> = DETAILS.into_iter().filter_map(|it| Some((it.name, text(it)?))).collect();
        let definition = read::referrers(system, IfcWellKnownText::CoordinateReferenceSystem).next();
        let definition = definition.and_then(|it| read::text(it, IfcWellKnownText::WellKnownText));
        details.extend(definition.map(|it| (IfcWellKnownText::WellKnownText.name, printable(it).into_owned())));
        details.retain(|_, text| !text.is_empty());
        let first_coordinate = read::value(operation, IfcRigidOperation::FirstCoordinate);
        let is_angular = read::type_name(&first_coordinate) == Some(IfcPlaneAngleMeasure);

        let origin = [
            number(IfcMapConversion::Eastings).or(number(IfcRigidOperation::FirstCoordinate))?,
            number(IfcMapConversion::Northings).or(number(IfcRigidOperation::SecondCoordinate))?,
            number(IfcMapConversion::OrthogonalHeight).or(number(IfcRigidOperation::Height)).unwrap_or(0.0),
        ];
        let across = if is_angular { 1.0 } else { map_unit };
        let origin = [origin[0] * across, origin[1] * across, origin[2] * map_unit];
        let x = [number(IfcMapConversion::XAxisAbscissa), number(IfcMapConversion::XAxisOrdinate), None];
        let frame = Frame::new(origin, x.map(Option::unwrap_or_default), [0.0, 0.0, 1.0]);
        let factors =
            [IfcMapConversionScaled::FactorX, IfcMapConversionScaled::FactorY, IfcMapConversionScaled::FactorZ];
        let is_implied = stated_unit.is_none() && map_unit == project_unit;
        Some(Georeference {
            operation: operation.into(),
            system: system.into(),
            name: text(IfcProjectedCRS::Name).unwrap_or_default(),
            details,
            is_angular,
            is_unit_stated: stated_unit.is_some() || !is_about_one(stated_scale),
            frame: frame.or_else(|| Frame::new(origin, [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]))?,
            scale,
            factors: factors.map(|factor| number(factor).unwrap_or(1.0)),
            map_unit,
            implied_unit: units::length_unit(model).filter(|_| is_implied).map(|unit| unit.instance().into()),
        })
    }

    /// Refuses another reference system, and tells what else the two say differently of theirs.
    pub fn compare(&self, other: &Georeference, report: &mut Merged) -> Result<(), Error> {
        let plain = |name: &str| name.to_ascii_uppercase().replace(char::is_whitespace, "");
        if plain(&self.name) != plain(&other.name) {
            return refuse("reference systems", &self.name, &other.name);
        }
        for (&name, later) in &other.details {
            // A code of the EPSG settles all but the heights, however the rest is spelt.
            let is_settled = name != IfcProjectedCRS::VerticalDatum.name && plain(&self.name).starts_with("EPSG:");
            let is_decisive = !is_settled && name != IfcProjectedCRS::Description.name;
            match self.details.get(name) {
                Some(own) if plain(own) == plain(later) => {}
                Some(own) if is_decisive => return refuse(&format!("reference systems, by their {name}"), own, later),
                own => report.conflict_of_models(format!(
                    "the {name} of {} is {}, and in the other model {later}; the first model's stays",
                    self.name,
                    own.map_or("unset", String::as_str)
                )),
            }
        }
        if self.map_unit != other.map_unit && !(self.is_unit_stated && other.is_unit_stated) && !self.is_angular {
            report.conflict_of_models(format!(
                "a model names no MapUnit, so its own unit is taken for that; the maps then have units of {} m and {} m, \
                 so check where the other model has landed",
                self.map_unit, other.map_unit
            ));
        }
        Ok(())
    }

    /// The frame of the `other` model within this one's, with its origin in a unit of so many metres.
    pub fn frame_of(&self, other: &Georeference, unit: f64) -> Result<Frame, Error> {
        let [own_place, other_place] = [self, other].map(|it| [it.frame.origin[0], it.frame.origin[1]]);
        if (self.is_angular || other.is_angular) && own_place != other_place {
            let what = "origins in degrees, which only a projection could turn into lengths";
            return refuse(what, &format!("{own_place:?}"), &format!("{other_place:?}"));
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

fn refuse<T>(what: &str, own: &str, other: &str) -> Result<T, Error> {
    Err(Error::new(ErrorKind::Mismatch, format!("the models have different {what}: {own} and {other}")))
}

/// The scale of a map projection differs from 1 by some thousandths.
fn is_about_one(scale: f64) -> bool {
    (0.95..1.05).contains(&scale)
}
