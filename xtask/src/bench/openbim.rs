//! Validation against openbim's, which interprets every WHERE rule.

use std::collections::BTreeSet;
use std::process::Command;

use anyhow::{Result, ensure};
use express_schemas::Release;
use serde_json::Value;

use super::Target::AtLeast;
use super::measure::{in_turn, once};
use super::run_time::{BUILD, COPIES, HOUSE};
use super::{Bench, command, row};

pub fn measure(bench: &Bench) -> Result<()> {
    let (ifc, target) = (bench.ours(BUILD, "release/ifc")?, bench.scratch.join("target"));
    let mut build = crate::cargo("build", crate::root().join("xtask/openbim"));
    // It declares a later Rust than it needs.
    crate::require_success(build.args(["--quiet", "--release", "--ignore-rust-version", "--target-dir"]).arg(&target))?;
    let (large, size) = bench.large_model(COPIES)?;
    for (name, model, release, rounds) in [
        (format!("`{HOUSE}`"), bench.options.models.join(HOUSE), "ifc4", bench.options.runs),
        ("`duplex.ifc`".to_owned(), bench.options.models.join("duplex.ifc"), "ifc2x3", bench.options.runs),
        (format!("{size:.1} MB of houses"), large, "ifc4", bench.options.builds),
    ] {
        let schema = Release::named(release)?.find()?;
        let ours = || command(&ifc, &[&"validate", &model, &"--threads", &"1"]);
        let theirs = || command(&target.join("release/openbim-peer"), &[&release, &schema, &model]);
        let (found, expected) = (where_findings(ours().args(["--format", "json"]))?, lines(&mut theirs(), &[0])?);
        let differing: Vec<_> = found.symmetric_difference(&expected).take(5).collect();
        ensure!(differing.is_empty(), "only one side finds these in {name}: {differing:?}");

        let [ours, peer] = in_turn(rounds, [ours(), theirs()], |side| once(side, true))?;
        let work = format!("`ifc validate` on {name}, one thread, with the same {} WHERE findings", found.len());
        let ratio = peer.get("wall") / ours.get("wall");
        row(&work, ours.text("wall"), format!("openbim: {}", peer.text("wall")), ratio, AtLeast(40.0));
    }
    Ok(())
}

/// Each is a rule and an instance, as the peer's program prints them.
fn where_findings(validate: &mut Command) -> Result<BTreeSet<String>> {
    let mut found = BTreeSet::new();
    for line in lines(validate, &[0, 1])? {
        let finding: Value = serde_json::from_str(&line)?;
        if finding["kind"] == "where" {
            found.insert(format!("{} #{}", finding["name"].as_str().unwrap_or(""), finding["instance"]));
        }
    }
    Ok(found)
}

/// What a command prints, which must end with one of these statuses.
fn lines(command: &mut Command, statuses: &[i32]) -> Result<BTreeSet<String>> {
    let output = command.output()?;
    ensure!(output.status.code().is_some_and(|code| statuses.contains(&code)), "{command:?} failed");
    Ok(String::from_utf8(output.stdout)?.lines().map(str::to_owned).collect())
}
