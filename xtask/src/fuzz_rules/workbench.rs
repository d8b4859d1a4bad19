//! A scratch crate, in which one program after another is generated, built and run.

use std::fmt;
use std::fs::{self, File};
use std::panic::catch_unwind;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result};
use express_codegen::Config;
use express_support::files::write_if_changed;
use fuzz_rules::{Model, Program};
use wait_timeout::ChildExt;

/// A program that runs longer than this counts as one that does not end.
const PATIENCE: Duration = Duration::from_secs(300);

const MAIN: &str = r#"#![deny(warnings)]

pub mod plain {
    include!("generated/plain.rs");
}

pub mod optimized {
    include!("generated/optimized.rs");
}

fn main() -> std::process::ExitCode {
    fuzz_rules::judge::main(&plain::SCHEMA, &optimized::SCHEMA)
}
"#;

pub struct Workbench {
    pub folder: PathBuf,
}

pub enum Outcome {
    Passed {
        decided: usize,
        undecided: usize,
    },
    /// There is at least one failure, and they are ordered by their cases.
    Failed(Vec<Failure>),
}

#[derive(Clone)]
pub struct Failure {
    pub stage: Stage,
    /// The position of the case at fault, if that is known.
    pub case: Option<usize>,
    /// The position of the model that shows it, if that is known.
    pub model: Option<usize>,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    Checking,
    Generating,
    Compiling,
    Running,
    Comparing,
}

impl Workbench {
    pub fn new(folder: PathBuf) -> Result<Self> {
        let path = |package: &str| serde_json::json!(crate::root().join(package));
        let manifest = format!(
            "[package]\nname = \"generated-program\"\nedition = \"2024\"\n\n\
             [dependencies]\nexpress-runtime.path = {}\nfuzz-rules = {{ path = {}, features = [\"judge\"] }}\n\n\
             [profile.dev]\ndebug = false\nincremental = false\n\n\
             [profile.dev.package.express-runtime]\nopt-level = 2\ndebug-assertions = false\n\n[workspace]\n",
            path("runtime"),
            path("fuzz-rules")
        );
        write_if_changed(&folder.join("Cargo.toml"), &manifest)?;
        write_if_changed(&folder.join("src/main.rs"), MAIN)?;
        fs::copy(crate::root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
        Ok(Workbench { folder })
    }

    pub fn run(&self, program: &Program, models: &[Model]) -> Result<Outcome> {
        match self.build(program)? {
            Some(failure) => Ok(Outcome::Failed(vec![failure])),
            None => self.run_built(models),
        }
    }

    /// `None` if the program is built.
    pub fn build(&self, program: &Program) -> Result<Option<Failure>> {
        let schema = program.schema();
        write_if_changed(&self.folder.join("schema.exp"), &schema)?;
        for (name, optimize) in [("plain", false), ("optimized", true)] {
            let generate =
                || Config::new().source("schema.exp", &schema).module_name(name).optimize(optimize).generate();
            match catch_unwind(generate) {
                Ok(Ok(generated)) => generated.write_to(self.folder.join("src/generated"))?,
                Ok(Err(error)) => return Ok(Some(Failure::new(Stage::Checking, error.to_string()))),
                Err(_) => return Ok(Some(Failure::new(Stage::Generating, "the generator panics".to_owned()))),
            }
        }
        let mut cargo = crate::cargo("build", &self.folder);
        cargo.args(["--quiet", "--message-format", "short", "--target-dir"]).arg(self.folder.join("target"));
        let output = cargo.output().context("cannot run cargo")?;
        let errors = String::from_utf8_lossy(&output.stderr).into_owned();
        Ok((!output.status.success()).then(|| Failure::new(Stage::Compiling, errors)))
    }

    /// Runs the program that was built last.
    pub fn run_built(&self, models: &[Model]) -> Result<Outcome> {
        let mut command = Command::new(self.folder.join("target/debug/generated-program"));
        for model in models {
            let name = format!("{}.stp", model.name);
            write_if_changed(&self.folder.join(&name), &model.text())?;
            command.arg(name);
        }
        let log = self.folder.join("output.txt");
        let file = File::create(&log)?;
        let mut child = command.current_dir(&self.folder).stderr(file.try_clone()?).stdout(file).spawn()?;
        let failure = match child.wait_timeout(PATIENCE)? {
            Some(status) if status.success() => return outcome_of(&fs::read_to_string(log)?),
            Some(status) => format!("{status}\n{}", fs::read_to_string(log)?),
            None => {
                child.kill()?;
                child.wait()?;
                format!("the program does not end within {PATIENCE:?}")
            }
        };
        Ok(Outcome::Failed(vec![Failure::new(Stage::Running, failure)]))
    }
}

/// Reads what `fuzz_rules::judge::main` has printed.
fn outcome_of(output: &str) -> Result<Outcome> {
    let mut failures = Vec::new();
    for line in output.lines() {
        match line.splitn(4, '\t').collect::<Vec<_>>()[..] {
            ["difference", model, case, message] => {
                let (case, model) = (case.parse().ok(), model.parse().ok());
                failures.push(Failure { stage: Stage::Comparing, case, model, message: message.to_owned() });
            }
            ["counts", decided, undecided] if failures.is_empty() => {
                return Ok(Outcome::Passed { decided: decided.parse()?, undecided: undecided.parse()? });
            }
            _ => {}
        }
    }
    anyhow::ensure!(!failures.is_empty(), "the program has printed no result");
    failures.sort_by_key(|failure| failure.case);
    Ok(Outcome::Failed(failures))
}

impl Failure {
    fn new(stage: Stage, message: String) -> Failure {
        Failure { stage, case: None, model: None, message }
    }
}

/// The start of the message, which can be long.
impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} fails: {:.600}", format!("{:?}", self.stage).to_ascii_lowercase(), self.message)
    }
}
