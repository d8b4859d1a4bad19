//! What a user waits for in a build, against the first release.

use std::path::{Path, PathBuf};

use anyhow::Result;
use express_support::files::write_if_changed;

use super::Target::AtMost;
use super::measure::{in_turn, once};
use super::{Bench, row};

const COMMIT: &str = "34296f3";

impl Bench<'_> {
    pub(super) fn first_release(&self) -> Result<PathBuf> {
        let folder = self.scratch.join(COMMIT);
        crate::check_out(crate::root(), COMMIT, &folder).map(|()| folder)
    }

    /// Builds in the first release with the words of `arguments`, and gives the program at `path`.
    pub(super) fn theirs(&self, arguments: &str, path: &str) -> Result<PathBuf> {
        let (root, target) = (self.first_release()?, self.scratch.join("first-target"));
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
    let sides =
        [bench.user_crate("user-now", crate::root())?, bench.user_crate("user-first", &bench.first_release()?)?];
    let rows = [
        ("Cold debug build of a crate that uses `ifc4x3`, every dependency included", "dev", 0.7),
        ("The same, release build", "release", 0.6),
    ];
    for (work, profile, most) in rows {
        let build = |package: &mut PathBuf| {
            let target = package.join("target");
            _ = std::fs::remove_dir_all(&target);
            // A dependency from Git or a registry is never built incrementally, and one from a path would be.
            let mut cargo = crate::cargo("build", &package);
            once(cargo.args(["--profile", profile, "--target-dir"]).arg(target).env("CARGO_INCREMENTAL", "0"), false)
        };
        let [now, first] = in_turn(bench.options.builds, sides.clone(), build)?;
        row(
            work,
            now.text("cpu"),
            format!("first release: {}", first.text("cpu")),
            now.get("cpu") / first.get("cpu"),
            AtMost(most),
        );
    }
    Ok(())
}

pub fn ap242(bench: &Bench) -> Result<()> {
    let Some(schema) = bench.step_schema("ap242") else { return Ok(()) };
    let programs =
        [bench.ours("--package expressc", "debug/expressc")?, bench.theirs("--package expressc", "debug/expressc")?];
    let packages = ["ap242-now", "ap242-first"].map(|name| bench.scratch.join(name));
    let cargo = |verb: &str, package: &Path, name: &str| {
        once(crate::cargo(verb, package).args(["--package", name, "--target-dir"]).arg(package.join("target")), false)
    };
    for (program, package) in programs.iter().zip(&packages) {
        once(&mut super::command(program, &[&"generate", &schema, &"--name", &"measured", &"--out", package]), false)?;
        cargo("build", package, "express-runtime")?;
    }
    let build =
        |package: &mut PathBuf| cargo("clean", package, "measured").and_then(|_| cargo("build", package, "measured"));
    let [now, first] = in_turn(bench.options.builds, packages, build)?;
    row(
        "rustc on AP242",
        now.text("cpu"),
        format!("first release: {}", first.text("cpu")),
        now.get("cpu") / first.get("cpu"),
        AtMost(0.7),
    );
    row("Peak memory for that", now.peak(), first.peak(), now.get("peak") / first.get("peak"), AtMost(0.7));
    Ok(())
}
