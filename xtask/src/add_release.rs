//! `cargo xtask add-release`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, bail, ensure};
use express_parser::{Severity, Sources};
use express_schemas::__private::{Limits, cache_folder, download, hash, parse_releases};
use express_schemas::Release;
use express_support::files::write_if_changed;
use toml_edit::{Array, DocumentMut, Table, value};

use crate::codegen::{PINS_FILE, RELEASES_FILE, read, releases_file};

const MANIFEST: &str = "ifc-schema/Cargo.toml";

pub fn run(root: &Path, name: &str, source: &str) -> Result<ExitCode> {
    let url = Some(source).filter(|source| source.starts_with("https://") || source.starts_with("http://"));
    let text = match url {
        Some(url) => download(url, Limits::default())
            .context("cannot download the schema; save it with a browser, and give its path")?,
        None => fs::read(source).with_context(|| format!("cannot read {source}"))?,
    };
    let checked = match express_parser::check(Sources::new().add(source, &text)) {
        Ok(checked) => checked,
        Err(diagnostics) => {
            diagnostics.iter().filter(|it| it.severity() == Severity::Error).for_each(|error| eprintln!("{error}\n"));
            eprintln!("error: the schema has errors, so nothing was changed");
            return Ok(ExitCode::FAILURE);
        }
    };
    checked.warnings().iter().for_each(|warning| eprintln!("{warning}\n"));
    let schema = checked.schema_names().last().context("the file has no schema")?;

    let has_global_ids = checked.program().types.iter().any(|ty| ty.head.name == "IfcGloballyUniqueId");
    ensure!(
        has_global_ids,
        "{schema} is no IFC schema, since it lacks IfcGloballyUniqueId; use `expressc generate` for it"
    );

    let mut undo = Undo::default();
    let releases = edit_tree(root, &Pin { name, schema, sha256: &hash(&text), url }, &mut undo)?;
    let (release, others) = releases.split_last().context("the release was not added")?;
    let cache = cache_folder()?;
    undo.remember(release.path_in(&cache));
    let cached = release.store_in(&cache, &text)?;
    undo.remember(root.join("Cargo.lock"));
    let build =
        crate::require_success(crate::cargo("build", root).args(["--package", "ifc-schema", "--features", name]));
    build.context("the bindings do not build, so nothing was changed")?;
    undo.0.clear();

    println!("Added the feature and module `{name}` for {schema}. Its schema is in {}.", cached.display());
    if url.is_none() {
        println!("It has no URL, so other machines need the file in IFC_SCHEMA_DIR, or a URL in {PINS_FILE}.");
    }
    match previous(others, name).map(|previous| (previous.name(), previous.find())) {
        Some((previous, Ok(path))) => {
            println!("\nChanges since {previous}:\n");
            crate::status_of(crate::expressc().arg("diff").arg(path).arg(cached))?;
        }
        Some((previous, Err(_))) => {
            println!("To see what changed, run `cargo xtask fetch {previous}` and `expressc diff {previous} {name}`.");
        }
        None => {}
    }
    Ok(ExitCode::SUCCESS)
}

struct Pin<'a> {
    name: &'a str,
    schema: &'a str,
    sha256: &'a str,
    url: Option<&'a str>,
}

