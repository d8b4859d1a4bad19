//! The checks on one instance.

use super::Finding;
use super::checker::{Checker, holds};
use super::checklist::SlotCheck;
use super::damage::{layout_fault, misfit_severity, value_damage};
use crate::base::{FindingKind, RecordId, Severity};
use crate::store::{Cell, Instance};

impl Checker<'_> {
    pub fn records(&mut self, indices: std::ops::Range<u32>) {
        for index in indices {
            self.record(RecordId(index));
            self.settle();
        }
    }

    #[inline]
    fn record(&mut self, index: RecordId) {
        let instance = self.store.at(index);
        let record = instance.record();
        if !record.is_instance() {
            return;
        }
        let checklist = self.checklists.of(record.shape);
        let cells = instance.cells();
        let is_ordinary = checklist.is_ordinary && cells.len() == checklist.slots.len() && !record.is_unreadable();
        if !is_ordinary && !self.layout(instance) {
            self.report.instances_not_checked += 1;
            return;
        }
        self.report.instances_checked += 1;
        // The values that the record lacks have been reported together.
        for (position, (&cell, SlotCheck { may_be_unset, expected })) in cells.iter().zip(&checklist.slots).enumerate()
        {
            let evaluated = self.report.rules_evaluated;
            let is_certainly_right = (cell == Cell::UNSET && *may_be_unset) || self.accepts(cell, expected);
            if !is_certainly_right && let Some(member) = checklist.shape.member_at(position) {
                // The full check runs the rules of the value's type again.
                self.report.rules_evaluated = evaluated;
                self.attribute(instance, member, cell);
            }
        }
        if checklist.needs_referrers || (!checklist.inverses.is_empty() && !self.store.has_no_inverses(index)) {
            for member in &checklist.inverses {
                self.inverse(instance, member);
            }
        }
        self.report.rules_evaluated += checklist.rules.len() as u64;
        for &(owner, rule) in &checklist.rules {
            let check = || rule.check.verdict(instance);
            let verdict = self.scope.run(check);
            if !holds(verdict) {
                let finding = self.broken(owner, rule, verdict.err(), &check);
                self.report.findings.push(finding.on(instance));
            }
        }
        if !self.own.is_empty() {
            self.own_checks(instance);
        }
    }

    /// Reports what is wrong with the entity or the number of values. Returns whether the values can be checked.
    #[cold]
    fn layout(&mut self, instance: Instance) -> bool {
        let (store, shape) = (self.store, instance.shape());
        if instance.record().is_unreadable() {
            return false;
        }
        self.report.findings.extend(layout_fault(store, instance));
        value_damage(store, instance, shape.slots.len(), &mut self.report.findings);
        if instance.is_opaque() {
            return false;
        }
        if let Some(fault) = &shape.fault {
            let finding = Finding::new(misfit_severity(store), FindingKind::Supertype, None, fault.clone());
            self.report.findings.push(finding.on(instance));
        }
        self.standing(instance);
        true
    }

    fn own_checks(&mut self, instance: Instance) {
        for (_, check) in self.own.iter().filter(|(entity, _)| instance.shape().is_a(*entity)) {
            self.report.rules_evaluated += 1;
            // The check may call generated functions, which must not leave the next rule halted.
            let (kind, message) = match self.scope.run(|| (check.passes)(instance)) {
                Ok(true) => continue,
                Ok(false) => (FindingKind::Check, "the check fails".to_owned()),
                Err(halt) => (FindingKind::Undecided, format!("the check has no verdict: {halt}")),
            };
            let finding = Finding::new(Severity::Error, kind, Some(check.name.clone()), message);
            self.report.findings.push(finding.on(instance));
        }
    }
}
