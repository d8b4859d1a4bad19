//! `expressc check`.

use std::io::Write;
use std::path::PathBuf;

use express_parser::__private::{Options, check_with};
use express_parser::Severity;
use express_support::text::counted;
use express_terminal::{Failure, Format, Output, Status};

use crate::input;

#[derive(clap::Args)]
pub struct Check {
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Check this schema and what it imports. An error in another is then only a warning [default: all]
    #[arg(long, value_name = "NAME", conflicts_with = "syntax_only")]
    schema: Option<String>,
    /// Do not resolve names or check types
    #[arg(long)]
    syntax_only: bool,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

impl Check {
    pub fn run(&self, is_lenient: bool, out: &mut Output) -> Result<Status, Failure> {
        let sources = input::read(&self.files)?;
        let diagnostics = if self.syntax_only {
            express_parser::check_syntax(&sources)
        } else {
            let schema = self.schema.as_deref();
            match check_with(&sources, Options { is_lenient, wanted: schema.map(Some) }) {
                Ok(checked) if schema.is_some() => {
                    input::unit(&checked, schema).map(|_| checked.warnings().to_vec())?
                }
                Ok(checked) => checked.warnings().to_vec(),
                Err(diagnostics) => diagnostics,
            }
        };
        let status = input::print(&diagnostics, self.format, out)?;
        if self.format == Format::Text {
            let errors = diagnostics.iter().filter(|diagnostic| diagnostic.severity() == Severity::Error).count();
            writeln!(out, "{}, {}.", counted(errors, "error"), counted(diagnostics.len() - errors, "warning"))?;
        }
        Ok(status)
    }
}
