//! `expressc diff`.

mod code;
mod declarations;
mod entities;

use std::io::Write;
use std::path::PathBuf;

use express_runtime::__private::printable;
use express_runtime::cli::{Failure, Format, Output, Status, counted};

use crate::input;

#[derive(clap::Args)]
pub struct Diff {
    old: PathBuf,
    new: PathBuf,
    /// The schema to compare, on both sides [default: the last one read]
    #[arg(long, value_name = "NAME")]
    schema: Option<String>,
    #[arg(long, value_enum, default_value_t = Layout::Text)]
    format: Layout,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Layout {
    Text,
    Markdown,
    /// One JSON object a line
    Json,
}

/// What a change can break: Rust code written against the old bindings, and files valid under the old schema.
#[derive(Clone, Copy, PartialEq)]
struct Breaks {
    code: bool,
    files: bool,
}

impl Breaks {
    const NOTHING: Breaks = Breaks { code: false, files: false };
    const FILES: Breaks = Breaks { code: false, files: true };
    const BOTH: Breaks = Breaks { code: true, files: true };

    fn words(self) -> &'static str {
        ["", "Rust code", "files", "Rust code and files"][usize::from(self.code) + 2 * usize::from(self.files)]
    }
}

#[derive(PartialEq)]
struct Change {
    /// `added`, `removed` or `changed`.
    change: &'static str,
    kind: &'static str,
    name: String,
    breaks: Breaks,
    message: String,
}

impl Change {
    fn new(change: &'static str, kind: &'static str, name: String, breaks: Breaks, detail: &str) -> Self {
        let message = format!("{kind} {change}{}{}", if detail.is_empty() { "" } else { ": " }, printable(detail));
        Change { change, kind, name, breaks, message }
    }
}

impl Diff {
    pub fn run(&self, out: &mut Output) -> Result<Status, Failure> {
        let format = if self.format == Layout::Json { Format::Json } else { Format::Text };
        let (old, new) = (
            input::checked(std::slice::from_ref(&self.old), format, out)?,
            input::checked(std::slice::from_ref(&self.new), format, out)?,
        );
        let (Some(old), Some(new)) = (old, new) else { return Ok(Status::Errors) };
        let (old, new) = (input::unit(&old, self.schema.as_deref())?, input::unit(&new, self.schema.as_deref())?);
        let changes = express_parser::__private::with_large_stack(|| declarations::compare(&old, &new));
        if changes.is_empty() {
            return Ok(Status::Fine);
        }
        let count = |breaks: fn(&Breaks) -> bool| changes.iter().filter(|change| breaks(&change.breaks)).count();
        let summary = format!(
            "{} from {} to {}: {} can break Rust code, and {} existing files.",
            counted(changes.len(), "change"),
            old.schema_name(),
            new.schema_name(),
            count(|it| it.code),
            count(|it| it.files)
        );
        if self.format == Layout::Markdown {
            writeln!(out, "{}\n\n| Change | Name | Breaks | What |\n|---|---|---|---|", markdown(&summary))?;
        }
        for Change { change, kind, name, breaks, message } in &changes {
            match self.format {
                Layout::Text if *breaks == Breaks::NOTHING => writeln!(out, "{name}: {message}")?,
                Layout::Text => writeln!(out, "{name}: {message} [breaks {}]", breaks.words())?,
                Layout::Markdown => {
                    writeln!(out, "| {change} | `{name}` | {} | {} |", breaks.words(), markdown(message))?
                }
                Layout::Json => out.json(&serde_json::json!({
                    "change": change,
                    "kind": kind,
                    "name": name,
                    "breaking": *breaks != Breaks::NOTHING,
                    "breaks_code": breaks.code,
                    "breaks_files": breaks.files,
                    "message": message,
                }))?,
            }
        }
        if self.format == Layout::Text {
            writeln!(out, "\n{summary}")?;
        }
        Ok(Status::Fine)
    }
}

fn markdown(text: &str) -> String {
    text.chars().flat_map(|it| "\\`*_[]<>|&~".contains(it).then_some('\\').into_iter().chain([it])).collect()
}

/// Pairs up what has the same name in any letter case, in name order. Either side may be missing.
fn pair<'a, T>(
    old: impl IntoIterator<Item = (&'a str, T)>,
    new: impl IntoIterator<Item = (&'a str, T)>,
) -> Vec<(&'a str, Option<T>, Option<T>)> {
    let mut pairs = std::collections::BTreeMap::new();
    pairs.extend(old.into_iter().map(|(name, it)| (name.to_ascii_lowercase(), (name, Some(it), None))));
    for (name, it) in new {
        let entry = pairs.entry(name.to_ascii_lowercase()).or_insert((name, None, None));
        (entry.0, entry.2) = (name, Some(it));
    }
    pairs.into_values().collect()
}
