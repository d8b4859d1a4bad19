//! The models that an argument stands for.

use std::path::{Component, Path, PathBuf};

use express_support::files::files_with;
use express_support::text::matches_pattern;
use express_terminal::Failure;

use crate::formats::{PACKED_ENDINGS, TEXT_ENDINGS, XML_ENDINGS};

/// A file itself, the models below a folder, or what a name with `*` or `?` matches, since not every shell expands it.
pub(super) fn expand(argument: &Path) -> Result<Vec<PathBuf>, Failure> {
    let is_pattern = |name: &str| name.contains(['*', '?']);
    let mut paths = vec![PathBuf::new()];
    for part in argument.components() {
        let name = part.as_os_str().to_string_lossy();
        if !matches!(part, Component::Normal(_)) || !is_pattern(&name) || argument.exists() {
            paths.iter_mut().for_each(|path| path.push(part));
            continue;
        }
        let matches = |folder: &PathBuf| {
            let entries =
                Path::new(".").join(folder).read_dir().into_iter().flatten().flatten().map(|it| it.file_name());
            let wanted =
                entries.filter(|it| it.to_str().is_some_and(|it| !it.starts_with('.') && matches_pattern(&name, it)));
            wanted.map(|it| folder.join(it)).collect::<Vec<_>>()
        };
        paths = paths.iter().flat_map(matches).collect();
        paths.sort();
    }
    // A plain `.xml` in a folder is seldom a model.
    let is_model =
        |ending: &str| [&TEXT_ENDINGS[..], &XML_ENDINGS, &PACKED_ENDINGS].concat().contains(&ending) && ending != "xml";
    let mut files = Vec::new();
    for path in paths.into_iter().filter(|path| path == argument || path.exists()) {
        files.extend(if path.is_dir() { files_with(&path, is_model)? } else { vec![path] });
    }
    if files.is_empty() { Err(Failure(format!("{}: no model is there", argument.display()))) } else { Ok(files) }
}
