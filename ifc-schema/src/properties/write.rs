//! Setting a property.

use express_runtime::{Editable, ErrorKind, InstanceId};

use super::attach::{Destination, NewSet};
use super::new_value::NewValue;
use super::place::{Place, other_values};
use crate::vocabulary::IfcProperty;
use crate::{Error, Instance, OwnedValue};

/// Gives an object, type or material a single value or a quantity of its own. Returns the id of that property.
///
/// The thing's own set of that name is used, or a property set is made. A set or a property that others share is
/// never changed: the thing gets a copy. The value is in the unit of the property that it replaces, or else in the
/// project's. A plain value keeps the type of the one that it replaces, and is otherwise an `IfcLabel`, `IfcReal`,
/// `IfcInteger` or `IfcBoolean`. For a measure, give
/// `OwnedValue::Typed("IfcAreaMeasure".into(), Box::new(12.5.into()))`.
///
/// # Errors
/// The thing does not exist or can have no properties, the value is no `IfcValue` or does not suit a quantity, or the
/// set is a predefined one, is overridden or is damaged. Nothing has changed then.
pub fn set(
    model: &mut impl Editable,
    thing: impl Into<InstanceId>,
    set: &str,
    name: &str,
    value: OwnedValue,
) -> Result<InstanceId, Error> {
    let model = model.untyped_mut();
    let thing = model.try_instance(thing)?;
    let change = prepare(thing, set, name, value).map_err(|reason| {
        Error::new(ErrorKind::InvalidValue, format!("cannot set {set}.{name} of {thing:?}: {reason}"))
    })?;
    match change {
        Change::InPlace { member, position, value } => {
            model.set_value_at(member, position, value)?;
            Ok(member)
        }
        Change::Insert { entity, values, destination } => {
            // The insertion is the step that can fail, so it comes before any other change.
            let member = model.insert_by_name(entity, values)?;
            destination.attach(model, &NewSet { name: set, holds_quantities: false, method: None }, member)?;
            Ok(member)
        }
    }
}

/// What setting a property does to a model. It is worked out before anything changes.
enum Change {
    /// A property that only the thing has gets another value.
    InPlace { member: InstanceId, position: usize, value: OwnedValue },
    /// A new property is made, and put into a set of the thing.
    Insert { entity: &'static str, values: Vec<(&'static str, OwnedValue)>, destination: Destination },
}

/// The change that gives the thing this property, or the reason why there is none.
fn prepare(thing: Instance, set_name: &str, name: &str, value: OwnedValue) -> Result<Change, &'static str> {
    let place = Place::find(thing, set_name, name, &|_| true)?;
    let old = place.member(name);
    let new = if place.holds_quantities() {
        NewValue::quantity(old, value).ok_or("a quantity needs a number, and a new one also its measure")?
    } else {
        NewValue::single(thing.model().schema(), old, value).ok_or("the value is no IfcValue")?
    };
    let alike = old.filter(|&old| new.fits(old));
    if let Some(member) = alike.filter(|&member| place.can_change(member)) {
        return Ok(Change::InPlace { member: member.into(), position: new.position, value: new.value });
    }
    let mut values = vec![(IfcProperty::Name.name, name.into()), (new.attribute.name, new.value)];
    if let Some(old) = alike {
        values.extend(other_values(old, &values));
    }
    Ok(Change::Insert { entity: new.attribute.entity, values, destination: place.destination(old) })
}
