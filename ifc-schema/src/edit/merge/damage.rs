//! Leaving out of the other model what could not be read, since that means something only in its own file.

use express_runtime::InstanceId;
use express_runtime::reflect::AttributeInfo;

use super::Merged;
use crate::{Error, Instance, OwnedValue, UntypedModel, Value};

pub(super) fn leave_out(other: &mut UntypedModel, report: &mut Merged) -> Result<(), Error> {
    let mut unreadable = Vec::new();
    let mut changes = Vec::new();
    for instance in other.instances() {
        if is_unreadable(instance) {
            report.conflict_of_models(format!("the other model's {instance:?} cannot be read, and is left out"));
            unreadable.push(InstanceId::from(instance));
        }
        for (position, (name, value)) in instance.values().enumerate().filter(|(_, (_, value))| has_damage(value)) {
            let name = name.map_or(format!("value {}", position + 1), str::to_owned);
            let message = format!("the other model's {instance:?} has {value:.80} for {name}");
            report.conflict_of_models(format!("{message}; what is damaged in that is left out"));
            changes.push((InstanceId::from(instance), position, sound_part(&value)));
        }
    }
    for (instance, position, value) in changes {
        // What is left may have an item that no enumeration has, which cannot be stored.
        if other.set_value_at(instance, position, value).is_err() {
            other.set_value_at(instance, position, OwnedValue::Unset)?;
        }
    }
    other.remove_all(unreadable)
}

/// A record that could not be read has no values, although its entity has attributes.
fn is_unreadable(instance: Instance) -> bool {
    let has_places =
        |entity: express_runtime::reflect::EntityInfo| entity.attributes().find_map(AttributeInfo::position);
    instance.values().len() == 0 && instance.entity_info().is_none_or(|entity| has_places(entity).is_some())
}

/// Whether a value is itself no value, or leads to no instance that can be read.
pub(super) fn is_damaged(value: &Value) -> bool {
    match value {
        Value::Invalid(_) | Value::Missing(_) => true,
        Value::Instance(target) => is_unreadable(*target),
        Value::Typed(_, inner) => is_damaged(inner),
        _ => false,
    }
}

fn has_damage(value: &Value) -> bool {
    if let Value::List(elements) = value.untyped() { elements.iter().any(has_damage) } else { is_damaged(value) }
}

fn sound_part(value: &Value) -> OwnedValue {
    match value {
        _ if is_damaged(value) => OwnedValue::Unset,
        // In a list of numbers each has its meaning by its place, so there the gap stays.
        Value::List(elements) => elements.iter().filter(|it| !is_lost_member(it)).map(sound_part).collect(),
        Value::Typed(name, inner) => OwnedValue::Typed(name.to_string().into(), Box::new(sound_part(inner))),
        other => other.to_owned_value().unwrap_or(OwnedValue::Unset),
    }
}

/// Whether an element of a list is a reference that leads to nothing.
pub(super) fn is_lost_member(element: &Value) -> bool {
    matches!(element, Value::Missing(_) | Value::Instance(_)) && is_damaged(element)
}
