//! Whole files: the source with its edits spliced in, or every record anew.

use std::io::{self, Write};
use std::ops::Range;

use super::{Piece, Writer};
use crate::base::{RecordId, parallel};
use crate::formats::losses::is_signature;
use crate::store::Record;

/// How many records a thread writes at a time, and from how many bytes of the source.
const BATCH: (usize, usize) = (8192, 512 << 10);

impl Writer<'_> {
    pub(in crate::formats) fn splice(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some(utf16) = self.envelope.utf16 else { return self.splice_bytes(out) };
        let mut text = Vec::new();
        self.splice_bytes(&mut text)?;
        out.write_all(&utf16.encode(&text))
    }

    fn splice_bytes(&self, out: &mut dyn Write) -> io::Result<()> {
        let (text, line_end, envelope) = (&self.source.text[..], self.source.line_end(), &self.envelope);
        let (mut copied, mut buffer) = (0, Vec::new());
        let mut replace = |out: &mut dyn Write, range: Range<usize>, new: &mut Vec<u8>| {
            out.write_all(&text[copied..range.start.max(copied)])?;
            copied = copied.max(range.end);
            out.write_all(new).map(|()| new.clear())
        };
        for record in envelope.header.iter().filter(|record| record.is_edited) {
            self.write_header_record(record, &mut buffer);
            buffer.extend_from_slice(if record.text.is_empty() { line_end } else { b"" });
            replace(out, record.text.clone(), &mut buffer)?;
        }
        let read = self.records.count_leading(&|record| !record.has(Record::INSERTED));
        let split = self.records.count_leading(&|it| !it.has(Record::INSERTED) && it.start < envelope.data_end);
        for (part, indices) in [0..split, split..read].into_iter().enumerate() {
            for record in indices
                .map(|index| self.record(RecordId(index as u32)))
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
            if part == 0 && (read..self.records.len()).any(|index| self.record(RecordId(index as u32)).is_instance()) {
                let line =
                    |word: &str| if envelope.has_data { Vec::new() } else { [word.as_bytes(), line_end].concat() };
                let fresh_line = if text[..envelope.data_end].ends_with(line_end) { b"" } else { line_end };
                replace(out, envelope.data_end..envelope.data_end, &mut [fresh_line, &line("DATA;")].concat())?;
                self.write_records(read..self.records.len(), line_end, out)?;
                out.write_all(&line("ENDSEC;"))?;
            }
        }
        replace(out, text.len()..text.len(), &mut buffer)
    }

    pub(in crate::formats) fn normalize(&self, out: &mut dyn Write) -> io::Result<()> {
        let text = &self.source.text[..];
        let mut head = b"ISO-10303-21;\nHEADER;\n".to_vec();
        for record in &self.envelope.header {
            self.write_header_record(record, &mut head);
            head.push(b'\n');
        }
        out.write_all(&head)?;
        let (mut written, mut in_data, mut tail) = (0, false, None);
        out.write_all(b"ENDSEC;\n")?;
        for (before, piece) in self
            .envelope
            .pieces
            .iter()
            .map(|(before, piece)| (before.index(), Some(piece)))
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
                Some(Piece::End(range)) => tail = Some(&text[range.end..]),
                Some(Piece::DataEnd(_)) | None => {}
            }
        }
        // A file that was cut off must not come to look whole.
        let Some(tail) = tail else { return Ok(()) };
        out.write_all(if in_data { b"ENDSEC;\nEND-ISO-10303-21;" } else { b"END-ISO-10303-21;" })?;
        out.write_all(if is_signature(tail) || tail.iter().all(|&byte| byte <= b' ') { b"\n" } else { tail })
    }

    fn write_records(&self, indices: Range<usize>, line_end: &[u8], out: &mut dyn Write) -> io::Result<()> {
        let threads = parallel::thread_count(self.envelope.threads);
        let mut buffers = vec![Vec::new(); if threads == 1 { 1 } else { threads * 4 }];
        let mut next = indices.start;
        while next < indices.end {
            let mut batches = Vec::new();
            for buffer in &mut buffers {
                let first = next;
                next = self.end_of_batch(first..indices.end);
                batches.push((first..next, buffer));
            }
            parallel::map(threads, batches, |(batch, buffer)| {
                buffer.clear();
                for record in batch.map(|index| self.records.get(index)).filter(|record| !record.has(Record::REMOVED)) {
                    self.write_record(record, buffer);
                    line_end.iter().for_each(|&byte| buffer.push(byte));
                }
            });
            buffers.iter().try_for_each(|buffer| out.write_all(buffer))?;
        }
        Ok(())
    }

    /// A batch of long records is cut short, so that its text stays in the cache and threads can share the work.
    fn end_of_batch(&self, rest: Range<usize>) -> usize {
        let end = rest.end.min(rest.start + BATCH.0);
        let start = |index| self.records.get(index).start;
        (rest.start..end).find(|&index| start(index) > start(rest.start) + BATCH.1).unwrap_or(end)
    }
}
