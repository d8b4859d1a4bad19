//! Zip archives that hold one model.

use std::io::{self, Cursor, Read, Seek, Write};
use std::path::Path;

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::endings::{Endings, ending_of};
use super::envelope::Archive;
use crate::base::{Error, ErrorKind, memory, printable};

type Reader<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// A file in an archive.
struct Member {
    index: usize,
    name: String,
    /// The ending of the name, in lower case. It is empty for the file that macOS adds beside each other one.
    ending: String,
}

fn damaged(reason: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::NotAModel, format!("the zip archive cannot be read: {reason}"))
}

/// The name and contents of the one model in the archive.
pub(super) fn extract(bytes: &[u8], endings: &Endings, limit: u64) -> Result<(String, Vec<u8>), Error> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let Member { index, name, .. } = only_model(&mut archive, endings)?;
    let contents = archive.by_index(index).map_err(damaged)?;
    let declared = contents.size();
    if declared > limit {
        let message = format!("{} unzips to {declared} bytes, above the limit of {limit}", printable(&name));
        return Err(Error::new(ErrorKind::Limit, message));
    }
    memory::require(bytes.len() as u64, declared)?;
    // The declared size may lie, so nothing beyond it is unpacked.
    let mut text = Vec::new();
    contents.take(declared.saturating_add(1)).read_to_end(&mut text).map_err(damaged)?;
    if text.len() as u64 != declared {
        return Err(damaged("a member is not of its declared size"));
    }
    Ok((name, text))
}

fn only_model(archive: &mut Reader, endings: &Endings) -> Result<Member, Error> {
    let mut others = members(archive);
    let mut models: Vec<_> = others.extract_if(.., |member| endings.is_known(&member.ending)).collect();
    // Bindings do not know every ending that people give to the models of their schema.
    if models.is_empty() {
        models.extend(others.extract_if(.., |member| starts_as_part21(archive, member)));
    }
    if models.is_empty() {
        models.extend(others.extract_if(.., |member| endings.format_of(&member.ending).is_some()));
    }
    let best = models.iter().map(|model| Rank::of(&model.name)).min();
    models.retain(|model| Some(Rank::of(&model.name)) == best);
    let listed = |members: &[Member]| {
        members.iter().take(5).map(|member| printable(&member.name)).collect::<Vec<_>>().join(", ")
    };
    let message = match models.len() {
        1 => return Ok(models.remove(0)),
        0 => format!("the zip archive holds no model ({}), only: {}", endings.listed(), listed(&others)),
        count => format!("the zip archive holds {count} models, not one: {}", listed(&models)),
    };
    Err(Error::new(ErrorKind::NotAModel, message))
}

fn starts_as_part21(archive: &mut Reader, member: &Member) -> bool {
    let mut start = Vec::new();
    let is_read =
        archive.by_index(member.index).is_ok_and(|contents| contents.take(64).read_to_end(&mut start).is_ok());
    let after_mark = start.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&start);
    is_read && after_mark.trim_ascii_start().starts_with(b"ISO-10303-21;")
}

fn members(archive: &mut Reader) -> Vec<Member> {
    let count = archive.len();
    let member = |index| {
        let entry = archive.by_index_raw(index).ok()?;
        // Without its flag a name is in code page 437, but many writers of UTF-8 leave the flag out.
        let name = str::from_utf8(entry.name_raw()).unwrap_or(entry.name()).to_owned();
        let file_name = name.rsplit('/').next().unwrap_or(&name);
        let ending = if file_name.starts_with("._") { String::new() } else { ending_of(Path::new(file_name)) };
        Some(Member { index, name, ending })
    };
    (0..count).filter_map(member).collect()
}

/// Of several models in an archive, the one with the least rank is meant.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// Edition 3 fixes the name of the root model.
    is_not_root: bool,
    /// A plain `.xml` beside a model is an attachment.
    is_plain_xml: bool,
    is_in_folder: bool,
}

impl Rank {
    fn of(name: &str) -> Self {
        Rank {
            is_not_root: name != "ISO-10303.p21",
            is_plain_xml: name.to_ascii_lowercase().ends_with(".xml"),
            is_in_folder: name.contains('/'),
        }
    }
}

/// The model in an archive that is being written.
pub(super) struct NewMember<'a> {
    pub name: &'a str,
    /// It might reach 4 GiB.
    pub is_large: bool,
}

/// Writes an archive with the model, and with the other members of the archive that it came from.
pub(super) fn write(
    out: impl Write + Seek,
    model: NewMember,
    original: Option<&Archive>,
    write_model: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut writer = ZipWriter::new(out);
    let options =
        SimpleFileOptions::default().compression_method(CompressionMethod::Deflated).large_file(model.is_large);
    writer.start_file(model.name, options)?;
    write_model(&mut writer)?;
    if let Some(original) = original {
        let mut archive = ZipArchive::new(Cursor::new(&original.bytes[..]))?;
        for Member { index, name, .. } in members(&mut archive) {
            if name != model.name && name != original.model_name {
                writer.raw_copy_file(archive.by_index_raw(index)?)?;
            }
        }
    }
    writer.finish()?.flush()
}
