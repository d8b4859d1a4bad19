//! What a user waits for in a build, against the second release.

use std::path::{Path, PathBuf};

use anyhow::Result;
use express_support::files::write_if_changed;

use super::Target::AtMost;
use super::measure::{Figures, in_turn, once};
use super::{Bench, row};

const COMMIT: &str = "5f8906a";

impl Bench<'_> {
    pub(super) fn past_release(&self) -> Result<PathBuf> {
        let folder = self.scratch.join(COMMIT);
        crate::check_out(crate::root(), COMMIT, &folder).map(|()| folder)
    }

    /// Builds in the second release with the words of `arguments`, and gives the program at `path`.
    pub(super) fn theirs(&self, arguments: &str, path: &str) -> Result<PathBuf> {
        let (root, target) = (self.past_release()?, self.scratch.join("past-target"));
        crate::require_success(
            crate::cargo("build", root).arg("--quiet").args(arguments.split(' ')).arg("--target-dir").arg(&target),
        )?;
        Ok(target.join(path))
    }

    fn user_crate(&self, name: &str, root: &Path) -> Result<PathBuf> {
        let (package, dependency) = (self.scratch.join(name), root.join("ifc-schema"));
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]\n\
             [dependencies]\nifc-schema = {{ path = {dependency:?}, features = [\"ifc4x3\"] }}\n"
        );
        write_if_changed(&package.join("Cargo.toml"), &manifest)?;
        let program =
            "fn main() { println!(\"{}\", ifc_schema::ifc4x3::Model::open(\"model.ifc\").unwrap().validate()); }";
        write_if_changed(&package.join("src/main.rs"), program)?;
        std::fs::copy(root.join("Cargo.lock"), package.join("Cargo.lock"))?;
        crate::require_success(crate::cargo("fetch", &package).arg("--quiet")).map(|()| package)
    }
}

pub fn cold(bench: &Bench) -> Result<()> {
    let sides = [bench.user_crate("user-now", crate::root())?, bench.user_crate("user-past", &bench.past_release()?)?];
    let compare = |work, most, run: &dyn Fn(&Path) -> Result<Figures>| -> Result<()> {
        let [now, past] = in_turn(bench.options.builds, sides.clone(), |package| run(package))?;
        let other = format!("second release: {}", past.text("cpu"));
        row(work, now.text("cpu"), other, now.get("cpu") / past.get("cpu"), AtMost(most));
        Ok(())
    };
    let afresh = |package: &Path, profile| {
        _ = std::fs::remove_dir_all(package.join("target"));
        in_user_crate("build", package, &["--profile", profile])
    };
    compare("Cold debug build of a crate that uses `ifc4x3`, every dependency included", 1.0, &|it| afresh(it, "dev"))?;
    compare("The same, release build", 1.0, &|it| afresh(it, "release"))?;
    compare("Of that, `express-runtime` alone", 0.6, &|it| again(it, &["--release", "--package", "express-runtime"]))
}

/// What the standard sets add to the build of `ifc-schema`.
pub fn sets(bench: &Bench) -> Result<()> {
    let sides = [bench.user_crate("user-sets", crate::root())?, bench.user_crate("user-now", crate::root())?];
    let manifest = sides[0].join("Cargo.toml");
    std::fs::write(&manifest, std::fs::read_to_string(&manifest)?.replace("\"ifc4x3\"", "\"ifc4x3\", \"sets\""))?;
    for package in &sides {
        in_user_crate("build", package, &[])?;
    }
    let [with, without] = in_turn(bench.options.builds, sides, |it| again(it, &["--package", "ifc-schema"]))?;
    let other = format!("without `sets`: {}", without.text("cpu"));
    let ratio = with.get("cpu") / without.get("cpu");
    row("Debug build of `ifc-schema` alone, with `ifc4x3` and `sets`", with.text("cpu"), other, ratio, AtMost(1.25));
    Ok(())
}

/// Builds one package again, whose dependencies are built.
fn again(package: &Path, arguments: &[&str]) -> Result<Figures> {
    in_user_crate("clean", package, arguments)?;
    in_user_crate("build", package, arguments)
}

fn in_user_crate(verb: &str, package: &Path, arguments: &[&str]) -> Result<Figures> {
    let mut cargo = crate::cargo(verb, package);
    // A dependency from Git or a registry is never built incrementally, and one from a path would be.
    once(cargo.args(arguments).arg("--target-dir").arg(package.join("target")).env("CARGO_INCREMENTAL", "0"), false)
}

pub fn ap242(bench: &Bench) -> Result<()> {
    let Some(schema) = bench.step_schema("ap242") else { return Ok(()) };
    let programs =
        [bench.ours("--package expressc", "debug/expressc")?, bench.theirs("--package expressc", "debug/expressc")?];
    let packages = ["ap242-now", "ap242-past"].map(|name| bench.scratch.join(name));
    let cargo = |verb: &str, package: &Path, name: &str| {
        once(crate::cargo(verb, package).args(["--package", name, "--target-dir"]).arg(package.join("target")), false)
    };
    for (program, package) in programs.iter().zip(&packages) {
        once(&mut super::command(program, &[&"generate", &schema, &"--name", &"measured", &"--out", package]), false)?;
        cargo("build", package, "express-runtime")?;
    }
    let build =
        |package: &mut PathBuf| cargo("clean", package, "measured").and_then(|_| cargo("build", package, "measured"));
    let [now, past] = in_turn(bench.options.builds, packages, build)?;
    row(
        "rustc on AP242",
        now.text("cpu"),
        format!("second release: {}", past.text("cpu")),
        now.get("cpu") / past.get("cpu"),
        AtMost(1.1),
    );
    row("Peak memory for that", now.peak(), past.peak(), now.get("peak") / past.get("peak"), AtMost(1.1));
    Ok(())
}
