//! Finding, reading and writing files. The errors name the path.

use std::path::{Path, PathBuf};
use std::{fs, io};

pub use crate::replace::replace_file;

/// Reads the contents of a file.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    fs::read(path).map_err(|error| unreadable(path, &error))
}

fn unreadable(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot read {}: {error}", path.display()))
}

/// Lists the files with this extension below `folder`, sorted. Hidden files and links to folders are passed over.
pub fn files_below(folder: &Path, extension: &str) -> io::Result<Vec<PathBuf>> {
    files_with(folder, |other| other == extension)
}

/// Like [`files_below`], for every extension that `wanted` accepts. `wanted` gets the extension in lower case.
pub fn files_with(folder: &Path, wanted: impl Fn(&str) -> bool) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    let mut pending = vec![folder.to_owned()];
    while let Some(folder) = pending.pop() {
        for entry in fs::read_dir(&folder).map_err(|error| unreadable(&folder, &error))? {
            let entry = entry.map_err(|error| unreadable(&folder, &error))?;
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                pending.push(path);
            } else if path.extension().is_some_and(|other| wanted(&other.to_string_lossy().to_ascii_lowercase())) {
                found.push(path);
            }
        }
    }
    found.sort();
    Ok(found)
}

/// Writes a file and its folders. A file that already has this text is left alone, so that Cargo does not rebuild.
pub fn write_if_changed(path: &Path, text: &str) -> io::Result<()> {
    if fs::read(path).is_ok_and(|present| present == text.as_bytes()) {
        return Ok(());
    }
    let unwritable =
        |error: io::Error| io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()));
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(unwritable)?;
    }
    fs::write(path, text).map_err(unwritable)
}
