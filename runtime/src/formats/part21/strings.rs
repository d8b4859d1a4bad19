//! The escapes in strings (ISO 10303-21, 6.4.3), and the digits of binaries.

use std::io::Write;

use express_support::encoding::windows_1252;

use super::code_pages::iso_8859;

pub(super) struct Decoded {
    pub text: String,
    /// A departure from the standard that does not hide the meaning.
    pub warning: Option<&'static str>,
}

/// `raw` is what stands between the apostrophes, without control bytes and with doubled apostrophes made single.
/// `None` if an escape is malformed.
pub(super) fn decode(raw: &[u8]) -> Option<Decoded> {
    let strict = decode_as(raw, false);
    // In a path whose backslashes are not doubled, a folder called `S` or `PA` is no escape.
    let has_drive = matches!(raw, [b'A'..=b'Z' | b'a'..=b'z', b':', b'\\', next, ..] if *next != b'\\')
        && !starts_wide_escape(&raw[2..]);
    let has_folders =
        || raw.windows(4).any(|it| matches!(it, [b'\\', name @ ..] if name.iter().all(u8::is_ascii_alphanumeric)));
    let has_lone = strict.as_ref().is_some_and(|it| it.warning == Some(LONE_BACKSLASH));
    if has_drive || (has_lone && has_folders()) { decode_as(raw, true) } else { strict }
}

const LONE_BACKSLASH: &str = "a backslash starts no escape, and is kept as it is";

fn decode_as(raw: &[u8], is_path: bool) -> Option<Decoded> {
    let utf8 = std::str::from_utf8(raw).ok();
    let mut decoded = Decoded { text: String::with_capacity(raw.len()), warning: None };
    let (mut rest, mut part) = (raw, 1);
    while !rest.is_empty() {
        let length = match *rest {
            [b'\\', ..] if is_path && !starts_wide_escape(rest) => {
                decoded.warning = Some(LONE_BACKSLASH);
                decoded.push('\\', 1)
            }
            [b'\\', b'\\', ..] => decoded.push('\\', 2),
            [b'\\', b'S', b'\\', b'\\', b'\\', ..] if !starts_escape(&rest[4..]) => {
                decoded.push(iso_8859(part, b'\\' + 128)?, 5)
            }
            [b'\\', b'S', b'\\', code @ 0x20..0x7F, ..] => decoded.push(iso_8859(part, code + 128)?, 4),
            [b'\\', b'P', letter @ b'A'..=b'I', b'\\', ..] => {
                part = letter - b'A' + 1;
                4
            }
            [b'\\', b'N' | b'F', b'\\', ..] => 3,
            [b'\\', b'X', b'\\', ..] => decoded.push(char::from_u32(hexadecimal(rest.get(3..5)?)?)?, 5),
            [b'\\', b'X', width @ (b'2' | b'4'), b'\\', ..] => {
                let digits = &rest[4..4 + rest[4..].iter().position(|&byte| byte == b'\\')?];
                if !rest[4 + digits.len()..].starts_with(b"\\X0\\") {
                    return None;
                }
                decoded.push_wide(digits, if width == b'2' { 4 } else { 8 })?;
                decoded.warning = decoded.warning.or(digits.is_empty().then_some("an escape holds no character"));
                digits.len() + 8
            }
            [b'\\', ..] => {
                decoded.warning = Some(LONE_BACKSLASH);
                decoded.push('\\', 1)
            }
            _ if let Some(text) = utf8 => {
                let length = rest.iter().position(|&byte| byte == b'\\').unwrap_or(rest.len());
                decoded.text.push_str(text.get(raw.len() - rest.len()..)?.get(..length)?);
                length
            }
            _ => decoded.push(windows_1252(rest[0]), 1),
        };
        rest = &rest[length..];
    }
    Some(decoded)
}

