//! Replacing the contents of a file, and nothing else about it.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::NamedTempFile;

/// Linux follows this many symbolic links before it gives up.
const MOST_LINKS: usize = 40;

/// Writes a file beside `path`, and renames it once it is safely on disk.
///
/// Where a new file could not take the old one's place, because of hard links, its owner, its extended attributes, its
/// folder or a mount, the finished contents are copied into the old one.
pub fn replace_file(path: &Path, write: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    let path = match follow_links(path)? {
        Some(target) if old.as_ref().is_none_or(Metadata::is_file) => target,
        // A pipe, a device or an open descriptor cannot be replaced.
        _ => return write(&File::options().append(true).open(path)?),
    };
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let (draft, finish) = match old {
        Some(old) => {
            check_writable(&path, &old)?;
            draft_to_replace(&path, &old, folder)?
        }
        None => (draft_in(folder, Readers::Usual)?, Finish::Rename),
    };
    write(draft.as_file())?;
    draft.as_file().sync_all()?;
    match finish {
        Finish::Rename => rename(draft, &path)?,
        Finish::Copy => copy(draft, &path)?,
    }
    // The new name lasts only once the folder is on disk. Not every system can open or sync one.
    _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// How the contents get from the draft, which is a temporary file, to their place.
enum Finish {
    Rename,
    Copy,
}

/// Who may open a draft.
#[derive(Clone, Copy)]
enum Readers {
    /// The draft has the permissions of any new file.
    Usual,
    /// The draft gets its permissions later, so that nobody opens it who may not read the old file.
    Owner,
}

/// The file that `path` leads to, which need not exist. `None` if it names an open descriptor, as `/dev/stdout` does.
fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = path.parent().and_then(|folder| fs::canonicalize(folder).ok());
        if folder.is_some_and(|folder| holds_descriptors(&folder)) {
            return Ok(None);
        }
        let Ok(target) = fs::read_link(&path) else { return Ok(Some(path)) };
        path = path.with_file_name("").join(target);
    }
    Err(io::Error::other("its symbolic links run in a circle"))
}

fn holds_descriptors(folder: &Path) -> bool {
    folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
}

/// A rename asks only the folder for permission, so this asks the file.
fn check_writable(path: &Path, metadata: &Metadata) -> io::Result<()> {
    if metadata.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    File::options().write(true).open(path)?;
    Ok(())
}

/// Makes the draft for a file that exists: in its `folder`, or else in the system's folder for temporary files.
fn draft_to_replace(path: &Path, old: &Metadata, folder: &Path) -> io::Result<(NamedTempFile, Finish)> {
    match draft_in(folder, Readers::Owner) {
        Ok(draft) => {
            let finish = if take_identity(draft.as_file(), path, old) { Finish::Rename } else { Finish::Copy };
            Ok((draft, finish))
        }
        Err(error) if matches!(error.kind(), io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem) => {
            Ok((draft_in(&std::env::temp_dir(), Readers::Owner)?, Finish::Copy))
        }
        Err(error) => Err(error),
    }
}

#[cfg_attr(not(unix), allow(unused_variables))]
fn draft_in(folder: &Path, readers: Readers) -> io::Result<NamedTempFile> {
    let mut options = File::options();
    options.read(true).write(true).create_new(true);
    #[cfg(unix)]
    {
        use std::os::unix::fs::OpenOptionsExt;
        options.mode(match readers {
            Readers::Usual => 0o666,
            Readers::Owner => 0o600,
        });
    }
    // `tempfile_in` would put the draft's name, which means nothing to the user, into its errors.
    tempfile::Builder::new().prefix(".saving-").suffix(".tmp").make_in(folder, |path| options.open(path))
}

/// Gives `new` the owner, group, permissions and extended attributes of the file at `path`. Returns whether it can then
/// stand for that file.
#[cfg_attr(not(unix), allow(unused_variables))]
fn take_identity(new: &File, path: &Path, old: &Metadata) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if old.nlink() > 1 {
            return false;
        }
        let has_owner = new.metadata().is_ok_and(|new| new.uid() == old.uid() && new.gid() == old.gid());
        if !has_owner && fchown(new, Some(old.uid()), Some(old.gid())).is_err() {
            return false;
        }
        // With an ACL, the group's permissions are only a mask. Without that ACL they would be the group's own.
        if take_extended_attributes(new, path).is_err() {
            return false;
        }
    }
    new.set_permissions(old.permissions()).is_ok()
}

