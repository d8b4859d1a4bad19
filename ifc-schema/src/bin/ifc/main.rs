//! `ifc`: validates, shows and queries IFC models.

mod queries;
mod sheet;
mod tree;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use express_runtime::cli::{self, Reading, Tool};
use express_terminal::{Failure, Format, Output, Status};
use ifc_schema::{AnyModel, UntypedModel, structure};

/// Validates, shows and queries IFC models.
///
/// A file is read with the official release that its FILE_SCHEMA names if that was built in, and otherwise with the
/// embedded spatial schema.
#[derive(Parser)]
#[command(name = "ifc", version, after_help = "Exit status: 0 nothing wrong, 1 errors found, 2 could not run.")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Model(cli::Command),
    /// Print or draw the spatial structure and the zones
    Tree(tree::Tree),
    /// Print the matches of a concept template
    Concept {
        /// spatial-containment, spatial-decomposition or spatial-interference-with-zones
        name: String,
        file: PathBuf,
        #[arg(long, value_enum, default_value_t = Format::Text)]
        format: Format,
    },
    /// Follow a reference path from every instance of its first entity
    Query {
        /// Such as 'IfcZone.IsGroupedBy[*]\IfcRelAssignsToGroup.RelatedObjects[*].Name'
        path: String,
        file: PathBuf,
        #[arg(long, value_enum, default_value_t = Format::Text)]
        format: Format,
    },
    /// Write the Zone or System sheet
    Sheet(sheet::Arguments),
}

fn main() -> ExitCode {
    let Arguments { command, reading } = Arguments::parse();
    let tool = Tool {
        schemas: AnyModel::SCHEMAS,
        bindings,
        more_checks: structure::check,
        more_names: &structure::check_names(),
        advice,
    };
    express_terminal::run(|out| {
        let mut with_model =
            |file: &Path, run: &dyn Fn(&UntypedModel, &mut Output) -> Result<(), Failure>| -> Result<Status, Failure> {
                let model = reading.open(&tool, file)?;
                run(&model, out)?;
                out.flush()?;
                Ok(cli::damage_status(&model, file))
            };
        match command {
            Command::Tree(tree) => with_model(&tree.file, &|model, out| tree.run(model, out)),
            Command::Concept { name, file, format } => {
                with_model(&file, &|model, out| queries::concept(model, &name, format, out))
            }
            Command::Query { path, file, format } => {
                with_model(&file, &|model, out| queries::path(model, &path, format, out))
            }
            Command::Sheet(sheet) => with_model(&sheet.file, &|model, out| sheet.run(model, out)),
            Command::Model(command) => command.run(&tool, &reading, out),
        }
    })
}

fn bindings(model: &UntypedModel) -> &'static str {
    let release = AnyModel::RELEASES.iter().find(|(_, schema)| schema.eq_ignore_ascii_case(model.schema().name()));
    release.filter(|_| !model.schema().is_partial()).map_or("spatial", |(feature, _)| feature)
}

/// Names the releases that could be built in.
fn advice() -> String {
    let is_built_in = |name: &str| {
        AnyModel::SCHEMAS.iter().any(|schema| schema.name().eq_ignore_ascii_case(name) && !schema.is_partial())
    };
    let missing: Vec<_> = AnyModel::RELEASES
        .iter()
        .filter(|(_, schema)| !is_built_in(schema))
        .map(|(feature, schema)| format!("{feature} for {schema}"))
        .collect();
    if missing.is_empty() {
        String::new()
    } else {
        format!("\nMore releases can be built into `ifc` with its features: {}.", missing.join(", "))
    }
}
