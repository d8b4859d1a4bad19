//! From a store to a writer, or to a file in the format that its name asks for.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use express_support::files::replace_file;

use super::container::{self, Container, XML_ENDINGS};
use super::losses::Rewriting;
use super::part21::Writer;
use crate::base::{Error, ErrorKind};
use crate::store::{Fingerprint, Record, Store};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Manner {
    /// What was not edited is copied from the source.
    AsRead,
    /// Every record is written from its values.
    Normalized,
}

/// What there is to say of a model that has been written.
#[derive(Default)]
pub(crate) struct Written {
    /// Those of the format.
    pub warnings: Vec<String>,
    /// How it was written anew, unless its text was kept.
    pub rewriting: Option<Rewriting>,
}

pub(crate) fn write(store: &Store, manner: Manner, as_xml: bool, out: &mut dyn Write) -> io::Result<Written> {
    let mut out = BufWriter::with_capacity(1 << 16, Watched(out, Fingerprint::default()));
    let is_edited = || {
        store.envelope.header.iter().any(|it| it.is_edited)
            || store.record_ids().any(|it| store.record(it).has(Record::INSERTED | Record::EDITED | Record::REMOVED))
    };
    let mut written = Written::default();
    match (manner, &store.envelope.xml) {
        (Manner::AsRead, Some(origin)) if as_xml && !is_edited() => {
            let text = origin.bytes.as_ref().unwrap_or(&store.source.text);
            out.write_all(store.envelope.utf16.map(|it| it.encode(text)).as_ref().unwrap_or(text))?;
        }
        _ if as_xml => {
            written.warnings = write_xml(store, &mut out).map_err(io::Error::other)?;
            written.rewriting = Some(Rewriting::ValuesOnly);
        }
        (Manner::AsRead, None) => Writer(store).splice(&mut out)?,
        _ => {
            Writer(store).normalize(&mut out)?;
            written.rewriting = Some(Rewriting::WithUnreadText);
        }
    }
    out.flush()?;
    store.lineage.note_written(out.get_ref().1.finish(), store.highest_number);
    Ok(written)
}

#[cfg(feature = "xml")]
use super::xml::write as write_xml;

#[cfg(not(feature = "xml"))]
fn write_xml(_: &Store, _: &mut dyn Write) -> Result<Vec<String>, Error> {
    Err(Error::new(ErrorKind::InvalidValue, "writing XML needs the feature `xml`"))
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

/// The container and the ending that a path asks for, and whether the model is then XML.
fn format_of(store: &Store, path: &Path) -> Result<(Container, String, bool), Error> {
    #[cfg(feature = "zip")]
    let was_zipped = store.envelope.archive.is_some();
    #[cfg(not(feature = "zip"))]
    let was_zipped = false;
    let named = container::named_by(path, was_zipped);
    let (container, ending) = named.map_err(|reason| Error::new(ErrorKind::InvalidValue, reason).in_file(path))?;
    // `.ifczip` holds either format, and other names say nothing.
    let is_open = !container::is_model(&ending)
        || (was_zipped && container::ending(path).ends_with("zip") && container::ending(path) != "zip");
    let as_xml = XML_ENDINGS.contains(&ending.as_str()) || (is_open && store.envelope.xml.is_some());
    Ok((container, ending, as_xml))
}

pub(crate) fn save(store: &Store, manner: Manner, path: &Path) -> Result<Written, Error> {
    let ((container, ending, as_xml), mut written) = (format_of(store, path)?, Written::default());
    let mut write = |out: &mut dyn Write| write(store, manner, as_xml, out).map(|it| written = it);
    let result = replace_file(path, |mut file| match container {
        Container::Plain => write(&mut file),
        #[cfg(feature = "zip")]
        Container::Gzip => super::gzip::write(BufWriter::new(file), &mut write),
        #[cfg(feature = "zip")]
        Container::Zip => {
            let original = store.envelope.archive.as_ref().map(|(bytes, name)| (&bytes[..], &name[..]));
            let kept = original.map(|(_, name)| name).filter(|_| as_xml == store.envelope.xml.is_some());
            let name = kept.map_or_else(|| member_name(store, path, &ending, as_xml), str::to_owned);
            let is_large = store.source.text.len().max(store.records.len() * 64) > 1 << if as_xml { 27 } else { 29 };
            super::archive::write(BufWriter::new(file), &name, original, is_large, &mut write)
        }
        #[cfg(not(feature = "zip"))]
        _ => Err(io::Error::other(format!("packing a .{ending} needs the feature `zip` of express-runtime"))),
    });
    result
        .map_err(|error| error.downcast().unwrap_or_else(|error| Error::io("write the file", error)).in_file(path))?;
    Ok(written)
}

/// The archive's own name, with an ending for the kind of model.
#[cfg(feature = "zip")]
fn member_name(store: &Store, path: &Path, ending: &str, as_xml: bool) -> String {
    let own = format!("{}{}", store.schema.file_ending, if as_xml { "xml" } else { "" });
    let endings = [ending, &own, store.envelope.ending.as_deref().unwrap_or("")];
    let suits = |ending: &&str| container::is_model(ending) && XML_ENDINGS.contains(ending) == as_xml;
    let ending = endings.into_iter().find(suits).unwrap_or("stp");
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    if container::ending(Path::new(&*stem)) == ending { stem.into_owned() } else { format!("{stem}.{ending}") }
}
