//! Zip archives that hold one model.

use std::io::{self, Cursor, Read, Seek, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::container::{self, TEXT_ENDINGS, XML_ENDINGS};
use crate::base::{Error, ErrorKind, memory, printable};

/// The name and contents of the one model in the archive. Those at its top go before those in folders.
pub(super) fn extract(bytes: &[u8], limit: u64) -> Result<(String, Vec<u8>), Error> {
    let damaged = |error: &dyn std::error::Error| {
        Error::new(ErrorKind::NotAModel, format!("the zip archive cannot be read: {error}"))
    };
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    let names = names(&mut archive);
    let is_model = |name: &str| {
        let name = name.rsplit('/').next().unwrap_or(name).to_ascii_lowercase();
        !name.starts_with("._") && name.rsplit_once('.').is_some_and(|(_, ending)| container::is_model(ending))
    };
    let mut models: Vec<_> = names.iter().filter(|(_, name)| is_model(name)).collect();
    if let Some(best) = models.iter().map(|(_, name)| rank(name)).min() {
        models.retain(|(_, name)| rank(name) == best);
    }
    let [(index, name)] = models[..] else {
        let listed = |names: &mut dyn Iterator<Item = &(usize, String)>| {
            names.take(5).map(|(_, name)| printable(name)).collect::<Vec<_>>().join(", ")
        };
        let message = match models.len() {
            0 => format!(
                "the zip archive holds no model (.{}), only: {}",
                [&TEXT_ENDINGS[..], &XML_ENDINGS].concat().join(", ."),
                listed(&mut names.iter())
            ),
            count => format!("the zip archive holds {count} models, not one: {}", listed(&mut models.into_iter())),
        };
        return Err(Error::new(ErrorKind::NotAModel, message));
    };
    let member = archive.by_index(*index).map_err(|error| damaged(&error))?;
    let (declared, mut text) = (member.size(), Vec::new());
    // The declared size may lie, so nothing beyond it is unpacked.
    if declared <= limit {
        memory::require(bytes.len() as u64, declared)?;
        member.take(declared.saturating_add(1)).read_to_end(&mut text).map_err(|error| damaged(&error))?;
    }
    match text.len() as u64 {
        _ if declared > limit => Err(Error::new(
            ErrorKind::Limit,
            format!("{} unzips to {declared} bytes, above the limit of {limit}", printable(name)),
        )),
        length if length != declared => Err(damaged(&io::Error::other("a member is not of its declared size"))),
        _ => Ok((name.clone(), text)),
    }
}

fn names(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Vec<(usize, String)> {
    (0..archive.len())
        .filter_map(|index| {
            // Without its flag a name is in code page 437, but many writers of UTF-8 leave the flag out.
            let member = archive.by_index_raw(index).ok()?;
            Some((index, str::from_utf8(member.name_raw()).unwrap_or(member.name()).to_owned()))
        })
        .collect()
}

/// Edition 3 fixes the name of the root model. A plain `.xml` beside a model is an attachment.
fn rank(name: &str) -> (bool, bool, bool) {
    (name != "ISO-10303.p21", name.to_ascii_lowercase().ends_with(".xml"), name.contains('/'))
}

/// Writes an archive with the model under `name`, and the other members of the archive that it came from.
pub(super) fn write(
    out: impl Write + Seek,
    name: &str,
    original: Option<(&[u8], &str)>,
    is_large: bool,
    store: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut writer = ZipWriter::new(out);
    writer.start_file(
        name,
        SimpleFileOptions::default().compression_method(CompressionMethod::Deflated).large_file(is_large),
    )?;
    store(&mut writer)?;
    if let Some((original, model)) = original {
        let mut archive = ZipArchive::new(Cursor::new(original))?;
        for (index, _) in names(&mut archive).into_iter().filter(|(_, other)| other != name && other != model) {
            writer.raw_copy_file(archive.by_index_raw(index)?)?;
        }
    }
    writer.finish()?.flush()
}
