//! `cargo xtask bench`: this project and its peers, measured in turn in one run.

mod build_time;
mod grow;
mod jobs;
mod measure;
mod normative;
mod openbim;
mod past_release;
mod run_time;
mod step;
mod tessellated;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

#[derive(clap::Args)]
pub struct Options {
    /// The folder with AC20-FZK-Haus.ifc and duplex.ifc
    #[arg(long, value_name = "DIR")]
    models: PathBuf,
    /// The folder of STEP exports, with `schemas/step` and `step-models` beside it. Without it, the STEP rows are left
    /// out
    #[arg(long, value_name = "DIR")]
    exports: Option<PathBuf>,
    /// The protocols whose exports are validated
    #[arg(long, value_delimiter = ',', default_value = "ap203,ap214,ap242,ap209")]
    protocols: Vec<String>,
    /// Measure only these groups
    #[arg(long, value_delimiter = ',')]
    only: Vec<Group>,
    /// How many times to run each side; the median counts
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u8).range(1..))]
    runs: u8,
    /// The same for builds, and for the rows on a gigabyte
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..))]
    builds: u8,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Group {
    Compile,
    Rustc,
    Cold,
    Sets,
    Ap242,
    Open,
    Validate,
    Openbim,
    Normative,
    Scale,
    Properties,
    Edits,
    Xml,
    Step,
}

/// Measures one group, and prints its rows.
type Measure = fn(&Bench) -> Result<()>;

/// What the groups share.
struct Bench<'a> {
    options: &'a Options,
    /// For the peers, the generated crates and the large models.
    scratch: PathBuf,
    target: PathBuf,
}

pub fn run(options: &Options) -> Result<()> {
    let target = crate::target_folder()?;
    let bench = Bench { options, scratch: target.join("bench"), target };
    std::fs::create_dir_all(&bench.scratch)?;
    let groups: [(Group, Measure); 14] = [
        (Group::Compile, build_time::compile),
        (Group::Rustc, build_time::rustc),
        (Group::Cold, past_release::cold),
        (Group::Sets, past_release::sets),
        (Group::Ap242, past_release::ap242),
        (Group::Open, run_time::open),
        (Group::Validate, run_time::validate),
        (Group::Openbim, openbim::measure),
        (Group::Normative, normative::measure),
        (Group::Scale, run_time::scale),
        (Group::Properties, jobs::properties),
        (Group::Edits, jobs::edits),
        (Group::Xml, jobs::xml),
        (Group::Step, step::exports),
    ];
    println!("| Work | This project | Compared with | Ratio | Target | Met |\n|---|---|---|---|---|---|");
    groups
        .iter()
        .filter(|(group, _)| options.only.is_empty() || options.only.contains(group))
        .try_for_each(|(_, measure)| measure(&bench))
}

impl Bench<'_> {
    /// Builds with the words of `arguments`, and returns the program at `path` below the target folder.
    fn ours(&self, arguments: &str, path: &str) -> Result<PathBuf> {
        crate::require_success(crate::cargo("build", crate::root()).arg("--quiet").args(arguments.split(' ')))?;
        Ok(self.target.join(path))
    }

    fn peer(&self, name: &str, file: &Path) -> Result<Command> {
        let (mut build, target) =
            (crate::cargo("build", crate::root().join("xtask/peers")), self.scratch.join("target"));
        crate::require_success(build.args(["--quiet", "--release", "--target-dir"]).arg(&target))?;
        Ok(command(&target.join("release/peers"), &[&name, &file]))
    }
}

fn command(program: &Path, arguments: &[&dyn AsRef<std::ffi::OsStr>]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments);
    command
}

enum Target {
    AtLeast(f64),
    AtMost(f64),
}

fn row(work: &str, ours: String, other: String, ratio: f64, target: Target) {
    let (text, is_met) = match target {
        Target::AtLeast(least) => (format!("at least {least}"), ratio >= least),
        Target::AtMost(most) => (format!("at most {most}"), ratio <= most),
    };
    println!("| {work} | {ours} | {other} | {ratio:.2} | {text} | {} |", if is_met { "yes" } else { "**no**" });
}
