//! The text of a file: its encoding and its lines.

use std::sync::OnceLock;

/// The text that a model was read from. Values borrow from it, and a save copies what was not edited.
#[derive(Default)]
pub(crate) struct SourceText {
    pub text: Vec<u8>,
    pub encoding: Encoding,
    /// The archive that it came from, and its name there.
    #[cfg(feature = "zip")]
    pub archive: Option<(Vec<u8>, String)>,
    pub threads: usize,
    /// The number of line ends before each block.
    lines: OnceLock<Vec<u64>>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    #[default]
    Bytes,
    /// The text has been turned into UTF-8. A last, odd byte is kept apart.
    Utf16 { big_endian: bool, odd_byte: Option<u8> },
}

const BLOCK: usize = 512;

impl SourceText {
    pub(super) fn new(bytes: Vec<u8>) -> Self {
        let big_endian = match bytes[..] {
            [0xFF, 0xFE, ..] | [1..=127, 0, 1..=127, 0, ..] => false,
            [0xFE, 0xFF, ..] | [0, 1..=127, 0, 1..=127, ..] => true,
            _ => return SourceText { text: bytes, ..SourceText::default() },
        };
        let (units, odd) = bytes.as_chunks::<2>();
        let mut text = Vec::with_capacity(units.len());
        for unit in char::decode_utf16(
            units.iter().map(|&pair| if big_endian { u16::from_be_bytes(pair) } else { u16::from_le_bytes(pair) }),
        ) {
            match unit.map_err(|lone| lone.unpaired_surrogate()) {
                Ok(character) => text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
                // Encoded as UTF-8 would if it could, so that it is written back as it was.
                Err(unit) => text.extend([0xED, 0x80 | (unit >> 6 & 0x3F) as u8, 0x80 | (unit & 0x3F) as u8]),
            }
        }
        SourceText {
            text,
            encoding: Encoding::Utf16 { big_endian, odd_byte: odd.first().copied() },
            ..SourceText::default()
        }
    }

    /// The line of the byte at `offset`, from 1. A line ends with LF, CR LF or CR.
    pub fn line(&self, offset: usize) -> u64 {
        let lines = self.lines.get_or_init(|| {
            let blocks = (0..=self.text.len() / BLOCK).map(|block| self.line_ends(block * BLOCK, (block + 1) * BLOCK));
            blocks.scan(0, |before, count| Some(std::mem::replace(before, *before + count))).collect()
        });
        lines[offset / BLOCK] + self.line_ends(offset / BLOCK * BLOCK, offset) + 1
    }

    fn line_ends(&self, start: usize, end: usize) -> u64 {
        let bytes = &self.text[start..end.min(self.text.len())];
        let following = self.text.get(start + 1..).unwrap_or(&[]);
        let ends = bytes
            .iter()
            .zip(following)
            .map(|(&byte, &next)| u16::from((byte == b'\n') | ((byte == b'\r') & (next != b'\n'))));
        ends.fold(0, u16::wrapping_add).into()
    }

    /// The line end that the file uses.
    pub(super) fn line_end(&self) -> &'static [u8] {
        match memchr::memchr2(b'\n', b'\r', &self.text).map(|at| &self.text[at..]) {
            Some([b'\r', b'\n', ..]) => b"\r\n",
            Some([b'\r', ..]) => b"\r",
            _ => b"\n",
        }
    }
}

impl Encoding {
    /// Undoes what [`SourceText::new`] did.
    pub(super) fn encode(self, text: &[u8]) -> Vec<u8> {
        let Encoding::Utf16 { big_endian, odd_byte } = self else { return text.to_vec() };
        let mut bytes = Vec::with_capacity(text.len() * 2);
        let mut push = |unit: u16| bytes.extend(if big_endian { unit.to_be_bytes() } else { unit.to_le_bytes() });
        let mut rest = text;
        while let Some(chunk) = rest.utf8_chunks().next() {
            chunk.valid().encode_utf16().for_each(&mut push);
            rest = &rest[chunk.valid().len()..];
            if let [0xED, high, low, ..] = *rest {
                push(0xD000 | u16::from(high & 0x3F) << 6 | u16::from(low & 0x3F));
            }
            rest = rest.get(3..).unwrap_or(&[]);
        }
        bytes.extend(odd_byte);
        bytes
    }
}
