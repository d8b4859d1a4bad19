//! Zip archives that hold one model.

use std::io::{self, Cursor, Read, Seek, Write};
use std::path::Path;
use std::sync::Arc;

use zip::read::ZipFile;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::endings::{Endings, ending_of};
use super::members::{RawMember, repeated_name, write_archive};
use crate::base::{Error, ErrorKind, Problem, Severity, memory, printable};

type Reader<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// A file in an archive.
struct Member {
    index: usize,
    name: String,
    ending: String,
}

fn damaged(reason: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::NotAModel, format!("the zip archive cannot be read: {reason}"))
}

/// What an archive holds.
pub(super) struct Unpacked {
    pub text: Vec<u8>,
    pub model: RawMember,
    pub attachments: Vec<RawMember>,
    pub problem: Option<Problem>,
}

/// Finds the one model in the archive, and unpacks it.
pub(super) fn extract(bytes: Vec<u8>, endings: &Endings, limit: u64) -> Result<Unpacked, Error> {
    let bytes = Arc::new(bytes);
    let mut archive = ZipArchive::new(Cursor::new(&bytes[..])).map_err(damaged)?;
    let problem = repeated_name(&bytes, archive.central_directory_start() as usize).map(|name| {
        let name = printable(&String::from_utf8_lossy(name)).into_owned();
        let message = format!("the zip archive holds different files named {name}; only the last is read and saved");
        Problem::new(0, Severity::Error, message)
    });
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
    let mut attachments = raw_members(&bytes).map_err(damaged)?;
    Ok(Unpacked { text, model: attachments.remove(index), attachments, problem })
}

/// All the members, in the order of the central directory.
fn raw_members(bytes: &Arc<Vec<u8>>) -> io::Result<Vec<RawMember>> {
    let mut archive = ZipArchive::new(Cursor::new(&bytes[..]))?;
    let mut members = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index)?;
        let start = entry.header_start() as usize;
        members.push(RawMember {
            name: name_of(&entry),
            fingerprint: (entry.crc32(), entry.size()),
            archive: Arc::clone(bytes),
            body: start..start,
            record_start: entry.central_header_start() as usize,
        });
    }
    // A descriptor of varying length can follow the data, so a body reaches to whatever comes next.
    let mut starts: Vec<_> = members.iter().flat_map(|member| [member.body.start, member.record_start]).collect();
    starts.sort_unstable();
    for member in &mut members {
        let next = starts.partition_point(|&start| start <= member.body.start);
        member.body.end = starts.get(next).copied().unwrap_or(bytes.len());
    }
    Ok(members)
}

/// Without its flag a name is in code page 437, but many writers of UTF-8 leave the flag out.
fn name_of(entry: &ZipFile<impl Read>) -> String {
    str::from_utf8(entry.name_raw()).unwrap_or(entry.name()).to_owned()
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
        let name = name_of(&archive.by_index_raw(index).ok()?);
        Some(Member { index, ending: member_ending(&name), name })
    };
    (0..count).filter_map(member).collect()
}

/// The ending of a name, in lower case. It is empty for the file that macOS adds beside each other one.
fn member_ending(name: &str) -> String {
    let file_name = name.rsplit('/').next().unwrap_or(name);
    if file_name.starts_with("._") { String::new() } else { ending_of(Path::new(file_name)) }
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
pub(super) struct NewMember {
    /// It is in UTF-8, or in the encoding that the model's old archive had.
    pub name: Vec<u8>,
    /// It might reach 4 GiB.
    pub is_large: bool,
}

type WriteModel<'a> = &'a mut dyn FnMut(&mut dyn Write) -> io::Result<()>;

/// Writes an archive with the model and its attachments.
pub(super) fn write(
    out: impl Write + Seek,
    model: &NewMember,
    attachments: &[RawMember],
    endings: &Endings,
    write_model: WriteModel,
) -> io::Result<()> {
    if let Some(namesake) = attachments.iter().find(|attachment| attachment.raw_name() == model.name) {
        let name = printable(&namesake.name);
        return Err(io::Error::other(format!("the model would take the name of the attachment {name}")));
    }
    let rank = Rank::of(&String::from_utf8_lossy(&model.name));
    let is_rival = |it: &&RawMember| endings.is_known(&member_ending(&it.name)) && Rank::of(&it.name) <= rank;
    if let Some(rival) = attachments.iter().find(is_rival) {
        let name = printable(&rival.name);
        let remedy = "save the model without an archive, or take that file out of the old one";
        return Err(io::Error::other(format!(
            "a reader could not tell the model from the attachment {name}; {remedy}"
        )));
    }
    let name = str::from_utf8(&model.name);
    if let (Ok(name), []) = (name, attachments) {
        return write_alone(out, name, model.is_large, write_model);
    }
    let mut alone = Cursor::new(Vec::new());
    let stand_in = "_".repeat(model.name.len());
    write_alone(&mut alone, name.unwrap_or(&stand_in), model.is_large, write_model)?;
    let mut packed = raw_members(&Arc::new(alone.into_inner()))?.remove(0);
    packed.overwrite_name(&model.name);
    write_archive(out, &Vec::from_iter([&packed].into_iter().chain(attachments)))
}

fn write_alone(out: impl Write + Seek, name: &str, is_large: bool, write_model: WriteModel) -> io::Result<()> {
    let mut writer = ZipWriter::new(out);
    writer.start_file(
        name,
        SimpleFileOptions::default().compression_method(CompressionMethod::Deflated).large_file(is_large),
    )?;
    write_model(&mut writer)?;
    writer.finish()?.flush()
}
