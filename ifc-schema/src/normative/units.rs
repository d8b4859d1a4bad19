//! The converted units of a project.

use super::Judge;
use super::wording::{Quoted, suggestion};
use crate::properties::Unit;
use crate::vocabulary::{
    IfcConversionBasedUnit, IfcMeasureWithUnit, IfcNamedUnit, IfcProject, IfcSIUnit, IfcSIUnitName, IfcUnitAssignment,
    IfcUnitEnum,
};
use crate::{Instance, read};

/// A factor may differ from the listed one by this share.
const TOLERANCE: f64 = 1e-6;

struct Kind {
    name: &'static str,
    /// A unit of a kind with a base must have it, and one of the listed names. Other kinds may have any.
    base: Option<&'static str>,
    /// The names with their values in SI units. Some are rounded, as the standard has them.
    units: &'static [(&'static str, f64)],
}

#[rustfmt::skip]
const KINDS: [Kind; 9] = [
    Kind { name: IfcUnitEnum::LENGTHUNIT, base: Some(IfcSIUnitName::METRE), units: &[
        ("inch", 0.0254), ("foot", 0.3048), ("US survey foot", 1200.0 / 3937.0), ("yard", 0.9144), ("mile", 1609.344),
    ] },
    Kind { name: IfcUnitEnum::AREAUNIT, base: Some(IfcSIUnitName::SQUARE_METRE), units: &[
        ("square inch", 6.4516e-4), ("square foot", 0.09290304), ("square yard", 0.83612736), ("acre", 4046.873),
        ("square mile", 2589988.0),
    ] },
    Kind { name: IfcUnitEnum::VOLUMEUNIT, base: Some(IfcSIUnitName::CUBIC_METRE), units: &[
        ("cubic inch", 1.638706e-5), ("cubic foot", 0.028316846592), ("cubic yard", 0.7645549), ("litre", 1e-3),
        ("fluid ounce UK", 2.84130625e-5), ("fluid ounce US", 2.957353e-5), ("pint UK", 5.68e-4),
        ("pint US", 4.731765e-4), ("gallon UK", 4.546e-3), ("gallon US", 3.785412e-3),
    ] },
    Kind { name: IfcUnitEnum::PLANEANGLEUNIT, base: Some(IfcSIUnitName::RADIAN), units: &[
        ("degree", 1.0_f64.to_radians()),
    ] },
    Kind { name: IfcUnitEnum::MASSUNIT, base: None, units: &[
        ("ounce", 0.028349523125), ("pound", 0.45359237), ("ton UK", 1016.0469088), ("ton US", 907.18474),
    ] },
    Kind { name: IfcUnitEnum::FORCEUNIT, base: None, units: &[("lbf", 4.4482216153), ("kip", 4448.2216153)] },
    Kind { name: IfcUnitEnum::PRESSUREUNIT, base: None, units: &[("psi", 6894.7572932), ("ksi", 6894757.2932)] },
    Kind { name: IfcUnitEnum::TIMEUNIT, base: None, units: &[("minute", 60.0), ("hour", 3600.0), ("day", 86400.0)] },
    Kind { name: IfcUnitEnum::ENERGYUNIT, base: None, units: &[("btu", 1055.056)] },
];

pub fn conversions_are_standard(judge: &mut Judge) {
    for project in judge.all(IfcProject) {
        let Some(assignment) = read::target(project, IfcProject::UnitsInContext) else { continue };
        for unit in read::targets(assignment, IfcUnitAssignment::Units) {
            if read::is_exactly(unit, IfcConversionBasedUnit)
                && let Some(fault) = fault_of(unit)
            {
                let name = Quoted(read::text(unit, IfcConversionBasedUnit::Name));
                judge.report(&[project, unit], format_args!("its unit #{} {name} {fault}", unit.number()));
            }
        }
    }
}

fn fault_of(unit: Instance) -> Option<String> {
    let name = read::text(unit, IfcConversionBasedUnit::Name)?;
    let kind = KINDS.iter().find(|kind| read::item(unit, IfcNamedUnit::UnitType) == Some(kind.name));
    let (wanted_base, units) = kind.map_or((None, &[][..]), |kind| (kind.base, kind.units));
    let listed = units.iter().find(|(listed, _)| listed.eq_ignore_ascii_case(name));
    if listed.is_none() && wanted_base.is_some() {
        let names: Vec<_> = units.iter().map(|(name, _)| *name).collect();
        return Some(format!("has a name that is not listed, and {}", suggestion(name, &names)));
    }
    let conversion = read::target(unit, IfcConversionBasedUnit::ConversionFactor)?;
    let base = read::target(conversion, IfcMeasureWithUnit::UnitComponent)?;
    if !base.is_a(IfcSIUnit) {
        return Some(format!("is based on {base:?}, and must be on an {IfcSIUnit}"));
    }
    let base_name = read::item(base, IfcSIUnit::Name)?;
    if let Some(wanted) = wanted_base.filter(|&wanted| wanted != base_name) {
        return Some(format!("is based on {base_name}, and must be on {wanted}"));
    }
    let factor = read::value(conversion, IfcMeasureWithUnit::ValueComponent).as_f64()?;
    let wanted = listed?.1 / Unit(base).to_si(1.0)?;
    ((factor - wanted).abs() > TOLERANCE * factor.abs().max(wanted))
        .then(|| format!("is {factor:?} {}, and must be {wanted:?}", Unit(base)))
}
