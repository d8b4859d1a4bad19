//! Models in gzip.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;

use crate::base::{Error, ErrorKind};

pub(super) fn extract(bytes: &[u8], limit: u64) -> Result<Vec<u8>, Error> {
    let mut text = Vec::new();
    match MultiGzDecoder::new(bytes).take(limit.saturating_add(1)).read_to_end(&mut text) {
        Err(error) if error.kind() == io::ErrorKind::OutOfMemory => Err(Error::io("unpack the file", error)),
        Err(error) => Err(Error::new(ErrorKind::NotAModel, format!("the gzip data cannot be read: {error}"))),
        Ok(length) if length as u64 > limit => {
            Err(Error::new(ErrorKind::Limit, format!("it unzips to more than the limit of {limit} bytes")))
        }
        Ok(_) => Ok(text),
    }
}

pub(super) fn write(out: impl Write, store: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut encoder = GzEncoder::new(out, Compression::default());
    store(&mut encoder)?;
    encoder.finish()?.flush()
}
