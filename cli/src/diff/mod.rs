//! `expressc diff`.

mod change;
mod code;
mod declarations;
mod entities;
mod types;

use std::io::Write;
use std::path::PathBuf;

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
        let (old, new) = (
            input::checked(std::slice::from_ref(&self.old), self.schema.as_deref(), is_lenient, format, out)?,
            input::checked(std::slice::from_ref(&self.new), self.schema.as_deref(), is_lenient, format, out)?,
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
