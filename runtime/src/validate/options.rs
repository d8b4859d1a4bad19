//! Options for validating.

use crate::base::parallel::Progress;

/// What to waive, and the limits and resources of a validation.
///
/// ```
/// let mut options = express_runtime::ValidateOptions::new();
/// options.allow("IfcZone.WR1").threads(1);
/// ```
#[derive(Clone, Debug, Default)]
pub struct ValidateOptions {
    pub(super) allowed: Vec<String>,
    pub(super) threads: usize,
    pub(super) max_steps: Option<u64>,
    pub(super) progress: Progress,
}

impl ValidateOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Waives the findings with this [name](crate::Finding::name), in any letter case. The report still counts them.
    pub fn allow(&mut self, name: impl Into<String>) -> &mut Self {
        self.allowed.push(name.into());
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
        self.allowed.iter().any(|allowed| allowed.eq_ignore_ascii_case(name))
    }
}
