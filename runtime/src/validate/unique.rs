//! UNIQUE rules (ISO 10303-11, 9.2.2.1).

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::instance::{Checker, undecided};
use super::{Finding, FindingKind, Severity};
use crate::schema::tables::{AttributeId, EntityId, Rule};
use crate::{Instance, Operand};

impl<'m> Checker<'m> {
    /// Reports every instance of a clash but the lowest-numbered.
    pub(super) fn unique(&mut self, entity: EntityId, rule: &Rule<&'static [AttributeId]>) {
        let name = || Some(format!("{}.{}", self.model.schema.entity(entity).name, rule.label));
        let key =
            |instance: Instance<'m>| rule.check.iter().map(move |&attribute| instance.to_operand().get(attribute));
        let mut instances: Vec<_> = self.model.population(entity).collect();
        instances.sort_by_key(|instance| instance.number());
        let mut firsts = HashMap::with_capacity(instances.len());
        let mut values: Vec<Operand> = Vec::new();
        for instance in instances {
            self.report.rules_evaluated += 1;
            values.clear();
            if let Err(halt) = self.scope.run(|| values.extend(key(instance))) {
                self.report.findings.push(undecided(name(), halt).of_rule(rule).on(instance));
                continue;
            } else if !values.iter().all(|value| value.same(value).is_true()) {
                continue;
            }
            let is_same = |other| {
                self.scope
                    .run(|| key(other).zip(&values).all(|(one, other)| one.same(other).is_true()))
                    .unwrap_or(false)
            };
            // Different keys with one hash take the next free one.
            let mut hash = values.iter().fold(0_u64, |hash, value| hash.rotate_left(17) ^ value.identity_hash());
            let first = loop {
                match firsts.entry(hash) {
                    Entry::Vacant(entry) => break *entry.insert(instance),
                    Entry::Occupied(entry) if is_same(*entry.get()) => break *entry.get(),
                    Entry::Occupied(_) => hash = hash.wrapping_add(1),
                }
            };
            if first != instance {
                let names: Vec<_> = rule.check.iter().map(|&id| self.model.schema.attribute(id).name).collect();
                let finding = Finding::new(
                    Severity::Error,
                    FindingKind::Unique,
                    name(),
                    format!("{first:?} has the same {}", names.join(" and ")),
                );
                let reads = names
                    .iter()
                    .zip(&values)
                    .map(|(name, value)| (format!("#{}.{name}", instance.number()), value.to_string()))
                    .collect();
                self.report.findings.push(Finding { reads, ..finding }.of_rule(rule).on(instance));
            }
        }
    }
}
