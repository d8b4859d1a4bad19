//! `expressc`: the EXPRESS compiler as a command.

mod authoring;
mod check;
mod describe;
mod diff;
mod generate;
mod graph;
mod input;
mod manifest;

use std::io::Write;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use express_schemas::Release;
use express_terminal::{Failure, Format, Output, Status};

/// Compiles EXPRESS (ISO 10303-11) schemas to Rust.
#[derive(Parser)]
#[command(
    version,
    after_help = "A FILE can be a folder of .exp files, or a release name such as spatial or ifc4x3.\n\
    Exit status: 0 nothing wrong, 1 errors found, 2 could not run."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Warn of a fault in a rule or function, and compile the rest
    #[arg(long, global = true)]
    lenient: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Report the errors and warnings in schemas
    Check(check::Check),
    /// List what a schema declares and imports
    Describe(describe::Describe),
    /// Write a crate of Rust bindings
    Generate(generate::Generate),
    /// List what changed between two schemas, and what that breaks
    Diff(diff::Diff),
    /// Draw an entity's inheritance and references
    Graph(graph::Graph),
    /// Lay schemas out in one style, in place
    Fmt(authoring::Fmt),
    /// Print a schema with all that it imports as one long form
    Flatten(authoring::Flatten),
    /// Print an XML Schema by the ISO 10303-28 binding
    Xsd(authoring::Xsd),
    /// Download official IFC schemas into the user's cache
    Fetch {
        /// The releases [default: all]
        releases: Vec<String>,
        #[arg(long, value_enum, default_value_t = Format::Text)]
        format: Format,
    },
}

fn main() -> ExitCode {
    let Arguments { command, lenient } = Arguments::parse();
    express_terminal::run(|out| match command {
        Command::Check(check) => check.run(lenient, out),
        Command::Describe(describe) => describe.run(lenient, out),
        Command::Generate(generate) => generate.run(lenient, out),
        Command::Diff(diff) => diff.run(lenient, out),
        Command::Graph(graph) => graph.run(lenient, out),
        Command::Fmt(fmt) => fmt.run(out),
        Command::Flatten(flatten) => flatten.run(lenient, out),
        Command::Xsd(xsd) => xsd.run(lenient, out),
        Command::Fetch { releases, format } => fetch(&releases, format, out),
    })
}

fn fetch(names: &[String], format: Format, out: &mut Output) -> Result<Status, Failure> {
    let releases: Vec<&Release> = if names.is_empty() {
        Release::all()?.iter().collect()
    } else {
        names.iter().map(|name| Release::named(name)).collect::<Result<_, _>>()?
    };
    let mut status = Status::Fine;
    for release in releases {
        match release.fetch() {
            Ok(path) => {
                let (path, sets) = (path.display().to_string(), fetch_sets(release));
                if format == Format::Json {
                    out.json(&serde_json::json!({ "release": release.name(), "file": path, "sets": sets }))?;
                } else {
                    for path in [path].into_iter().chain(sets) {
                        writeln!(out, "{}: {path}", release.name())?;
                    }
                }
            }
            Err(error) => {
                express_terminal::note(format_args!("error: {error}"));
                status = Status::CouldNotRun;
            }
        }
        out.flush()?;
    }
    Ok(status)
}

/// Only the feature `sets` needs this file, so a failure is a warning.
fn fetch_sets(release: &Release) -> Option<String> {
    match release.has_sets().then(|| release.fetch_sets())? {
        Ok(path) => Some(path.display().to_string()),
        Err(error) => {
            express_terminal::note(format_args!("warning: {error}\nOnly the feature `sets` of ifc-schema needs it."));
            None
        }
    }
}
