//! What the three commands do.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use express_terminal::{Bar, Failure, Format, Output, Status, note};

use super::{Reading, Tool, damage_status, instance_named, json};
use crate::base::{Severity, matches_pattern};
use crate::model::UntypedModel;
use crate::store::Instance;
use crate::validate::ValidateOptions;

#[derive(Args)]
pub struct Validate {
    /// The models, folders of them, or names with * and ?; `-` is standard input
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Waive the rules and findings with this name, such as Entity.Label or Entity.*; may be repeated
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    allow: Vec<String>,
    /// List every finding of a rule, not only the first five
    #[arg(long)]
    all: bool,
    /// List at most this many findings, and only count the rest [default: 200000]
    #[arg(long, value_name = "COUNT")]
    max_findings: Option<usize>,
    /// Give one rule up as undecided after this many steps [default: 20 million, and 100 for each instance]
    #[arg(long, value_name = "STEPS")]
    max_steps: Option<u64>,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

impl Validate {
    pub(super) fn run(&self, tool: &Tool, reading: &Reading, out: &mut Output) -> Result<Status, Failure> {
        for name in &self.allow {
            let mut known = tool
                .schemas
                .iter()
                .flat_map(|schema| schema.rule_names())
                .chain(tool.more_names.iter().map(|&it| it.to_owned()));
            if !known.any(|known| matches_pattern(name, &known)) {
                note(format_args!(
                    "warning: --allow {name} waives nothing: these bindings have no rule or attribute of that name"
                ));
            }
        }
        let mut status = Status::Fine;
        let mut files = Vec::new();
        for argument in &self.files {
            match super::files::expand(argument) {
                Ok(more) => files.extend(more),
                Err(Failure(message)) => {
                    note(format_args!("error: {message}"));
                    status = Status::CouldNotRun;
                }
            }
        }
        for (order, file) in files.iter().enumerate() {
            if order > 0 && self.format == Format::Text {
                writeln!(out)?;
            }
            status = status.max(match reading.open(tool, file) {
                Ok(model) => self.validate(&model, file, tool, reading, out)?,
                Err(Failure(message)) => {
                    note(format_args!("error: {message}"));
                    Status::CouldNotRun
                }
            });
            out.flush()?;
        }
        Ok(status)
    }

    fn validate(
        &self,
        model: &UntypedModel,
        file: &Path,
        tool: &Tool,
        reading: &Reading,
        out: &mut Output,
    ) -> Result<Status, Failure> {
        let bar = Bar::new("validating", file);
        let mut options = ValidateOptions::new();
        self.allow
            .iter()
            .fold(options.threads(reading.threads).progress(bar.reporter()), |options, name| options.skip(name));
        self.max_findings.map(|count| options.max_findings(count));
        self.max_steps.map(|steps| options.max_steps(steps));
        let mut report = model.validate_with(&options);
        report.add((tool.more_checks)(model), &options);
        drop(bar);
        let (file, bindings) = (file.display().to_string(), (tool.bindings)(model));
        if self.format == Format::Json {
            report.findings().iter().try_for_each(|finding| out.json(&json::finding(&file, bindings, finding)))?;
            let (errors, warnings) = (report.count(Severity::Error), report.count(Severity::Warning));
            if errors + warnings > report.findings().len() {
                let listed = report.findings().len();
                note(format_args!(
                    "{file}: of {errors} errors and {warnings} warnings, {listed} are listed; --max-findings lists more"
                ));
            }
            if model.schema().partial || report.rules_left_out() > 0 {
                let (instances, rules) = (report.instances_not_checked(), report.rules_left_out());
                note(format_args!(
                    "{file}: checked with the bindings {bindings}, which leave out {instances} instances and {rules} rules"
                ));
            }
        } else {
            let partial = if model.schema().partial { ", which check only a part of the schema" } else { "" };
            writeln!(out, "{file}: read with the bindings {bindings}{partial}\n")?;
            if self.all { writeln!(out, "{report:#}") } else { writeln!(out, "{report}") }?;
        }
        Ok(if report.is_valid() { Status::Fine } else { Status::Errors })
    }
}

pub(super) fn show(
    model: &UntypedModel,
    file: &Path,
    numbers: &[String],
    format: Format,
    out: &mut Output,
) -> Result<Status, Failure> {
    let chosen = numbers.iter().map(|name| instance_named(model, file, name)).collect::<Result<Vec<_>, _>>()?;
    for instance in chosen.into_iter().chain(model.instances().filter(|_| numbers.is_empty())) {
        if out.is_closed() {
            break;
        } else if format == Format::Json {
            out.json(&instance)?;
        } else {
            write_instance(instance, out)?;
        }
    }
    out.flush()?;
    Ok(damage_status(model, file))
}

fn write_instance(instance: Instance, out: &mut Output) -> std::io::Result<()> {
    writeln!(out, "{instance:?}")?;
    instance.named_values().try_for_each(|(name, value)| writeln!(out, "  {name}: {value}"))
}

pub(super) fn rewrite(
    model: &UntypedModel,
    input: &Path,
    output: &Path,
    format: Format,
    out: &mut Output,
) -> Result<Status, Failure> {
    if output.to_str() == Some("-") {
        model.write_normalized_to(out)?;
        super::tell_losses(model, input, super::Rewriting::WithUnreadText);
    } else {
        super::save_as(model, crate::formats::Manner::Normalized, output)?;
        if format == Format::Json {
            out.json(&serde_json::json!({ "file": output.display().to_string(), "instances": model.len() }))?;
        }
    }
    Ok(damage_status(model, input))
}
