//! From a path, bytes or a reader to a document.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use express_support::encoding::Utf16;

use super::endings::{Endings, ending_of};
use super::envelope::{Document, Envelope, Format};
use super::{ReadOptions, part21};
use crate::base::{Error, ErrorKind, memory, now, parallel, utc_time_stamp};
use crate::schema::Schema;
use crate::store::{Fingerprint, Lineage, MAX_SOURCE_BYTES, SourceText};

pub(crate) fn open(path: &Path, schemas: &[&'static Schema], options: &ReadOptions) -> Result<Document, Error> {
    let read = || {
        memory::require(0, path.metadata().map_or(0, |file| file.len().saturating_add(room_for(file.len()))))?;
        let bytes = read_file(path, parallel::thread_count(options.threads));
        from_bytes(bytes.map_err(|error| Error::io("read the file", error))?, schemas, options)
    };
    let mut document = read().map_err(|error| error.in_file(path))?;
    let ending = ending_of(path);
    if Endings::of(schemas).format_of(&ending) == Some(Format::Part21) {
        document.envelope.ending = Some(ending);
    }
    Ok(document)
}

/// About how much memory the values of a text take at the height of reading it.
fn room_for(length: u64) -> u64 {
    length.saturating_add(length / 2)
}

pub(crate) fn from_reader(
    reader: &mut dyn Read,
    schemas: &[&'static Schema],
    options: &ReadOptions,
) -> Result<Document, Error> {
    let mut bytes = Vec::new();
    memory::read_to_end(reader, &mut bytes, |error| Error::io("read the model", error))?;
    from_bytes(bytes, schemas, options)
}

pub(crate) fn from_bytes(
    mut bytes: Vec<u8>,
    schemas: &[&'static Schema],
    options: &ReadOptions,
) -> Result<Document, Error> {
    let mut envelope = Envelope { threads: options.threads, ..Envelope::default() };
    #[cfg(feature = "zip")]
    if bytes.starts_with(b"PK") {
        let unpacked = super::archive::extract(bytes, &Endings::of(schemas), options.max_unzipped_size)?;
        (envelope.packed, envelope.attachments) = (Some(unpacked.model), unpacked.attachments);
        envelope.problems.extend(unpacked.problem);
        bytes = unpacked.text;
    } else if bytes.starts_with(b"\x1F\x8B") {
        bytes = super::gzip::extract(&bytes, options.max_unzipped_size)?;
    }
    let mut fingerprint = Fingerprint::default();
    fingerprint.add(&bytes);
    envelope.utf16 = Utf16::detect(&bytes);
    if let Some(utf16) = envelope.utf16 {
        bytes = utf16.decode(&bytes);
    }
    if bytes.len() as u64 >= MAX_SOURCE_BYTES {
        return Err(Error::new(ErrorKind::Limit, "the file is larger than the limit of 64 GiB"));
    }
    memory::require(bytes.len() as u64, room_for(bytes.len() as u64))?;
    let mut document = read_text(bytes, envelope, schemas, options)?;
    document.store.lineage = Lineage::of_text(fingerprint.finish(), document.store.highest_number);
    Ok(document)
}

/// Hands the text to the reader of its format.
fn read_text(
    text: Vec<u8>,
    envelope: Envelope,
    schemas: &[&'static Schema],
    options: &ReadOptions,
) -> Result<Document, Error> {
    if schemas.is_empty() {
        return Err(Error::new(ErrorKind::WrongSchema, "no schema was given"));
    }
    #[cfg(feature = "xml")]
    if text.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&text).trim_ascii_start().starts_with(b"<") {
        return super::xml::read(text, envelope, schemas, options);
    }
    part21::read(SourceText::new(text), envelope, schemas, options)
}

/// A document without instances, whose header names `schema` and the current time.
pub(crate) fn empty(schema: &'static Schema) -> Document {
    let mut name = schema.name.to_ascii_uppercase();
    if !schema.identifier.is_empty() {
        name = format!("{name} {{ {} }}", schema.identifier);
    }
    let time = utc_time_stamp(now());
    let version = env!("CARGO_PKG_VERSION");
    let text = format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n\
         FILE_NAME('','{time}',(''),(''),'express-runtime {version}','','');\nFILE_SCHEMA(('{name}'));\n\
         ENDSEC;\nDATA;\nENDSEC;\nEND-ISO-10303-21;\n"
    );
    from_bytes(text.into_bytes(), &[schema], &ReadOptions::new()).expect("the text above is a model of this schema")
}

/// Filling fresh pages takes a good part of the time to open a model, so threads share it.
fn read_file(path: &Path, threads: usize) -> io::Result<Vec<u8>> {
    let mut file = File::open(path)?;
    let before = file.metadata()?;
    let mut bytes = Vec::new();
    if before.is_file() && (1 << 20..MAX_SOURCE_BYTES).contains(&before.len()) {
        bytes = vec![0; usize::try_from(before.len()).map_err(io::Error::other)?];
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
