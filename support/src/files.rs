//! Finding, reading and writing files. The errors name the path.

use std::path::{Path, PathBuf};
use std::{fs, io};

pub use crate::replace::replace_file;

/// The contents of a file.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    fs::read(path).map_err(|error| unreadable(path, &error))
}

fn unreadable(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot read {}: {error}", path.display()))
}

/// The files with this extension below `folder`, sorted. Hidden files and links to folders are passed over.
pub fn files_below(folder: &Path, extension: &str) -> io::Result<Vec<PathBuf>> {
    files_with(folder, |other| other == extension)
}

/// Like [`files_below`], for the extensions that are `wanted`, which it is given in lower case.
pub fn files_with(folder: &Path, wanted: impl Fn(&str) -> bool) -> io::Result<Vec<PathBuf>> {
    let (mut found, mut pending) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = pending.pop() {
        for entry in fs::read_dir(&folder).map_err(|error| unreadable(&folder, &error))? {
            let entry = entry.map_err(|error| unreadable(&folder, &error))?;
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            } else if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                pending.push(path);
            } else if path.extension().is_some_and(|other| wanted(&other.to_string_lossy().to_ascii_lowercase())) {
                found.push(path);
            }
        }
    }
    found.sort();
    Ok(found)
}

/// Writes a file and its folders. One that already has this text is left alone, so that Cargo does not rebuild.
pub fn write_if_changed(path: &Path, text: &str) -> io::Result<()> {
    if fs::read(path).is_ok_and(|present| present == text.as_bytes()) {
        return Ok(());
    }
    let written = path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, text));
    written.map_err(|error| io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display())))
}
