//! Bytes to text and back, so that nothing changes but the layout.

use express_support::encoding::Utf16;

/// A byte that is no UTF-8 stands in the text as a private-use character, whose code is this number plus the byte.
const RAW_BYTES: u32 = 0x10_FF00;
const BYTE_ORDER_MARK: char = '\u{FEFF}';
/// Editors of DOS put Ctrl-Z at the end of a file.
const END_MARK: char = '\u{1A}';

/// How a file was saved.
pub(super) struct Encoding {
    utf16: Option<Utf16>,
    has_raw_bytes: bool,
    has_byte_order_mark: bool,
    line_end: &'static str,
    has_end_mark: bool,
}

/// Returns the text with `\n` line ends, and the encoding in which to save it again.
pub(super) fn decode(contents: &[u8]) -> (String, Encoding) {
    let utf16 = Utf16::detect(contents);
    let bytes = utf16.map_or_else(|| contents.to_vec(), |layout| layout.decode(contents));
    let mut text = String::with_capacity(bytes.len());
    let mut has_raw_bytes = false;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().filter_map(|&byte| char::from_u32(RAW_BYTES + u32::from(byte))));
        has_raw_bytes |= !chunk.invalid().is_empty();
    }
    let body = text.trim_end_matches([END_MARK, '\0', '\r', '\n', ' ']);
    let encoding = Encoding {
        utf16,
        has_raw_bytes,
        has_byte_order_mark: text.starts_with(BYTE_ORDER_MARK),
        line_end: commonest_line_end(&text),
        has_end_mark: text[body.len()..].contains(END_MARK),
    };
    (body.replace("\r\n", "\n").replace('\r', "\n"), encoding)
}

fn commonest_line_end(text: &str) -> &'static str {
    let pairs = text.matches("\r\n").count();
    let feeds = text.matches('\n').count() - pairs;
    let returns = text.matches('\r').count() - pairs;
    if feeds >= pairs.max(returns) {
        "\n"
    } else if pairs >= returns {
        "\r\n"
    } else {
        "\r"
    }
}

impl Encoding {
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let mut text = text.replace('\n', self.line_end);
        if self.has_byte_order_mark {
            text.insert(0, BYTE_ORDER_MARK);
        }
        if self.has_end_mark {
            text.push(END_MARK);
        }
        let mut bytes = Vec::with_capacity(text.len());
        for character in text.chars() {
            match u32::from(character).checked_sub(RAW_BYTES) {
                Some(byte) if self.has_raw_bytes => bytes.push(byte as u8),
                _ => bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
        match self.utf16 {
            Some(layout) => layout.encode(&bytes),
            None => bytes,
        }
    }
}
