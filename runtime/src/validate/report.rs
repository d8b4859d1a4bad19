//! The findings of one validation, and the report for people.

use std::collections::HashMap;
use std::fmt;

use super::outcome::{Outcome, Summary};
use super::{Finding, ValidateOptions};
use crate::base::{Error, ErrorKind, Severity, counted};

/// The findings on a model, in file order, with a count of what was checked.
///
/// `Display` groups the findings of each rule and shows the first five; `{:#}` shows them all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    pub(super) findings: Vec<Finding>,
    pub(super) instances_checked: usize,
    pub(super) instances_not_checked: usize,
    pub(super) rules_evaluated: u64,
    pub(super) rules_left_out: usize,
    pub(super) waived: usize,
    pub(super) rules_skipped: usize,
    /// The errors and the warnings that are only counted.
    pub(super) unlisted: [usize; 2],
    pub(super) outcomes: Vec<Outcome>,
}

impl Report {
    /// Errors and warnings, up to [`ValidateOptions::max_findings`].
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The findings that make the model invalid.
    pub fn errors(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.severity == Severity::Error)
    }

    /// Whether there is no error in what was checked.
    pub fn is_valid(&self) -> bool {
        self.count(Severity::Error) == 0
    }

    /// The report if the model is valid, for `?`.
    ///
    /// ```
    /// # use conformance::shapes::prelude::*;
    /// let mut model = Model::new();
    /// let centre = model.insert(Point::of("centre", [0, 0, 0]))?;
    /// model.validate().into_result()?;
    /// model.insert(Circle::of("rim", centre, -1))?;
    /// assert!(model.validate().into_result().unwrap_err().to_string().contains("circle.has_size"));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// There is an error among the findings. The message is the whole report, and the kind is
    /// [`Invalid`](ErrorKind::Invalid).
    pub fn into_result(self) -> Result<Self, Error> {
        if self.is_valid() {
            Ok(self)
        } else {
            Err(Error::new(ErrorKind::Invalid, format!("the model is not valid\n\n{self}")))
        }
    }

    /// How many errors or warnings there are, listed or not.
    pub fn count(&self, severity: Severity) -> usize {
        self.findings.iter().filter(|finding| finding.severity == severity).count() + self.unlisted[severity as usize]
    }

    /// What became of each of [`ValidateOptions::checks`], in their order.
    pub fn outcomes(&self) -> &[Outcome] {
        &self.outcomes
    }

    /// How many instances were checked.
    pub fn instances_checked(&self) -> usize {
        self.instances_checked
    }

    /// How many instances were not checked, because they are opaque or unreadable.
    pub fn instances_not_checked(&self) -> usize {
        self.instances_not_checked
    }

    /// How many times a WHERE, UNIQUE or global rule was evaluated.
    pub fn rules_evaluated(&self) -> u64 {
        self.rules_evaluated
    }

    /// How many of the schema's rules the bindings were generated without.
    pub fn rules_left_out(&self) -> usize {
        self.rules_left_out
    }

    /// How many findings [`ValidateOptions::allow`] removed.
    pub fn waived(&self) -> usize {
        self.waived
    }

    /// Adds findings in their place, unless they are waived.
    #[doc(hidden)]
    pub fn add(&mut self, findings: Vec<Finding>, options: &ValidateOptions) {
        let first = self.findings.len();
        self.findings.extend(findings);
        self.trim(first, options.room(), options);
        // The findings on one record keep the order in which they were made.
        self.findings.sort_by_key(|it| (it.order, it.line.filter(|_| !it.order.is_on_record)));
    }

    /// Drops the waived findings from `first` on, and all beyond `room`.
    pub(super) fn trim(&mut self, first: usize, room: usize, options: &ValidateOptions) {
        self.waived +=
            self.findings.extract_if(first.., |it| it.name().is_some_and(|name| options.allows(name))).count();
        for finding in self.findings.drain(room.min(self.findings.len())..) {
            self.unlisted[finding.severity as usize] += 1;
        }
    }

    /// Takes over a report on another part of the model.
    pub(super) fn absorb(&mut self, part: Report, options: &ValidateOptions) {
        self.findings.extend(part.findings);
        self.trim(self.findings.len(), options.room(), options);
        self.instances_checked += part.instances_checked;
        self.instances_not_checked += part.instances_not_checked;
        self.rules_evaluated += part.rules_evaluated;
        self.waived += part.waived;
        self.rules_skipped += part.rules_skipped;
        self.outcomes.extend(part.outcomes);
        self.unlisted = [0, 1].map(|severity| self.unlisted[severity] + part.unlisted[severity]);
    }
}

