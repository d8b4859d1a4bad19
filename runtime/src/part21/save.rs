//! Whole files: the source with its edits spliced in, or every record anew, and the atomic save.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Piece;
use super::source::Encoding;
use crate::error::Error;
use crate::store::Record;
use crate::{UntypedModel, parallel};

/// How many records a thread writes at a time.
const BATCH: usize = 8192;

type Render = fn(&UntypedModel, &mut dyn Write) -> io::Result<()>;

impl UntypedModel {
    /// Saves the model. What was not edited is written byte for byte as it was read.
    ///
    /// The file is replaced in one step, so a failure or a kill leaves the old one whole. A path whose extension
    /// ends in `zip`, such as `.ifczip`, gets an archive, with any attachments of the one that was opened.
    ///
    /// # Errors
    /// The file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.save_as(path.as_ref(), Self::splice)
    }

    /// Like [`save`](Self::save), but writes every record again from its values: ASCII, capitals, one to a line.
    /// Comments are dropped, and text that could not be read is copied.
    ///
    /// # Errors
    /// The file cannot be written.
    pub fn save_normalized(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.save_as(path.as_ref(), Self::normalize)
    }

    /// Writes the text that [`save`](Self::save) would.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_to(&self, out: impl Write) -> io::Result<()> {
        self.render(out, Self::splice)
    }

    /// Writes the text that [`save_normalized`](Self::save_normalized) would.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_normalized_to(&self, out: impl Write) -> io::Result<()> {
        self.render(out, Self::normalize)
    }

    fn render(&self, out: impl Write, render: Render) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        render(self, &mut out)?;
        out.flush()
    }

    fn save_as(&self, path: &Path, render: Render) -> Result<(), Error> {
        let extension =
            path.extension().map_or(String::new(), |extension| extension.to_string_lossy().to_ascii_lowercase());
        let result = replace_file(path, |file| match extension.strip_suffix("zip") {
            None => self.render(file, render),
            #[cfg(feature = "zip")]
            Some(inner) => {
                let default = path.with_extension(if inner.is_empty() { "stp" } else { inner });
                let default = default.file_name().unwrap_or_default().to_string_lossy();
                let (original, name) =
                    self.source.archive.as_ref().map_or((None, &*default), |(bytes, name)| (Some(&bytes[..]), name));
                let is_large = self.source.text.len().max(self.records.len() * 64) > 1 << 29;
                super::archive::write(BufWriter::new(file), name, original, is_large, |out| self.render(out, render))
            }
            #[cfg(not(feature = "zip"))]
            Some(_) => Err(io::Error::other("an archive needs the feature `zip` of express-runtime")),
        });
        result.map_err(|error| Error::io("write the file", error).in_file(path))
    }

    fn splice(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.source.encoding == Encoding::Bytes {
            return self.splice_bytes(out);
        }
        let mut text = Vec::new();
        self.splice_bytes(&mut text)?;
        out.write_all(&self.source.encoding.encode(&text))
    }

    fn splice_bytes(&self, out: &mut dyn Write) -> io::Result<()> {
        let (text, line_end, document) = (&self.source.text[..], self.source.line_end(), &self.document);
        let (mut copied, mut buffer) = (0, Vec::new());
        let mut replace = |out: &mut dyn Write, range: Range<usize>, new: &mut Vec<u8>| {
            out.write_all(&text[copied..range.start.max(copied)])?;
            copied = copied.max(range.end);
            out.write_all(new).map(|()| new.clear())
        };
        for record in document.header.iter().filter(|record| record.is_edited) {
            self.write_header_record(record, &mut buffer);
            buffer.extend_from_slice(if record.text.is_empty() { line_end } else { b"" });
            replace(out, record.text.clone(), &mut buffer)?;
        }
        let read = self.records.partition_point(|&record| !Record::unpack(record).has(Record::INSERTED));
        let split = self.records[..read].partition_point(|&record| Record::unpack(record).start < document.data_end);
        for (part, indices) in [0..split, split..read].into_iter().enumerate() {
            for record in indices
                .map(|index| self.record(index as u32))
                .filter(|record| record.has(Record::EDITED | Record::REMOVED))
            {
                let mut end = self.record_end(record);
                if !record.has(Record::REMOVED) {
                    self.write_record(record, &mut buffer);
                } else if text[..record.start].ends_with(line_end) && text[end..].starts_with(line_end) {
                    end += line_end.len();
                }
                replace(out, record.start..end, &mut buffer)?;
            }
            if part == 0 && (read..self.records.len()).any(|index| self.record(index as u32).is_instance()) {
                let line =
                    |word: &str| if document.has_data { Vec::new() } else { [word.as_bytes(), line_end].concat() };
                let fresh_line = if text[..document.data_end].ends_with(line_end) { b"" } else { line_end };
                replace(out, document.data_end..document.data_end, &mut [fresh_line, &line("DATA;")].concat())?;
                self.write_records(read..self.records.len(), line_end, out)?;
                out.write_all(&line("ENDSEC;"))?;
            }
        }
        replace(out, text.len()..text.len(), &mut buffer)
    }

    fn normalize(&self, out: &mut dyn Write) -> io::Result<()> {
        let text = &self.source.text[..];
        let mut head = b"ISO-10303-21;\nHEADER;\n".to_vec();
        for record in &self.document.header {
            self.write_header_record(record, &mut head);
            head.push(b'\n');
        }
        out.write_all(&head)?;
        let (mut written, mut in_data, mut tail) = (0, false, &text[..0]);
        out.write_all(b"ENDSEC;\n")?;
        for (before, piece) in self
            .document
            .pieces
            .iter()
            .map(|(before, piece)| (*before as usize, Some(piece)))
            .chain([(self.records.len(), None)])
        {
            if before > written {
                out.write_all(if std::mem::replace(&mut in_data, true) { b"" } else { b"DATA;\n" })?;
                self.write_records(std::mem::replace(&mut written, before)..before, b"\n", out)?;
            }
            // A section is closed when the next one opens, so that inserted records join the last.
            match piece {
                Some(Piece::DataStart(range)) => {
                    out.write_all(if std::mem::replace(&mut in_data, true) { b"ENDSEC;\n" } else { b"" })?;
                    out.write_all(&[&text[range.clone()], b"\n"].concat())?;
                }
                Some(Piece::Verbatim(range)) => out.write_all(&[&text[range.clone()], b"\n"].concat())?,
                Some(Piece::End(range)) => tail = &text[range.end..],
                Some(Piece::DataEnd(_)) | None => {}
            }
        }
        out.write_all(if in_data { b"ENDSEC;\nEND-ISO-10303-21;" } else { b"END-ISO-10303-21;" })?;
        out.write_all(if tail.iter().all(|&byte| byte <= b' ') { b"\n" } else { tail })
    }

    fn write_records(&self, indices: Range<usize>, line_end: &[u8], out: &mut dyn Write) -> io::Result<()> {
        let threads = parallel::thread_count(self.source.threads);
        let mut buffers = vec![Vec::new(); if threads == 1 { 1 } else { threads * 4 }];
        for round in self.records[indices].chunks(BATCH * buffers.len()) {
            buffers.iter_mut().for_each(Vec::clear);
            parallel::map(threads, round.chunks(BATCH).zip(&mut buffers).collect(), |(records, buffer)| {
                for record in
                    records.iter().map(|&packed| Record::unpack(packed)).filter(|record| !record.has(Record::REMOVED))
                {
                    self.write_record(record, buffer);
                    line_end.iter().for_each(|&byte| buffer.push(byte));
                }
            });
            buffers.iter().try_for_each(|buffer| out.write_all(buffer))?;
        }
        Ok(())
    }
}

/// Writes a file beside `path`, and renames it once it is safely on disk.
pub fn replace_file(path: &Path, write: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    static SAVES: AtomicU64 = AtomicU64::new(0);
    let existing = fs::metadata(path).ok();
    match &existing {
        // A pipe or device cannot be replaced.
        Some(metadata) if !metadata.is_file() => return write(&File::options().write(true).open(path)?),
        Some(metadata) if metadata.permissions().readonly() => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        _ => {}
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let (temporary, file) = loop {
        let temporary = path.with_file_name(format!(
            ".saving-{}-{}.tmp",
            std::process::id(),
            SAVES.fetch_add(1, Ordering::Relaxed)
        ));
        match File::create_new(&temporary) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            created => break (temporary, created?),
        }
    };
    let written = existing
        .map_or(Ok(()), |old| file.set_permissions(old.permissions()))
        .and_then(|()| write(&file))
        .and_then(|()| file.sync_all());
    drop(file);
    written.and_then(|()| fs::rename(&temporary, &path)).inspect_err(|_| drop(fs::remove_file(&temporary)))
}
