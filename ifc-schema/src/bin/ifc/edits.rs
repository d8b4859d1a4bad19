//! `ifc remove`, `extract`, `merge` and `convert`.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use express_runtime::InstanceId;
use express_runtime::cli::{self, Reading, Tool};
use express_support::text::counted;
use express_terminal::{Failure, Format, Output, Status};
use ifc_schema::edit::{self, Conflict, Gap, GapKind};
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
        match self {
            Command::Remove(choice) => {
                let mut model = open(&choice.file, &choice.result)?;
                let objects = choice.objects(&model)?;
                let mut removed = Vec::new();
                edit::remove_telling(&mut model, objects, |instance| removed.push(Listed::new(instance)))?;
                cli::save(&model, &choice.result.out)?;
                choice.result.write_instances("Removed", &removed, out)?;
            }
            Command::Extract(choice) => {
                let model = open(&choice.file, &choice.result)?;
                let part = edit::extract(&model, choice.objects(&model)?)?;
                cli::save(&part, &choice.result.out)?;
                let kept: Vec<_> = part.instances().map(Listed::new).collect();
                choice.result.write_instances("Kept", &kept, out)?;
            }
            Command::Merge { files, result } => {
                let mut model = open(&files[0], &result)?;
                let mut conflicts = Vec::new();
                for file in &files[1..] {
                    let found = edit::merge(&mut model, &open(file, &result)?)
                        .map_err(|error| Failure(format!("{}: {error}", file.display())))?;
                    conflicts.extend(found.into_iter().map(|conflict| (file, conflict)));
                }
                cli::save(&model, &result.out)?;
                for (file, conflict) in conflicts {
                    result.write_conflict(file, &conflict, out)?;
                }
            }
            Command::Convert { file, to, result } => {
                let model = open(&file, &result)?;
                let (converted, gaps) = edit::convert(&model, &to)?;
                cli::save(&converted, &result.out)?;
                cli::tell_losses(&model, &file, cli::Rewriting::ValuesOnly);
                for gap in &gaps {
                    result.write_gap(gap, out)?;
                }
                if gaps.iter().any(|gap| gap.kind() == GapKind::Missing) {
                    return Ok(Status::Errors);
                }
            }
        }
        Ok(status)
    }
}

/// What is printed of an instance that was removed or kept.
struct Listed {
    number: u64,
    entity: Cow<'static, str>,
}

impl Listed {
    fn new(instance: Instance) -> Self {
        let entity = match instance.entity_info() {
            Some(entity) => Cow::Borrowed(entity.name()),
            None => Cow::Owned(instance.entity_name().to_owned()),
        };
        Listed { number: instance.number(), entity }
    }
}

impl Choice {
    fn objects(&self, model: &UntypedModel) -> Result<Vec<InstanceId>, Failure> {
        self.numbers.iter().map(|name| cli::instance_named(model, &self.file, name).map(InstanceId::from)).collect()
    }
}

impl Outcome {
    /// Lists instances: each in JSON, and in text their count by entity.
    fn write_instances(&self, verb: &str, instances: &[Listed], out: &mut Output) -> std::io::Result<()> {
        if self.format == Format::Json {
            for instance in instances {
                out.json(&json!({ "id": instance.number, "type": instance.entity }))?;
            }
            return Ok(());
        }
        let mut counts = BTreeMap::<&str, usize>::new();
        for instance in instances {
            *counts.entry(&instance.entity).or_default() += 1;
        }
        writeln!(out, "{verb} {}:", counted(instances.len(), "instance"))?;
        for (entity, count) in counts {
            writeln!(out, "{count:8} {entity}")?;
        }
        Ok(())
    }

    fn write_conflict(&self, file: &Path, conflict: &Conflict, out: &mut Output) -> std::io::Result<()> {
        let file = file.display().to_string();
        let id = conflict.instance().number();
        match self.format {
            Format::Json => out.json(&json!({ "file": file, "id": id, "message": conflict.to_string() })),
            Format::Text => writeln!(out, "conflict with {file}: {conflict}"),
        }
    }

    fn write_gap(&self, gap: &Gap, out: &mut Output) -> std::io::Result<()> {
        if self.format == Format::Text {
            return writeln!(out, "{gap}");
        }
        let kind = match gap.kind() {
            GapKind::Missing => "missing",
            GapKind::Replaced => "replaced",
            GapKind::NotDefined => "not_defined",
            _ => "no_place",
        };
        out.json(&json!({ "kind": kind, "name": gap.name(), "instances": gap.instances(), "message": gap.to_string() }))
    }
}
