//! Units, and their conversion to SI.

use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::read::{self, item};
use crate::{Instance, UntypedModel};

/// Units are defined through a few others. Only a circle comes near this.
const MAX_DEPTH: u8 = 6;

#[rustfmt::skip]
const PREFIXES: [(&str, f64); 16] = [
    ("EXA", 1e18), ("PETA", 1e15), ("TERA", 1e12), ("GIGA", 1e9), ("MEGA", 1e6), ("KILO", 1e3), ("HECTO", 1e2),
    ("DECA", 1e1), ("DECI", 1e-1), ("CENTI", 1e-2), ("MILLI", 1e-3), ("MICRO", 1e-6), ("NANO", 1e-9), ("PICO", 1e-12),
    ("FEMTO", 1e-15), ("ATTO", 1e-18),
];

/// A unit of a model. `Display` gives its name, such as `MILLIMETRE` or `foot`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unit<'m>(Instance<'m>);

impl<'m> Unit<'m> {
    /// The named, derived or monetary unit in the model.
    pub fn instance(self) -> Instance<'m> {
        self.0
    }

    /// A number in this unit, in SI units without a prefix. `None` for a unit such as a currency, which has none.
    pub fn to_si(self, number: f64) -> Option<f64> {
        scale(self.0, MAX_DEPTH).map(|(factor, offset)| number * factor + offset).filter(|it| it.is_finite())
    }
}

impl fmt::Display for Unit<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let own = |unit: Instance| {
            let name = ["Name", "Currency"]
                .into_iter()
                .find_map(|it| read::value(unit, it).as_str().or_else(|| item(unit, it)));
            name.map(|name| match (item(unit, "Prefix"), name.split_once("_METRE")) {
                (Some(prefix), Some((power, _))) => format!("{power}_{prefix}METRE"),
                (prefix, _) => format!("{}{name}", prefix.unwrap_or("")),
            })
        };
        let factor = |element| {
            let name = read::targets(element, "Unit").next().and_then(own).unwrap_or_default();
            format!("{name}^{}", read::value(element, "Exponent"))
        };
        formatter.pad(
            &own(self.0).unwrap_or_else(|| read::targets(self.0, "Elements").map(factor).collect::<Vec<_>>().join(" ")),
        )
    }
}

/// The factor, and then the offset, that take a number to SI.
fn scale(unit: Instance, depth: u8) -> Option<(f64, f64)> {
    let depth = depth.checked_sub(1)?;
    if unit.is_a("IfcSIUnit") {
        let prefix =
            item(unit, "Prefix").map_or(Some(1.0), |own| PREFIXES.iter().find(|(it, _)| *it == own).map(|it| it.1))?;
        Some(match item(unit, "Name")? {
            "SQUARE_METRE" => (prefix * prefix, 0.0),
            "CUBIC_METRE" => (prefix * prefix * prefix, 0.0),
            "GRAM" => (prefix / 1000.0, 0.0),
            "DEGREE_CELSIUS" => (prefix, 273.15),
            _ => (prefix, 0.0),
        })
    } else if unit.is_a("IfcConversionBasedUnit") {
        let one = read::targets(unit, "ConversionFactor").next()?;
        let (base, offset) = scale(read::targets(one, "UnitComponent").next()?, depth)?;
        let factor = base * read::value(one, "ValueComponent").as_f64()?;
        // The stated offset is the other unit's zero in this one: 0 K is -459.67 °F.
        Some((factor, offset - factor * read::value(unit, "ConversionOffset").as_f64().unwrap_or(0.0)))
    } else {
        // In a product, a temperature is a difference, and has no offset.
        let power = |element| {
            Some(
                scale(read::targets(element, "Unit").next()?, depth.min(3))?
                    .0
                    .powf(read::value(element, "Exponent").as_f64()?),
            )
        };
        let elements = read::targets(unit, "Elements");
        (1..=16)
            .contains(&elements.len())
            .then(|| elements.map(power).product::<Option<f64>>())?
            .map(|factor| (factor, 0.0))
    }
}

/// The units that a model's project states, by what they measure. They are looked up when they are first needed.
#[derive(Clone)]
pub(crate) struct ProjectUnits<'m>(&'m UntypedModel, Arc<OnceLock<HashMap<&'m str, Option<Unit<'m>>>>>);

impl<'m> ProjectUnits<'m> {
    pub fn lazy(model: &'m UntypedModel) -> Self {
        ProjectUnits(model, Arc::default())
    }

    /// A kind with two units that differ has `None`.
    pub fn by_kind(&self) -> &HashMap<&'m str, Option<Unit<'m>>> {
        self.1.get_or_init(|| {
            let assignments =
                self.0.instances_of("IfcProject").flat_map(|project| read::targets(project, "UnitsInContext"));
            let mut units = HashMap::new();
            for unit in assignments.flat_map(|assignment| read::targets(assignment, "Units")) {
                let known = units.entry(kind_of(unit)).or_insert(Some(Unit(unit)));
                known.take_if(|known| !known.is_like(Unit(unit)));
            }
            units.remove("USERDEFINED");
            units
        })
    }

    /// The unit for values of the type `measure`, whose property may have its `own`.
    pub(super) fn for_measure(&self, measure: &str, own: Option<Instance<'m>>) -> Option<Unit<'m>> {
        let kind = kind_for(measure);
        let Some(own) = own else { return *self.by_kind().get(kind?.as_str())? };
        kind.is_none_or(|kind| [kind.as_str(), "USERDEFINED"].contains(&kind_of(own))).then_some(Unit(own))
    }
}

impl Unit<'_> {
    /// Whether a number means the same in both.
    pub(crate) fn is_like(self, other: Unit) -> bool {
        let is_close = |one: f64, other: f64| (one - other).abs() <= 1e-9 * one.abs().max(other.abs());
        match (scale(self.0, MAX_DEPTH), scale(other.0, MAX_DEPTH)) {
            (Some(one), Some(two)) => is_close(one.0, two.0) && is_close(one.1, two.1),
            (one, two) => one == two && self.to_string() == other.to_string(),
        }
    }
}

fn kind_of(unit: Instance<'_>) -> &str {
    item(unit, "UnitType").unwrap_or(if unit.is_a("IfcMonetaryUnit") { "MONETARYUNIT" } else { "USERDEFINED" })
}

/// The item of `IfcUnitEnum` or `IfcDerivedUnitEnum` for a measure. `None` for a type that goes with any unit.
fn kind_for(measure: &str) -> Option<String> {
    let name = measure.strip_prefix("Ifc")?.strip_suffix("Measure")?;
    Some(match name.trim_start_matches("Positive").trim_start_matches("NonNegative") {
        "ContextDependent" | "Count" | "Descriptive" | "NormalisedRatio" | "Numeric" | "Ratio" => return None,
        "SectionalAreaIntegral" => "SECTIONAREAINTEGRALUNIT".to_owned(),
        "ThermalConductivity" => "THERMALCONDUCTANCEUNIT".to_owned(),
        name => name.to_ascii_uppercase() + "UNIT",
    })
}
