//! The encoding of raw bytes in strings, where the user names it.

use super::ReadOptions;
use crate::base::{Error, ErrorKind};

/// The encoding that the user has named, if any. Without the feature `encoding`, none can be named.
#[derive(Clone, Copy, Default)]
pub(super) struct Encoding(#[cfg(feature = "encoding")] Option<&'static encoding_rs::Encoding>);

#[cfg(feature = "encoding")]
impl Encoding {
    pub fn of(options: &ReadOptions) -> Result<Self, Error> {
        let Some(label) = &options.encoding else { return Ok(Encoding(None)) };
        let reason = match encoding_rs::Encoding::for_label(label.as_bytes()) {
            Some(encoding) if encoding.is_ascii_compatible() => return Ok(Encoding(Some(encoding))),
            Some(_) => "does not keep ASCII as it is; UTF-16 is recognised without the option",
            None => "is unknown; it must be a WHATWG label, such as windows-1251, gbk or shift_jis",
        };
        Err(Error::new(ErrorKind::InvalidValue, format!("the encoding `{}` {reason}", crate::base::printable(label))))
    }

    /// `None` if no encoding is named, or if the bytes are not in it.
    pub fn decode(self, bytes: &[u8]) -> Option<String> {
        self.0?.decode_without_bom_handling_and_without_replacement(bytes).map(String::from)
    }

    /// The text, with U+FFFD for the bytes that are not in the encoding.
    #[cfg(feature = "xml")]
    pub fn decode_lossily(self, bytes: &[u8]) -> String {
        self.0.unwrap_or(encoding_rs::UTF_8).decode_without_bom_handling(bytes).0.into_owned()
    }
}

#[cfg(not(feature = "encoding"))]
impl Encoding {
    pub fn of(options: &ReadOptions) -> Result<Self, Error> {
        let refusal = || Error::new(ErrorKind::InvalidValue, "the option `encoding` needs the feature of that name");
        options.encoding.as_ref().map_or(Ok(Encoding()), |_| Err(refusal()))
    }

    pub fn decode(self, _: &[u8]) -> Option<String> {
        None
    }
}
