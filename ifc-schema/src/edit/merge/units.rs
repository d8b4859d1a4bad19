//! Putting the other model into the units of the first.

use std::collections::{BTreeSet, HashMap};
use std::f64::consts::PI;

use express_runtime::{ErrorKind, InstanceId};
use express_support::text::{counted, printable};

use super::Merged;
use super::measures::{self, Change, Conversions};
use super::parameters::{self, Factors};
use crate::edit::write::insert;
use crate::properties::{Scale, Unit, kind_of_unit};
use crate::vocabulary::{IfcDerivedUnitEnum, IfcProject, IfcUnitAssignment, IfcUnitEnum};
use crate::{Error, Instance, OwnedValue, UntypedModel, read};

/// A number for which a project states no unit is read as one in this.
const SI: Scale = Scale { factor: 1.0, offset: 0.0 };
/// Geometry is in these kinds of unit even where no measure shows it.
const OF_GEOMETRY: [&str; 2] = [IfcUnitEnum::LENGTHUNIT, IfcUnitEnum::PLANEANGLEUNIT];

pub(super) fn unify(model: &mut UntypedModel, other: &mut UntypedModel, report: &mut Merged) -> Result<(), Error> {
    // The other project becomes that of the merged model.
    if model.instances_of(IfcProject).next().is_none() {
        return Ok(());
    }
    let Decisions { conversions, old_angle_unit, adopted, replaced, pinned, .. } = decide(model, other, report)?;
    for (kind, unit) in pinned {
        apply(measures::pin(other, &kind, unit), other)?;
    }
    if !conversions.is_empty() {
        let [length, angle] = OF_GEOMETRY.map(|kind| conversions.get(kind).map_or(1.0, |scale| scale.factor));
        if length != 1.0 || angle != 1.0 {
            convert_parameters(other, Factors { length, angle, old_angle_unit }, report)?;
        }
        apply(measures::convert(other, &conversions), other)?;
        if let Some(unknown) = other.instances().find(|it| it.entity_info().is_none()) {
            let what = "the other model has instances of unknown entities, whose units cannot be converted";
            report.conflict_of_models(format!("{what}; the first is {unknown:?}"));
        }
    }
    adopt(model, other, adopted, &replaced)
}

/// The size of a model's unit of length, in metres.
pub(super) fn length_in_metres(model: &UntypedModel) -> f64 {
    length_unit(model).and_then(scale_of).unwrap_or(SI).factor
}

pub(super) fn length_unit(model: &UntypedModel) -> Option<Unit<'_>> {
    stated(model).get(IfcUnitEnum::LENGTHUNIT).copied()
}

/// What is to be done about the units.
#[derive(Default)]
struct Decisions {
    conversions: Conversions,
    old_angle_unit: f64,
    /// The units of the other model that the project gains.
    adopted: Vec<InstanceId>,
    /// The units of the first model that give way to those.
    replaced: Vec<InstanceId>,
    /// The kinds and units that the other model's properties are to name themselves.
    pinned: Vec<(String, InstanceId)>,
    /// The other model's units that differ, and that none of its values has.
    unused: Vec<String>,
}

/// One kind of unit in one model.
#[derive(Clone, Copy)]
struct Use<'m> {
    unit: Option<Unit<'m>>,
    /// How many numbers are in it.
    count: usize,
}

