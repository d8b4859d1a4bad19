//! The commands `validate`, `show` and `rewrite`, for `ifc` and for generated crates.
//!
//! Generated crates call only [`main`]. The rest is shared with `ifc`, and changes without notice.
#![allow(missing_docs)]

mod commands;
mod files;
mod json;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use express_terminal::{Bar, Failure, Format, Output, Status, note, run};

pub use self::commands::Validate;
use crate::base::{ErrorKind, printable};
pub use crate::formats::Rewriting;
use crate::formats::{self, Manner, ReadOptions, Written};
use crate::schema::Schema;
use crate::store::Instance;
use crate::store::UntypedModel;
use crate::validate::Finding;

/// What differs between the programs.
pub struct Tool<'a> {
    pub schemas: &'a [&'static Schema],
    /// The name by which users know the bindings of a model.
    pub bindings: fn(&UntypedModel) -> &'static str,
    /// The checks that the program makes beyond those of the schema.
    pub more_checks: fn(&UntypedModel) -> Vec<Finding>,
    /// The names of their findings.
    pub more_names: &'a [&'a str],
    /// The user has picked the one schema, whatever a file names.
    pub is_forced: bool,
    /// What to add when a file is for another schema.
    pub advice: fn() -> String,
}

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// How many threads to use; 0 is one for each core
    #[arg(long, global = true, default_value_t = 0, value_name = "COUNT")]
    threads: usize,
    /// Refuse lists nested deeper than this (at most 500) [default: 64]
    #[arg(long, global = true, value_name = "LEVELS")]
    max_nesting: Option<usize>,
    /// Refuse a zipped model that unpacks to more than this [default: 4 GiB]
    #[arg(long, global = true, value_name = "BYTES")]
    max_unzipped_size: Option<u64>,
    /// Read a file even if its FILE_SCHEMA names another schema
    #[arg(long, global = true)]
    any_schema: bool,
    /// The encoding of raw text in strings, such as gbk, shift_jis or windows-1251
    #[arg(long, global = true, value_name = "LABEL")]
    encoding: Option<String>,
    /// The protocol's table of short names: on each line a name and its short form
    #[arg(long, global = true, value_name = "FILE")]
    short_names: Option<PathBuf>,
}

#[derive(Subcommand)]
enum AnyCommand {
    /// Check models against their schema
    Validate(Validate),
    #[command(flatten)]
    Other(Command),
}

/// The commands beside `validate`, to which a program may add flags of its own.
#[derive(Subcommand)]
pub enum Command {
    /// Print instances with their decoded values
    Show {
        file: PathBuf,
        /// Only these instances, as 12 or '#12', or by the identifier in their first attribute, such as a GlobalId
        numbers: Vec<String>,
        #[arg(long, value_enum, default_value_t = Format::Text)]
        format: Format,
    },
    /// Write every instance again from its decoded values
    Rewrite {
        input: PathBuf,
        output: PathBuf,
        #[arg(long, value_enum, default_value_t = Format::Text)]
        format: Format,
    },
}

impl Command {
    pub fn run(self, tool: &Tool, reading: &Reading, out: &mut Output) -> Result<Status, Failure> {
        match self {
            Command::Show { file, numbers, format } => {
                commands::show(&reading.open(tool, &file)?, &file, &numbers, format, out)
            }
            Command::Rewrite { input, output, format } => {
                commands::rewrite(&reading.open(tool, &input)?, &input, &output, format, out)
            }
        }
    }
}

impl Reading {
    /// Opens a model. `-` is standard input.
    pub fn open(&self, tool: &Tool, file: &Path) -> Result<UntypedModel, Failure> {
        let bar = Bar::new("reading", file);
        let mut options = ReadOptions::new();
        options.threads(self.threads).any_schema(self.any_schema || tool.is_forced).progress(bar.reporter());
        if let Some(levels) = self.max_nesting {
            options.max_nesting(levels);
        }
        if let Some(bytes) = self.max_unzipped_size {
            options.max_unzipped_size(bytes);
        }
        if let Some(label) = &self.encoding {
            options.encoding(label);
        }
        if let Some(table) = &self.short_names {
            options.short_names(&express_support::encoding::decode(express_support::files::read(table)?));
        }
        let model = match file.to_str() {
            Some("-") => UntypedModel::from_reader(std::io::stdin().lock(), tool.schemas, &options),
            _ => UntypedModel::open(file, tool.schemas, &options),
        };
        drop(bar);
        if model.as_ref().is_ok_and(UntypedModel::has_guessed_text) {
            let guess = "some text is read as Windows-1252, which is a guess";
            note(format_args!("warning: {}: {guess}; name its encoding with --encoding", file.display()));
        }
        model.map_err(|error| match error.kind() {
            ErrorKind::WrongSchema => Failure(format!("{error}{}", (tool.advice)())),
            _ => Failure(error.to_string()),
        })
    }
}

