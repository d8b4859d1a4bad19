//! `expressc diff`.

mod change;
mod code;
mod declarations;
mod entities;
mod types;

use std::io::{self, Write};
use std::path::PathBuf;

use express_parser::ir::Unit;
use express_support::text::counted;
use express_terminal::{Failure, Format, Output, Status};

use self::change::{Breaks, Change};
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

impl Diff {
    pub fn run(&self, is_lenient: bool, out: &mut Output) -> Result<Status, Failure> {
        let format = if self.format == Layout::Json { Format::Json } else { Format::Text };
        let schema = self.schema.as_deref();
        let old = input::checked(std::slice::from_ref(&self.old), schema, is_lenient, format, out)?;
        let new = input::checked(std::slice::from_ref(&self.new), schema, is_lenient, format, out)?;
        let (Some(old), Some(new)) = (old, new) else { return Ok(Status::Errors) };
        let old = input::unit(&old, schema)?;
        let new = input::unit(&new, schema)?;
        let changes = express_parser::__private::with_large_stack(|| declarations::compare(&old, &new));
        if changes.is_empty() {
            return Ok(Status::Fine);
        }
        let summary = summary(&changes, &old, &new);
        match self.format {
            Layout::Text => write_text(&changes, &summary, out)?,
            Layout::Markdown => write_markdown(&changes, &summary, out)?,
            Layout::Json => write_json(&changes, out)?,
        }
        Ok(Status::Fine)
    }
}

fn summary(changes: &[Change], old: &Unit, new: &Unit) -> String {
    format!(
        "{} from {} to {}: {} can break Rust code, and {} existing files.",
        counted(changes.len(), "change"),
        old.schema_name(),
        new.schema_name(),
        changes.iter().filter(|change| change.breaks.code).count(),
        changes.iter().filter(|change| change.breaks.files).count()
    )
}

fn write_text(changes: &[Change], summary: &str, out: &mut Output) -> io::Result<()> {
    for Change { name, breaks, message, .. } in changes {
        if *breaks == Breaks::NOTHING {
            writeln!(out, "{name}: {message}")?;
        } else {
            writeln!(out, "{name}: {message} [breaks {}]", breaks.words())?;
        }
    }
    writeln!(out, "\n{summary}")
}

fn write_markdown(changes: &[Change], summary: &str, out: &mut Output) -> io::Result<()> {
    writeln!(out, "{}\n\n| Change | Name | Breaks | What |\n|---|---|---|---|", escape_markdown(summary))?;
    for Change { action, name, breaks, message, .. } in changes {
        writeln!(out, "| {action} | `{name}` | {} | {} |", breaks.words(), escape_markdown(message))?;
    }
    Ok(())
}

fn write_json(changes: &[Change], out: &mut Output) -> io::Result<()> {
    for Change { action, kind, name, breaks, message } in changes {
        out.json(&serde_json::json!({
            "change": action.to_string(),
            "kind": kind,
            "name": name,
            "breaking": *breaks != Breaks::NOTHING,
            "breaks_code": breaks.code,
            "breaks_files": breaks.files,
            "message": message,
        }))?;
    }
    Ok(())
}

fn escape_markdown(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if "\\`*_[]<>|&~".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}
