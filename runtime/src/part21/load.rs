//! From a path, bytes or a reader to the text of a model.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use super::{ReadOptions, SourceText};
use crate::error::Error;
use crate::{Schema, UntypedModel, memory, parallel};

impl UntypedModel {
    /// Opens a file with whichever of `schemas` its FILE_SCHEMA names. A complete schema goes before a partial one.
    ///
    /// Damage does not make this fail: it costs the damaged value or record, and [`damage`](Self::damage) lists it.
    ///
    /// # Errors
    /// The file cannot be read, is no ISO 10303-21 file, is for another schema, or exceeds a limit.
    pub fn open(path: impl AsRef<Path>, schemas: &[&'static Schema], options: &ReadOptions) -> Result<Self, Error> {
        let path = path.as_ref();
        let bytes =
            read_file(path, parallel::thread_count(options.threads)).map_err(|error| Error::io("read the file", error));
        bytes.and_then(|bytes| Self::from_bytes(bytes, schemas, options)).map_err(|error| error.in_file(path))
    }

    /// Like [`open`](Self::open), for a file's contents.
    ///
    /// # Errors
    /// As for `open`.
    pub fn from_bytes(bytes: Vec<u8>, schemas: &[&'static Schema], options: &ReadOptions) -> Result<Self, Error> {
        #[cfg(feature = "zip")]
        if bytes.starts_with(b"PK") {
            let (name, text) = super::archive::extract(&bytes, options.max_unzipped_size)?;
            let mut source = SourceText::new(text);
            source.archive = Some((bytes, name));
            return super::read::read(source, schemas, options);
        }
        super::read::read(SourceText::new(bytes), schemas, options)
    }

    /// Like [`open`](Self::open), for everything that `reader` gives.
    ///
    /// # Errors
    /// As for `open`.
    pub fn from_reader(
        mut reader: impl Read,
        schemas: &[&'static Schema],
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes).map_err(|error| Error::io("read the model", error))?;
        Self::from_bytes(bytes, schemas, options)
    }
}

/// Filling fresh pages takes a good part of the time to open a model, so threads share it.
fn read_file(path: &Path, threads: usize) -> io::Result<Vec<u8>> {
    let mut file = File::open(path)?;
    let before = file.metadata()?;
    let mut bytes = Vec::new();
    if before.is_file() && (1 << 20..crate::store::MAX_SOURCE_BYTES).contains(&before.len()) {
        bytes = memory::zeroed(0, usize::try_from(before.len()).map_err(io::Error::other)?);
        let share = bytes.len().div_ceil(threads);
        let results = parallel::map(threads, bytes.chunks_mut(share).enumerate().collect(), |(order, part)| {
            let mut own = File::open(path)?;
            own.seek(SeekFrom::Start((order * share) as u64))?;
            own.read_exact(part)?;
            let now = own.metadata()?;
            io::Result::Ok((now.len(), now.modified().ok()) == (before.len(), before.modified().ok()))
        });
        if results.into_iter().all(|is_same_file| is_same_file.unwrap_or(false)) {
            return Ok(bytes);
        }
        bytes.clear();
    }
    file.read_to_end(&mut bytes)?;
    Ok(bytes)
}
