//! Saying in what two instances differ.

use super::likeness::{Likeness, Pair};
use crate::edit::described;
use crate::vocabulary::{Attribute, IfcElementQuantity, IfcObjectDefinition, IfcPropertySet, IfcRoot, position};
use crate::{Instance, Value, read};

/// The lists of the members of sets.
pub(super) const MEMBERS: [Attribute; 2] = [IfcPropertySet::HasProperties, IfcElementQuantity::Quantities];
/// A message follows references no further than this.
const MAX_DEPTH: usize = 12;
/// A message shows no more of a value than this many characters.
const MAX_LENGTH: usize = 80;

/// A clause for each attribute in which two instances of one entity differ, other than the `ignored`.
pub(super) fn all<'m>(likeness: &mut Likeness<'m>, pair: Pair<'m>, ignored: &[&str]) -> Vec<String> {
    let mut clauses = Vec::new();
    for (position, name) in differing(likeness, pair) {
        if !ignored.contains(&name) {
            clauses.push(in_value(likeness, pair, position, name.to_owned()));
        }
    }
    clauses
}

/// The positions and names of the attributes that differ.
fn differing<'m>(likeness: &mut Likeness<'m>, Pair { own, other }: Pair<'m>) -> Vec<(usize, &'static str)> {
    let skipped = if own.is_a(IfcRoot) { position::OWNER_HISTORY + 1 } else { 0 };
    let longer = if own.values().len() < other.values().len() { other } else { own };
    let named = longer.values().map(|(name, _)| name.unwrap_or("a surplus value")).enumerate().skip(skipped);
    named.filter(|&(at, _)| likeness.fingerprint_at(own, at) != likeness.fingerprint_at(other, at)).collect()
}

/// Follows the value at a position down to the first place where both have a value that can be shown.
fn in_value<'m>(likeness: &mut Likeness<'m>, mut pair: Pair<'m>, mut position: usize, mut path: String) -> String {
    for _ in 0..MAX_DEPTH {
        let (own, other) = (read::value_at(pair.own, position), read::value_at(pair.other, position));
        let Some(inner) = first_unlike(likeness, &own, &other) else { break };
        let Some(&(at, name)) = differing(likeness, inner).first() else {
            return format!("{path} has other styles, layers or properties in the other model");
        };
        // The name of a property or of a set says more than its place.
        let label = read::text(inner.own, IfcRoot::Name).map_or(String::new(), |label| format!("[{label:?}]"));
        (pair, position, path) = (inner, at, format!("{path}{label}.{name}"));
    }
    let [own, other] = [pair.own, pair.other].map(|instance| shown(&read::value_at(instance, position)));
    format!("{path} is {own}, and in the other model {other}")
}

/// The first two instances at the same place of two values that are of one entity, and differ.
fn first_unlike<'m>(likeness: &mut Likeness<'m>, own: &Value<'m>, other: &Value<'m>) -> Option<Pair<'m>> {
    let [mut owns, mut others] = [own, other].map(|value| read::instances_in(value.clone()));
    if owns.len() != others.len() {
        return None;
    }
    for instances in [&mut owns, &mut others] {
        instances.sort_by_key(|&instance| read::text(instance, IfcRoot::Name));
    }
    let pairs = owns.into_iter().zip(others).map(|(own, other)| Pair { own, other });
    let unlike = pairs.filter(|pair| !pair.own.is_a(IfcObjectDefinition)).find(|&pair| !likeness.are_same(pair))?;
    (unlike.own.entity_name() == unlike.other.entity_name()).then_some(unlike)
}

fn shown(value: &Value) -> String {
    let text = match value {
        Value::Unset => "unset".to_owned(),
        Value::Instance(instance) => described(*instance),
        Value::List(elements) if elements.iter().any(|element| element.as_instance().is_some()) => {
            format!("({})", elements.iter().take(4).map(shown).collect::<Vec<_>>().join(", "))
        }
        other => other.to_string(),
    };
    match text.char_indices().nth(MAX_LENGTH) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}

/// A clause for each property that the other set has with another value, or alone, apart from those `gained`.
pub(super) fn of_sets<'m>(likeness: &mut Likeness<'m>, sets: Pair<'m>, gained: &[Instance<'m>]) -> Vec<String> {
    let members = |set: Instance<'m>| MEMBERS.into_iter().flat_map(move |it| read::targets(set, it));
    let name = |member| read::value_at(member, position::MEMBER_NAME);
    let mut clauses = Vec::new();
    for other in members(sets.other).filter(|it| !gained.contains(it)) {
        let namesake = members(sets.own).find(|&own| name(own) == name(other));
        match namesake.filter(|own| own.entity_name() == other.entity_name()) {
            Some(own) => {
                let differences = all(likeness, Pair { own, other }, &[]);
                clauses.extend(differences.into_iter().map(|difference| format!("{}: {difference}", name(other))));
            }
            None => {
                let values = other.values().skip(position::PROPERTY_VALUE).map(|(_, value)| value);
                let value = values.into_iter().find(|value| *value != Value::Unset).unwrap_or(Value::Unset);
                clauses.push(format!("only the other model has {} as {}", name(other), shown(&value)));
            }
        }
    }
    if members(sets.other).next().is_none() && sets.own.entity_name() == sets.other.entity_name() {
        return all(likeness, sets, &[]);
    }
    clauses
}
