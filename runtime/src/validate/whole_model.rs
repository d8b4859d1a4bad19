//! Running one of the checks that look at a whole model.

use super::Finding;
use super::checker::Checker;
use super::checks::{Check, Faults};
use crate::base::{FindingKind, Severity};
use crate::store::UntypedModel;

impl Checker<'_> {
    pub fn whole_model(&mut self, check: &Check) {
        let name = check.outcome.name();
        let is_waived = self.options.allows(name);
        let room = if is_waived { 0 } else { self.room };
        let mut faults = Faults::new(check, room);
        if self.options.skips(name) {
            self.report.rules_skipped += 1;
        } else if let Err(halt) = self.scope.run(|| (check.body)(UntypedModel::around(self.store), &mut faults)) {
            let message = format!("the check has no verdict: {halt}");
            let finding = Finding::new(Severity::Error, FindingKind::Undecided, Some(name.to_owned()), message);
            self.report.findings.push(finding);
            faults.not_run("undecided");
        }
        let Faults { mut outcome, findings, .. } = faults;
        self.report.rules_evaluated += u64::from(outcome.not_run.is_none() && !self.options.skips(name));
        if is_waived {
            self.report.waived += std::mem::take(&mut outcome.faults);
            outcome.not_run = Some("waived".to_owned());
        }
        self.report.unlisted[outcome.severity() as usize] += outcome.faults - findings.len();
        self.report.findings.extend(findings);
        self.report.outcomes.push(outcome);
    }
}
