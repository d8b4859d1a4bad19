//! Units, and their conversion to SI.

use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::vocabulary::{
    IfcContextDependentUnit, IfcConversionBasedUnit, IfcConversionBasedUnitWithOffset, IfcDerivedUnit,
    IfcDerivedUnitElement, IfcMeasureWithUnit, IfcMonetaryUnit, IfcNamedUnit, IfcProject, IfcSIPrefix, IfcSIUnit,
    IfcSIUnitName, IfcUnitAssignment, IfcUnitEnum, spelling,
};
use crate::{Instance, UntypedModel, read};

/// Units are defined through a few others. Only a circle comes near this.
const MAX_DEPTH: u8 = 6;
/// The depth to which the elements of a derived unit are followed. With `MAX_ELEMENTS`, it bounds the work.
const MAX_ELEMENT_DEPTH: u8 = 3;
const MAX_ELEMENTS: usize = 16;

const PREFIXES: [(&str, f64); 16] = [
    (IfcSIPrefix::EXA, 1e18),
    (IfcSIPrefix::PETA, 1e15),
    (IfcSIPrefix::TERA, 1e12),
    (IfcSIPrefix::GIGA, 1e9),
    (IfcSIPrefix::MEGA, 1e6),
    (IfcSIPrefix::KILO, 1e3),
    (IfcSIPrefix::HECTO, 1e2),
    (IfcSIPrefix::DECA, 1e1),
    (IfcSIPrefix::DECI, 1e-1),
    (IfcSIPrefix::CENTI, 1e-2),
    (IfcSIPrefix::MILLI, 1e-3),
    (IfcSIPrefix::MICRO, 1e-6),
    (IfcSIPrefix::NANO, 1e-9),
    (IfcSIPrefix::PICO, 1e-12),
    (IfcSIPrefix::FEMTO, 1e-15),
    (IfcSIPrefix::ATTO, 1e-18),
];

/// A unit of a model. `Display` gives its name, such as `MILLIMETRE` or `foot`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unit<'m>(pub(crate) Instance<'m>);

impl<'m> Unit<'m> {
    /// The named, derived or monetary unit in the model.
    pub fn instance(self) -> Instance<'m> {
        self.0
    }

    /// A number in this unit, in SI units without a prefix. `None` for a unit such as a currency, which has none.
    pub fn to_si(self, number: f64) -> Option<f64> {
        Some(scale(self.0, MAX_DEPTH)?.to_si(number)).filter(|it| it.is_finite())
    }

    /// `None` for a unit such as a currency.
    pub(crate) fn scale(self) -> Option<Scale> {
        scale(self.0, MAX_DEPTH).filter(|scale| scale.factor.is_normal())
    }

    /// Whether a number means the same in both units.
    pub(crate) fn is_like(self, other: Unit) -> bool {
        let is_close = |one: f64, two: f64| (one - two).abs() <= 1e-9 * one.abs().max(two.abs());
        match (scale(self.0, MAX_DEPTH), scale(other.0, MAX_DEPTH)) {
            (Some(one), Some(two)) => is_close(one.factor, two.factor) && is_close(one.offset, two.offset),
            (None, None) => self.to_string() == other.to_string(),
            _ => false,
        }
    }
}

impl fmt::Display for Unit<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&own_name(self.0).unwrap_or_else(|| name_from_elements(self.0)))
    }
}

/// The name that a unit states, with its prefix.
fn own_name(unit: Instance) -> Option<String> {
    let text_or_item = |attribute| read::text(unit, attribute).or_else(|| read::item(unit, attribute));
    let attributes = [
        IfcSIUnit::Name,
        IfcConversionBasedUnit::Name,
        IfcContextDependentUnit::Name,
        IfcDerivedUnit::Name,
        IfcMonetaryUnit::Currency,
    ];
    let name = attributes.into_iter().find_map(text_or_item)?;
    let prefix = read::item(unit, IfcSIUnit::Prefix).unwrap_or("");
    // The prefix of an area or a volume belongs to the metre, as in SQUARE_MILLIMETRE.
    Some(match name.split_once("_METRE") {
        Some((power, _)) if !prefix.is_empty() => format!("{power}_{prefix}METRE"),
        _ => format!("{prefix}{name}"),
    })
}

/// A name for a derived unit, such as `METRE^1 SECOND^-1`.
fn name_from_elements(unit: Instance) -> String {
    let mut powers = Vec::new();
    for element in read::targets(unit, IfcDerivedUnit::Elements) {
        let name = read::target(element, IfcDerivedUnitElement::Unit).and_then(own_name).unwrap_or_default();
        powers.push(format!("{name}^{}", read::value(element, IfcDerivedUnitElement::Exponent)));
    }
    powers.join(" ")
}

/// A number is taken to SI by multiplying it by the factor, and then adding the offset.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Scale {
    pub factor: f64,
    pub offset: f64,
}

impl Scale {
    pub fn to_si(self, number: f64) -> f64 {
        number * self.factor + self.offset
    }
}

