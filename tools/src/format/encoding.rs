//! Bytes to text and back, so that nothing changes but the layout.

use express_support::encoding::Utf16;

/// A byte that is no UTF-8 stands in the text as this plus the byte: a private-use character.
const RAW_BYTES: u32 = 0x10_FF00;

pub(super) struct Encoding {
    utf16: Option<Utf16>,
    has_raw_bytes: bool,
    has_mark: bool,
    line_end: &'static str,
    has_end_mark: bool,
}

pub(super) fn decode(contents: &[u8]) -> (String, Encoding) {
    let utf16 = Utf16::detect(contents);
    let bytes = utf16.map_or_else(|| contents.to_vec(), |layout| layout.decode(contents));
    let (mut text, mut has_raw_bytes) = (String::with_capacity(bytes.len()), false);
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().filter_map(|&byte| char::from_u32(RAW_BYTES + u32::from(byte))));
        has_raw_bytes |= !chunk.invalid().is_empty();
    }
    let (pairs, feeds, returns) =
        (text.matches("\r\n").count(), text.matches('\n').count(), text.matches('\r').count());
    let counts = [("\r", returns - pairs), ("\r\n", pairs), ("\n", feeds - pairs)];
    let line_end = counts.into_iter().max_by_key(|&(_, count)| count).map_or("\n", |(line_end, _)| line_end);
    let body = text.trim_end_matches(['\u{1A}', '\0', '\r', '\n', ' ']);
    let (has_mark, has_end_mark) = (text.starts_with('\u{FEFF}'), text[body.len()..].contains('\u{1A}'));
    (
        body.replace("\r\n", "\n").replace('\r', "\n"),
        Encoding { utf16, has_raw_bytes, has_mark, line_end, has_end_mark },
    )
}

impl Encoding {
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let marks = self.has_mark.then_some('\u{FEFF}');
        let text = text.replace('\n', self.line_end);
        let mut bytes = Vec::with_capacity(text.len());
        for character in marks.into_iter().chain(text.chars()).chain(self.has_end_mark.then_some('\u{1A}')) {
            match u32::from(character).checked_sub(RAW_BYTES).filter(|_| self.has_raw_bytes) {
                Some(byte) => bytes.push(byte as u8),
                None => bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
        self.utf16.map(|layout| layout.encode(&bytes)).unwrap_or(bytes)
    }
}
