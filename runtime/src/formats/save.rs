//! From a store to a writer, or to a file in the format that its name asks for.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use express_support::files::replace_file;

use super::endings::{Container, Endings, Request, ending_of};
use super::envelope::{Envelope, Format};
use super::losses::Rewriting;
use super::part21::Writer;
use crate::base::{Error, ErrorKind};
use crate::store::{Fingerprint, Store, StoredRecord};

/// How much of a file is written anew.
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
    /// What the file has that the rules of its format forbid.
    pub warnings: Vec<String>,
    /// How it was written anew, unless its text was kept.
    pub rewriting: Option<Rewriting>,
    /// It is an archive, and so has the model's attachments.
    pub has_attachments: bool,
}

pub(crate) fn write(
    store: &Store,
    envelope: &Envelope,
    manner: Manner,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<Written> {
    let mut out = BufWriter::with_capacity(1 << 16, Watched { out, fingerprint: Fingerprint::default() });
    let mut written = Written::default();
    // The text that was read has an end, which a model with a part that was cut short must not get.
    let manner = if envelope.has_cut_part { Manner::Normalized } else { manner };
    match (format, manner, &envelope.xml) {
        (Format::Xml, Manner::AsRead, Some(origin)) if !is_edited(store, envelope) => {
            let text = origin.bytes.as_ref().unwrap_or(&store.source.text);
            match envelope.utf16 {
                Some(utf16) => out.write_all(&utf16.encode(text))?,
                None => out.write_all(text)?,
            }
        }
        (Format::Xml, ..) => {
            written.warnings = write_xml(store, envelope, &mut out).map_err(io::Error::other)?;
            written.rewriting = Some(Rewriting::ValuesOnly);
        }
        (Format::Part21, Manner::AsRead, None) => Writer { store, envelope }.splice(&mut out)?,
        // ISO 10303-21 keeps the bytes of a guessed string, but of XML only the guess is left.
        (Format::Part21, _, Some(_)) if envelope.has_guesses => {
            let message = "the encoding of its text was guessed; name it with the option `encoding` (`--encoding`)";
            return Err(io::Error::other(Error::new(ErrorKind::InvalidValue, message)));
        }
        (Format::Part21, ..) => {
            Writer { store, envelope }.normalize(&mut out)?;
            written.rewriting = Some(Rewriting::WithUnreadText);
        }
    }
    out.flush()?;
    store.lineage.note_written(out.get_ref().fingerprint.finish(), store.highest_number);
    Ok(written)
}

fn is_edited(store: &Store, envelope: &Envelope) -> bool {
    let is_changed =
        |index| store.record(index).has(StoredRecord::INSERTED | StoredRecord::EDITED | StoredRecord::REMOVED);
    envelope.header.iter().any(|record| record.is_edited) || store.record_ids().any(is_changed)
}

#[cfg(feature = "xml")]
use super::xml::write as write_xml;

#[cfg(not(feature = "xml"))]
fn write_xml(_: &Store, _: &Envelope, _: &mut dyn Write) -> Result<Vec<String>, Error> {
    Err(Error::new(ErrorKind::InvalidValue, "writing XML needs the feature `xml`"))
}

/// A writer that takes the fingerprint of what passes through it.
struct Watched<'a> {
    out: &'a mut dyn Write,
    fingerprint: Fingerprint,
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = self.out.write(bytes)?;
        self.fingerprint.add(&bytes[..length]);
        Ok(length)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// How a model is to be written to a path.
struct Destination {
    request: Request,
    format: Format,
}

impl Destination {
    fn new(endings: &Endings, envelope: &Envelope, path: &Path) -> Result<Self, Error> {
        #[cfg(feature = "zip")]
        let came_from = if envelope.packed.is_some() { Container::Zip } else { Container::Plain };
        #[cfg(not(feature = "zip"))]
        let came_from = Container::Plain;
        let request = endings.request(path, came_from).map_err(|reason| Error::new(ErrorKind::InvalidValue, reason))?;
        // An ending such as `.stpzip` holds either format, so a model that came from an archive keeps its own.
        let is_own_kind_of_archive = ending_of(path).strip_suffix("zip").is_some_and(|stem| !stem.is_empty());
        let format = match endings.format_of(&request.ending) {
            Some(Format::Part21) if came_from == Container::Zip && is_own_kind_of_archive => envelope.format(),
            Some(named) => named,
            None => envelope.format(),
        };
        Ok(Destination { request, format })
    }
}

pub(crate) fn save(store: &Store, envelope: &Envelope, manner: Manner, path: &Path) -> Result<Written, Error> {
    let endings = Endings::of(&[store.schema]);
    let destination = Destination::new(&endings, envelope, path).map_err(|error| error.in_file(path))?;
    let mut written = Written::default();
    let mut write_model = |out: &mut dyn Write| {
        written = write(store, envelope, manner, destination.format, out)?;
        Ok(())
    };
    let result = replace_file(path, |mut file| match destination.request.container {
        Container::Plain => write_model(&mut file),
        #[cfg(feature = "zip")]
        Container::Gzip => super::gzip::write(BufWriter::new(file), &mut write_model),
        #[cfg(feature = "zip")]
        Container::Zip => {
            let name = name_in_archive(store, envelope, &destination, path);
            let member = super::archive::NewMember { name, is_large: may_need_zip64(store, destination.format) };
            let endings = Endings::of(&[store.schema]);
            super::archive::write(BufWriter::new(file), &member, &envelope.attachments, &endings, &mut write_model)
        }
        #[cfg(not(feature = "zip"))]
        Container::Gzip | Container::Zip => {
            let ending = &destination.request.ending;
            Err(io::Error::other(format!("packing a .{ending} needs the feature `zip` of express-runtime")))
        }
    });
    result
        .map_err(|error| error.downcast().unwrap_or_else(|error| Error::io("write the file", error)).in_file(path))?;
    written.has_attachments = destination.request.container == Container::Zip;
    Ok(written)
}

/// Whether the text might reach 4 GiB. An archive must be told so before the text is written.
#[cfg(feature = "zip")]
fn may_need_zip64(store: &Store, format: Format) -> bool {
    let estimate = store.source.text.len().max(store.records.len() * 64);
    estimate > if format == Format::Xml { 128 << 20 } else { 512 << 20 }
}

/// The name that the model had in its archive, or else the new archive's own name with an ending for the format.
#[cfg(feature = "zip")]
fn name_in_archive(store: &Store, envelope: &Envelope, destination: &Destination, path: &Path) -> Vec<u8> {
    if let Some(packed) = envelope.packed.as_ref().filter(|_| destination.format == envelope.format()) {
        return packed.raw_name().to_vec();
    }
    let endings = Endings::of(&[store.schema]);
    let own = format!("{}{}", store.schema.file_ending, if destination.format == Format::Xml { "xml" } else { "" });
    let candidates = [&destination.request.ending, &own, envelope.ending.as_deref().unwrap_or("")];
    let ending = candidates.into_iter().find(|ending| endings.format_of(ending) == Some(destination.format));
    let ending = ending.unwrap_or("stp");
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    if ending_of(Path::new(&*stem)) == ending {
        stem.as_bytes().to_vec()
    } else {
        format!("{stem}.{ending}").into_bytes()
    }
}
