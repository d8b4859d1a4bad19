//! Opening, validating and writing models.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Result, ensure};

use super::Target::{AtLeast, AtMost};
use super::grow::grow;
use super::measure::{in_turn, once};
use super::{Bench, command, row, tessellated};

pub const BUILD: &str = "--release --package ifc-schema --features cli,sets,ifc2x3,ifc4,ifc4x3 --bins --examples";
pub const HOUSE: &str = "AC20-FZK-Haus.ifc";
/// This many copies of the house make 100 MB.
pub const COPIES: u64 = 36;
/// Longer instance numbers make ten times the copies more than ten times the bytes.
pub const TEN_TIMES: u64 = COPIES * 96 / 10;

impl Bench<'_> {
    /// The model, and its size in megabytes.
    pub(super) fn large_model(&self, copies: u64) -> Result<(PathBuf, f64)> {
        let path = self.scratch.join(format!("house-{copies}.ifc"));
        grow(&self.options.models.join(HOUSE), &path, copies)?;
        let size = path.metadata()?.len() as f64 / 1e6;
        Ok((path, size))
    }

    /// A Python that has IfcOpenShell.
    pub(super) fn python(&self) -> Result<PathBuf> {
        let environment = self.scratch.join("python");
        let python = environment.join(if cfg!(windows) { "Scripts/python" } else { "bin/python" });
        if !python.exists() {
            crate::require_success(&mut command(Path::new("python3"), &[&"-m", &"venv", &environment]))?;
        }
        let install = "-m pip install --quiet --disable-pip-version-check ifcopenshell==0.9.0.post1 pytest";
        crate::require_success(command(&python, &[]).args(install.split(' '))).map(|()| python)
    }
}

pub fn open(bench: &Bench) -> Result<()> {
    let (program, (house, _)) = (bench.ours(BUILD, "release/examples/time_model")?, bench.large_model(COPIES)?);
    let meshes = bench.scratch.join("meshes.ifc");
    tessellated::write(&meshes, 500)?;
    for (model, kind) in [(&house, "houses"), (&meshes, "meshes")] {
        let size = model.metadata()?.len() as f64 / 1e6;
        // Overwriting a file costs more than writing a new one.
        let afresh = |side: &mut Command| {
            _ = std::fs::remove_file(model.with_added_extension("out"));
            once(side, false)
        };
        // People seldom run it in a loop, and an idle machine may hand its free pages back to its host.
        let after_idling = |side: &mut Command| {
            std::thread::sleep(Duration::from_secs(3));
            once(side, false)
        };
        let (runs, open) = (bench.options.runs, |threads: &str| command(&program, &[model, &threads]));
        let [one, peer] = in_turn(runs, [open("1"), bench.peer("ifc-lite-core", model)?], after_idling)?;
        let [single, two] = in_turn(runs, [open("1"), open("2")], afresh)?;
        let [more] = in_turn(runs, [command(&program, &[model, &"1", &"validate", &"write"])], afresh)?;
        ensure!(one.get("instances") == peer.get("instances"), "the two sides read different numbers of instances");
        let work = format!("Open {size:.1} MB of {kind}, one thread, whole process, after idling");
        row(
            &work,
            one.text("wall"),
            format!("ifc-lite-core: {}", peer.text("wall")),
            peer.get("wall") / one.get("wall"),
            AtLeast(5.0),
        );
        row(
            "The same on two threads",
            two.text("wall"),
            format!("one thread: {}", single.time("wall")),
            single.get("wall") / two.get("wall"),
            AtLeast(1.6),
        );
        row("Peak memory on one thread", one.peak(), "the file".to_owned(), one.get("peak") / size, AtMost(2.0));
        let (both, opening) = (more.get("open") + more.get("validate"), || format!("opening: {}", more.time("open")));
        row(
            "Open and validate it, all rules, one thread",
            format!("{:.0} ms", both * 1e3),
            opening(),
            both / more.get("open"),
            AtMost(2.5),
        );
        row(
            "Write every instance from its values, one thread",
            more.time("write"),
            opening(),
            more.get("open") / more.get("write"),
            AtLeast(1.0),
        );
    }
    Ok(())
}

pub fn validate(bench: &Bench) -> Result<()> {
    let (ifc, python) = (bench.ours(BUILD, "release/ifc")?, bench.python()?);
    for name in [HOUSE, "duplex.ifc"] {
        let model = bench.options.models.join(name);
        let sides = [
            command(&ifc, &[&"validate", &model]),
            command(&python, &[&"-m", &"ifcopenshell.validate", &"--rules", &model]),
        ];
        let [ours, peer] = in_turn(bench.options.runs, sides, |side| once(side, true))?;
        let (work, ratio) = (format!("`ifc validate {name}`, whole process"), peer.get("wall") / ours.get("wall"));
        row(&work, ours.text("wall"), format!("IfcOpenShell: {}", peer.text("wall")), ratio, AtLeast(400.0));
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
    let [(small, small_size), (large, large_size)] = [bench.large_model(COPIES)?, bench.large_model(TEN_TIMES)?];
    let sides = [&small, &large].map(|model| command(&program, &[model, &"0", &"validate", &"save"]));
    let [one, ten] = in_turn(bench.options.builds, sides, |side| once(side, false))?;
    let (work, other) =
        (format!("Open, validate and save {large_size:.0} MB"), format!("{small_size:.1} MB: {}", one.text("wall")));
    row(&work, ten.text("wall"), other, ten.get("wall") / one.get("wall"), AtMost(12.0));
    row("Peak memory for that", ten.peak(), one.peak(), ten.get("peak") / one.get("peak"), AtMost(11.0));
    [large.with_added_extension("out"), large].iter().try_for_each(std::fs::remove_file)?;
    Ok(())
}