/// Adds the pin, the feature and the module. Returns all releases, the new one last.
fn edit_tree(root: &Path, pin: &Pin, undo: &mut Undo) -> Result<Vec<Release>> {
    let (pins, name) = (read(&root.join(PINS_FILE))?, pin.name);
    let is_plain = name.starts_with("ifc")
        && name.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'_');
    ensure!(
        is_plain && name.len() > 3,
        "`{name}` is no release name: that is `ifc`, then lower-case letters, digits and `_`"
    );
    if let Some(other) = parse_releases(&pins)?
        .iter()
        .find(|other| other.name() == name || other.schema_name().eq_ignore_ascii_case(pin.schema))
    {
        bail!("there is already the release {}, for files of the schema {}", other.name(), other.schema_name());
    }
    let mut entry = Table::new();
    for (key, text) in
        [("name", name), ("schema", pin.schema), ("file", &format!("{}.exp", pin.schema)), ("sha256", pin.sha256)]
    {
        entry[key] = value(text);
    }
    entry["urls"] = value(Array::from_iter(pin.url));
    let mut pins: DocumentMut = pins.parse()?;
    pins["release"].as_array_of_tables_mut().with_context(|| format!("{PINS_FILE} has no releases"))?.push(entry);
    let mut manifest: DocumentMut = read(&root.join(MANIFEST))?.parse()?;
    manifest["features"][name] = value(Array::from_iter(["__generator"]));

    let releases = parse_releases(&pins.to_string())?;
    for (path, text) in
        [(PINS_FILE, pins.to_string()), (MANIFEST, manifest.to_string()), (RELEASES_FILE, releases_file(&releases))]
    {
        undo.remember(root.join(path));
        write_if_changed(&root.join(path), &text)?;
    }
    Ok(releases)
}

/// The release just before `name` by its numbers: `ifc4` for `ifc4x1`.
fn previous<'a>(releases: &'a [Release], name: &str) -> Option<&'a Release> {
    let numbers = |name: &str| {
        name.split(|it: char| !it.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect::<Vec<u64>>()
    };
    releases
        .iter()
        .filter(|release| numbers(release.name()) <= numbers(name))
        .max_by_key(|release| numbers(release.name()))
}

/// Puts files back as they were when it is dropped. `None` is a file that did not exist.
#[derive(Default)]
struct Undo(Vec<(PathBuf, Option<Vec<u8>>)>);

impl Undo {
    fn remember(&mut self, path: PathBuf) {
        let contents = fs::read(&path).ok();
        self.0.push((path, contents));
    }
}

impl Drop for Undo {
    fn drop(&mut self) {
        for (path, contents) in self.0.iter().filter(|(path, contents)| fs::read(path).ok() != *contents) {
            if let Err(error) =
                contents.as_ref().map_or_else(|| fs::remove_file(path), |contents| fs::write(path, contents))
            {
                eprintln!("error: cannot restore {}: {error}", path.display());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_edits_are_made_and_can_be_undone() {
        let (copy, files) = (tempfile::tempdir().unwrap(), [PINS_FILE, MANIFEST, RELEASES_FILE]);
        let texts = |root: &Path| files.map(|file| read(&root.join(file)).unwrap());
        files
            .iter()
            .zip(texts(crate::root()))
            .for_each(|(file, text)| write_if_changed(&copy.path().join(file), &text).unwrap());
        let pin = Pin {
            name: "ifc9x9",
            schema: "IFC9X9",
            sha256: &"0".repeat(64),
            url: Some("https://example.org/a\"b.exp"),
        };

        let mut undo = Undo::default();
        assert_eq!(edit_tree(copy.path(), &pin, &mut undo).unwrap().last().unwrap().name(), "ifc9x9");
        let [_, manifest, module] = texts(copy.path());
        assert!(
            manifest.contains("\nifc9x9 = [\"__generator\"]\n")
                && module.contains("Ifc9x9(ifc9x9, \"ifc9x9\", \"IFC9X9\")")
        );
        assert!(edit_tree(copy.path(), &pin, &mut undo).unwrap_err().to_string().contains("already"));
        assert!(
            edit_tree(copy.path(), &Pin { name: "cli", ..pin }, &mut undo)
                .unwrap_err()
                .to_string()
                .contains("no release name")
        );
        drop(undo);
        assert_eq!(texts(copy.path()), texts(crate::root()));
    }

    #[test]
    fn the_previous_release_goes_by_number() {
        let previous = |name| previous(Release::all().unwrap(), name).map(Release::name);
        assert_eq!(
            [previous("ifc4x0_beta"), previous("ifc2x4"), previous("ifc1")],
            [Some("ifc4"), Some("ifc2x3"), None]
        );
    }
}