fn scale(unit: Instance, depth: u8) -> Option<Scale> {
    let depth = depth.checked_sub(1)?;
    if unit.is_a(IfcSIUnit) {
        si_scale(unit)
    } else if unit.is_a(IfcConversionBasedUnit) {
        converted_scale(unit, depth)
    } else {
        derived_scale(unit, depth)
    }
}

fn si_scale(unit: Instance) -> Option<Scale> {
    let prefix = match read::item(unit, IfcSIUnit::Prefix) {
        Some(stated) => PREFIXES.iter().find(|(name, _)| *name == stated).map(|&(_, factor)| factor)?,
        None => 1.0,
    };
    Some(match read::item(unit, IfcSIUnit::Name)? {
        IfcSIUnitName::SQUARE_METRE => Scale { factor: prefix * prefix, offset: 0.0 },
        IfcSIUnitName::CUBIC_METRE => Scale { factor: prefix * prefix * prefix, offset: 0.0 },
        IfcSIUnitName::GRAM => Scale { factor: prefix / 1000.0, offset: 0.0 },
        IfcSIUnitName::DEGREE_CELSIUS => Scale { factor: prefix, offset: 273.15 },
        _ => Scale { factor: prefix, offset: 0.0 },
    })
}

fn converted_scale(unit: Instance, depth: u8) -> Option<Scale> {
    let conversion = read::target(unit, IfcConversionBasedUnit::ConversionFactor)?;
    let base = scale(read::target(conversion, IfcMeasureWithUnit::UnitComponent)?, depth)?;
    let factor = base.factor * read::value(conversion, IfcMeasureWithUnit::ValueComponent).as_f64()?;
    // The stated offset is the other unit's zero in this one: 0 K is -459.67 °F.
    let zero = read::value(unit, IfcConversionBasedUnitWithOffset::ConversionOffset).as_f64().unwrap_or(0.0);
    Some(Scale { factor, offset: base.offset - factor * zero })
}

fn derived_scale(unit: Instance, depth: u8) -> Option<Scale> {
    let elements = read::targets(unit, IfcDerivedUnit::Elements);
    if !(1..=MAX_ELEMENTS).contains(&elements.len()) {
        return None;
    }
    let mut factor = 1.0;
    for element in elements {
        let base = scale(read::target(element, IfcDerivedUnitElement::Unit)?, depth.min(MAX_ELEMENT_DEPTH))?;
        factor *= base.factor.powf(read::value(element, IfcDerivedUnitElement::Exponent).as_f64()?);
    }
    // In a product, a temperature is a difference, and has no offset.
    Some(Scale { factor, offset: 0.0 })
}

/// The units that a model's project states, by what they measure. They are looked up when they are first needed.
#[derive(Clone)]
pub(crate) struct ProjectUnits<'m> {
    model: &'m UntypedModel,
    by_kind: Arc<OnceLock<HashMap<&'m str, Option<Unit<'m>>>>>,
}

impl<'m> ProjectUnits<'m> {
    pub fn lazy(model: &'m UntypedModel) -> Self {
        ProjectUnits { model, by_kind: Arc::default() }
    }

    /// The unit of each kind, such as LENGTHUNIT. A kind with two units that differ has `None`.
    fn by_kind(&self) -> &HashMap<&'m str, Option<Unit<'m>>> {
        self.by_kind.get_or_init(|| {
            let projects = self.model.instances_of(IfcProject);
            let assignments = projects.flat_map(|project| read::targets(project, IfcProject::UnitsInContext));
            let mut units = HashMap::new();
            for unit in assignments.flat_map(|assignment| read::targets(assignment, IfcUnitAssignment::Units)) {
                let known = units.entry(kind_of(unit)).or_insert(Some(Unit(unit)));
                if known.is_some_and(|known| !known.is_like(Unit(unit))) {
                    *known = None;
                }
            }
            units.remove(IfcUnitEnum::USERDEFINED);
            units
        })
    }

    /// The unit for values of the type `measure`, whose property may have its `own`.
    pub(crate) fn for_measure(&self, measure: &str, own: Option<Instance<'m>>) -> Option<Unit<'m>> {
        let kind = spelling::unit_kind(measure);
        let Some(own) = own else { return *self.by_kind().get(kind?.as_str())? };
        let suits = kind.is_none_or(|kind| [kind.as_str(), IfcUnitEnum::USERDEFINED].contains(&kind_of(own)));
        suits.then_some(Unit(own))
    }
}

/// What a unit measures, such as LENGTHUNIT.
pub(crate) fn kind_of(unit: Instance<'_>) -> &str {
    let stated = read::item(unit, IfcNamedUnit::UnitType).or_else(|| read::item(unit, IfcDerivedUnit::UnitType));
    stated.unwrap_or(if unit.is_a(IfcMonetaryUnit) { spelling::MONETARY_UNIT } else { IfcUnitEnum::USERDEFINED })
}