fn decide(model: &UntypedModel, other: &UntypedModel, report: &mut Merged) -> Result<Decisions, Error> {
    let (own, others) = (stated(model), stated(other));
    let angle_unit = others.get(IfcUnitEnum::PLANEANGLEUNIT).copied().and_then(scale_of);
    let mut decisions = Decisions { old_angle_unit: angle_unit.unwrap_or(SI).factor, ..Decisions::default() };
    let mut kinds: BTreeSet<_> = own.keys().chain(others.keys()).copied().collect();
    kinds.retain(|kind| !own.get(kind).zip(others.get(kind)).is_some_and(|(one, two)| are_alike(*one, *two)));
    if !kinds.is_empty() {
        let counts = [model, other].map(measures::count);
        let count = |side: &HashMap<String, usize>, kind| side.get(kind).copied().unwrap_or(0);
        for kind in kinds {
            let first = Use { unit: own.get(kind).copied(), count: count(&counts[0], kind) };
            let later = Use { unit: others.get(kind).copied(), count: count(&counts[1], kind) };
            decisions.add(kind, first, later, report)?;
        }
    }
    let is_new = |unit: &Instance| {
        let is_namesake = |own: Instance| Unit(own).to_string() == Unit(*unit).to_string();
        kind_of_unit(*unit) == IfcUnitEnum::USERDEFINED && !listed(model).any(is_namesake)
    };
    decisions.adopted.extend(listed(other).filter(is_new).map(InstanceId::from));
    if !decisions.unused.is_empty() {
        report.note(format!("its units for {} are left out, since no value has them", decisions.unused.join(", ")));
    }
    Ok(decisions)
}

impl Decisions {
    /// Decides on a kind of unit that the two models do not state alike.
    fn add(&mut self, kind: &str, first: Use, later: Use, report: &mut Merged) -> Result<(), Error> {
        let is_used = later.count > 0 || OF_GEOMETRY.contains(&kind);
        let values = counted(later.count, "value");
        match (first.unit, later.unit) {
            (Some(_), Some(_)) if !is_used => self.unused.push(kind.to_owned()),
            (Some(own), Some(other)) => match scale_of(other).zip(scale_of(own)) {
                Some((from, to)) => {
                    self.convert(kind, from, to);
                    let extent = if later.count > 0 { format!(", in {values}") } else { String::new() };
                    report.note(format!("its {kind} is converted from {} to {}{extent}", name(other), name(own)));
                }
                None if first.count == 0 => {
                    self.replaced.push(own.instance().into());
                    self.adopted.push(other.instance().into());
                    report.note(format!(
                        "its {kind} {} takes the place of {}, which no value has",
                        name(other),
                        name(own)
                    ));
                }
                None => {
                    let message =
                        format!("there is no exact way to convert {kind} from {} to {}", name(other), name(own));
                    return Err(Error::new(ErrorKind::Mismatch, message));
                }
            },
            (Some(own), None) => {
                let to = scale_of(own);
                self.convert(kind, SI, to.unwrap_or(SI));
                if later.count > 0 {
                    let how = if to.is_some() { "read as SI, and given in" } else { "now in" };
                    let message =
                        format!("the other model states no {kind} for its {values}; they are {how} {}", name(own));
                    report.conflict_of_models(message);
                }
            }
            (None, Some(other)) => self.add_unstated(kind, first, other, is_used, report),
            (None, None) => {}
        }
        Ok(())
    }

    /// Decides on a unit that only the other model states. The first model's values must not come to mean more.
    fn add_unstated(&mut self, kind: &str, first: Use, other: Unit, is_used: bool, report: &mut Merged) {
        let scale = scale_of(other);
        let outcome = match scale {
            _ if first.count == 0 && (!OF_GEOMETRY.contains(&kind) || scale == Some(SI)) => {
                return self.adopted.push(other.instance().into());
            }
            _ if !is_used => "that unit is left out",
            Some(scale) if scale != SI => {
                self.pinned.push((kind.to_owned(), other.instance().into()));
                self.convert(kind, scale, SI);
                "its properties now name that unit themselves, and its other values are converted to SI"
            }
            _ => {
                self.adopted.push(other.instance().into());
                "all are now in that unit"
            }
        };
        let (values, unit) = (counted(first.count, "value"), name(other));
        let message = format!("the first model states no {kind} for its {values}, and the other has {unit}; {outcome}");
        report.conflict_of_models(message);
    }

    fn convert(&mut self, kind: &str, from: Scale, to: Scale) {
        if from != to {
            let scale = Scale { factor: from.factor / to.factor, offset: (from.offset - to.offset) / to.factor };
            self.conversions.insert(kind.to_owned(), scale);
        }
    }
}