/// Linux keeps ACLs among these. The draft loses any that it has inherited from its folder.
#[cfg(unix)]
fn take_extended_attributes(new: &File, path: &Path) -> io::Result<()> {
    use xattr::FileExt;
    let names: Vec<_> = match xattr::list(path) {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => return Ok(()),
        listed => listed?.collect(),
    };
    for name in new.list_xattr()?.filter(|name| !names.contains(name)) {
        new.remove_xattr(name)?;
    }
    for name in names {
        let value = xattr::get(path, &name)?;
        if value != new.get_xattr(&name)? {
            new.set_xattr(&name, &value.unwrap_or_default())?;
        }
    }
    Ok(())
}

/// Windows refuses while any program has either file open, as virus scanners and indexers do for a moment.
fn rename(draft: NamedTempFile, path: &Path) -> io::Result<()> {
    let mut draft = draft.into_temp_path();
    let mut outcome = fs::rename(&draft, path);
    // A file that is mounted, as into a container, can be written, but nothing can take its place.
    let is_mounted = |kind| matches!(kind, io::ErrorKind::ResourceBusy | io::ErrorKind::CrossesDevices);
    if outcome.as_ref().is_err_and(|error| is_mounted(error.kind())) {
        return copy(NamedTempFile::from_parts(File::open(&draft)?, draft), path);
    }
    if cfg!(windows) {
        for milliseconds in [10, 50, 250, 1000] {
            if outcome.is_ok() {
                break;
            }
            std::thread::sleep(Duration::from_millis(milliseconds));
            outcome = fs::rename(&draft, path);
        }
    }
    draft.disable_cleanup(outcome.is_ok());
    let hint = if cfg!(windows) { "; is it open in another program?" } else { "" };
    outcome.map_err(|error| io::Error::new(error.kind(), format!("{error}{hint}")))
}

/// A copy that fails may have damaged the old file, so then the draft stays.
fn copy(mut draft: NamedTempFile, path: &Path) -> io::Result<()> {
    if let Err(error) = copy_into(draft.as_file_mut(), path) {
        draft.disable_cleanup(true);
        let message = format!("{error}; the new contents are in {}", draft.path().display());
        return Err(io::Error::new(error.kind(), message));
    }
    draft.into_temp_path().close()
}

fn copy_into(contents: &mut File, path: &Path) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    contents.rewind()?;
    let length = io::copy(contents, &mut file)?;
    file.set_len(length)?;
    file.sync_all()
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
    #[cfg(target_os = "linux")]
    fn an_acl_and_other_extended_attributes_stay() {
        let file = tempfile::NamedTempFile::new().unwrap();
        // These are the entries for the owner, user 1234, the group, the mask and the others. The group may not read.
        let entries = [(1_u16, 6_u16, u32::MAX), (2, 6, 1234), (4, 0, u32::MAX), (16, 6, u32::MAX), (32, 0, u32::MAX)];
        let mut acl = 2_u32.to_le_bytes().to_vec();
        for (tag, rights, id) in entries {
            acl.extend([&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat());
        }
        let mut attributes = vec![("system.posix_acl_access", acl), ("user.origin", b"site office".to_vec())];
        // Not every file system has them.
        attributes.retain(|(name, value)| xattr::set(file.path(), name, value).is_ok());
        save(file.path()).unwrap();
        assert_eq!(fs::read_to_string(file.path()).unwrap(), "new");
        for (name, value) in attributes {
            assert_eq!(xattr::get(file.path(), name).unwrap(), Some(value), "{name}");
        }
    }

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_other() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("model");
        fs::write(&path, "old").unwrap();
        assert!(replace_file(&path, |_| Err(io::Error::other("the disk is full"))).is_err());
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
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
