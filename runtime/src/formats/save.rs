//! From a store to a writer, or to a file in the format that its name asks for.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use express_support::files::replace_file;

use super::container::{self, Container};
use super::part21::Writer;
use crate::base::{Error, ErrorKind};
use crate::store::{Fingerprint, Store};

#[derive(Clone, Copy)]
pub(crate) enum Manner {
    /// What was not edited is copied from the source.
    AsRead,
    /// Every record is written from its values.
    Normalized,
}

pub(crate) fn write(store: &Store, manner: Manner, out: &mut dyn Write) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, Watched(out, Fingerprint::default()));
    match manner {
        Manner::AsRead => Writer(store).splice(&mut out)?,
        Manner::Normalized => Writer(store).normalize(&mut out)?,
    }
    out.flush()?;
    store.lineage.note_written(out.get_ref().1.finish(), store.highest_number);
    Ok(())
}

/// Takes the fingerprint of what is written.
struct Watched<'a>(&'a mut dyn Write, Fingerprint);

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).inspect(|&length| self.1.add(&bytes[..length]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

pub(crate) fn save(store: &Store, manner: Manner, path: &Path) -> Result<(), Error> {
    #[cfg(feature = "zip")]
    let was_zipped = store.envelope.archive.is_some();
    #[cfg(not(feature = "zip"))]
    let was_zipped = false;
    let named = container::named_by(path, was_zipped);
    let (container, ending) = named.map_err(|reason| Error::new(ErrorKind::InvalidValue, reason).in_file(path))?;
    let result = replace_file(path, |mut file| match container {
        Container::Plain => write(store, manner, &mut file),
        #[cfg(feature = "zip")]
        Container::Gzip => super::gzip::write(BufWriter::new(file), |out| write(store, manner, out)),
        #[cfg(feature = "zip")]
        Container::Zip => {
            let original = store.envelope.archive.as_ref().map(|(bytes, name)| (&bytes[..], &name[..]));
            let name = member_name(store, path, &ending, original.map(|(_, name)| name));
            let is_large = store.source.text.len().max(store.records.len() * 64) > 1 << 29;
            super::archive::write(BufWriter::new(file), &name, original, is_large, |out| write(store, manner, out))
        }
        #[cfg(not(feature = "zip"))]
        _ => Err(io::Error::other(format!("packing a .{ending} needs the feature `zip` of express-runtime"))),
    });
    result.map_err(|error| Error::io("write the file", error).in_file(path))
}

/// The name that the model had in its archive, or else the archive's own, with an ending for the kind of model.
#[cfg(feature = "zip")]
fn member_name(store: &Store, path: &Path, ending: &str, original: Option<&str>) -> String {
    let endings = [ending, store.schema.file_ending, store.envelope.ending.as_deref().unwrap_or("")];
    let ending = endings.into_iter().find(|ending| container::is_model(ending)).unwrap_or("stp");
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let has_ending = container::ending(Path::new(&*stem)) == ending;
    original.map_or_else(|| if has_ending { stem.into_owned() } else { format!("{stem}.{ending}") }, str::to_owned)
}
