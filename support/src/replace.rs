//! Replacing a file in one step.
//!
//! tempfile would add 3.9 CPU-seconds to every cold build, to spare the one loop that finds a free name.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

/// Writes a file beside `path`, and renames it once it is safely on disk.
pub fn replace_file(path: &Path, write: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    static SAVES: AtomicU64 = AtomicU64::new(0);
    let existing = fs::metadata(path).ok();
    match &existing {
        // A pipe or device cannot be replaced.
        Some(metadata) if !metadata.is_file() => return write(&File::options().write(true).open(path)?),
        Some(metadata) if metadata.permissions().readonly() => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        _ => {}
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let (temporary, file) = loop {
        let temporary = path.with_file_name(format!(
            ".saving-{}-{}.tmp",
            std::process::id(),
            SAVES.fetch_add(1, Ordering::Relaxed)
        ));
        match File::create_new(&temporary) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            created => break (temporary, created?),
        }
    };
    let written = existing
        .map_or(Ok(()), |old| file.set_permissions(old.permissions()))
        .and_then(|()| write(&file))
        .and_then(|()| file.sync_all());
    drop(file);
    written.and_then(|()| fs::rename(&temporary, &path)).inspect_err(|_| drop(fs::remove_file(&temporary)))
}
