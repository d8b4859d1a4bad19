//! `ifc remove`, `extract`, `merge` and `convert`.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use express_runtime::InstanceId;
use express_runtime::cli::{self, Reading, Tool};
use express_support::text::counted;
use express_terminal::{Failure, Format, Output, Status, note};
use ifc_schema::edit::{self, Gap, GapKind, Merged};
use ifc_schema::{Finding, Instance, UntypedModel};
use serde_json::json;

/// So many new errors are shown. The rest are counted.
const ERRORS_SHOWN: usize = 10;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Write a model without some of its objects
    ///
    /// An object takes along its openings, its parts and what it contains, and the shapes and properties that nothing
    /// else uses. Types and materials stay, and so do the doors and windows of a wall.
    ///
    /// The exit status is 1 if the input is damaged, or the result has errors that the input did not have.
    Remove(Choice),
    /// Write some objects, such as a storey, as a model of their own
    ///
    /// The new model has the objects with all that they contain, the storeys and buildings that they stand in, and
    /// their types, properties, materials, colours and openings. Everything keeps its place and its number.
    ///
    /// The exit status is 1 if the input is damaged, or the result has errors that the input did not have.
    Extract(Choice),
    /// Join models, such as those of several trades, into one project
    ///
    /// Later models are converted into the units of the first, and moved to where its map coordinates put them. Objects
    /// that have the same GlobalId become one. Where they differ, the first model's value stays, and the conflict is
    /// printed. All models must be of one release; `convert` brings an older one up.
    ///
    /// The exit status is 1 if an input is damaged, or the result has errors that no input had.
    Merge {
        /// The models. The first gives the project, the units and the origin
        #[arg(required = true, num_args = 1..)]
        files: Vec<PathBuf>,
        #[command(flatten)]
        result: Outcome,
    },
    /// Write a model in a later release of IFC
    ///
    /// All that the later release has no place for, says in another way or newly requires is printed. To go between
    /// ifcXML and the usual text within one release, use `rewrite`.
    ///
    /// The exit status is 1 if the input is damaged, or the result has errors that the input did not have.
    Convert {
        file: PathBuf,
        /// Such as ifc4 or ifc4x3, or as files name it, such as IFC4X3_ADD2
        #[arg(long, value_name = "RELEASE")]
        to: String,
        #[command(flatten)]
        result: Outcome,
    },
}

#[derive(clap::Args)]
pub struct Choice {
    file: PathBuf,
    /// The objects, as 12, '#12' or a GlobalId
    #[arg(required = true)]
    numbers: Vec<String>,
    #[command(flatten)]
    result: Outcome,
}

