//! The members of zip archives as bytes, and an archive that is put together from such members.
//!
//! The `zip` crate writes the headers of a copied member anew, which changes names that are not UTF-8 and spoils
//! encrypted members. Here each keeps both of its headers, and only its place changes (APPNOTE 4.3).

use std::collections::HashMap;
use std::io::{self, Write};
use std::ops::Range;
use std::sync::Arc;

const LOCAL_HEADER_LENGTH: usize = 30;
const RECORD_SIGNATURE: &[u8] = b"PK\x01\x02";
const RECORD_LENGTH: usize = 46;
/// A record of the central directory has the lengths of its name, extra fields and comment here.
const LENGTHS_AT: [usize; 3] = [28, 30, 32];
const CHECKSUM_AT: usize = 16;
const SIZES_AT: [usize; 2] = [20, 24];
const OFFSET_AT: usize = 42;
/// A number with this value stands in the extra field for large files.
const IN_EXTRA_FIELD: [u8; 4] = [0xFF; 4];
const LARGE_FILE_FIELD: usize = 1;

/// A member of an archive, as that has it.
#[derive(Clone)]
pub(crate) struct RawMember {
    /// The name for people.
    pub name: String,
    /// The checksum and the size of its contents.
    pub fingerprint: (u32, u64),
    pub archive: Arc<Vec<u8>>,
    /// Where the archive has its local header and its data.
    pub body: Range<usize>,
    /// Where its record in the central directory starts.
    pub record_start: usize,
}

impl RawMember {
    /// The bytes of its name, in whatever encoding they are.
    pub fn raw_name(&self) -> &[u8] {
        name_in(self.record())
    }

    /// Gives it a name of the same length, in the one archive that has it.
    pub fn overwrite_name(&mut self, name: &[u8]) {
        let archive = Arc::make_mut(&mut self.archive);
        for start in [self.body.start + LOCAL_HEADER_LENGTH, self.record_start + RECORD_LENGTH] {
            archive[start..start + name.len()].copy_from_slice(name);
        }
    }

    fn record(&self) -> &[u8] {
        record_at(&self.archive, self.record_start)
    }

    /// Its record, for an archive that has its body at `offset`.
    fn record_for(&self, offset: u32) -> Option<Vec<u8>> {
        let mut record = self.record().to_vec();
        if record.get(OFFSET_AT..RECORD_LENGTH)? != IN_EXTRA_FIELD {
            record[OFFSET_AT..RECORD_LENGTH].copy_from_slice(&offset.to_le_bytes());
            return Some(record);
        }
        let mut field = RECORD_LENGTH + number_at(&record, LENGTHS_AT[0]);
        while field < record.len() && number_at(&record, field) != LARGE_FILE_FIELD {
            field += 4 + number_at(&record, field + 2);
        }
        let large_sizes = SIZES_AT.iter().filter(|&&at| record[at..at + 4] == IN_EXTRA_FIELD).count();
        let start = field + 4 + 8 * large_sizes;
        record.get_mut(start..start + 8)?.copy_from_slice(&u64::from(offset).to_le_bytes());
        Some(record)
    }
}

/// The record of the central directory that starts at `start`. It is empty if none does.
fn record_at(archive: &[u8], start: usize) -> &[u8] {
    let rest = archive.get(start..).filter(|rest| rest.starts_with(RECORD_SIGNATURE)).unwrap_or_default();
    let length = RECORD_LENGTH + LENGTHS_AT.iter().map(|&at| number_at(rest, at)).sum::<usize>();
    rest.get(..length).unwrap_or_default()
}

fn name_in(record: &[u8]) -> &[u8] {
    record.get(RECORD_LENGTH..RECORD_LENGTH + number_at(record, LENGTHS_AT[0])).unwrap_or_default()
}

/// A name that two files with different contents have, in the central directory which starts at `start`.
pub(super) fn repeated_name(archive: &[u8], mut start: usize) -> Option<&[u8]> {
    let mut checksums = HashMap::new();
    while let record @ [_, ..] = record_at(archive, start) {
        let (name, checksum) = (name_in(record), &record[CHECKSUM_AT..][..4]);
        if checksums.insert(name, checksum).is_some_and(|earlier| earlier != checksum) {
            return Some(name);
        }
        start += record.len();
    }
    None
}

/// The number of two bytes at `at`, or 0 beyond the end.
fn number_at(bytes: &[u8], at: usize) -> usize {
    bytes.get(at..).and_then(<[u8]>::first_chunk).map_or(0, |&pair| u16::from_le_bytes(pair).into())
}

pub(super) fn write_archive(mut out: impl Write, members: &[&RawMember]) -> io::Result<()> {
    let too_large = |_| io::Error::other("an archive with attachments is limited to 4 GiB and 65,534 members");
    let mut directory = Vec::new();
    let mut offset = 0;
    for member in members {
        let damaged = || io::Error::other(format!("the attachment {:?} is damaged", member.name));
        directory.extend(member.record_for(u32::try_from(offset).map_err(too_large)?).ok_or_else(damaged)?);
        out.write_all(member.archive.get(member.body.clone()).ok_or_else(damaged)?)?;
        offset += member.body.len();
    }
    let count = (u16::try_from(members.len() + 1).map_err(too_large)? - 1).to_le_bytes();
    let length = u32::try_from(directory.len()).map_err(too_large)?.to_le_bytes();
    let start = u32::try_from(offset).map_err(too_large)?.to_le_bytes();
    out.write_all(&directory)?;
    // The end record has no disk numbers and no comment.
    out.write_all(&[&b"PK\x05\x06\0\0\0\0"[..], &count, &count, &length, &start, b"\0\0"].concat())?;
    out.flush()
}
