//! The models that an argument stands for.

use std::path::{Component, Path, PathBuf};

use express_support::files::files_with;
use express_support::text::matches_pattern;
use express_terminal::Failure;

use crate::formats::Endings;

/// A file itself, the models below a folder, or what a name with `*` or `?` matches, since not every shell expands it.
pub(super) fn expand(argument: &Path, endings: &Endings) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    for path in paths_named_by(argument) {
        if path.is_dir() {
            files.extend(files_with(&path, |ending| endings.is_model_in_folder(ending))?);
        } else if path == argument || path.exists() {
            files.push(path);
        }
    }
    if files.is_empty() { Err(Failure(format!("{}: no model is there", argument.display()))) } else { Ok(files) }
}

fn paths_named_by(argument: &Path) -> Vec<PathBuf> {
    let mut paths = vec![PathBuf::new()];
    for part in argument.components() {
        let name = part.as_os_str().to_string_lossy();
        let is_pattern = matches!(part, Component::Normal(_)) && name.contains(['*', '?']) && !argument.exists();
        if is_pattern {
            paths = paths.iter().flat_map(|folder| matches_in(folder, &name)).collect();
            paths.sort();
        } else {
            for path in &mut paths {
                path.push(part);
            }
        }
    }
    paths
}

/// The entries of a folder whose names fit the pattern and are not hidden. A folder that cannot be read has none.
fn matches_in(folder: &Path, pattern: &str) -> Vec<PathBuf> {
    let Ok(entries) = Path::new(".").join(folder).read_dir() else { return Vec::new() };
    let fits = |name: &str| !name.starts_with('.') && matches_pattern(pattern, name);
    let names = entries.flatten().map(|entry| entry.file_name());
    names.filter(|name| name.to_str().is_some_and(fits)).map(|name| folder.join(name)).collect()
}
