//! Setting a property.

use express_runtime::{Editable, ErrorKind, InstanceId};

use super::attach::{Destination, ExistingSet, Holder, is_ifc2x3};
use super::new_value::NewValue;
use super::overrides;
use super::sets::{self, Contents};
use crate::relation::DEFINES;
use crate::vocabulary::{IfcElementQuantity, IfcOwnerHistory, IfcProperty, position};
use crate::{Error, Instance, OwnedValue, Value, read};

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
            destination.attach(model, set, member)?;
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
    let model = thing.model();
    let holder = Holder::of(thing).ok_or("it can have no properties")?;
    // Of several sets with this name, one that has the property already comes first.
    let namesakes = sets::of(thing).into_iter().filter(|&set| sets::name(set) == set_name);
    let set = namesakes.min_by_key(|&set| sets::member_named(thing, set, name).is_none());
    if set.is_some_and(|set| overrides::of(thing).any(|link| overrides::set(link) == Some(set))) {
        return Err("its set is overridden by an IfcRelOverridesProperties; `edit::convert` resolves that");
    }
    let existing = set.map(|set| existing_set(thing, set)).transpose()?;
    let needs_material_set = holder == Holder::Material && set.is_none();
    if needs_material_set && model.schema().is_partial() && is_ifc2x3(model) {
        return Err("a new set of a material in IFC2X3 needs that release built in");
    }

    let old = set.and_then(|set| sets::member_named(thing, set, name));
    let new = if set.is_some_and(|set| set.is_a(IfcElementQuantity)) {
        NewValue::quantity(old, value).ok_or("a quantity needs a number, and a new one also its measure")?
    } else {
        NewValue::single(model.schema(), old, value).ok_or("the value is no IfcValue")?
    };
    let alike = old.filter(|&old| new.fits(old));
    let is_set_shared = existing.is_some_and(|set| set.is_shared);
    let can_change = |member: Instance| !is_set_shared && member.referrers().len() == 1 && is_whole(member);
    if let Some(member) = alike.filter(|&member| can_change(member)) {
        return Ok(Change::InPlace { member: member.into(), position: new.position, value: new.value });
    }

    let history = read::value_at(thing, position::OWNER_HISTORY).as_instance().filter(|it| it.is_a(IfcOwnerHistory));
    let destination = Destination {
        thing: thing.into(),
        holder,
        owner_history: history.map_or(OwnedValue::Unset, OwnedValue::from),
        set: existing,
        replaced: old.map(InstanceId::from),
    };
    Ok(Change::Insert { entity: new.attribute.entity, values: member_values(name, new, alike), destination })
}

fn existing_set(thing: Instance, set: Instance) -> Result<ExistingSet, &'static str> {
    match sets::layout(set).contents {
        Contents::Members(list)
            if is_whole(set) && set.referrers().filter(|it| it.is_a(DEFINES.entity())).all(is_whole) =>
        {
            // The set of a material refers to that itself, so nothing else has it.
            let has_others = set.referrers().len() > 1 || DEFINES.down(set).any(|other| other != thing);
            let is_shared = has_others && Holder::of(thing) != Some(Holder::Material);
            Ok(ExistingSet { id: set.into(), list, is_shared })
        }
        _ => Err("the set is a predefined one, or it or its relationship is damaged"),
    }
}

/// The values of a new property. It keeps what else `old` has, such as its description and its unit.
fn member_values(name: &str, new: NewValue, old: Option<Instance>) -> Vec<(&'static str, OwnedValue)> {
    let mut values = vec![(IfcProperty::Name.name, name.into()), (new.attribute.name, new.value)];
    let Some(old) = old else { return values };
    for (attribute, value) in old.values().skip(position::MEMBER_NAME + 1) {
        let Some(attribute) = attribute.filter(|&attribute| attribute != new.attribute.name) else { continue };
        if let Some(value) = value.to_owned_value().filter(|_| is_readable(&value)) {
            values.push((attribute, value));
        }
    }
    values
}

/// Whether all the values of an instance can be read.
fn is_whole(instance: Instance) -> bool {
    instance.values().len() > 0 && instance.values().all(|(_, value)| is_readable(&value))
}

fn is_readable(value: &Value) -> bool {
    match value {
        Value::List(elements) => elements.iter().all(is_readable),
        Value::Typed(_, inner) => is_readable(inner),
        other => !matches!(other, Value::Invalid(_) | Value::Missing(_)),
    }
}
