//! Which instances of one model stand for instances of another.

use std::collections::HashMap;
use std::fmt::Write;

use crate::{Instance, UntypedModel, Value};

pub(super) struct Likeness<'m> {
    pub first: &'m UntypedModel,
    /// For numbers in the second model, those in the first.
    pub known: HashMap<u64, u64>,
}

impl<'m> Likeness<'m> {
    pub fn counterpart(&self, instance: Instance) -> Option<Instance<'m>> {
        self.first.instance(*self.known.get(&instance.number())?)
    }

    /// Whether two instances have equal values, at any depth. If so, all that they lead to is paired.
    ///
    /// The GlobalIds and owner histories of the two may differ. Other objects that they refer to must be paired already.
    pub fn unify(&mut self, own: Instance<'m>, other: Instance<'m>) -> bool {
        let (mut pairs, mut pending) = (HashMap::from([(other.number(), own.number())]), vec![(own, other)]);
        while let Some((one, two)) = pending.pop() {
            let skipped = if one.is_a("IfcRoot") { 2 } else { 0 };
            let mut met = Vec::new();
            let is_equal = one.entity_name() == two.entity_name()
                && one.values().len() == two.values().len()
                && one
                    .values()
                    .zip(two.values())
                    .skip(skipped)
                    .all(|((_, one), (_, two))| are_alike(&one, &two, &mut met));
            if !is_equal {
                return false;
            }
            for (one, two) in met {
                match self.known.get(&two.number()).or(pairs.get(&two.number())) {
                    Some(&number) if number == one.number() => {}
                    _ if two.is_a("IfcRoot") => return false,
                    // One point may stand for two equal ones.
                    Some(_) if two.values().all(|(_, value)| crate::read::instances_in(value).is_empty()) => {
                        pending.push((one, two))
                    }
                    Some(_) => return false,
                    None => {
                        pairs.insert(two.number(), one.number());
                        pending.push((one, two));
                    }
                }
            }
        }
        pairs.into_iter().for_each(|(other, own)| _ = self.known.entry(other).or_insert(own));
        true
    }
}

/// Whether two values are equal but for their references, which are added to `met` in pairs.
fn are_alike<'m>(one: &Value<'m>, other: &Value<'m>, met: &mut Vec<(Instance<'m>, Instance<'m>)>) -> bool {
    match (one, other) {
        (Value::Instance(one), Value::Instance(other)) => {
            met.push((*one, *other));
            true
        }
        (Value::List(one), Value::List(other)) => {
            one.len() == other.len() && one.iter().zip(other).all(|(one, other)| are_alike(one, other, met))
        }
        (Value::Typed(name, one), Value::Typed(other_name, other)) => name == other_name && are_alike(one, other, met),
        _ => one == other,
    }
}

/// The entity and the values that are no references. Only instances with the same outline can be equal.
pub(super) fn outline(instance: Instance) -> String {
    let plain =
        instance.values().map(|(_, value)| value).filter(|value| !matches!(value, Value::Instance(_) | Value::List(_)));
    plain.fold(instance.entity_name().to_owned(), |mut text, value| {
        _ = write!(text, ",{value}");
        text
    })
}
