//! Runs programs in turn, and takes the medians of their times and memory.

use std::collections::BTreeMap;
use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

/// `wall` and `cpu` in seconds and `peak` in megabytes, and whatever the program printed as `name seconds`.
pub struct Figures(BTreeMap<String, f64>);

impl Figures {
    pub fn get(&self, name: &str) -> f64 {
        self.0.get(name).copied().unwrap_or(f64::NAN)
    }

    /// A time, with the peak memory.
    pub fn text(&self, name: &str) -> String {
        format!("{}, {}", self.time(name), self.peak())
    }

    pub fn time(&self, name: &str) -> String {
        let seconds = self.get(name);
        let time = if seconds < 1.0 { format!("{:.1} ms", seconds * 1e3) } else { format!("{seconds:.2} s") };
        time + if name == "cpu" { " CPU" } else { "" }
    }

    pub fn peak(&self) -> String {
        format!("{:.0} MB", self.get("peak"))
    }
}

/// Exit status 1 is a validator's way to say that it found errors.
pub fn once(command: &mut Command, may_find_errors: bool) -> Result<Figures> {
    let (start, mut output) = (Instant::now(), Vec::new());
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .with_context(|| format!("cannot run {command:?}"))?;
    child.stdout.take().context("no output")?.read_to_end(&mut output)?;
    let ended = child.wait4()?;
    let (wall, usage) = (start.elapsed().as_secs_f64(), ended.rusage);
    ensure!(
        ended.status.success() || (may_find_errors && ended.status.code() == Some(1) && !output.is_empty()),
        "{command:?} failed: {}",
        ended.status
    );
    let output = String::from_utf8_lossy(&output);
    let printed = output
        .lines()
        .filter_map(|line| line.split_once(' ').and_then(|(name, seconds)| Some((name, seconds.parse().ok()?))));
    let own = [("wall", wall), ("cpu", (usage.utime + usage.stime).as_secs_f64()), ("peak", usage.maxrss as f64 / 1e6)];
    Ok(Figures(printed.chain(own).map(|(name, value)| (name.to_owned(), value)).collect()))
}

/// The second of two runs. Otherwise a short run would pay for the caches and pages that its peer has displaced.
pub fn warm(run: impl Fn(&mut Command) -> Result<Figures>) -> impl Fn(&mut Command) -> Result<Figures> {
    move |command| run(command).and_then(|_| run(command))
}

/// Runs each side once in every round, so that a slow spell of the machine hits all alike.
pub fn in_turn<Side, const N: usize>(
    rounds: u8,
    mut sides: [Side; N],
    run: impl Fn(&mut Side) -> Result<Figures>,
) -> Result<[Figures; N]> {
    let mut samples = [(); N].map(|()| BTreeMap::<String, Vec<f64>>::new());
    for _ in 0..rounds {
        for (side, samples) in sides.iter_mut().zip(&mut samples) {
            run(side)?.0.into_iter().for_each(|(name, value)| samples.entry(name).or_default().push(value));
        }
    }
    let median = |(name, mut values): (String, Vec<f64>)| {
        values.sort_by(f64::total_cmp);
        (name, values[values.len() / 2])
    };
    Ok(samples.map(|samples| Figures(samples.into_iter().map(median).collect())))
}
