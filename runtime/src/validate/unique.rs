//! UNIQUE rules (ISO 10303-11, 9.2.2.1).

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::Finding;
use super::checker::{Checker, undecided};
use crate::base::{FindingKind, Severity};
use crate::eval::Operand;
use crate::schema::tables::{EntityId, UniqueRule};
use crate::store::Instance;

impl<'m> Checker<'m> {
    /// Reports every instance of a clash but the lowest-numbered.
    pub(super) fn unique(&mut self, entity: EntityId, rule: &UniqueRule) {
        let name = || Some(format!("{}.{}", self.store.schema.entity(entity).name, rule.label));
        let key =
            |instance: Instance<'m>| rule.attributes().map(move |attribute| Operand::from(instance).read(attribute));
        let mut instances: Vec<_> = self.store.population(entity).collect();
        instances.sort_by_key(|instance| instance.number());
        let mut firsts = HashMap::with_capacity(instances.len());
        let mut values: Vec<Operand> = Vec::new();
        for instance in instances {
            self.settle();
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
                let names: Vec<_> = rule.attributes().map(|id| self.store.schema.attribute(id).name).collect();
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
