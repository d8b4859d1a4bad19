//! The schemas named on the command line, and diagnostics on them.

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};

use express_parser::__private::{Options, check_with};
use express_parser::ir::Unit;
use express_parser::{Checked, Diagnostic, Severity, Sources};
use express_schemas::Release;
use express_terminal::{Failure, Format, Output, Status};
use serde_json::json;

pub enum Input {
    Spatial,
    Release(&'static Release, PathBuf),
    Path(PathBuf),
}

impl Input {
    /// A file goes before a release of the same name, and a release before a folder that has no schema.
    pub fn new(argument: &Path) -> Result<Self, Failure> {
        let has_schemas = || express_support::files::files_below(argument, "exp").is_ok_and(|files| !files.is_empty());
        let name =
            argument.to_str().filter(|name| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_'));
        Ok(match name.filter(|_| !argument.is_file() && !has_schemas()) {
            Some("spatial") => Input::Spatial,
            Some(name) if let Ok(release) = Release::named(name) => Input::Release(release, release.find()?),
            _ => Input::Path(argument.to_owned()),
        })
    }
}

pub fn read(arguments: &[PathBuf]) -> Result<Sources, Failure> {
    let mut sources = Sources::new();
    for argument in arguments {
        match Input::new(argument)? {
            Input::Spatial => sources.add("spatial.exp", express_schemas::SPATIAL),
            Input::Release(_, path) | Input::Path(path) => sources.add_path(path)?,
        };
    }
    Ok(sources)
}

/// The checked schemas, or `None` once their errors are printed.
pub fn checked(
    arguments: &[PathBuf],
    schema: Option<&str>,
    is_lenient: bool,
    format: Format,
    out: &mut Output,
) -> Result<Option<Checked>, Failure> {
    match check(arguments, schema, is_lenient)? {
        Ok(checked) => Ok(Some(checked)),
        Err(errors) => print(&errors, format, out).map(|_| None),
    }
}

/// The checked schemas, or their errors.
pub fn check(
    arguments: &[PathBuf],
    schema: Option<&str>,
    is_lenient: bool,
) -> Result<Result<Checked, Vec<Diagnostic>>, Failure> {
    Ok(check_with(&read(arguments)?, Options { is_lenient, wanted: Some(schema) }).map_err(|mut diagnostics| {
        diagnostics.retain(|diagnostic| diagnostic.severity() == Severity::Error);
        diagnostics
    }))
}

pub fn unit<'a>(checked: &'a Checked, schema: Option<&str>) -> Result<Unit<'a>, Failure> {
    Unit::select(checked.program(), schema).map_err(Failure)
}

pub fn print(diagnostics: &[Diagnostic], format: Format, out: &mut Output) -> Result<Status, Failure> {
    let is_colored =
        std::io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    for it in diagnostics {
        match format {
            _ if out.is_closed() => break,
            Format::Text => writeln!(out, "{}\n", if is_colored { it.to_colored_string() } else { it.to_string() })?,
            Format::Json => out.json(&json!({
                "file": it.file(),
                "line": it.line(),
                "column": it.column(),
                "severity": it.severity().to_string(),
                "code": it.code(),
                "message": it.message(),
                "help": it.help(),
            }))?,
        }
    }
    Ok(if diagnostics.iter().any(|it| it.severity() == Severity::Error) { Status::Errors } else { Status::Fine })
}
