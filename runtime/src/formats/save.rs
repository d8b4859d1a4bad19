//! From a store to a writer, or to a file in the format that its name asks for.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use express_support::files::replace_file;

use super::part21::Writer;
use crate::base::Error;
use crate::store::Store;

#[derive(Clone, Copy)]
pub(crate) enum Manner {
    /// What was not edited is copied from the source.
    AsRead,
    /// Every record is written from its values.
    Normalized,
}

pub(crate) fn write(store: &Store, manner: Manner, out: &mut dyn Write) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    match manner {
        Manner::AsRead => Writer(store).splice(&mut out)?,
        Manner::Normalized => Writer(store).normalize(&mut out)?,
    }
    out.flush()
}

pub(crate) fn save(store: &Store, manner: Manner, path: &Path) -> Result<(), Error> {
    let extension =
        path.extension().map_or(String::new(), |extension| extension.to_string_lossy().to_ascii_lowercase());
    let result = replace_file(path, |mut file| match extension.strip_suffix("zip") {
        None => write(store, manner, &mut file),
        #[cfg(feature = "zip")]
        Some(inner) => {
            let default = path.with_extension(if inner.is_empty() { "stp" } else { inner });
            let default = default.file_name().unwrap_or_default().to_string_lossy();
            let (original, name) =
                store.envelope.archive.as_ref().map_or((None, &*default), |(bytes, name)| (Some(&bytes[..]), name));
            let is_large = store.source.text.len().max(store.records.len() * 64) > 1 << 29;
            super::archive::write(BufWriter::new(file), name, original, is_large, |out| write(store, manner, out))
        }
        #[cfg(not(feature = "zip"))]
        Some(_) => Err(io::Error::other("an archive needs the feature `zip` of express-runtime")),
    });
    result.map_err(|error| Error::io("write the file", error).in_file(path))
}
