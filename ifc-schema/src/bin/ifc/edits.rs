//! `ifc remove`, `extract`, `merge` and `convert`.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use express_runtime::cli::{self, Reading, Tool};
use express_support::text::counted;
use express_terminal::{Failure, Format, Output, Status};
use ifc_schema::edit::{self, GapKind};
use ifc_schema::{Instance, UntypedModel};
use serde_json::json;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Take objects out, with their openings, their parts, and what only they use
    Remove(Choice),
    /// Write elements or storeys as a model of their own
    Extract(Choice),
    /// Join models into one project
    Merge {
        #[arg(required = true, num_args = 1..)]
        files: Vec<PathBuf>,
        #[command(flatten)]
        result: Outcome,
    },
    /// Write a model in a later release
    Convert {
        file: PathBuf,
        /// Such as ifc4 or ifc4x3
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
    /// The file to write. It must not be an input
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
        let has_faults = match self {
            Command::Remove(choice) => {
                let mut model = open(&choice.file, &choice.result)?;
                let objects = choice.objects(&model)?;
                let mut removed = Vec::new();
                edit::remove_telling(&mut model, objects, |instance| removed.push(line(instance)))?;
                choice.result.finish(&model, "Removed", &removed, out).map(|()| false)?
            }
            Command::Extract(choice) => {
                let model = open(&choice.file, &choice.result)?;
                let part = edit::extract(&model, choice.objects(&model)?)?;
                choice.result.finish(&part, "Kept", &Vec::from_iter(part.instances().map(line)), out).map(|()| false)?
            }
            Command::Merge { files, result } => {
                let (mut model, mut conflicts) = (open(&files[0], &result)?, Vec::new());
                for file in &files[1..] {
                    let found = edit::merge(&mut model, &open(file, &result)?)
                        .map_err(|error| Failure(format!("{}: {error}", file.display())))?;
                    conflicts.extend(found.into_iter().map(|it| (file.display().to_string(), it)));
                }
                cli::save(&model, &result.out)?;
                for (file, it) in conflicts {
                    match result.format {
                        Format::Json => {
                            out.json(&json!({ "file": file, "id": it.instance().number(), "message": it.to_string() }))?
                        }
                        Format::Text => writeln!(out, "conflict with {file}: {it}")?,
                    }
                }
                false
            }
            Command::Convert { file, to, result } => {
                let model = open(&file, &result)?;
                let (converted, gaps) = edit::convert(&model, &to)?;
                cli::save(&converted, &result.out)?;
                cli::tell_losses(&model, &file, cli::Rewriting::ValuesOnly);
                for gap in &gaps {
                    let kind = match gap.kind() {
                        GapKind::Missing => "missing",
                        GapKind::Replaced => "replaced",
                        GapKind::NotDefined => "not_defined",
                        _ => "no_place",
                    };
                    match result.format {
                        Format::Json => out.json(&json!({ "kind": kind, "name": gap.name(), "instances": gap.instances(), "message": gap.to_string() }))?,
                        Format::Text => writeln!(out, "{gap}")?,
                    }
                }
                gaps.iter().any(|gap| gap.kind() == GapKind::Missing)
            }
        };
        Ok(if has_faults { Status::Errors } else { status })
    }
}

/// The number of an instance, and its entity.
fn line(instance: Instance) -> (u64, std::borrow::Cow<'static, str>) {
    (
        instance.number(),
        instance.entity_info().map_or_else(|| instance.entity_name().to_owned().into(), |it| it.name().into()),
    )
}

impl Choice {
    fn objects(&self, model: &UntypedModel) -> Result<Vec<u64>, Failure> {
        self.numbers.iter().map(|name| cli::instance_named(model, &self.file, name).map(Instance::number)).collect()
    }
}

impl Outcome {
    /// Saves the model, and lists instances: each in JSON, and in text their count by entity.
    fn finish(
        &self,
        model: &UntypedModel,
        verb: &str,
        listed: &[(u64, impl AsRef<str>)],
        out: &mut Output,
    ) -> Result<(), Failure> {
        cli::save(model, &self.out)?;
        if self.format == Format::Json {
            return Ok(listed
                .iter()
                .try_for_each(|(id, entity)| out.json(&json!({ "id": id, "type": entity.as_ref() })))?);
        }
        let mut counts = BTreeMap::<_, usize>::new();
        listed.iter().for_each(|(_, entity)| *counts.entry(entity.as_ref()).or_default() += 1);
        writeln!(out, "{verb} {}:", counted(listed.len(), "instance"))?;
        Ok(counts.iter().try_for_each(|(entity, count)| writeln!(out, "{count:8} {entity}"))?)
    }
}
