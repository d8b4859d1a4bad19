//! `expressc fmt`, `flatten` and `xsd`.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use express_parser::__private::Code;
use express_parser::Diagnostic;
use express_support::files;
use express_terminal::{Failure, Format, Output, Status, note};
use express_tools::{Error, FlattenOptions, XsdOptions};

use crate::input;

#[derive(clap::Args)]
pub struct Fmt {
    /// Files and folders to change in place, or `-` to read standard input and print the result
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Change nothing, name the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

#[derive(clap::Args)]
pub struct Flatten {
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// The schema to flatten [default: the last]
    #[arg(long)]
    schema: Option<String>,
    /// Keep only these entities, and what they cannot do without
    #[arg(long, value_delimiter = ',', value_name = "A,B")]
    only: Vec<String>,
}

#[derive(clap::Args)]
pub struct Xsd {
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// The schema to bind [default: the last]
    #[arg(long)]
    schema: Option<String>,
    /// An ISO 10303-28 configuration file
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// The target namespace [default: the configuration's]
    #[arg(long, value_name = "URI")]
    namespace: Option<String>,
}

impl Fmt {
    pub fn run(&self, out: &mut Output) -> Result<Status, Failure> {
        let mut status = Status::Fine;
        for argument in &self.files {
            let files = if argument.is_dir() { files::files_below(argument, "exp")? } else { vec![argument.clone()] };
            for file in files {
                status = status.max(self.format_file(&file, out)?);
            }
        }
        Ok(status)
    }

    fn format_file(&self, file: &Path, out: &mut Output) -> Result<Status, Failure> {
        let is_piped = file == Path::new("-");
        let name = if is_piped { "<stdin>".to_owned() } else { file.display().to_string() };
        let before = if is_piped { read_standard_input()? } else { files::read(file)? };
        let after = match express_tools::format(&name, &before) {
            Ok(after) => after,
            Err(error) if is_piped => return Ok(report_faults(error.diagnostics())),
            Err(error) => return input::print(error.diagnostics(), Format::Text, out),
        };
        if is_piped && !self.check {
            out.write_all(&after)?;
            return Ok(Status::Fine);
        }
        if after == before {
            return Ok(Status::Fine);
        }
        if self.check {
            writeln!(out, "{name}")?;
            return Ok(Status::Errors);
        }
        files::replace_file(file, |mut new| new.write_all(&after))
            .map_err(|error| Failure(format!("{name}: cannot write the file: {error}")))?;
        Ok(Status::Fine)
    }
}

fn read_standard_input() -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    std::io::stdin()
        .read_to_end(&mut bytes)
        .map_err(|error| Failure(format!("cannot read standard input: {error}")))?;
    Ok(bytes)
}

impl Flatten {
    pub fn run(&self, is_lenient: bool, out: &mut Output) -> Result<Status, Failure> {
        let checked = match input::check(&self.files, self.schema.as_deref(), is_lenient)? {
            Ok(checked) => checked,
            Err(errors) => return Ok(report_faults(&errors)),
        };
        let mut options = FlattenOptions::new();
        options.only(&self.only);
        if let Some(name) = &self.schema {
            options.schema(name);
        }
        let long = match express_tools::flatten(&checked, &options) {
            Ok(long) => long,
            Err(error) => return report_refusal(&error),
        };
        for fault in checked.warnings().iter().filter(|it| it.code() == Code::ExcusedFault.text()) {
            let (file, line, message) = (fault.file(), fault.line(), fault.message());
            note(format_args!("warning: {file}:{line}: faulty code is copied as it stands: {message}"));
        }
        for rule in &long.rules_left_out {
            note(format_args!("warning: the rule {rule} needs what is left out, and is not kept"));
        }
        out.write_all(long.text.as_bytes())?;
        Ok(Status::Fine)
    }
}

impl Xsd {
    pub fn run(&self, is_lenient: bool, out: &mut Output) -> Result<Status, Failure> {
        let checked = match input::check(&self.files, self.schema.as_deref(), is_lenient)? {
            Ok(checked) => checked,
            Err(errors) => return Ok(report_faults(&errors)),
        };
        let mut options = XsdOptions::new();
        if let Some(name) = &self.schema {
            options.schema(name);
        }
        if let Some(uri) = &self.namespace {
            options.namespace(uri);
        }
        if let Some(file) = &self.config {
            options.configuration(files::read(file)?);
        }
        let text = match express_tools::xsd(&checked, &options) {
            Ok(text) => text,
            Err(error) => return report_refusal(&error),
        };
        out.write_all(text.as_bytes())?;
        Ok(Status::Fine)
    }
}

/// An error without diagnostics is the fault of an option, which means that the command could not run.
fn report_refusal(error: &Error) -> Result<Status, Failure> {
    if error.diagnostics().is_empty() {
        return Err(Failure(error.to_string()));
    }
    Ok(report_faults(error.diagnostics()))
}

/// The faults go to standard error, since standard output may be on its way to a file.
fn report_faults(errors: &[Diagnostic]) -> Status {
    for error in errors {
        note(format_args!("{error}\n"));
    }
    Status::Errors
}
