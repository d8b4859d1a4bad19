//! The state of one thread of a validation, and what all its checks share.

use super::checklist::Checklists;
use super::own::OwnCheck;
use super::{Finding, Report, ValidateOptions};
use crate::base::{FindingKind, Logical, RecordId, Severity};
use crate::eval::{Halt, Integer, Scope, reads_of};
use crate::schema::tables::{EntityId, Rule};
use crate::store::Store;

/// The state of one thread.
pub(super) struct Checker<'m> {
    pub store: &'m Store,
    pub scope: Scope,
    pub report: Report,
    pub options: &'m ValidateOptions,
    pub own: &'m [(EntityId, &'m OwnCheck)],
    pub checklists: &'m Checklists<'m>,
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
    pub fn new(
        checklists: &'m Checklists<'m>,
        own: &'m [(EntityId, &'m OwnCheck)],
        scope: Scope,
        options: &'m ValidateOptions,
    ) -> Self {
        Checker {
            options,
            own,
            checklists,
            room: 0,
            reruns: 0,
            store: checklists.store,
            scope,
            report: Report::default(),
            first_finding: 0,
            is_narrowing: false,
            scratch: Vec::new(),
        }
    }

    /// Starts afresh. A remembered value saves steps, so one from another task would let the verdict near the limit
    /// depend on which thread takes which task.
    pub fn start_task(&mut self, room: usize) {
        self.scope.forget();
        self.room = room;
        self.reruns = 0;
        self.first_finding = 0;
    }

    /// Drops the latest findings if they are waived or there is no room for them, and counts them.
    #[inline]
    pub fn settle(&mut self) {
        if self.first_finding < self.report.findings.len() {
            self.report.trim(self.first_finding, self.room, self.options);
        }
        self.first_finding = self.report.findings.len();
    }

    /// Runs a WHERE rule, and gives a finding unless it is TRUE or UNKNOWN.
    pub fn evaluate<Check>(&mut self, owner: &str, rule: &Rule<Check>, check: &dyn Fn() -> Logical) -> Option<Finding> {
        if self.checklists.skips(rule) {
            return None;
        }
        self.report.rules_evaluated += 1;
        let verdict = self.scope.run(check);
        (!holds(verdict)).then(|| self.broken(owner, rule, verdict.err(), check))
    }

    #[cold]
    pub fn broken<Check>(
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