fn convert_parameters(other: &mut UntypedModel, factors: Factors, report: &mut Merged) -> Result<(), Error> {
    let parameters::Parameters { changes, unsure } = parameters::convert(other, factors);
    if let Some(first) = unsure.first() {
        let count = counted(unsure.len(), "instance");
        let advice = "could not be converted exactly, so look at their shapes";
        report.conflict_of_models(format!("the parameters of {count} of the other model, first {first:?}, {advice}"));
    }
    apply(changes, other)
}

fn apply(changes: Vec<Change>, model: &mut UntypedModel) -> Result<(), Error> {
    changes.into_iter().try_for_each(|change| model.set_value(change.instance, change.attribute, change.value))
}

fn adopt(
    model: &mut UntypedModel,
    other: &UntypedModel,
    units: Vec<InstanceId>,
    replaced: &[InstanceId],
) -> Result<(), Error> {
    if units.is_empty() {
        return Ok(());
    }
    let copies = model.import(other, units)?;
    let Some(project) = model.instances_of(IfcProject).next() else { return Ok(()) };
    let assignment = read::target(project, IfcProject::UnitsInContext);
    let own = assignment.into_iter().flat_map(|it| read::targets(it, IfcUnitAssignment::Units)).map(InstanceId::from);
    let units: OwnedValue = own.filter(|unit| !replaced.contains(unit)).chain(copies).collect();
    let project = InstanceId::from(project);
    match assignment.map(InstanceId::from) {
        Some(assignment) => model.set_value(assignment, IfcUnitAssignment::Units.name, units),
        None => {
            let assignment = insert(model, IfcUnitAssignment, [(IfcUnitAssignment::Units, units)])?;
            model.set_value(project, IfcProject::UnitsInContext.name, assignment.into())
        }
    }
}

fn listed(model: &UntypedModel) -> impl Iterator<Item = Instance<'_>> {
    let assignments = model.instances_of(IfcProject).filter_map(|it| read::target(it, IfcProject::UnitsInContext));
    assignments.flat_map(|assignment| read::targets(assignment, IfcUnitAssignment::Units))
}

/// The first unit that a model's project lists for each kind.
fn stated(model: &UntypedModel) -> HashMap<&str, Unit<'_>> {
    let mut units = HashMap::new();
    for unit in listed(model) {
        units.entry(kind_of_unit(unit)).or_insert(Unit(unit));
    }
    units.remove(IfcUnitEnum::USERDEFINED);
    // A latitude is in degrees, minutes and seconds, whatever a project says.
    units.remove(IfcDerivedUnitEnum::COMPOUNDPLANEANGLEUNIT);
    units
}

/// Exporters round the degree to as few as four digits, and all mean the same angle. IFC2X3 cannot state the zero of
/// Fahrenheit, so only its name tells that.
fn scale_of(unit: Unit) -> Option<Scale> {
    const DEGREE: f64 = PI / 180.0;
    const FAHRENHEIT: Scale = Scale { factor: 5.0 / 9.0, offset: 459.67 * 5.0 / 9.0 };
    let scale = unit.scale()?;
    let is_about = |factor: f64| (scale.factor / factor - 1.0).abs() < 5e-3;
    let is_fahrenheit = || is_about(FAHRENHEIT.factor) && unit.to_string().to_ascii_lowercase().contains("fahrenheit");
    Some(match kind_of_unit(unit.instance()) {
        IfcUnitEnum::PLANEANGLEUNIT if is_about(DEGREE) => Scale { factor: DEGREE, offset: 0.0 },
        IfcUnitEnum::THERMODYNAMICTEMPERATUREUNIT if is_fahrenheit() => FAHRENHEIT,
        _ => scale,
    })
}

fn are_alike(one: Unit, other: Unit) -> bool {
    one.is_like(other) || (scale_of(one).is_some() && scale_of(one) == scale_of(other))
}

fn name(unit: Unit) -> String {
    printable(&unit.to_string()).into_owned()
}
