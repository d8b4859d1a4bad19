//! UTF-16 and Windows-1252, in which schemas and models both come.
//!
//! encoding_rs cannot give back a lone surrogate, and a damaged file must be saved as it was read.

/// The characters 0x80 to 0x9F of Windows-1252. Its other characters are those of Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";

/// The character that `byte` is in Windows-1252. No two bytes give the same character.
pub fn windows_1252(byte: u8) -> char {
    byte.checked_sub(0x80).and_then(|offset| WINDOWS_1252.chars().nth(offset.into())).unwrap_or(char::from(byte))
}

/// Turns bytes, as editors save them, into text with `\n` line ends.
pub fn decode(bytes: Vec<u8>) -> String {
    let mut text = match Utf16::detect(&bytes) {
        Some(layout) => String::from_utf8_lossy(&layout.decode(&bytes)).into_owned(),
        None => String::from_utf8(bytes).unwrap_or_else(|error| decode_mixed(error.as_bytes())),
    };
    if text.starts_with('\u{FEFF}') {
        text.remove(0);
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    text.truncate(text.trim_end_matches(['\u{1A}', '\0', '\n', ' ']).len());
    text
}

/// Files are patched in several editors, so only the bytes that are not UTF-8 are taken as Windows-1252.
fn decode_mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| windows_1252(byte)));
    }
    text
}

/// How a text in UTF-16 is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Utf16 {
    big_endian: bool,
    /// The last byte of a text whose length is odd.
    odd_byte: Option<u8>,
}

impl Utf16 {
    /// Tells UTF-16 by its byte order mark, or by the zeros in its first two characters.
    pub fn detect(bytes: &[u8]) -> Option<Self> {
        let big_endian = match bytes {
            [0xFF, 0xFE, ..] | [1..=255, 0, 1..=255, 0, ..] => false,
            [0xFE, 0xFF, ..] | [0, 1..=255, 0, 1..=255, ..] => true,
            _ => return None,
        };
        let (_, left_over) = bytes.as_chunks::<2>();
        Some(Utf16 { big_endian, odd_byte: left_over.first().copied() })
    }

    /// Converts to UTF-8, and keeps any byte order mark. A lone surrogate gets three bytes, as if it were a character.
    pub fn decode(self, bytes: &[u8]) -> Vec<u8> {
        let unit = if self.big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
        let mut text = Vec::with_capacity(bytes.len() / 2);
        let (pairs, _) = bytes.as_chunks();
        for decoded in char::decode_utf16(pairs.iter().map(|&pair| unit(pair))) {
            match decoded.map_err(|lone| lone.unpaired_surrogate()) {
                Ok(character) => text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
                Err(unit) => text.extend([0xED, 0x80 | (unit >> 6 & 0x3F) as u8, 0x80 | (unit & 0x3F) as u8]),
            }
        }
        text
    }

    /// Undoes [`decode`](Self::decode), byte for byte.
    pub fn encode(self, text: &[u8]) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(text.len() * 2);
        let mut push = |unit: u16| bytes.extend(if self.big_endian { unit.to_be_bytes() } else { unit.to_le_bytes() });
        let mut rest = text;
        while let Some(chunk) = rest.utf8_chunks().next() {
            for unit in chunk.valid().encode_utf16() {
                push(unit);
            }
            rest = &rest[chunk.valid().len()..];
            // Only a lone surrogate can interrupt the UTF-8.
            if let [0xED, high, low, ..] = *rest {
                push(0xD000 | u16::from(high & 0x3F) << 6 | u16::from(low & 0x3F));
            }
            rest = rest.get(3..).unwrap_or(&[]);
        }
        bytes.extend(self.odd_byte);
        bytes
    }
}

#[test]
fn damaged_utf16_comes_back_whole() {
    let bytes = b"\xFF\xFEa\0\x00\xD8b\0\x3D\xD8\x00\xDE!";
    let layout = Utf16::detect(bytes).unwrap();
    assert!(layout.decode(bytes).ends_with("b\u{1F600}".as_bytes()));
    assert_eq!(layout.encode(&layout.decode(bytes)), bytes);
}
