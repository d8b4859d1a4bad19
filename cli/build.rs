//! Records the Git URL and revision that `cargo install --git` built this from, if it did.

mod origin;

use std::fs;
use std::path::Path;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if let Some((url, revision)) = git_origin(Path::new(env!("CARGO_MANIFEST_DIR"))) {
        println!("cargo::rustc-env=EXPRESSC_GIT_URL={url}");
        println!("cargo::rustc-env=EXPRESSC_GIT_REVISION={revision}");
    }
}

/// Cargo checks a repository out into `git/checkouts/NAME/REVISION`, from a bare clone in `git/db/NAME`. Only that
/// clone's FETCH_HEAD has the URL.
fn git_origin(package: &Path) -> Option<(String, String)> {
    let checkout = package.parent()?;
    let (name, checkouts) = (checkout.parent()?.file_name()?, checkout.parent()?.parent()?);
    (checkouts.file_name()? == "checkouts").then_some(())?;
    let fetched = fs::read_to_string(checkouts.parent()?.join("db").join(name).join("FETCH_HEAD")).ok()?;
    let description = fetched.lines().next()?.rsplit('\t').next()?;
    let url = description.split_once("' of ").map_or(description, |(_, url)| url);
    let head = fs::read_to_string(checkout.join(".git/HEAD")).ok()?;
    let revision = match head.trim().strip_prefix("ref: ") {
        Some(reference) => fs::read_to_string(checkout.join(".git").join(reference)).ok()?,
        None => head,
    };
    Some((origin::full_url(url, &cargo_arguments().unwrap_or_default())?, revision.trim().to_owned()))
}

fn cargo_arguments() -> Option<String> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let parent = status.lines().find_map(|line| line.strip_prefix("PPid:"))?.trim();
    fs::read_to_string(format!("/proc/{parent}/cmdline")).ok()
}
