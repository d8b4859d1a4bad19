//! What the three commands do.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use express_terminal::{Bar, Failure, Format, Output, Status, note};

use super::{Reading, Tool, damage_status, instance_named, json};
use crate::base::{Severity, matches_pattern};
use crate::formats::Endings;
use crate::store::{Instance, UntypedModel};
use crate::validate::{Checks, Report, Summary, ValidateOptions};

#[derive(Args)]
#[group(skip)]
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
    /// A program adds these for a flag of its own.
    #[arg(skip)]
    pub checks: Option<Checks>,
}

impl Validate {
    pub fn run(&self, tool: &Tool, reading: &Reading, out: &mut Output) -> Result<Status, Failure> {
        self.warn_of_idle_waivers(tool);
        let mut status = Status::Fine;
        let mut files = Vec::new();
        for argument in &self.files {
            match super::files::expand(argument, &Endings::of(tool.schemas)) {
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

    fn warn_of_idle_waivers(&self, tool: &Tool) {
        for pattern in &self.allow {
            let of_schemas = tool.schemas.iter().flat_map(|schema| schema.rule_names());
            let others = tool.more_names.iter().copied().chain(self.checks.iter().flat_map(Checks::names));
            let mut known = of_schemas.chain(others.map(str::to_owned));
            if !known.any(|name| matches_pattern(pattern, &name)) {
                let reason = "these bindings have no rule or attribute of that name, and no such check is turned on";
                note(format_args!("warning: --allow {pattern} waives nothing: {reason}"));
            }
        }
    }

    fn options(&self, reading: &Reading) -> ValidateOptions {
        let mut options = ValidateOptions::new();
        options.threads(reading.threads);
        for name in &self.allow {
            options.skip(name);
        }
        if let Some(checks) = &self.checks {
            options.checks(checks.clone());
        }
        if let Some(count) = self.max_findings {
            options.max_findings(count);
        }
        if let Some(steps) = self.max_steps {
            options.max_steps(steps);
        }
        options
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
        let mut options = self.options(reading);
        options.progress(bar.reporter());
        let mut report = model.validate_with(&options);
        report.add((tool.more_checks)(model), &options);
        drop(bar);
        let (file, bindings) = (file.display().to_string(), (tool.bindings)(model));
        if self.format == Format::Json {
            for finding in report.findings() {
                out.json(&json::finding(&file, bindings, finding))?;
            }
            note_what_is_not_listed(&report, model, &file, bindings);
        } else {
            let partial = if model.schema().partial { ", which check only a part of the schema" } else { "" };
            writeln!(out, "{file}: read with the bindings {bindings}{partial}\n")?;
            if self.all { writeln!(out, "{report:#}") } else { writeln!(out, "{report}") }?;
        }
        Ok(if report.is_valid() { Status::Fine } else { Status::Errors })
    }
}

/// JSON lists only findings, so what a report says beside them goes to standard error.
fn note_what_is_not_listed(report: &Report, model: &UntypedModel, file: &str, bindings: &str) {
    if !report.outcomes().is_empty() {
        note(format_args!("{file}: {}", Summary(report.outcomes()).to_string().trim_end()));
    }
    let (errors, warnings) = (report.count(Severity::Error), report.count(Severity::Warning));
    let listed = report.findings().len();
    if errors + warnings > listed {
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
    for (name, value) in instance.named_values() {
        writeln!(out, "  {name}: {value}")?;
    }
    Ok(())
}

pub(super) fn rewrite(
    model: &UntypedModel,
    input: &Path,
    output: &Path,
    format: Format,
    out: &mut Output,
) -> Result<Status, Failure> {
    super::save_as(model, crate::formats::Manner::Normalized, output, out)?;
    if format == Format::Json && output.to_str() != Some("-") {
        out.json(&serde_json::json!({ "file": output.display().to_string(), "instances": model.len() }))?;
    }
    Ok(damage_status(model, input))
}
