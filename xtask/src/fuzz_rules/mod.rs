//! `cargo xtask fuzz-rules`: builds and runs generated programs until the time is up, and shrinks those that fail.

mod shrink;
mod workbench;

use std::process::ExitCode;
use std::time::{Duration, Instant, SystemTime};

use anyhow::{Result, ensure};
use express_support::files::write_if_changed;
use fuzz_rules::Program;

use self::workbench::{Failure, Outcome, Workbench};

#[derive(clap::Args)]
pub struct Options {
    /// For how long to start new programs
    #[arg(long, value_name = "N", default_value_t = 1.0)]
    minutes: f64,
    /// The seed of the first program. The others count up from it [default: the time]
    #[arg(long)]
    seed: Option<u64>,
    /// How many cases a program has. Each comes with a twin. With 0, only the sets of schemas run
    #[arg(long, value_name = "N", default_value_t = 100)]
    cases: usize,
    /// Run only the case with this number, to shrink a failure that is not a program's first
    #[arg(long, value_name = "N", requires = "seed")]
    case: Option<usize>,
    /// How many sets of schemas with partial imports are built for each seed
    #[arg(long, value_name = "N", default_value_t = 4)]
    sets: u64,
    /// Go on after a program has failed
    #[arg(long)]
    keep_going: bool,
    /// Only list what fails, without shrinking it
    #[arg(long)]
    no_shrink: bool,
}

#[derive(Default)]
struct Tally {
    programs: usize,
    cases: usize,
    sets: u64,
    failed: usize,
    decided: usize,
    undecided: usize,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    ensure!(options.cases > 0 || options.sets > 0, "--cases and --sets are both 0, so there is nothing to run");
    ensure!(options.case.is_none_or(|case| case < options.cases), "--case must be below --cases");
    let workbench = Workbench::new(crate::target_folder()?.join("fuzz-rules"))?;
    let first_seed = options.seed.unwrap_or_else(|| SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs());
    let (start, time) = (Instant::now(), Duration::try_from_secs_f64(60.0 * options.minutes)?);
    let mut tally = Tally::default();
    for seed in first_seed.. {
        let failed_before = tally.failed;
        if options.cases > 0 {
            run_program(&workbench, seed, options, &mut tally)?;
        }
        if options.sets > 0 && options.case.is_none() {
            run_sets(&workbench, seed, options.sets, &mut tally)?;
        }
        if tally.failed == failed_before {
            println!("seed {seed}: passed");
        }
        if start.elapsed() >= time || options.case.is_some() || (tally.failed > 0 && !options.keep_going) {
            break;
        }
    }
    let Tally { programs, cases, sets, failed, decided, undecided } = tally;
    println!(
        "{programs} programs with {cases} cases and as many twins, and {sets} sets of schemas; {failed} failed. \
         Those that passed gave {decided} values and broken rules, and left {undecided} undecided."
    );
    Ok(ExitCode::from(u8::from(failed > 0)))
}

fn run_program(workbench: &Workbench, seed: u64, options: &Options, tally: &mut Tally) -> Result<()> {
    let mut program = Program::new(seed, options.cases);
    if let Some(number) = options.case {
        program.cases = Vec::from_iter(program.cases.get(number).cloned());
    }
    tally.cases += program.cases.len();
    tally.programs += 1;
    match tally.add(workbench.run(&program, &program.models())?) {
        Some(failures) => report(workbench, seed, &program, &failures, options),
        None => Ok(()),
    }
}

/// A set is small enough to be read as it is, so it is not shrunk.
fn run_sets(workbench: &Workbench, seed: u64, count: u64, tally: &mut Tally) -> Result<()> {
    let first = seed.wrapping_mul(count);
    tally.sets += count;
    if let Some(failures) = tally.add(workbench.run_sets(first..first.saturating_add(count))?) {
        println!("seed {seed}: FAILED, with the schemas in {}", workbench.folder.join("sets").display());
        for same_set in failures.chunk_by(|one, next| one.model == next.model) {
            println!("  {}", same_set[0]);
        }
    }
    Ok(())
}

impl Tally {
    /// Counts an outcome, and returns its failures if it has any.
    fn add(&mut self, outcome: Outcome) -> Option<Vec<Failure>> {
        match outcome {
            Outcome::Passed { decided, undecided } => {
                self.decided += decided;
                self.undecided += undecided;
                None
            }
            Outcome::Failed(failures) => {
                self.failed += 1;
                Some(failures)
            }
        }
    }
}

/// Lists one failure of each case, and shrinks the first.
fn report(workbench: &Workbench, seed: u64, program: &Program, failures: &[Failure], options: &Options) -> Result<()> {
    println!("seed {seed}: FAILED");
    for same_case in failures.chunk_by(|one, next| one.case == next.case) {
        println!("  {}", same_case[0]);
    }
    if options.no_shrink {
        return Ok(());
    }
    let small = shrink::shrink(workbench, program, &failures[0])?;
    let folder = workbench.folder.join(format!("failures/{seed}"));
    write_if_changed(&folder.join("schema.exp"), &small.program.schema())?;
    write_if_changed(&folder.join("model.stp"), &small.model.text())?;
    write_if_changed(&folder.join("failure.txt"), &format!("{}\n", small.failure.message))?;
    println!("  shrunk to {}, where {}", folder.display(), small.failure);
    Ok(())
}
