//! Checks on a whole model that the schema does not state.

use std::fmt;
use std::sync::Arc;

use super::Finding;
use super::finding::RuleTexts;
use super::outcome::Outcome;
use crate::base::{FindingKind, Severity};
use crate::store::{Instance, UntypedModel};

/// A book of rules, each of which looks at a whole model and says in its own words what is wrong.
///
/// They run on the threads of a validation, share its report and can be waived by name. The report begins with a
/// summary of them. For a plain test of each instance, [`ValidateOptions::check`](crate::ValidateOptions::check) is
/// shorter.
///
/// ```
/// # use conformance::shapes::prelude::*;
/// use express_runtime::{Checks, Severity, ValidateOptions};
///
/// let mut checks = Checks::new("The rules of the office");
/// checks.add("Office.Used", Severity::Warning, "Every point is used.", |model, faults| {
///     for point in model.instances_of("point").filter(|point| point.referrers().len() == 0) {
///         faults.report(&[point], "nothing refers to it");
///     }
/// });
///
/// let mut model = Model::new();
/// model.insert(Point::of("stray", [0, 0, 0]))?;
/// let report = model.validate_with(ValidateOptions::new().checks(checks));
/// assert_eq!(report.findings()[0].message(), "nothing refers to it");
/// assert_eq!(report.outcomes()[0].faults(), 1);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Checks {
    title: Arc<str>,
    kind: FindingKind,
    pub(super) list: Vec<Check>,
}

type Body = dyn Fn(&UntypedModel, &mut Faults) + Send + Sync;

#[derive(Clone)]
pub(super) struct Check {
    /// This is what the report says of it before it has run.
    pub outcome: Outcome,
    kind: FindingKind,
    pub body: Arc<Body>,
}

impl Checks {
    /// No checks yet. The title stands above their summary.
    pub fn new(title: impl Into<String>) -> Self {
        Checks { title: title.into().into(), kind: FindingKind::Check, list: Vec::new() }
    }

    /// Gives the findings of the checks that are added from now on another kind than [`FindingKind::Check`].
    pub fn kind(&mut self, kind: FindingKind) -> &mut Self {
        self.kind = kind;
        self
    }

    /// Adds a check. Its findings have this name and severity, and `meaning` as their
    /// [explanation](Finding::explanation).
    pub fn add(
        &mut self,
        name: impl Into<String>,
        severity: Severity,
        meaning: &'static str,
        check: impl Fn(&UntypedModel, &mut Faults) + Send + Sync + 'static,
    ) -> &mut Self {
        let outcome = Outcome::new(self.title.clone(), name.into(), severity, meaning);
        self.list.push(Check { outcome, kind: self.kind, body: Arc::new(check) });
        self
    }

    #[cfg(feature = "cli")]
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.list.iter().map(|check| check.outcome.name())
    }
}

/// Takes what one of [`Checks`] finds.
#[derive(Debug)]
pub struct Faults {
    pub(super) outcome: Outcome,
    kind: FindingKind,
    /// How many findings may be listed. The others are only counted.
    room: usize,
    pub(super) findings: Vec<Finding>,
}

impl Faults {
    pub(super) fn new(check: &Check, room: usize) -> Self {
        Faults { outcome: check.outcome.clone(), kind: check.kind, room, findings: Vec::new() }
    }

    /// Makes a finding on the first of the instances at fault, or on the whole model if there are none.
    pub fn report(&mut self, at_fault: &[Instance], message: impl fmt::Display) {
        self.outcome.faults += 1;
        if self.findings.len() >= self.room {
            return;
        }
        let mut instances: Vec<_> = at_fault.iter().map(|instance| (instance.index, instance.number())).collect();
        instances.sort_unstable();
        instances.dedup();
        let name = Some(self.outcome.name().to_owned());
        let finding = Finding {
            instances: instances.into_iter().map(|(_, number)| number).collect(),
            texts: RuleTexts { explanation: self.outcome.meaning(), ..RuleTexts::default() },
            ..Finding::new(self.outcome.severity(), self.kind, name, message.to_string())
        };
        self.findings.push(match at_fault.first() {
            Some(&first) => finding.on(first),
            None => finding,
        });
    }

    /// Says that the check does not run on this model, so that the report does not take it for a pass. The report puts
    /// checks with the same reason together, under words such as `for another release`.
    pub fn not_run(&mut self, reason: impl Into<String>) {
        self.outcome.not_run = Some(reason.into());
    }
}

impl fmt::Debug for Check {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.outcome.name().fmt(formatter)
    }
}
