//! A scratch crate, in which one program after another is generated, built and run.

use std::fmt;
use std::fs::{self, File};
use std::ops::Range;
use std::panic::catch_unwind;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result};
use express_codegen::{Config, Generated};
use express_parser::Sources;
use express_support::files::write_if_changed;
use express_tools::FlattenOptions;
use fuzz_rules::{Model, Program};
use wait_timeout::ChildExt;

/// A program that runs longer than this counts as one that does not end.
const PATIENCE: Duration = Duration::from_secs(300);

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

/// The bindings that one module of the program holds.
struct Module {
    name: String,
    schema: String,
    form: Form,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Plain,
    Optimized,
    Long,
}

impl Module {
    fn generate(&self) -> Result<Generated> {
        let mut schema = self.schema.clone();
        if self.form == Form::Long {
            let checked = express_parser::check(Sources::new().add("schema.exp", &schema));
            let checked = checked.map_err(|errors| anyhow::anyhow!("{}", errors[0]))?;
            schema = express_tools::flatten(&checked, &FlattenOptions::new())?.text;
        }
        let optimize = self.form != Form::Plain;
        Ok(Config::new().source("schema.exp", &schema).module_name(&self.name).optimize(optimize).generate()?)
    }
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
        fs::copy(crate::root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
        Ok(Workbench { folder })
    }

    pub fn run(&self, program: &Program, models: &[Model]) -> Result<Outcome> {
        match self.build(program)? {
            Some(failure) => Ok(Outcome::Failed(vec![failure])),
            None => self.run_built(models),
        }
    }

    /// Builds and runs the sets of schemas that these seeds give, each beside its long form.
    pub fn run_sets(&self, seeds: Range<u64>) -> Result<Outcome> {
        let mut modules = Vec::new();
        let mut judgements = String::new();
        for seed in seeds {
            let schema = fuzz_rules::sets::schemas(seed);
            write_if_changed(&self.folder.join(format!("sets/{seed}.exp")), &schema)?;
            modules.push(Module { name: format!("set_{seed}"), schema: schema.clone(), form: Form::Optimized });
            modules.push(Module { name: format!("long_{seed}"), schema, form: Form::Long });
            judgements +=
                &format!("fuzz_rules::sets::judge::judge({seed}, &set_{seed}::SCHEMA, &long_{seed}::SCHEMA),");
        }
        match self.compile(&modules, &format!("fn main() {{ fuzz_rules::judge::print(&[{judgements}]) }}"))? {
            Some(failure) => Ok(Outcome::Failed(vec![failure])),
            None => self.run_built(&[]),
        }
    }

    /// `None` if the program is built.
    pub fn build(&self, program: &Program) -> Result<Option<Failure>> {
        let schema = program.schema();
        write_if_changed(&self.folder.join("schema.exp"), &schema)?;
        let module = |name: &str, form| Module { name: name.to_owned(), schema: schema.clone(), form };
        let mut modules = vec![module("plain", Form::Plain), module("optimized", Form::Optimized)];
        let mut long = "None";
        if program.has_imports() {
            modules.push(module("long", Form::Long));
            long = "Some(&long::SCHEMA)";
        }
        let bindings =
            format!("judge::Bindings {{ plain: &plain::SCHEMA, optimized: &optimized::SCHEMA, long: {long} }}");
        let main = format!("use fuzz_rules::judge; fn main() -> std::process::ExitCode {{ judge::main({bindings}) }}");
        self.compile(&modules, &main)
    }

    /// Builds a program of these modules and the Rust `main`. `None` if it is built.
    fn compile(&self, modules: &[Module], main: &str) -> Result<Option<Failure>> {
        let mut root = "#![deny(warnings)]\n".to_owned();
        for module in modules {
            let name = &module.name;
            match catch_unwind(|| module.generate()) {
                Ok(Ok(generated)) => generated.write_to(self.folder.join("src/generated"))?,
                Ok(Err(error)) => return Ok(Some(Failure::new(Stage::Checking, format!("{name}: {error}")))),
                Err(_) => return Ok(Some(Failure::new(Stage::Generating, format!("{name}: the generator panics")))),
            }
            root += &format!("pub mod {name} {{ include!(\"generated/{name}.rs\"); }}\n");
        }
        write_if_changed(&self.folder.join("src/main.rs"), &(root + main))?;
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
