//! From IFC4X3_ADD2 to Rust, and from that to a library.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use express_schemas::Release;
use express_support::files::write_if_changed;

use super::Target::{AtLeast, AtMost};
use super::measure::{in_turn, once, warm};
use super::{Bench, command, row};

impl Bench<'_> {
    /// The command that makes iso-10303 write its crate, and that crate.
    fn iso_10303(&self, schema: &Path) -> Result<(Command, PathBuf)> {
        let (root, package) = (self.scratch.join("iso-10303"), self.scratch.join("iso-10303-output"));
        let mut install = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        crate::require_success(
            install.args(["install", "--quiet", "iso-10303@0.5.0", "--features", "gencode", "--root"]).arg(&root),
        )?;
        write_if_changed(
            &package.join("Cargo.toml"),
            "[package]\nname = \"measured\"\nedition = \"2018\"\n[dependencies]\niso-10303 = \"0.5\"\n[workspace]\n",
        )?;
        let library = package.join("src/lib.rs");
        write_if_changed(&library, "")?;
        let mut generate = command(&root.join("bin/gencode"), &[&schema, &library, &"Ifc"]);
        once(&mut generate, false)?;
        ensure!(library.metadata()?.len() > 0, "iso-10303 wrote no code for {}", schema.display());
        Ok((generate, package))
    }
}

pub fn compile(bench: &Bench) -> Result<()> {
    let (schema, folder, runs) = (Release::named("ifc4x3")?.find()?, bench.scratch.join("files"), bench.options.runs);
    let release =
        bench.ours("--release --package express-codegen --example time_compiler", "release/examples/time_compiler")?;
    let debug = bench.ours("--package express-codegen --example time_compiler", "debug/examples/time_compiler")?;

    let [ours, espr] =
        in_turn(runs * 3, [command(&release, &[&schema]), bench.peer("espr", &schema)?], warm(|it| once(it, false)))?;
    let ratio = espr.get("work") / ours.get("work");
    row(
        "Parse, resolve and type-check IFC4X3_ADD2",
        ours.text("work"),
        format!("espr, parse alone: {}", espr.text("work")),
        ratio,
        AtLeast(15.0),
    );

    let afresh = |command: &mut Command| {
        _ = std::fs::remove_dir_all(&folder);
        once(command, false)
    };
    let past = bench.theirs("--package express-codegen --example time_compiler", "debug/examples/time_compiler")?;
    let [release, debug, past] = [&release, &debug, &past].map(|program| command(program, &[&schema, &folder]));
    let [ours, unoptimised, past, peer] = in_turn(runs, [release, debug, past, bench.iso_10303(&schema)?.0], afresh)?;
    row(
        "Schema to Rust files, release build",
        ours.text("cpu"),
        format!("iso-10303: {}", peer.text("cpu")),
        peer.get("cpu") / ours.get("cpu"),
        AtLeast(10.0),
    );
    row(
        "The same, unoptimised as in `build.rs`",
        unoptimised.text("cpu"),
        format!("second release: {}", past.text("cpu")),
        unoptimised.get("cpu") / past.get("cpu"),
        AtMost(1.25),
    );
    Ok(())
}

pub fn rustc(bench: &Bench) -> Result<()> {
    let (whole, part, runs) = (bench.scratch.join("whole"), bench.scratch.join("part"), bench.options.builds);
    for (package, only) in [(&whole, &[][..]), (&part, &["--only", "IfcSpatialZone,IfcZone"])] {
        once(
            crate::expressc().args(["generate", "ifc4x3", "--name", "measured", "--out"]).arg(package).args(only),
            false,
        )?;
    }
    let cargo = |verb: &str, package: &Path, more: &[&str]| {
        once(crate::cargo(verb, package).arg("--target-dir").arg(bench.scratch.join("target")).args(more), false)
    };
    // The dependencies are built beforehand, so that only the generated crate counts.
    let clean_build = |package: &mut &Path| {
        cargo("clean", package, &["--package", "measured"]).and_then(|_| cargo("build", package, &[]))
    };
    let (_, peer) = bench.iso_10303(&Release::named("ifc4x3")?.find()?)?;
    cargo("build", &part, &[]).and_then(|_| cargo("build", &peer, &[]))?;
    let [whole, peer, part] = in_turn(runs, [&*whole, &*peer, &*part], clean_build)?;
    row(
        "rustc, clean debug build of IFC4X3 with every rule",
        whole.text("cpu"),
        format!("iso-10303, no rules: {}", peer.text("cpu")),
        whole.get("cpu") / peer.get("cpu"),
        AtMost(1.0),
    );
    row(
        "Peak memory for that",
        whole.peak(),
        format!("iso-10303: {:.0} MB", peer.get("peak")),
        whole.get("peak") / peer.get("peak"),
        AtMost(1.0),
    );
    row(
        "rustc, only `IfcSpatialZone` and `IfcZone`",
        part.text("cpu"),
        "the whole".to_owned(),
        part.get("cpu") / whole.get("cpu"),
        AtMost(0.25),
    );
    Ok(())
}
