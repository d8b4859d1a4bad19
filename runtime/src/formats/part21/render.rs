//! Whole files: the source with its edits spliced in, or every record anew.

use std::io::{self, Write};
use std::ops::Range;

use super::{Piece, Writer};
use crate::base::parallel;
use crate::formats::losses::is_signature;
use crate::store::StoredRecord;

/// A thread writes at most this many records at a time, from at most about so many bytes of the source.
const BATCH_RECORDS: usize = 8192;
const BATCH_BYTES: usize = 512 << 10;

/// Copies a text from front to back, with some ranges replaced.
struct Splicer<'a> {
    text: &'a [u8],
    out: &'a mut dyn Write,
    /// The text up to here has been copied or replaced.
    done: usize,
}

impl Splicer<'_> {
    fn replace(&mut self, range: Range<usize>, new: &[u8]) -> io::Result<()> {
        self.out.write_all(&self.text[self.done..range.start.max(self.done)])?;
        self.done = self.done.max(range.end);
        self.out.write_all(new)
    }
}

impl Writer<'_> {
    /// Writes the file as it was read, but for what has been edited.
    pub(in crate::formats) fn splice(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some(utf16) = self.envelope.utf16 else { return self.splice_bytes(out) };
        let mut text = Vec::new();
        self.splice_bytes(&mut text)?;
        out.write_all(&utf16.encode(&text))
    }

    fn splice_bytes(&self, out: &mut dyn Write) -> io::Result<()> {
        let (text, records) = (&self.store.source.text, &self.store.records);
        let line_end = self.store.source.line_end();
        let mut splicer = Splicer { text, out, done: 0 };
        for record in self.envelope.header.iter().filter(|record| record.is_edited) {
            let mut new = Vec::new();
            self.write_header_record(record, &mut new);
            if record.text.is_empty() {
                new.extend_from_slice(line_end);
            }
            splicer.replace(record.text.clone(), &new)?;
        }
        // In a damaged file, some records can stand after the place for new ones.
        let was_read = |record: StoredRecord| !record.has(StoredRecord::INSERTED);
        let read = records.count_leading(&was_read);
        let before_place = records.count_leading(&|record| was_read(record) && record.start < self.envelope.data_end);
        self.splice_records(0..before_place, line_end, &mut splicer)?;
        self.splice_inserted(read..records.len(), line_end, &mut splicer)?;
        self.splice_records(before_place..read, line_end, &mut splicer)?;
        splicer.replace(text.len()..text.len(), b"")
    }

    fn splice_records(&self, indices: Range<usize>, line_end: &[u8], splicer: &mut Splicer) -> io::Result<()> {
        let text = splicer.text;
        let mut new = Vec::new();
        for record in indices.map(|index| self.store.records.get(index)) {
            if record.has(StoredRecord::REMOVED) {
                let end = self.record_end(record);
                let has_own_line = text[..record.start].ends_with(line_end) && text[end..].starts_with(line_end);
                splicer.replace(record.start..if has_own_line { end + line_end.len() } else { end }, b"")?;
            } else if record.has(StoredRecord::EDITED) {
                new.clear();
                self.write_record(record, &mut new);
                splicer.replace(record.start..self.record_end(record), &new)?;
            }
        }
        Ok(())
    }

    fn splice_inserted(&self, indices: Range<usize>, line_end: &[u8], splicer: &mut Splicer) -> io::Result<()> {
        if !indices.clone().any(|index| self.store.records.get(index).is_instance()) {
            return Ok(());
        }
        let place = self.envelope.data_end;
        splicer.replace(place..place, if splicer.text[..place].ends_with(line_end) { b"" } else { line_end })?;
        if self.envelope.has_data {
            return self.write_records(indices, line_end, splicer.out);
        }
        splicer.out.write_all(&[b"DATA;", line_end].concat())?;
        self.write_records(indices, line_end, splicer.out)?;
        splicer.out.write_all(&[b"ENDSEC;", line_end].concat())
    }

    /// Writes every record anew from its values.
    pub(in crate::formats) fn normalize(&self, out: &mut dyn Write) -> io::Result<()> {
        let text = &self.store.source.text;
        let mut head = b"ISO-10303-21;\nHEADER;\n".to_vec();
        for record in &self.envelope.header {
            self.write_header_record(record, &mut head);
            head.push(b'\n');
        }
        head.extend_from_slice(b"ENDSEC;\n");
        out.write_all(&head)?;

        let mut written = 0;
        let mut is_in_data = false;
        let mut after_end = None;
        let pieces = self.envelope.pieces.iter().map(|(following, piece)| (following.index(), Some(piece)));
        for (following, piece) in pieces.chain([(self.store.records.len(), None)]) {
            if following > written {
                if !is_in_data {
                    out.write_all(b"DATA;\n")?;
                }
                self.write_records(written..following, b"\n", out)?;
                written = following;
                is_in_data = true;
            }
            match piece {
                Some(Piece::DataStart(range)) => {
                    // A section is closed only when the next one opens, so that inserted records join the last.
                    if is_in_data {
                        out.write_all(b"ENDSEC;\n")?;
                    }
                    out.write_all(&[&text[range.clone()], b"\n"].concat())?;
                    is_in_data = true;
                }
                Some(Piece::Verbatim(range)) => out.write_all(&[&text[range.clone()], b"\n"].concat())?,
                Some(Piece::End(range)) => after_end = Some(&text[range.end..]),
                Some(Piece::DataEnd(_)) | None => {}
            }
        }
        // A file that was cut off must not come to look whole.
        let Some(tail) = after_end else { return Ok(()) };
        out.write_all(if is_in_data { b"ENDSEC;\nEND-ISO-10303-21;" } else { b"END-ISO-10303-21;" })?;
        let is_dropped = is_signature(tail) || tail.iter().all(|&byte| byte <= b' ');
        out.write_all(if is_dropped { b"\n" } else { tail })
    }

    /// Threads fill a round of buffers, which are then written in order.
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
            parallel::map(threads, batches, |(batch, buffer)| self.write_batch(batch, line_end, buffer));
            for buffer in &buffers {
                out.write_all(buffer)?;
            }
        }
        Ok(())
    }

    fn write_batch(&self, indices: Range<usize>, line_end: &[u8], buffer: &mut Vec<u8>) {
        buffer.clear();
        for record in indices.map(|index| self.store.records.get(index)) {
            if !record.has(StoredRecord::REMOVED) {
                self.write_record(record, buffer);
                buffer.extend_from_slice(line_end);
            }
        }
    }

    /// A batch of long records is cut short, so that its text stays in the cache and threads can share the work.
    fn end_of_batch(&self, rest: Range<usize>) -> usize {
        let end = rest.end.min(rest.start + BATCH_RECORDS);
        let start = |index| self.store.records.get(index).start;
        (rest.start..end).find(|&index| start(index) > start(rest.start) + BATCH_BYTES).unwrap_or(end)
    }
}
