//! Holds a model against its schema.

mod damage;
mod finding;
mod header;
mod instance;
mod report;
mod unique;
mod value;

use std::ops::Range;

pub use finding::{Finding, FindingKind, Severity, external_finding};
use instance::Checker;
pub use report::Report;
#[cfg(feature = "cli")]
pub use report::counted;

use crate::UntypedModel;
use crate::eval::Scope;
use crate::parallel::{self, Progress};
use crate::schema::tables::{AttributeId, EntityId, GlobalRule, Rule};

/// How many records a thread takes at a time.
const BATCH: usize = 2048;

/// What to waive, and the limits and resources of a validation.
///
/// ```
/// let mut options = express_runtime::ValidateOptions::new();
/// options.allow("IfcZone.WR1").threads(1);
/// ```
#[derive(Clone, Debug, Default)]
pub struct ValidateOptions {
    allowed: Vec<String>,
    threads: usize,
    max_steps: Option<u64>,
    progress: Progress,
}

impl ValidateOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Waives the findings with this [name](Finding::name), in any letter case. The report still counts them.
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

    fn allows(&self, name: &str) -> bool {
        self.allowed.iter().any(|allowed| allowed.eq_ignore_ascii_case(name))
    }
}

enum Task {
    IndexUsers,
    Unique(EntityId, &'static Rule<&'static [AttributeId]>),
    Global(&'static GlobalRule),
    Records(Range<u32>),
}

impl UntypedModel {
    /// Checks the text, the header, every value, every inverse attribute, and every rule of the schema.
    pub fn validate(&self) -> Report {
        self.validate_with(&ValidateOptions::new())
    }

    /// Like [`validate`](Self::validate), with waivers or other limits.
    pub fn validate_with(&self, options: &ValidateOptions) -> Report {
        let schema = self.schema;
        // While one thread indexes the users, the others have work that does not need them.
        let mut tasks = vec![Task::IndexUsers];
        tasks.extend(
            schema
                .entities
                .iter()
                .zip(0..)
                .flat_map(|(entity, id)| entity.unique.iter().map(move |rule| Task::Unique(id, rule))),
        );
        tasks.extend(schema.global_rules.iter().map(Task::Global));
        tasks.extend(
            (0..self.records.len())
                .step_by(BATCH)
                .map(|first| Task::Records(first as u32..(first + BATCH).min(self.records.len()) as u32)),
        );
        let advance = options.progress.start(tasks.len());
        let setup = |is_worker| Checker::new(self, Scope::for_validation(is_worker, options.max_steps, self.len()));
        let parts = parallel::map_on_workers(parallel::thread_count(options.threads), tasks, setup, |checker, task| {
            match task {
                Task::IndexUsers => self.index_users(),
                Task::Unique(entity, rule) => checker.unique(entity, rule),
                Task::Global(rule) => checker.global(rule),
                Task::Records(indices) => indices.for_each(|index| checker.record(index)),
            }
            advance(1);
            std::mem::take(&mut checker.report)
        });
        let mut report = Report { rules_left_out: schema.rules_left_out, ..Report::default() };
        let mut findings: Vec<_> = self.text_findings().chain(self.header_findings()).collect();
        for part in parts {
            findings.extend(part.findings);
            report.instances_checked += part.instances_checked;
            report.instances_not_checked += part.instances_not_checked;
            report.rules_evaluated += part.rules_evaluated;
        }
        report.add(findings, options);
        report
    }
}
