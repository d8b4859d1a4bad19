//! Replacing the contents of a file, and nothing else about it.
//!
//! tempfile would add 3.9 CPU-seconds to every cold build, to spare the one loop that finds a free name.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

/// Writes a file beside `path`, and renames it once it is safely on disk.
///
/// Where a new file could not take the old one's place, because of hard links, its owner or its folder, the finished
/// contents are copied into the old one.
pub fn replace_file(path: &Path, write: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    // A pipe, a device or an open descriptor cannot be replaced.
    let Some(path) = follow_links(path)?.filter(|_| existing.as_ref().is_none_or(Metadata::is_file)) else {
        return write(&File::options().append(true).open(path)?);
    };
    if let Some(existing) = &existing {
        if existing.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        // A rename asks only the folder for permission.
        File::options().write(true).open(&path)?;
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let ((temporary, mut file), is_beside) = match create_in(folder, existing.is_some()) {
        Err(error) if existing.is_some() && error.kind() == io::ErrorKind::PermissionDenied => {
            (create_in(&std::env::temp_dir(), true)?, false)
        }
        created => (created?, true),
    };
    let can_take_place = is_beside && existing.is_none_or(|old| take_identity(&file, &old));
    let written = write(&file).and_then(|()| file.sync_all());
    if written.is_ok() && !can_take_place {
        let kept = |error: io::Error| {
            io::Error::new(error.kind(), format!("{error}; the new contents are in {}", temporary.display()))
        };
        copy_into(&mut file, &path).map_err(kept)?;
    }
    drop(file);
    match written {
        Ok(()) if can_take_place => rename(&temporary, &path).inspect_err(|_| drop(fs::remove_file(&temporary)))?,
        written => written.and(fs::remove_file(&temporary))?,
    }
    // The new name lasts only once the folder is on disk. Not every system can open or sync one.
    _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Windows refuses while any program has either file open, as virus scanners and indexers do for a moment.
fn rename(from: &Path, to: &Path) -> io::Result<()> {
    for wait in [10, 50, 250, 1000].into_iter().filter(|_| cfg!(windows)) {
        match fs::rename(from, to) {
            Ok(()) => return Ok(()),
            Err(_) => std::thread::sleep(std::time::Duration::from_millis(wait)),
        }
    }
    let hint = if cfg!(windows) { "; is it open in another program?" } else { "" };
    fs::rename(from, to).map_err(|error| io::Error::new(error.kind(), format!("{error}{hint}")))
}

/// The file that `path` leads to, which need not exist. `None` if it names an open descriptor, as `/dev/stdout` does.
fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_owned();
    for _ in 0..40 {
        let folder = path.parent().and_then(|folder| fs::canonicalize(folder).ok());
        if folder.is_some_and(|it| it == Path::new("/dev/fd") || it.starts_with("/proc") && it.ends_with("fd")) {
            return Ok(None);
        }
        let Ok(target) = fs::read_link(&path) else { return Ok(Some(path)) };
        path = path.with_file_name("").join(target);
    }
    Err(io::Error::other("its symbolic links run in a circle"))
}

/// A file that `is_private` gets its permissions later, so that nobody opens it who may not read the old one.
#[cfg_attr(not(unix), allow(unused_variables))]
fn create_in(folder: &Path, is_private: bool) -> io::Result<(PathBuf, File)> {
    static SAVES: AtomicU64 = AtomicU64::new(0);
    let mut options = File::options();
    options.read(true).write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, if is_private { 0o600 } else { 0o666 });
    // WebAssembly has no process id, and no files either.
    let process = if cfg!(target_family = "wasm") { 0 } else { std::process::id() };
    loop {
        let path = folder.join(format!(".saving-{process}-{}.tmp", SAVES.fetch_add(1, Ordering::Relaxed)));
        match options.open(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            created => return Ok((path, created?)),
        }
    }
}

/// Gives `new` the owner, group and permissions of `old`. Whether it can then stand for that file.
fn take_identity(new: &File, old: &Metadata) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let has_owner = new.metadata().is_ok_and(|new| (new.uid(), new.gid()) == (old.uid(), old.gid()));
        if old.nlink() > 1 || !has_owner && fchown(new, Some(old.uid()), Some(old.gid())).is_err() {
            return false;
        }
    }
    new.set_permissions(old.permissions()).is_ok()
}

fn copy_into(contents: &mut File, path: &Path) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    contents.rewind()?;
    let length = io::copy(contents, &mut file)?;
    file.set_len(length).and_then(|()| file.sync_all())
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Write;
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

    use super::*;

    fn save(path: &Path) -> io::Result<()> {
        replace_file(path, |mut file| file.write_all(b"new"))
    }

    #[test]
    fn links_owner_and_permissions_stay() {
        let folder = tempfile::tempdir().unwrap();
        let [first, second, link, later] = ["first", "second", "link", "later"].map(|name| folder.path().join(name));
        fs::write(&first, "the old text").unwrap();
        fs::set_permissions(&first, fs::Permissions::from_mode(0o640)).unwrap();
        // Only root may give a file away.
        _ = chown(&first, Some(1234), Some(4321));
        let identity = || fs::metadata(&first).map(|it| (it.uid(), it.gid(), it.mode())).unwrap();
        let before = identity();
        save(&first).unwrap();
        assert_eq!(identity(), before);

        fs::write(&first, "the old text").and_then(|()| fs::hard_link(&first, &second)).unwrap();
        symlink("later", &link).unwrap();
        save(&first).and_then(|()| save(&link)).unwrap();
        assert_eq!([&second, &later].map(|path| fs::read_to_string(path).unwrap()), ["new", "new"]);
        assert!(link.is_symlink() && fs::read_dir(folder.path()).unwrap().count() == 4);
    }

    #[test]
    fn a_descriptor_is_appended_to_and_a_protected_file_is_refused() {
        let mut log = tempfile::NamedTempFile::new().unwrap();
        log.write_all(b"earlier ").unwrap();
        save(Path::new(&format!("/dev/fd/{}", log.as_raw_fd()))).unwrap();
        fs::set_permissions(log.path(), fs::Permissions::from_mode(0o444)).unwrap();
        assert_eq!(save(log.path()).unwrap_err().kind(), io::ErrorKind::PermissionDenied);
        assert_eq!(fs::read_to_string(log.path()).unwrap(), "earlier new");
    }
}
