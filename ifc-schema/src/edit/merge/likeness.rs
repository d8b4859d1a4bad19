//! Which instances of one model stand for instances of another.

use std::collections::HashMap;
use std::fmt::Write;

use express_runtime::InstanceId;

use crate::vocabulary::{IfcRoot, position};
use crate::{Instance, UntypedModel, Value, read};

/// An instance of the first model, and one of the other.
#[derive(Clone, Copy)]
pub(super) struct Pair<'m> {
    pub own: Instance<'m>,
    pub other: Instance<'m>,
}

pub(super) struct Likeness<'m> {
    pub first: &'m UntypedModel,
    /// For instances of the other model, their counterparts in the first.
    pub known: HashMap<InstanceId, InstanceId>,
}

impl<'m> Likeness<'m> {
    /// The instance of the first model that stands for one of the other.
    pub fn counterpart(&self, other: Instance) -> Option<Instance<'m>> {
        self.first.instance(self.known.get(&other.into())?.number())
    }

    /// Lets `own` stand for `other`, whatever their values are.
    pub fn pair(&mut self, own: Instance, other: Instance) {
        self.known.insert(other.into(), own.into());
    }

    /// Whether two instances have equal values, at any depth. If so, all that they lead to is paired.
    ///
    /// The GlobalIds and owner histories of the two may differ. Other objects that they refer to must be paired
    /// already.
    pub fn unify(&mut self, own: Instance<'m>, other: Instance<'m>) -> bool {
        let mut assumed = HashMap::<InstanceId, InstanceId>::from([(other.into(), own.into())]);
        let mut pending = vec![Pair { own, other }];
        while let Some(pair) = pending.pop() {
            let Some(references) = references_if_alike(pair) else { return false };
            for next in references {
                let id = InstanceId::from(next.other);
                match self.known.get(&id).or(assumed.get(&id)) {
                    Some(&counterpart) if counterpart == next.own.into() => {}
                    _ if next.other.is_a(IfcRoot) => return false,
                    // One point may stand for two equal ones.
                    Some(_) if refers_to_nothing(next.other) => pending.push(next),
                    Some(_) => return false,
                    None => {
                        assumed.insert(id, next.own.into());
                        pending.push(next);
                    }
                }
            }
        }
        for (other, own) in assumed {
            self.known.entry(other).or_insert(own);
        }
        true
    }
}

fn refers_to_nothing(instance: Instance) -> bool {
    instance.values().all(|(_, value)| read::instances_in(value).is_empty())
}

/// If two records are equal but for their references, the pairs of instances that they refer to.
fn references_if_alike(Pair { own, other }: Pair<'_>) -> Option<Vec<Pair<'_>>> {
    if own.entity_name() != other.entity_name() || own.values().len() != other.values().len() {
        return None;
    }
    let skipped = if own.is_a(IfcRoot) { position::OWNER_HISTORY + 1 } else { 0 };
    let mut met = Vec::new();
    let mut values = own.values().zip(other.values()).skip(skipped);
    values.all(|((_, one), (_, two))| are_alike(&one, &two, &mut met)).then_some(met)
}

/// Whether two values are equal but for their references, which are added to `met` in pairs.
fn are_alike<'m>(one: &Value<'m>, other: &Value<'m>, met: &mut Vec<Pair<'m>>) -> bool {
    match (one, other) {
        (Value::Instance(one), Value::Instance(other)) => {
            met.push(Pair { own: *one, other: *other });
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
    let mut text = instance.entity_name().to_owned();
    for (_, value) in instance.values() {
        if !matches!(value, Value::Instance(_) | Value::List(_)) {
            _ = write!(text, ",{value}");
        }
    }
    text
}