/// The instance that an argument names: `12`, `#12`, or the text in its first attribute.
pub fn instance_named<'m>(model: &'m UntypedModel, file: &Path, name: &str) -> Result<Instance<'m>, Failure> {
    let number = name.trim_start_matches('#').parse().ok();
    let found = number
        .and_then(|number| model.instance(number))
        .or_else(|| model.instances_with_text(0, name).first().copied());
    found.ok_or_else(|| {
        let shown = number.map_or(printable(name).into_owned(), |number| format!("#{number}"));
        Failure(format!("{} has no instance {shown}", file.display()))
    })
}

/// Saves a model, and says what its format cannot keep. `-` is standard output.
pub fn save(model: &UntypedModel, path: &Path, out: &mut Output) -> Result<(), Failure> {
    save_as(model, Manner::AsRead, path, out)
}

fn save_as(model: &UntypedModel, manner: Manner, path: &Path, out: &mut Output) -> Result<(), Failure> {
    let Written { warnings, rewriting, has_attachments } = if path.to_str() == Some("-") {
        let format = if manner == Manner::AsRead { model.envelope().format() } else { formats::Format::Part21 };
        formats::write(&model.0, model.envelope(), manner, format, out)?
    } else {
        formats::save(&model.0, model.envelope(), manner, path)?
    };
    for warning in warnings {
        note(format_args!("warning: {}: {warning}", path.display()));
    }
    if let Some(rewriting) = rewriting {
        tell_losses(model, path, rewriting);
    }
    for name in model.attachments().iter().filter(|_| !has_attachments) {
        note(format_args!(
            "warning: {}: only a zip archive can keep the attachment {}",
            path.display(),
            printable(name)
        ));
    }
    Ok(())
}

/// Tells on standard error what `file` holds that writing its model anew has dropped.
pub fn tell_losses(model: &UntypedModel, file: &Path, rewriting: Rewriting) {
    for lost in formats::losses(&model.0, model.envelope(), rewriting) {
        note(format_args!("warning: {}: the new file cannot keep {lost}", file.display()));
    }
}

/// Tells of damage on standard error, so that a command's output is never taken for the whole model.
pub fn damage_status(model: &UntypedModel, file: &Path) -> Status {
    const SHOWN: usize = 10;
    let damage = model.damage();
    for finding in damage.iter().take(SHOWN) {
        note(format_args!("{}: {finding}", file.display()));
    }
    if damage.len() > SHOWN {
        note(format_args!(
            "{}: {} more values or records are damaged; `validate` lists them",
            file.display(),
            damage.len() - SHOWN
        ));
    }
    if damage.is_empty() { Status::Fine } else { Status::Errors }
}

#[derive(Parser)]
#[command(after_help = "Exit status: 0 nothing wrong, 1 errors found, 2 could not run.")]
struct Arguments {
    #[command(subcommand)]
    command: AnyCommand,
    #[command(flatten)]
    reading: Reading,
}

/// The whole program of a generated crate.
pub fn main(name: &'static str, schema: &'static Schema) -> ExitCode {
    let matches = Arguments::command()
        .name(name)
        .about(format!("Validates, shows and rewrites models of the schema {}", schema.name))
        .get_matches();
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let tool = Tool {
        schemas: &[schema],
        bindings: |model| model.schema().name,
        more_checks: |_| Vec::new(),
        more_names: &[],
        is_forced: false,
        advice: String::new,
    };
    run(|out| match arguments.command {
        AnyCommand::Validate(validate) => validate.run(&tool, &arguments.reading, out),
        AnyCommand::Other(command) => command.run(&tool, &arguments.reading, out),
    })
}
