//! The checks on one instance.

use super::damage::{layout_fault, misfit_severity, value_damage};
use super::own::OwnCheck;
use super::{Finding, Report, ValidateOptions};
use crate::base::{FindingKind, Logical, RecordId, Severity};
use crate::eval::{Halt, Integer, Scope, reads_of};
use crate::schema::Member;
use crate::schema::tables::{EntityId, Rule, Standing};
use crate::store::{Record, Store};

/// The state of one thread.
pub(super) struct Checker<'m> {
    pub store: &'m Store,
    pub scope: Scope,
    pub report: Report,
    pub options: &'m ValidateOptions,
    pub own: &'m [(EntityId, &'m OwnCheck)],
    /// The addresses of the WHERE rules that are not run.
    pub skipped: &'m [usize],
    /// How many findings the current task may keep.
    pub room: usize,
    /// Where the findings on the current instance start.
    pub first_finding: usize,
    /// For each shape met, its inverse attributes that have bounds to break.
    bounded_inverses: Vec<Option<Vec<&'m Member>>>,
    /// Whether the value is being held against a redeclaration.
    pub is_narrowing: bool,
    /// Room for finding repeated references.
    pub scratch: Vec<RecordId>,
}

impl<'m> Checker<'m> {
    pub fn new(store: &'m Store, scope: Scope, options: &'m ValidateOptions) -> Self {
        Checker {
            options,
            own: &[],
            skipped: &[],
            room: 0,
            store,
            scope,
            report: Report::default(),
            first_finding: 0,
            bounded_inverses: vec![None; store.shape_count()],
            is_narrowing: false,
            scratch: Vec::new(),
        }
    }

    /// Drops the latest findings if they are waived or there is no room for them, and counts them.
    #[inline]
    pub fn settle(&mut self) {
        if self.first_finding < self.report.findings.len() {
            self.report.trim(self.first_finding, self.room, self.options);
        }
        self.first_finding = self.report.findings.len();
    }

    pub fn record(&mut self, index: RecordId) {
        let (store, instance, record) = (self.store, self.store.at(index), self.store.record(index));
        if !record.is_instance() {
            return;
        } else if record.has(Record::UNREADABLE) {
            self.report.instances_not_checked += 1;
            return;
        }
        let (shape, cells) = (instance.shape(), instance.cells());
        if let Some(finding) = layout_fault(store, instance) {
            self.report.findings.push(finding);
        }
        if cells.len() > shape.slots.len() {
            value_damage(store, instance, shape.slots.len(), &mut self.report.findings);
        }
        if instance.is_opaque() {
            self.report.instances_not_checked += 1;
            return;
        }
        self.report.instances_checked += 1;
        if let Some(fault) = &shape.fault {
            self.report
                .findings
                .push(Finding::new(misfit_severity(store), FindingKind::Supertype, None, fault.clone()).on(instance));
        }
        if shape.standing != Standing::Independent {
            self.standing(instance);
        }
        // The values that the record lacks have been reported together.
        for (position, &cell) in cells.iter().enumerate() {
            if let Some(member) = shape.member_at(position) {
                self.attribute(instance, member, cell);
            }
        }
        let inverses =
            self.bounded_inverses[record.shape.index()].take().unwrap_or_else(|| self.bounded_inverses_of(shape));
        inverses.iter().for_each(|member| self.inverse(instance, member));
        self.bounded_inverses[record.shape.index()] = Some(inverses);
        for entity in shape.entities.iter().map(|&id| store.schema.entity(id)) {
            for rule in entity.rules {
                if let Some(finding) = self.evaluate(entity.name, rule, || rule.check.verdict(instance)) {
                    self.report.findings.push(finding.on(instance));
                }
            }
        }
        self.own_checks(instance);
    }

    /// A finding, unless the WHERE rule is TRUE or UNKNOWN.
    #[inline]
    pub fn evaluate<Check>(&mut self, owner: &str, rule: &Rule<Check>, check: impl Fn() -> Logical) -> Option<Finding> {
        if self.skipped.binary_search(&std::ptr::from_ref(rule).addr()).is_ok() {
            return None;
        }
        self.report.rules_evaluated += 1;
        let verdict = self.scope.run(&check);
        if verdict.is_ok_and(|verdict| !verdict.is_false()) {
            return None;
        }
        let name = Some(format!("{owner}.{}", rule.label));
        Some(
            match verdict {
                Ok(_) => Finding {
                    reads: if self.report.findings.len() < self.room { reads_of(check) } else { Vec::new() },
                    ..Finding::new(Severity::Error, FindingKind::Where, name, "the rule is FALSE".to_owned())
                },
                Err(halt) => undecided(name, halt),
            }
            .of_rule(rule),
        )
    }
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
