//! The project's own tasks.

mod add_release;
mod bench;
mod codegen;
mod compatible;
mod fuzz_rules;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};
use clap::Parser;

/// The project's own tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Regenerate the checked-in bindings, or write a release as a crate of its own
    Codegen {
        /// The release to write, such as ifc4x3
        #[arg(requires = "out", conflicts_with = "check")]
        release: Option<String>,
        /// The folder of that crate
        #[arg(long, value_name = "DIR", requires = "release")]
        out: Option<PathBuf>,
        /// Write nothing, and fail if the checked-in bindings are out of date
        #[arg(long)]
        check: bool,
        /// More options for `expressc generate`, after `--`
        #[arg(last = true, requires = "release")]
        options: Vec<String>,
    },
    /// Download official schemas into the user's cache
    Fetch {
        /// The releases [default: all]
        releases: Vec<String>,
    },
    /// Pin a new release, add its feature and module, build it, and print what changed
    AddRelease {
        /// The name of the feature and module, such as ifc4x4
        name: String,
        #[arg(value_name = "FILE-OR-URL")]
        source: String,
    },
    /// Fail if anything that a past commit made public no longer compiles
    Compatible { commit: String },
    /// Generate schemas and models, and look for rules that the optimiser or the generator gets wrong
    FuzzRules(fuzz_rules::Options),
    /// Measure this project and its peers
    Bench(bench::Options),
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Codegen { release: Some(release), out: Some(out), options, .. } => {
            status_of(expressc().args(["generate", &release]).arg("--out").arg(out).args(options))
        }
        Task::Codegen { check, .. } => codegen::run(root(), check),
        Task::Fetch { releases } => status_of(expressc().arg("fetch").args(releases)),
        Task::AddRelease { name, source } => add_release::run(root(), &name, &source),
        Task::Compatible { commit } => compatible::run(root(), &commit),
        Task::FuzzRules(options) => fuzz_rules::run(&options),
        Task::Bench(options) => bench::run(&options).map(|()| ExitCode::SUCCESS),
    };
    result.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(2)
    })
}

/// The workspace. Cargo says at run time where it is, so a checkout can be moved or share its target folder.
fn root() -> &'static Path {
    let package =
        std::env::var_os("CARGO_MANIFEST_DIR").map_or_else(|| PathBuf::from(env!("CARGO_MANIFEST_DIR")), PathBuf::from);
    let package: &'static Path = Box::leak(package.into_boxed_path());
    package.parent().unwrap_or(package)
}

fn target_folder() -> Result<PathBuf> {
    Ok(std::env::var_os("CARGO_TARGET_DIR").map_or_else(|| Ok(root().join("target")), std::path::absolute)?)
}

/// Puts the files of a past commit into `folder`.
fn check_out(repository: &Path, commit: &str, folder: &Path) -> Result<()> {
    if !folder.exists() {
        require_success(Command::new("git").args(["clone", "--quiet", "--no-checkout"]).args([repository, folder]))?;
    }
    require_success(Command::new("git").arg("-C").arg(folder).args(["checkout", "--quiet", "--detach", commit]))
}

fn cargo(verb: &str, folder: impl AsRef<Path>) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").as_deref().unwrap_or(OsStr::new("cargo")));
    command.arg(verb).arg("--manifest-path").arg(folder.as_ref().join("Cargo.toml"));
    command
}

fn expressc() -> Command {
    let mut command = cargo("run", root());
    command.args(["--quiet", "--package", "expressc", "--"]);
    command
}

fn status_of(command: &mut Command) -> Result<ExitCode> {
    let status = command.status().with_context(|| format!("cannot run {}", command.get_program().display()))?;
    Ok(ExitCode::from(status.code().and_then(|code| u8::try_from(code).ok()).filter(|&code| code < 2).unwrap_or(2)))
}

fn require_success(command: &mut Command) -> Result<()> {
    let words: Vec<_> =
        [command.get_program()].into_iter().chain(command.get_args()).map(|word| word.display().to_string()).collect();
    ensure!(status_of(command)? == ExitCode::SUCCESS, "this failed: {}", words.join(" "));
    Ok(())
}
