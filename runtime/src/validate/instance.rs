//! The checks on one instance.

use super::damage::{layout_fault, misfit_severity, value_damage};
use super::own::OwnCheck;
use super::plan::Plans;
use super::{Finding, Report, ValidateOptions};
use crate::base::{FindingKind, Logical, RecordId, Severity};
use crate::eval::{Halt, Integer, Scope, reads_of};
use crate::schema::tables::{EntityId, Rule};
use crate::store::{Cell, Instance, Record, Store};

/// The state of one thread.
pub(super) struct Checker<'m> {
    pub store: &'m Store,
    pub scope: Scope,
    pub report: Report,
    pub options: &'m ValidateOptions,
    pub own: &'m [(EntityId, &'m OwnCheck)],
    pub plans: &'m Plans<'m>,
    /// How many findings the current task may keep.
    pub room: usize,
    /// How many broken rules the current task has run again, to learn what they read.
    reruns: usize,
    /// Where the findings on the current instance start.
    pub first_finding: usize,
    /// Whether the value is being held against a redeclaration.
    pub is_narrowing: bool,
    /// Room for finding repeated references.
    pub scratch: Vec<RecordId>,
}

impl<'m> Checker<'m> {
    pub fn new(store: &'m Store, plans: &'m Plans<'m>, scope: Scope, options: &'m ValidateOptions) -> Self {
        Checker {
            options,
            own: &[],
            plans,
            room: 0,
            reruns: 0,
            store,
            scope,
            report: Report::default(),
            first_finding: 0,
            is_narrowing: false,
            scratch: Vec::new(),
        }
    }

    /// A remembered value saves steps, so one from another task would let the verdict near the limit depend on which
    /// thread takes which task.
    pub fn start_task(&mut self, room: usize) {
        self.scope.forget();
        (self.room, self.reruns, self.first_finding) = (room, 0, 0);
    }

    /// Drops the latest findings if they are waived or there is no room for them, and counts them.
    #[inline]
    pub fn settle(&mut self) {
        if self.first_finding < self.report.findings.len() {
            self.report.trim(self.first_finding, self.room, self.options);
        }
        self.first_finding = self.report.findings.len();
    }

    pub fn records(&mut self, indices: std::ops::Range<u32>) {
        for index in indices {
            self.record(RecordId(index));
            self.settle();
        }
    }

    #[inline]
    fn record(&mut self, index: RecordId) {
        let (store, instance, record) = (self.store, self.store.at(index), self.store.record(index));
        if !record.is_instance() {
            return;
        }
        let (plan, cells) = (self.plans.of(record.shape), instance.cells());
        let is_ordinary = plan.is_ordinary && cells.len() == plan.slots.len() && !record.has(Record::UNREADABLE);
        if !is_ordinary && !self.layout(instance) {
            self.report.instances_not_checked += 1;
            return;
        }
        self.report.instances_checked += 1;
        // The values that the record lacks have been reported together.
        for (position, (&cell, (is_optional, expected))) in cells.iter().zip(&plan.slots).enumerate() {
            let evaluated = self.report.rules_evaluated;
            if !(cell == Cell::UNSET && *is_optional || self.accepts(cell, expected))
                && let Some(member) = plan.shape.member_at(position)
            {
                self.report.rules_evaluated = evaluated;
                self.attribute(instance, member, cell);
            }
        }
        if plan.needs_users || !plan.inverses.is_empty() && !store.has_no_inverses(index) {
            plan.inverses.iter().for_each(|member| self.inverse(instance, member));
        }
        self.report.rules_evaluated += plan.rules.len() as u64;
        for &(owner, rule) in &plan.rules {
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

    /// Reports what is wrong with the entity or the number of values. Whether the values can be checked.
    #[cold]
    fn layout(&mut self, instance: Instance) -> bool {
        let (store, shape) = (self.store, instance.shape());
        if instance.record().has(Record::UNREADABLE) {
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

    /// A finding, unless the WHERE rule is TRUE or UNKNOWN.
    pub fn evaluate<Check>(&mut self, owner: &str, rule: &Rule<Check>, check: &dyn Fn() -> Logical) -> Option<Finding> {
        if self.plans.skips(rule) {
            return None;
        }
        self.report.rules_evaluated += 1;
        let verdict = self.scope.run(check);
        (!holds(verdict)).then(|| self.broken(owner, rule, verdict.err(), check))
    }

    #[cold]
    fn broken<Check>(
        &mut self,
        owner: &str,
        rule: &Rule<Check>,
        halt: Option<Halt>,
        check: &dyn Fn() -> Logical,
    ) -> Finding {
        let name = Some(format!("{owner}.{}", rule.label));
        let finding = match halt {
            Some(halt) => undecided(name, halt),
            None => {
                // A rerun changes what is remembered, so it must not depend on `room`, which depends on timing.
                let is_listed =
                    self.reruns < self.options.room() && !name.as_ref().is_some_and(|it| self.options.allows(it));
                self.reruns += usize::from(is_listed);
                let reads = if is_listed { reads_of(check) } else { Vec::new() };
                Finding {
                    reads,
                    ..Finding::new(Severity::Error, FindingKind::Where, name, "the rule is FALSE".to_owned())
                }
            }
        };
        finding.of_rule(rule)
    }
}

/// Only FALSE breaks a rule, and a halted one has not held.
#[inline]
pub(super) fn holds(verdict: Result<Logical, Halt>) -> bool {
    verdict.is_ok_and(|verdict| !verdict.is_false())
}

pub(super) fn undecided(name: Option<String>, halt: Halt) -> Finding {
    Finding::new(Severity::Error, FindingKind::Undecided, name, format!("the rule has no verdict: {halt}"))
}

/// The bounds in words, if `count` is outside them.
#[inline]
pub(super) fn out_of_bounds(count: usize, low: Integer, high: Integer) -> Option<String> {
    let count = Integer::from(count as i64);
    (count.less_than(low) | count.greater_than(high)).is_true().then(|| {
        match (low.get().filter(|&low| low > 0), high.get()) {
            (Some(low), Some(high)) if low == high => format!("exactly {low}"),
            (Some(low), Some(high)) => format!("{low} to {high}"),
            (Some(low), None) => format!("at least {low}"),
            (None, high) => format!("at most {}", high.unwrap_or(0)),
        }
    })
}