impl IntoIterator for Report {
    type Item = Finding;
    type IntoIter = std::vec::IntoIter<Finding>;
    fn into_iter(self) -> Self::IntoIter {
        self.findings.into_iter()
    }
}

impl<'a> IntoIterator for &'a Report {
    type Item = &'a Finding;
    type IntoIter = std::slice::Iter<'a, Finding>;
    fn into_iter(self) -> Self::IntoIter {
        self.findings.iter()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        Summary(&self.outcomes).fmt(formatter)?;
        for group in self.groups() {
            write_group(&group, formatter)?;
        }
        self.write_summary(formatter)
    }
}

/// Writes the findings of one rule under one heading.
fn write_group(group: &[&Finding], formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
    let shown = if formatter.alternate() { usize::MAX } else { 5 };
    let shares_message = group.iter().all(|finding| finding.message == group[0].message);
    write!(formatter, "{}", group[0].title())?;
    if group.len() > 1 {
        write!(formatter, ", {} times", group.len())?;
    }
    if shares_message {
        write!(formatter, ": {}", group[0].message)?;
    }
    group[0].write_rule(formatter)?;
    for finding in group.iter().take(shown) {
        let parts = [finding.place(), if shares_message { String::new() } else { finding.message.clone() }];
        let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        if !parts.is_empty() {
            write!(formatter, "\n  - {}", parts.join(": "))?;
        }
        finding.write_reads(formatter)?;
    }
    if group.len() > shown {
        write!(formatter, "\n  and {} more", group.len() - shown)?;
    }
    formatter.write_str("\n\n")
}

impl Report {
    /// The findings of each rule together, with the errors first.
    fn groups(&self) -> Vec<Vec<&Finding>> {
        let mut groups: Vec<Vec<&Finding>> = Vec::new();
        let mut positions = HashMap::new();
        for finding in &self.findings {
            let key = (finding.severity, finding.kind, finding.name(), finding.rule_text());
            let position = *positions.entry(key).or_insert_with(|| {
                groups.push(Vec::new());
                groups.len() - 1
            });
            groups[position].push(finding);
        }
        groups.sort_by_key(|group| group[0].severity);
        groups
    }

    fn write_summary(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{}, {}",
            counted(self.count(Severity::Error), "error"),
            counted(self.count(Severity::Warning), "warning")
        )?;
        if self.unlisted != [0; 2] {
            write!(formatter, ", of which {} are listed", self.findings.len())?;
        }
        if self.rules_skipped > 0 {
            write!(formatter, ", {} not run", counted(self.rules_skipped, "waived rule"))?;
        }
        if self.waived > 0 {
            write!(formatter, ", {} waived", self.waived)?;
        }
        write!(
            formatter,
            ". Checked {} with {}.",
            counted(self.instances_checked, "instance"),
            counted(self.rules_evaluated, "rule evaluation")
        )?;
        if self.instances_not_checked > 0 {
            write!(
                formatter,
                " Not checked: {}.",
                counted(self.instances_not_checked, "opaque or unreadable instance")
            )?;
        }
        let not_run = self.outcomes.iter().filter(|outcome| outcome.not_run().is_some()).count();
        if not_run > 0 {
            write!(formatter, " The summary at the top names {} without a verdict.", counted(not_run, "rule"))?;
        }
        if self.rules_left_out > 0 {
            write!(formatter, " These bindings leave out {}.", counted(self.rules_left_out, "rule"))?;
        }
        Ok(())
    }
}
