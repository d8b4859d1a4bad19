//! The findings of a report, by rule.

use std::collections::HashMap;

use ifc_schema::{Finding, Report};
use serde_json::{Value as Json, json};

/// The findings of one rule that pass the filter, as positions in the report.
pub struct Group(pub Vec<usize>);

/// The groups with the errors first, and then the largest. `filter` is a text that a finding must have in any letter
/// case.
pub fn grouped(report: &Report, filter: &str) -> Vec<Group> {
    let (findings, filter) = (report.findings(), filter.trim().to_lowercase());
    let passes = |finding: &Finding| filter.is_empty() || finding.to_string().to_lowercase().contains(&filter);
    let mut by_rule: HashMap<_, Vec<_>> = HashMap::new();
    for (position, finding) in findings.iter().enumerate().filter(|(_, finding)| passes(finding)) {
        by_rule.entry((finding.severity(), finding.kind(), finding.name())).or_default().push(position);
    }
    let mut groups: Vec<_> = by_rule.into_values().map(Group).collect();
    groups.sort_by_key(|Group(group)| (findings[group[0]].severity(), std::cmp::Reverse(group.len()), group[0]));
    groups
}

impl Group {
    pub fn heading(&self, report: &Report) -> Json {
        let first = &report.findings()[self.0[0]];
        json!({
            "severity": first.severity().to_string(),
            "kind": first.kind().to_string(),
            "name": first.name(),
            "meaning": first.explanation(),
            "count": self.0.len(),
        })
    }
}

/// The title of the normative rules, how many passed, and those that did not run, by their reason.
pub fn outcomes(report: &Report) -> Json {
    let all = report.outcomes();
    let mut not_run: Vec<(&str, Vec<&str>)> = Vec::new();
    for (reason, name) in all.iter().filter_map(|it| Some((it.not_run()?, it.name()))) {
        match not_run.iter_mut().find(|(known, _)| *known == reason) {
            Some((_, names)) => names.push(name),
            None => not_run.push((reason, vec![name])),
        }
    }
    json!({
        "title": all.first().map(|it| it.title()),
        "broken": all.iter().filter(|it| it.faults() > 0).count(),
        "passed": all.iter().filter(|it| it.faults() == 0 && it.not_run().is_none()).count(),
        "notRun": not_run,
    })
}
