//! The schemas named on the command line, and diagnostics on them.

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};

use express_parser::__private::{Options, check_with};
use express_parser::ir::Unit;
use express_parser::{Checked, Diagnostic, Severity, Sources};
use express_schemas::Release;
use express_terminal::{Failure, Format, Output, Status};
use serde_json::json;

/// What an argument stands for.
pub enum Input {
    /// The embedded schema.
    Spatial,
    /// An official release, and the file that has its schema.
    Release(&'static Release, PathBuf),
    /// A file or folder.
    Path(PathBuf),
}

impl Input {
    /// A file goes before a release of the same name, and a release before a folder that has no schema.
    pub fn new(argument: &Path) -> Result<Self, Failure> {
        let is_word = |name: &&str| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let has_schemas = || express_support::files::files_below(argument, "exp").is_ok_and(|files| !files.is_empty());
        if let Some(name) = argument.to_str().filter(is_word)
            && !argument.is_file()
            && !has_schemas()
        {
            if name == "spatial" {
                return Ok(Input::Spatial);
            }
            if let Ok(release) = Release::named(name) {
                return Ok(Input::Release(release, release.find()?));
            }
        }
        Ok(Input::Path(argument.to_owned()))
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

/// Reads and checks the schemas. If they have errors, it prints those and returns `None`.
pub fn checked(
    arguments: &[PathBuf],
    schema: Option<&str>,
    is_lenient: bool,
    format: Format,
    out: &mut Output,
) -> Result<Option<Checked>, Failure> {
    match check(arguments, schema, is_lenient)? {
        Ok(checked) => Ok(Some(checked)),
        Err(errors) => {
            print(&errors, format, out)?;
            Ok(None)
        }
    }
}

/// Reads and checks the schemas. The outer error says that a file could not be read, and the inner one has the errors
/// in the schemas.
pub fn check(
    arguments: &[PathBuf],
    schema: Option<&str>,
    is_lenient: bool,
) -> Result<Result<Checked, Vec<Diagnostic>>, Failure> {
    let sources = read(arguments)?;
    let outcome = check_with(&sources, Options { is_lenient, wanted: Some(schema) });
    Ok(outcome.map_err(|diagnostics| diagnostics.into_iter().filter(is_error).collect()))
}

fn is_error(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity() == Severity::Error
}

pub fn unit<'a>(checked: &'a Checked, schema: Option<&str>) -> Result<Unit<'a>, Failure> {
    Unit::select(checked.program(), schema).map_err(Failure)
}

/// Prints diagnostics, and returns the exit status that they call for.
pub fn print(diagnostics: &[Diagnostic], format: Format, out: &mut Output) -> Result<Status, Failure> {
    let is_colored =
        std::io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    for diagnostic in diagnostics {
        if out.is_closed() {
            break;
        }
        match format {
            Format::Text if is_colored => writeln!(out, "{}\n", diagnostic.to_colored_string())?,
            Format::Text => writeln!(out, "{diagnostic}\n")?,
            Format::Json => out.json(&json!({
                "file": diagnostic.file(),
                "line": diagnostic.line(),
                "column": diagnostic.column(),
                "severity": diagnostic.severity().to_string(),
                "code": diagnostic.code(),
                "message": diagnostic.message(),
                "help": diagnostic.help(),
            }))?,
        }
    }
    Ok(if diagnostics.iter().any(is_error) { Status::Errors } else { Status::Fine })
}