#[derive(clap::Args)]
pub struct Outcome {
    /// The file to write, which must not be an input. Its ending chooses the format: .ifc, .ifczip or .ifcxml. With -
    /// the model goes to standard output, and the report to standard error
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

impl Command {
    pub fn run(self, tool: &Tool, reading: &Reading, out: &mut Output) -> Result<Status, Failure> {
        let mut status = Status::Fine;
        let mut open = |file: &Path, result: &Outcome| {
            if same_file::is_same_file(file, &result.out).unwrap_or(false) {
                return Err(Failure(format!(
                    "{} is an input, which is never changed; give --out another name",
                    file.display()
                )));
            }
            let model = reading.open(tool, file)?;
            status = status.max(cli::damage_status(&model, file));
            Ok(model)
        };
        let of_result = match self {
            Command::Remove(choice) => {
                let before = open(&choice.file, &choice.result)?;
                let mut model = before.clone();
                let (removed, new_errors) = edit::remove_anyway(&mut model, choice.objects(&before)?)?;
                cli::save(&model, &choice.result.out, out)?;
                let removed = removed.iter().filter_map(|id| before.instance(id.number()));
                choice.result.tell_instances("Removed", removed.collect(), out)?;
                tell_new_errors(&new_errors)
            }
            Command::Extract(choice) => {
                let model = open(&choice.file, &choice.result)?;
                let (part, new_errors) = edit::extract_anyway(&model, choice.objects(&model)?)?;
                cli::save(&part, &choice.result.out, out)?;
                choice.result.tell_instances("Kept", part.instances().collect(), out)?;
                tell_new_errors(&new_errors)
            }
            Command::Merge { files, result } => {
                let mut model = open(&files[0], &result)?;
                let mut reports = Vec::new();
                for file in &files[1..] {
                    let failure =
                        |error| format!("cannot merge {} into {}: {error}", file.display(), files[0].display());
                    let other = open(file, &result)?;
                    reports
                        .push((file, edit::merge_with_report(&mut model, &other).map_err(failure).map_err(Failure)?));
                    cli::tell_losses(&other, file, cli::Rewriting::ValuesOnly);
                }
                cli::save(&model, &result.out, out)?;
                let mut of_result = Status::Fine;
                for (file, merged) in reports {
                    of_result = of_result.max(result.tell_merge(file, &merged, out)?);
                }
                of_result
            }
            Command::Convert { file, to, result } => {
                let model = open(&file, &result)?;
                let (converted, gaps) = edit::convert(&model, &to)?;
                cli::save(&converted, &result.out, out)?;
                cli::tell_losses(&model, &file, cli::Rewriting::ValuesOnly);
                for gap in &gaps {
                    result.tell_gap(gap, out)?;
                }
                let is_invalid = gaps.iter().any(|gap| matches!(gap.kind(), GapKind::Missing | GapKind::Invalid));
                if is_invalid { Status::Errors } else { Status::Fine }
            }
        };
        Ok(status.max(of_result))
    }
}

fn tell_new_errors(errors: &[Finding]) -> Status {
    if errors.is_empty() {
        return Status::Fine;
    }
    note(format_args!("the result has {} that no input had:", counted(errors.len(), "error")));
    for error in errors.iter().take(ERRORS_SHOWN) {
        note(format_args!("  {error}"));
    }
    if errors.len() > ERRORS_SHOWN {
        note(format_args!("  and {} more, which `validate` lists", errors.len() - ERRORS_SHOWN));
    }
    Status::Errors
}

impl Choice {
    fn objects(&self, model: &UntypedModel) -> Result<Vec<InstanceId>, Failure> {
        self.numbers.iter().map(|name| cli::instance_named(model, &self.file, name).map(InstanceId::from)).collect()
    }
}

impl Outcome {
    /// Prints a line of the report, on standard error if the model has taken standard output.
    fn tell(&self, line: impl Display, out: &mut Output) -> io::Result<()> {
        if self.out == Path::new("-") {
            note(format_args!("{line}"));
            return Ok(());
        }
        writeln!(out, "{line}")
    }

    /// Lists instances: each in JSON, and in text their count by entity.
    fn tell_instances(&self, verb: &str, instances: Vec<Instance>, out: &mut Output) -> io::Result<()> {
        if self.format == Format::Json {
            let row = |it: &Instance| json!({ "id": it.number(), "type": it.entity_name() });
            return instances.iter().try_for_each(|instance| self.tell(row(instance), out));
        }
        let mut counts = BTreeMap::<&str, usize>::new();
        for instance in &instances {
            *counts.entry(instance.entity_name()).or_default() += 1;
        }
        self.tell(format_args!("{verb} {}:", counted(instances.len(), "instance")), out)?;
        counts.iter().try_for_each(|(entity, count)| self.tell(format_args!("{count:8} {entity}"), out))
    }

    fn tell_merge(&self, file: &Path, merged: &Merged, out: &mut Output) -> io::Result<Status> {
        let file = file.display().to_string();
        for conflict in merged.conflicts() {
            let id = conflict.instance().number();
            match self.format {
                Format::Json => self.tell(json!({ "file": file, "id": id, "message": conflict.to_string() }), out)?,
                Format::Text => self.tell(format_args!("conflict with {file}: {conflict}"), out)?,
            }
        }
        // The summary must come last on a terminal, which shows both streams.
        out.flush()?;
        for told in merged.notes() {
            note(format_args!("{file}: {told}"));
        }
        let status = tell_new_errors(merged.new_errors());
        note(format_args!("{file}: {merged}"));
        Ok(status)
    }

    fn tell_gap(&self, gap: &Gap, out: &mut Output) -> io::Result<()> {
        if self.format == Format::Text {
            return self.tell(gap, out);
        }
        let kind = match gap.kind() {
            GapKind::Missing => "missing",
            GapKind::Replaced => "replaced",
            GapKind::NotDefined => "not_defined",
            GapKind::Changed => "changed",
            GapKind::Invalid => "invalid",
            _ => "no_place",
        };
        let row = json!({ "kind": kind, "name": gap.name(), "instances": gap.instances(), "message": gap.to_string() });
        self.tell(row, out)
    }
}
