//! What became of each check on a whole model, and the summary of that.

use std::fmt;
use std::sync::Arc;

use crate::base::{Severity, counted};

/// What became of one of [`Checks`](crate::Checks). It has passed if it was run and has no faults.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    title: Arc<str>,
    name: String,
    severity: Severity,
    meaning: &'static str,
    pub(super) faults: usize,
    pub(super) not_run: Option<String>,
}

impl Outcome {
    pub(super) fn new(title: Arc<str>, name: String, severity: Severity, meaning: &'static str) -> Self {
        Outcome { title, name, severity, meaning, faults: 0, not_run: None }
    }

    /// The title of the checks that it belongs to.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The name of the check and of its findings.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The severity of its findings.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What the check wants.
    pub fn meaning(&self) -> &'static str {
        self.meaning
    }

    /// How many findings it made, listed or not.
    pub fn faults(&self) -> usize {
        self.faults
    }

    /// Why it has no verdict, if it has none, such as `waived`.
    pub fn not_run(&self) -> Option<&str> {
        self.not_run.as_deref()
    }
}

/// Shows, under each title, the checks that are broken and those that did not run. Each part ends with an empty line.
pub(crate) struct Summary<'a>(pub &'a [Outcome]);

impl fmt::Display for Summary<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for book in self.0.chunk_by(|one, other| one.title == other.title) {
            writeln!(formatter, "{}", book[0].title)?;
            let passed = book.iter().filter(|it| it.faults == 0 && it.not_run.is_none()).count();
            let broken = write_broken(book, formatter)?;
            let total = counted(book.len(), "rule");
            writeln!(
                formatter,
                "  Of {total}: {broken} broken, {passed} passed, {} not run.",
                book.len() - broken - passed
            )?;
            write_not_run(book, formatter)?;
            writeln!(formatter)?;
        }
        Ok(())
    }
}

/// Writes a line for each broken check, with the errors first, and gives their number.
fn write_broken(book: &[Outcome], formatter: &mut fmt::Formatter<'_>) -> Result<usize, fmt::Error> {
    let of_severity = |severity| book.iter().filter(move |it| it.faults > 0 && it.severity == severity);
    let broken: Vec<_> = of_severity(Severity::Error).chain(of_severity(Severity::Warning)).collect();
    let name_width = broken.iter().map(|it| it.name.len()).max().unwrap_or(0);
    let count_width = broken.iter().map(|it| it.faults.to_string().len()).max().unwrap_or(0);
    for Outcome { name, severity, meaning, faults, .. } in &broken {
        writeln!(formatter, "  {severity:7} {name:name_width$} {faults:count_width$}x  {meaning}")?;
    }
    Ok(broken.len())
}

fn write_not_run(book: &[Outcome], formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut reasons = Vec::new();
    for reason in book.iter().filter_map(Outcome::not_run) {
        if !reasons.contains(&reason) {
            reasons.push(reason);
            let names: Vec<_> = book.iter().filter(|it| it.not_run() == Some(reason)).map(Outcome::name).collect();
            writeln!(formatter, "  Not run ({reason}): {}", names.join(", "))?;
        }
    }
    Ok(())
}
