//! Opening, validating and writing models.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use super::Target::{AtLeast, AtMost};
use super::grow::grow;
use super::measure::{in_turn, once, warm};
use super::{Bench, command, row};

const BUILD: &str = "--release --package ifc-schema --features cli,ifc2x3,ifc4,ifc4x3 --bins --examples";
const HOUSE: &str = "AC20-FZK-Haus.ifc";
/// This many copies of the house make 100 MB.
const COPIES: u64 = 36;

impl Bench<'_> {
    /// The model, and its size in megabytes.
    fn large_model(&self, copies: u64) -> Result<(PathBuf, f64)> {
        let path = self.scratch.join(format!("house-{copies}.ifc"));
        grow(&self.options.models.join(HOUSE), &path, copies)?;
        let size = path.metadata()?.len() as f64 / 1e6;
        Ok((path, size))
    }
}

pub fn open(bench: &Bench) -> Result<()> {
    let (program, (model, size)) = (bench.ours(BUILD, "release/examples/time_model")?, bench.large_model(COPIES)?);
    let sides = [
        command(&program, &[&model, &"1"]),
        bench.peer("ifc-lite-core", &model)?,
        command(&program, &[&model, &"2"]),
        command(&program, &[&model, &"1", &"write"]),
    ];
    // Overwriting a file costs more than writing a new one.
    let afresh = |side: &mut Command| {
        _ = std::fs::remove_file(model.with_added_extension("out"));
        once(side, false)
    };
    let [one, peer, two, writing] = in_turn(bench.options.runs * 2 - 1, sides, warm(afresh))?;
    let (work, ratio) = (
        format!("Open {size:.1} MB, every value decoded and every reference resolved, one thread"),
        peer.get("work") / one.get("open"),
    );
    row(
        &work,
        format!("{}, {:.0} MB/s", one.text("open"), size / one.get("open")),
        format!("ifc-lite-core: {}", peer.text("work")),
        ratio,
        AtLeast(4.0),
    );
    row(
        "The same on two threads",
        two.text("open"),
        "one thread".to_owned(),
        one.get("open") / two.get("open"),
        AtLeast(1.6),
    );
    let peak = one.get("peak").max(two.get("peak"));
    row("Peak memory for that", format!("{peak:.0} MB"), "the file".to_owned(), peak / size, AtMost(3.0));
    row(
        "Write every instance from its values, one thread",
        writing.text("write"),
        "opening".to_owned(),
        writing.get("open") / writing.get("write"),
        AtLeast(1.0),
    );
    Ok(())
}

pub fn validate(bench: &Bench) -> Result<()> {
    let (ifc, environment) = (bench.ours(BUILD, "release/ifc")?, bench.scratch.join("python"));
    let python = environment.join(if cfg!(windows) { "Scripts/python" } else { "bin/python" });
    crate::require_success(&mut command(Path::new("python3"), &[&"-m", &"venv", &environment]))?;
    crate::require_success(
        command(&python, &[])
            .args("-m pip install --quiet --disable-pip-version-check ifcopenshell==0.9.0.post1 pytest".split(' ')),
    )?;
    for name in [HOUSE, "duplex.ifc"] {
        let model = bench.options.models.join(name);
        let sides = [
            command(&ifc, &[&"validate", &model]),
            command(&python, &[&"-m", &"ifcopenshell.validate", &"--rules", &model]),
        ];
        let [ours, peer] = in_turn(bench.options.runs, sides, warm(|side| once(side, true)))?;
        let (work, ratio) = (format!("`ifc validate {name}`, whole process"), peer.get("wall") / ours.get("wall"));
        row(&work, ours.text("wall"), format!("IfcOpenShell: {}", peer.text("wall")), ratio, AtLeast(200.0));
    }
    let (model, _) = bench.large_model(COPIES)?;
    let findings = |threads: &str| {
        command(&ifc, &[&"validate", &model, &"--format", &"json", &"--threads", &threads])
            .output()
            .map(|output| output.stdout)
    };
    let (one, two) = (findings("1")?, findings("2")?);
    ensure!(one == two && !one.is_empty(), "one and two threads give different findings");
    Ok(())
}

pub fn scale(bench: &Bench) -> Result<()> {
    let program = bench.ours(BUILD, "release/examples/time_model")?;
    // Longer instance numbers make ten times the copies more than ten times the bytes.
    let [(small, small_size), (large, large_size)] = [bench.large_model(COPIES)?, bench.large_model(COPIES * 96 / 10)?];
    let sides = [&small, &large].map(|model| command(&program, &[model, &"0", &"validate", &"save"]));
    let [one, ten] = in_turn(bench.options.runs.min(3), sides, |side| once(side, false))?;
    let (work, other) =
        (format!("Open, validate and save {large_size:.0} MB"), format!("{small_size:.1} MB: {}", one.text("wall")));
    row(&work, ten.text("wall"), other, ten.get("wall") / one.get("wall"), AtMost(12.0));
    row(
        "Peak memory for that",
        format!("{:.0} MB", ten.get("peak")),
        format!("{:.0} MB", one.get("peak")),
        ten.get("peak") / one.get("peak"),
        AtMost(11.0),
    );
    [large.with_added_extension("out"), large].iter().try_for_each(std::fs::remove_file)?;
    Ok(())
}
