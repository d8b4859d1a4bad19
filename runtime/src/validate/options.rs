//! Options for validating.

use std::sync::Arc;

use super::checks::{Check, Checks};
use super::own::OwnCheck;
use crate::base::matches_pattern;
use crate::base::parallel::Progress;
use crate::store::Instance;

/// What to waive, and the limits and resources of a validation.
///
/// ```
/// let mut options = express_runtime::ValidateOptions::new();
/// options.allow("IfcZone.WR1").threads(1);
/// ```
#[derive(Clone, Debug, Default)]
pub struct ValidateOptions {
    pub(super) allowed: Vec<String>,
    pub(super) skipped: Vec<String>,
    pub(crate) own: Vec<OwnCheck>,
    pub(super) checks: Vec<Check>,
    max_findings: Option<usize>,
    pub(super) threads: usize,
    pub(super) max_steps: Option<u64>,
    pub(super) progress: Progress,
}

impl ValidateOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Waives the findings with this [name](crate::Finding::name), in any letter case. In it, `*` stands for any
    /// text and `?` for one character. The report still counts them, so the schema's rules are still run.
    pub fn allow(&mut self, name: impl Into<String>) -> &mut Self {
        self.allowed.push(name.into());
        self
    }

    /// Like [`allow`](Self::allow), but a rule of that name is not even run.
    pub fn skip(&mut self, name: impl Into<String>) -> &mut Self {
        self.skipped.push(name.into());
        self
    }

    /// Like [`check`](Self::check), for any bindings that have an entity of this name.
    pub fn check_by_name(
        &mut self,
        entity: impl Into<String>,
        name: impl Into<String>,
        passes: impl Fn(Instance) -> bool + Send + Sync + 'static,
    ) -> &mut Self {
        self.own.push(OwnCheck { name: name.into(), entity: entity.into(), schema: None, passes: Arc::new(passes) });
        self
    }

    /// Adds checks on the whole model.
    pub fn checks(&mut self, checks: Checks) -> &mut Self {
        self.checks.extend(checks.list);
        self
    }

    /// How many findings a report lists. The others are only counted. The default is 200,000.
    pub fn max_findings(&mut self, count: usize) -> &mut Self {
        self.max_findings = Some(count);
        self
    }

    /// How many threads validate. The default, 0, is one for each core. The findings are the same for any number.
    pub fn threads(&mut self, count: usize) -> &mut Self {
        self.threads = count;
        self
    }

    /// After how many loop passes and recursive calls one rule is given up as undecided.
    /// The default is 20 million, and 100 more for each instance.
    pub fn max_steps(&mut self, steps: u64) -> &mut Self {
        self.max_steps = Some(steps);
        self
    }

    /// Calls `report` with the work done so far and its total, from any thread.
    pub fn progress(&mut self, report: impl Fn(u64, u64) + Send + Sync + 'static) -> &mut Self {
        self.progress = Progress::new(report);
        self
    }

    pub(super) fn allows(&self, name: &str) -> bool {
        self.allowed.iter().any(|pattern| matches_pattern(pattern, name)) || self.skips(name)
    }

    pub(super) fn skips(&self, name: &str) -> bool {
        self.skipped.iter().any(|pattern| matches_pattern(pattern, name))
    }

    pub(super) fn room(&self) -> usize {
        self.max_findings.unwrap_or(200_000)
    }
}
