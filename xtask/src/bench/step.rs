//! Validating real STEP exports.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use express_support::files::{files_below, write_if_changed};

use super::Target::AtMost;
use super::measure::{in_turn, once};
use super::{Bench, command, row};

const PROGRAM: &str = r#"use express_runtime::{FindingKind, ReadOptions, ValidateOptions};

fn main() {
    let start = std::time::Instant::now();
    let model = measured::Model::open_with(std::env::args().nth(1).unwrap(), ReadOptions::new().threads(1)).unwrap();
    let open = start.elapsed();
    let report = model.validate_with(ValidateOptions::new().threads(1));
    println!("open {}\nvalidate {}", open.as_secs_f64(), (start.elapsed() - open).as_secs_f64());
    println!("undecided {}", report.errors().filter(|it| it.kind() == FindingKind::Undecided).count());
}
"#;

impl Bench<'_> {
    pub(super) fn step_schema(&self, protocol: &str) -> Option<PathBuf> {
        Some(self.options.exports.as_ref()?.join(format!("../schemas/step/{protocol}.exp")))
    }
}

pub fn exports(bench: &Bench) -> Result<()> {
    let Some(folder) = &bench.options.exports else { return Ok(()) };
    let models = [files_below(folder, "stp")?, files_below(&folder.join("../step-models"), "stp")?].concat();
    for protocol in &bench.options.protocols {
        let (package, target) = (bench.scratch.join(protocol), bench.scratch.join("target"));
        let mut generate = crate::expressc();
        once(
            generate
                .arg("generate")
                .args(bench.step_schema(protocol))
                .args(["--name", "measured", "--out"])
                .arg(&package),
            false,
        )?;
        write_if_changed(&package.join("examples/time.rs"), PROGRAM)?;
        once(
            crate::cargo("build", &package).args(["--release", "--example", "time", "--target-dir"]).arg(&target),
            false,
        )?;
        let is_of_protocol =
            |model: &&PathBuf| model.iter().rev().take(2).any(|part| part.to_string_lossy().contains(protocol));
        for model in models.iter().filter(is_of_protocol) {
            let [ours] =
                in_turn(bench.options.runs, [command(&target.join("release/examples/time"), &[model])], |it| {
                    once(it, false)
                })?;
            ensure!(ours.get("undecided") == 0.0, "rules on {} are undecided", model.display());
            let work = format!(
                "Validate `{}`, one thread, all rules decided",
                model.file_name().unwrap_or_default().display()
            );
            row(
                &work,
                ours.text("validate"),
                format!("opening: {}", ours.time("open")),
                ours.get("validate") / ours.get("open"),
                AtMost(30.0),
            );
        }
    }
    Ok(())
}
