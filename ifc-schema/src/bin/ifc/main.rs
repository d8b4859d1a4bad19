//! `ifc`: validates, queries and edits IFC models.

mod edits;
mod properties;
mod queries;
mod sets;
mod sheet;
mod table;
mod tree;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use express_runtime::Schema;
use express_runtime::cli::{self, Reading, Tool};
use express_terminal::{Failure, Format, Output, Status};
use ifc_schema::{AnyModel, UntypedModel, structure};

/// Validates, queries and edits IFC models.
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
    /// Read with this release, such as ifc4 or spatial, whatever the file names
    #[arg(long, global = true, value_name = "NAME")]
    release: Option<String>,
}

#[derive(Subcommand)]
enum Command {
    /// Check models against their schema
    Validate {
        #[command(flatten)]
        validate: cli::Validate,
        /// Also check the normative rules of buildingSMART's Validation Service
        #[arg(long, help_heading = None::<&str>)]
        normative: bool,
    },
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
    /// Print the properties and quantities of objects, types and materials
    Properties(properties::Arguments),
    /// Print the standard property sets of a release, with their members
    Sets(sets::Arguments),
    #[command(flatten)]
    Edit(edits::Command),
}

fn main() -> ExitCode {
    let Arguments { command, reading, release } = Arguments::parse();
    express_terminal::run(|out| {
        let picked = release.as_deref().map(release_named).transpose()?;
        let tool = Tool {
            schemas: if picked.is_some() { picked.as_slice() } else { AnyModel::SCHEMAS },
            is_forced: picked.is_some(),
            bindings: |model| name_of(model.schema()),
            more_checks: structure::check,
            more_names: &structure::check_names(),
            advice,
        };
        let mut with_model =
            |file: &Path, run: &dyn Fn(&UntypedModel, &mut Output) -> Result<(), Failure>| -> Result<Status, Failure> {
                let model = reading.open(&tool, file)?;
                run(&model, out)?;
                out.flush()?;
                Ok(cli::damage_status(&model, file))
            };
        match command {
            Command::Validate { mut validate, normative } => {
                validate.checks = normative.then(ifc_schema::normative::checks);
                validate.run(&tool, &reading, out)
            }
            Command::Tree(tree) => with_model(&tree.file, &|model, out| tree.run(model, out)),
            Command::Concept { name, file, format } => {
                with_model(&file, &|model, out| queries::concept(model, &name, format, out))
            }
            Command::Query { path, file, format } => {
                with_model(&file, &|model, out| queries::path(model, &path, format, out))
            }
            Command::Sheet(sheet) => with_model(&sheet.file, &|model, out| sheet.run(model, out)),
            Command::Properties(properties) => with_model(&properties.file, &|model, out| properties.run(model, out)),
            Command::Sets(sets) => sets.run(picked, out).map(|()| Status::Fine),
            Command::Edit(command) => command.run(&tool, &reading, out),
            Command::Model(command) => command.run(&tool, &reading, out),
        }
    })
}

/// The name by which `--release` picks a schema, which for an official release is its feature.
fn name_of(schema: &Schema) -> &'static str {
    let release = AnyModel::RELEASES.iter().find(|(_, name)| name.eq_ignore_ascii_case(schema.name()));
    release.filter(|_| !schema.is_partial()).map_or("spatial", |(feature, _)| feature)
}

fn release_named(name: &str) -> Result<&'static Schema, Failure> {
    let found = AnyModel::SCHEMAS.iter().find(|schema| name_of(schema).eq_ignore_ascii_case(name));
    let names: Vec<_> = AnyModel::SCHEMAS.iter().map(|schema| name_of(schema)).collect();
    found
        .copied()
        .ok_or_else(|| Failure(format!("`{name}` is not built in; this program has {}{}", names.join(", "), advice())))
}

/// Names the releases that could be built in.
fn advice() -> String {
    let is_built_in = |feature: &str| AnyModel::SCHEMAS.iter().any(|schema| name_of(schema) == feature);
    let missing: Vec<_> = AnyModel::RELEASES
        .iter()
        .filter(|(feature, _)| !is_built_in(feature))
        .map(|(feature, schema)| format!("{feature} for {schema}"))
        .collect();
    if missing.is_empty() {
        return String::new();
    }
    format!(
        "\nMore releases can be built into `ifc` with its features: {}. Get the schema with `expressc fetch`, and \
         install again with the feature.",
        missing.join(", ")
    )
}
