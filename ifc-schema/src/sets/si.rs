//! The numbers of members in SI units.

use express_runtime::ErrorKind;

use super::find::{Address, Found};
use super::forms::{Bounded, Bounds, Form, List, Single, Table};
use super::write;
use crate::properties::{ProjectUnits, Scale, is_pure_number};
use crate::vocabulary::{Attribute, IfcPropertySingleValue, IfcPropertyTableValue, IfcValue};
use crate::{Error, Instance, read};

/// A form whose values are reals.
#[diagnostic::on_unimplemented(
    message = "a member of the form `{Self}` has no numbers in a unit",
    note = "read it with `get`"
)]
pub trait Measured: Form {
    #[doc(hidden)]
    fn in_si<'m>(found: &Found<'m>) -> Result<Self::Read<'m>, Error>;
}

impl Measured for Single<f64> {
    fn in_si(found: &Found) -> Result<Option<f64>, Error> {
        Self::read(found)?.map(|number| to_si(found, number)).transpose()
    }
}

impl Measured for List<f64> {
    fn in_si(found: &Found) -> Result<Vec<f64>, Error> {
        Self::read(found)?.into_iter().map(|number| to_si(found, number)).collect()
    }
}

impl Measured for Bounded<f64> {
    fn in_si(found: &Found) -> Result<Option<Bounds<f64>>, Error> {
        let Some(Bounds { lower, upper, set_point }) = Self::read(found)? else { return Ok(None) };
        let convert = |bound: Option<f64>| bound.map(|number| to_si(found, number)).transpose();
        Ok(Some(Bounds { lower: convert(lower)?, upper: convert(upper)?, set_point: convert(set_point)? }))
    }
}

impl Measured for Table<f64, f64> {
    fn in_si(found: &Found) -> Result<Vec<(f64, f64)>, Error> {
        let rows = Self::read(found)?;
        if rows.is_empty() {
            return Ok(rows);
        }
        let defining = scale_of(found, found.template.value_type(), IfcPropertyTableValue::DefiningUnit)?;
        let defined = scale_of(found, found.template.defined_type(), IfcPropertyTableValue::DefinedUnit)?;
        Ok(rows.into_iter().map(|(left, right)| (defining.to_si(left), defined.to_si(right))).collect())
    }
}

fn to_si(found: &Found, number: f64) -> Result<f64, Error> {
    // Single values, lists, ranges and quantities all give their unit this name.
    Ok(scale_of(found, found.template.value_type(), IfcPropertySingleValue::Unit)?.to_si(number))
}

fn scale_of(found: &Found, measure: Option<&str>, own_unit: Attribute) -> Result<Scale, Error> {
    let own_unit = read::target(found.property.instance(), own_unit);
    scale(found.thing, measure.unwrap_or(IfcValue), own_unit).map_err(|reason| found.error(reason))
}

/// A number in SI units, in the unit that the member of `thing` will have once it is written.
pub(super) fn in_unit_to_write(thing: Instance, address: Address, number: f64) -> Result<f64, Error> {
    let own_unit = write::kept_property(thing, address).and_then(|old| read::target(old, IfcPropertySingleValue::Unit));
    match scale(thing, address.template().value_type().unwrap_or(IfcValue), own_unit) {
        Ok(scale) => Ok((number - scale.offset) / scale.factor),
        Err(reason) => {
            Err(Error::new(ErrorKind::InvalidValue, format!("cannot set {} of {thing:?}: {reason}", address.name())))
        }
    }
}

/// The scale of a property's own unit, or else of the project's unit for the measure.
fn scale(thing: Instance, measure: &str, own_unit: Option<Instance>) -> Result<Scale, String> {
    let model = thing.model();
    match (ProjectUnits::lazy(model).for_measure(measure, own_unit), own_unit) {
        (Some(unit), _) => unit.scale().ok_or_else(|| format!("its unit, {unit}, has no SI form")),
        (None, Some(own)) => Err(format!("its unit, {own:?}, is not one for {measure}")),
        (None, None) if is_pure_number(model.schema(), measure) => Ok(Scale { factor: 1.0, offset: 0.0 }),
        (None, None) => Err(format!("the project states no one unit for {measure}")),
    }
}
