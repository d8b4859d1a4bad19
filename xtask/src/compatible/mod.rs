//! `cargo xtask compatible`: does all that a past commit made public still work?
//!
//! It writes a program that uses every documented item of that commit by its signature there, and compiles it against
//! this checkout. Unlike a comparison of names, that also finds a changed type, bound or lifetime.

mod client;
mod syntax;

use std::path::Path;
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};
use express_support::files::write_if_changed;
use serde_json::Value;

use crate::{cargo, require_success, status_of};

pub fn run(root: &Path, commit: &str) -> Result<ExitCode> {
    let (target, scratch) = (crate::target_folder()?, crate::target_folder()?.join("compatible").join(commit));
    let old = scratch.join("source");
    crate::check_out(root, commit, &old)?;

    let (mut dependencies, mut documents) = (String::new(), Vec::new());
    let (before, now) = (libraries(&old)?, libraries(root)?);
    let mut document = cargo("doc", &old);
    document.args(["--quiet", "--lib", "--no-deps", "--target-dir"]).arg(&target);
    // rustdoc's JSON is not stable, so the reader fails on whatever it does not know.
    document.env("RUSTC_BOOTSTRAP", before.iter().map(Library::crate_name).collect::<Vec<_>>().join(","));
    document.env("RUSTDOCFLAGS", "-Z unstable-options --output-format json");
    for library in &before {
        let name = &library.name;
        let current = now.iter().find(|it| it.name == *name).with_context(|| format!("the package {name} is gone"))?;
        for (feature, _) in &library.features {
            ensure!(current.features.iter().any(|it| it.0 == *feature), "the feature {feature} of {name} is gone");
        }
        let features: Vec<_> = library.features.iter().filter(|it| it.1).map(|(feature, _)| feature).collect();
        dependencies += &format!("{name} = {{ path = {:?}, features = {features:?} }}\n", current.folder);
        document.args(["--package", name]).args(features.iter().map(|it| format!("--features={name}/{it}")));
    }
    require_success(&mut document)?;
    for library in &before {
        let path = target.join("doc").join(library.crate_name()).with_extension("json");
        documents.push(serde_json::from_slice(&express_support::files::read(&path)?)?);
    }

    let (program, count) = client::write(&documents)?;
    let manifest =
        format!("[package]\nname = \"client\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n{dependencies}");
    let client = scratch.join("client");
    write_if_changed(&client.join("Cargo.toml"), &manifest)?;
    write_if_changed(&client.join("src/lib.rs"), &program)?;
    std::fs::copy(root.join("Cargo.lock"), client.join("Cargo.lock"))?;
    let status = status_of(cargo("check", &client).args(["--quiet", "--target-dir"]).arg(&target))?;
    let works = status == ExitCode::SUCCESS;
    println!("{count} uses of what {commit} made public {}", if works { "compile" } else { "do not all compile" });
    Ok(ExitCode::from(u8::from(!works)))
}

struct Library {
    name: String,
    folder: String,
    /// Each with whether it builds without an official schema.
    features: Vec<(String, bool)>,
}

impl Library {
    fn crate_name(&self) -> String {
        self.name.replace('-', "_")
    }
}

/// The published libraries of a workspace, but for those that hide their whole interface.
fn libraries(workspace: &Path) -> Result<Vec<Library>> {
    let output = Command::output(cargo("metadata", workspace).args(["--no-deps", "--format-version=1"]))?;
    let metadata: Value = serde_json::from_slice(&output.stdout).context("cargo metadata failed")?;
    let library = |package: &Value| {
        let source = package["targets"].as_array()?.iter().find(|it| it["kind"][0] == "lib")?["src_path"].as_str()?;
        let is_hidden = std::fs::read_to_string(source).ok()?.contains("#![doc(hidden)]");
        let features = package["features"].as_object()?.iter().filter(|(name, _)| !name.starts_with("__"));
        (package["publish"].is_null() && !is_hidden).then_some(Library {
            name: package["name"].as_str()?.to_owned(),
            folder: Path::new(package["manifest_path"].as_str()?).parent()?.display().to_string(),
            features: features.map(|(name, implied)| (name.clone(), implied[0] != "__generator")).collect(),
        })
    };
    Ok(syntax::list(&metadata["packages"]).iter().filter_map(library).collect())
}