/// Appends the text of the `\X2\` escape that `rest` starts with, and gives its length. `None` unless it is a usual
/// one.
#[inline]
pub(super) fn decode_usual_escape(rest: &[u8], text: &mut String) -> Option<usize> {
    let mut digits = rest.strip_prefix(b"\\X2\\")?;
    loop {
        let (code, more) = digits.split_first_chunk::<4>()?;
        text.push(char::from_u32(hexadecimal(code)?)?);
        match more.strip_prefix(b"\\X0\\") {
            Some(after) => return Some(rest.len() - after.len()),
            None => digits = more,
        }
    }
}

/// Whether `rest` starts with a whole `\X2\` or `\X4\` escape, which no path has by chance.
fn starts_wide_escape(rest: &[u8]) -> bool {
    let [b'\\', b'X', b'2' | b'4', b'\\', rest @ ..] = rest else { return false };
    rest[rest.iter().take_while(|it| it.is_ascii_hexdigit()).count()..].starts_with(b"\\X0\\")
}

/// The standard writes `\S\\` for one character, but some writers double that last backslash as well.
fn starts_escape(rest: &[u8]) -> bool {
    matches!(
        rest,
        [b'\\', b'\\', ..] | [b'\\', b'S' | b'X' | b'N' | b'F', b'\\', ..] | [b'\\', b'X' | b'P', _, b'\\', ..]
    )
}

impl Decoded {
    /// Adds a character, and gives back `length`, which is how many bytes of the file it took.
    fn push(&mut self, character: char, length: usize) -> usize {
        self.text.push(character);
        length
    }

    fn push_wide(&mut self, digits: &[u8], width: usize) -> Option<()> {
        if !digits.len().is_multiple_of(width) || !digits.iter().all(u8::is_ascii_hexdigit) {
            return None;
        }
        let codes = digits.chunks(width).filter_map(hexadecimal);
        if width == 8 {
            for code in codes {
                self.text.push(char::from_u32(code)?);
            }
        } else {
            for character in char::decode_utf16(codes.map(|code| code as u16)) {
                self.text.push(character.ok()?);
            }
        }
        Some(())
    }
}

fn hexadecimal(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |code, &digit| Some(code << 4 | char::from(digit).to_digit(16)?))
}

/// Writes `text` in ASCII, between apostrophes. `\X4\` is used only above U+FFFF, since some readers lack it.
pub(super) fn encode(text: &str, out: &mut Vec<u8>) {
    out.push(b'\'');
    let mut open = 0;
    for character in text.chars().chain(['\'']) {
        let width = match character {
            ' '..='~' => 0,
            '\u{10000}'.. => 8,
            _ => 4,
        };
        if width != open {
            out.extend_from_slice(if open == 0 { b"" } else { b"\\X0\\" });
            out.extend_from_slice([&b""[..], b"\\X2\\", b"\\X4\\"][width / 4]);
            open = width;
        }
        match character {
            '\'' | '\\' => out.extend([character as u8; 2]),
            ' '..='~' => out.push(character as u8),
            _ => drop(write!(out, "{:0width$X}", u32::from(character))),
        }
    }
    // The apostrophe that closed any escape was doubled like the others.
    out.pop();
}

/// The bits of a binary as the digits 0 and 1. Its first digit counts the padding bits at the front.
pub(super) fn decode_binary(raw: &[u8]) -> Option<String> {
    let (&padding @ b'0'..=b'3', digits) = raw.split_first()? else { return None };
    let bits = digits
        .iter()
        .map(|&digit| Some(format!("{:04b}", char::from(digit).to_digit(16)?)))
        .collect::<Option<String>>()?;
    bits.get(usize::from(padding - b'0')..).map(str::to_owned)
}

pub(super) fn encode_binary(bits: &str, out: &mut Vec<u8>) {
    out.extend([b'"', b'0' + (bits.len().next_multiple_of(4) - bits.len()) as u8]);
    let digit =
        |bits: &[u8]| b"0123456789ABCDEF"[bits.iter().fold(0, |digit, &bit| digit << 1 | usize::from(bit == b'1'))];
    out.extend(bits.as_bytes().rchunks(4).rev().map(digit));
    out.push(b'"');
}
