//! Models in gzip.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::bufread::GzDecoder;
use flate2::write::GzEncoder;

use crate::base::{Error, ErrorKind, memory};

pub(super) fn extract(mut bytes: &[u8], limit: u64) -> Result<Vec<u8>, Error> {
    let mut text = Vec::new();
    // A file can have several streams, and tapes and some servers fill it up with zeros.
    while bytes.iter().any(|&byte| byte != 0) {
        let room = (limit - text.len() as u64).saturating_add(1);
        let damaged = |error| Error::new(ErrorKind::NotAModel, format!("the gzip data cannot be read: {error}"));
        memory::read_to_end(&mut GzDecoder::new(&mut bytes).take(room), &mut text, damaged)?;
        if text.len() as u64 > limit {
            return Err(Error::new(ErrorKind::Limit, format!("it unzips to more than the limit of {limit} bytes")));
        }
    }
    Ok(text)
}

pub(super) fn write(out: impl Write, store: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut encoder = GzEncoder::new(out, Compression::default());
    store(&mut encoder)?;
    encoder.finish()?.flush()
}
