//! Finding a release's files on this machine, and the cache.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use express_support::files::replace_file;

use crate::releases::{Content, Pin};
use crate::{Error, Release};

/// The largest pinned file has 3 MB.
pub(crate) const LARGEST_FILE: u64 = 32 << 20;

/// The SHA-256 of a schema. Carriage returns do not count, since Git and editors change them.
pub fn hash(text: &[u8]) -> String {
    let mut hasher = hmac_sha256::Hash::new();
    text.strip_prefix(b"\xEF\xBB\xBF")
        .unwrap_or(text)
        .split(|&byte| byte == b'\r')
        .for_each(|part| hasher.update(part));
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

/// `EXPRESS_CACHE_DIR`, or `express-schemas` in the user's cache folder.
pub fn cache_folder() -> Result<PathBuf, Error> {
    let default = || dirs::cache_dir().map(|cache| cache.join("express-schemas"));
    absolute_variable("EXPRESS_CACHE_DIR")?
        .or_else(default)
        .ok_or_else(|| Error("this user has no cache folder; set EXPRESS_CACHE_DIR".to_owned()))
}

fn absolute_variable(name: &str) -> Result<Option<PathBuf>, Error> {
    let is_build_script = ["OUT_DIR", "NUM_JOBS"].iter().all(|name| env::var_os(name).is_some());
    match env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from) {
        Some(path) if !is_build_script => Ok(Some(std::path::absolute(&path).unwrap_or(path))),
        Some(path) if path.is_relative() => Err(Error(format!(
            "{name} is `{}`, and must be an absolute path, since a build script runs in its own package's folder",
            path.display()
        ))),
        path => Ok(path),
    }
}

impl Release {
    /// The path of its schema: in the folder `IFC_SCHEMA_DIR` under any name, or else in the user's cache.
    /// The file's hash is verified.
    ///
    /// # Errors
    /// Neither has it. The message gives the command that mends that.
    pub fn find(&self) -> Result<PathBuf, Error> {
        self.find_in(absolute_variable("IFC_SCHEMA_DIR")?.as_deref(), cache_folder())
    }

    /// Like [`find`](Self::find), for the file with the templates of its standard property sets.
    ///
    /// # Errors
    /// As for `find`, and if [none is pinned](Self::has_sets).
    pub fn find_sets(&self) -> Result<PathBuf, Error> {
        self.locate(self.pin(Content::Sets)?, absolute_variable("IFC_SCHEMA_DIR")?.as_deref(), cache_folder())
    }

    #[doc(hidden)]
    pub fn find_in(&self, folder: Option<&Path>, cache: Result<PathBuf, Error>) -> Result<PathBuf, Error> {
        self.locate(&self.schema_pin, folder, cache)
    }

    fn locate(&self, pin: &Pin, folder: Option<&Path>, cache: Result<PathBuf, Error>) -> Result<PathBuf, Error> {
        let is_it = |path: &PathBuf| fs::read(path).is_ok_and(|text| hash(&text) == pin.sha256);
        let listed = folder.into_iter().flat_map(fs::read_dir).flatten().flatten().map(|entry| entry.path());
        let ending = if pin.content == Content::Schema { "exp" } else { "ifc" };
        let others = listed.filter(|path| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(ending)));
        // The folder may hold large models too.
        let others = others.filter(|path| path.metadata().is_ok_and(|it| it.len() <= LARGEST_FILE));
        let named = folder.map(|folder| folder.join(&pin.file));
        if let Some(path) = named.clone().into_iter().chain(others).find(is_it) {
            return Ok(path);
        }
        let cached = self.place_of(pin, &cache?);
        if is_it(&cached) {
            return Ok(cached);
        }
        let mut message = format!("the {} of the release {} is not on this machine", pin.content.noun(), self.name);
        for path in named.iter().chain([&cached]) {
            let state = if path.exists() { "is not the pinned text, or cannot be read" } else { "does not exist" };
            message += &format!("\n  {} {state}", path.display());
        }
        if !pin.urls.is_empty() {
            message += &format!(
                "\nTo download it, run: expressc fetch {0}\n(in a checkout of this project: cargo xtask fetch {0})",
                self.name
            );
        }
        Err(Error(format!("{message}\n{}", self.by_hand(pin, &cached))))
    }

    #[doc(hidden)]
    pub fn path_in(&self, cache: &Path) -> PathBuf {
        self.place_of(&self.schema_pin, cache)
    }

    pub(crate) fn place_of(&self, pin: &Pin, cache: &Path) -> PathBuf {
        cache.join(&self.name).join(&pin.file)
    }

    pub(crate) fn by_hand(&self, pin: &Pin, cached: &Path) -> String {
        let source = match pin.content {
            Content::Schema => {
                format!("the EXPRESS schema {} from https://standards.buildingsmart.org in a browser", self.schema)
            }
            Content::Sets => format!("{} from the folder `util/schema` of IfcOpenShell's Python package", pin.file),
        };
        format!(
            "To do without the network, get {source}, and save it as\n  {}\n\
             or in the folder that IFC_SCHEMA_DIR names. Without carriage returns, its SHA-256 is {}.",
            cached.display(),
            pin.sha256
        )
    }

    #[doc(hidden)]
    pub fn store_in(&self, cache: &Path, text: &[u8]) -> Result<PathBuf, Error> {
        self.store(&self.schema_pin, cache, text)
    }

    /// Puts a verified text into the cache in one step, so that parallel builds never see a part of it.
    pub(crate) fn store(&self, pin: &Pin, cache: &Path, text: &[u8]) -> Result<PathBuf, Error> {
        let (path, folder) = (self.place_of(pin, cache), cache.join(&self.name));
        let write = || fs::create_dir_all(&folder).and_then(|()| replace_file(&path, |mut file| file.write_all(text)));
        match write() {
            // Windows refuses to replace a file that another build has just stored and is reading.
            Err(error) if !fs::read(&path).is_ok_and(|present| present == text) => {
                Err(Error(format!("cannot write {}: {error}", path.display())))
            }
            _ => Ok(path),
        }
    }
}
