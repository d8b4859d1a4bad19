//! Parameters in any form: escapes, non-standard spellings, tokens broken over lines, and damage.

use super::scanner::{Fault, Scan, Scanner};
use super::strings;
use crate::base::Damage;
use crate::store::{Arena, Cell, Kind};

impl Scanner<'_> {
    #[inline(never)]
    pub(super) fn unusual_value(&mut self, depth: usize) -> Scan<Cell> {
        let start = self.position;
        let value = match self.peek() {
            b'\'' => self.string()?,
            _ if self.at_end() => return Err(Fault::Expected("a value")),
            first => {
                let token =
                    self.token(|byte| byte > b' ' && !matches!(byte, b',' | b'(' | b')' | b';' | b'\'' | b'=' | b'/'));
                let is_name = first.is_ascii_alphabetic() || first == b'_' || first == b'!';
                if is_name && is_keyword(&token[1..]) && !is_not_finite(&token) && self.eat(b'(') {
                    let name = self.capitals(start, &token);
                    let name = self.in_full(name);
                    let name = self.known_type(name.as_bytes()).unwrap_or_else(|| self.unknown_name(name));
                    return self.typed_value(name, start, depth);
                }
                self.position = self.position.min(start + self.text[start..self.position].trim_ascii_end().len());
                if self.delimiter_follows() {
                    self.bare_value(start, &token)
                } else {
                    self.skip_junk()?;
                    Err(if is_not_finite(&token) { Damage::NotFinite } else { Damage::NotAValue })
                }
            }
        };
        Ok(value.unwrap_or_else(|damage| self.chunk.segment.invalid(start..self.position, damage)))
    }

    fn delimiter_follows(&mut self) -> bool {
        let end = self.position;
        let follows = matches!(self.skip_blanks(), b',' | b')');
        self.position = end;
        follows
    }

    /// Moves to the delimiter after text that is no value, if the record's structure is still plain to see.
    fn skip_junk(&mut self) -> Scan<()> {
        let mut depth = 0_usize;
        for (offset, &byte) in self.text[self.position..].iter().enumerate().take(200) {
            match byte {
                b',' | b')' if depth == 0 => {
                    self.position += offset;
                    return Ok(());
                }
                b'(' => depth += 1,
                b')' => depth -= 1,
                b';' | b'\'' | b'=' | b'/' | b'#' | b'\n' | b'\r' => break,
                _ => {}
            }
        }
        self.skip_blanks();
        Err(Fault::Expected("`,` or `)`"))
    }

    fn unknown_name(&mut self, name: String) -> Cell {
        let segment = &mut self.chunk.segment;
        *self.unknown_names.entry(name.as_bytes().into()).or_insert_with(|| segment.text(&name))
    }

    fn bare_value(&mut self, start: usize, token: &[u8]) -> Result<Cell, Damage> {
        let text = std::str::from_utf8(token).map_err(|_| Damage::NotAValue)?;
        let is_digits = |bytes: &[u8]| !bytes.is_empty() && bytes.iter().all(u8::is_ascii_digit);
        match token {
            b"$" => Ok(Cell::UNSET),
            b"*" => Ok(Cell::DERIVED),
            [b'#', digits @ ..] if is_digits(digits) => {
                Ok(self.chunk.segment.number(text[1..].parse().map_err(|_| Damage::OutOfRange)?))
            }
            [b'#' | b'@', name @ ..] if self.allows_utf8 && !name.is_empty() && is_keyword(name) => {
                Err(Damage::External)
            }
            [b'"', digits @ .., b'"'] => {
                let bits = strings::decode_binary(digits).ok_or(Damage::BadBinary)?;
                Ok(Cell::new(Kind::Binary(self.chunk.segment.add_string(&bits))))
            }
            [b'.', name @ .., b'.'] if !name.is_empty() && is_keyword(name) => {
                let name = self.capitals(start, name);
                Ok(Cell::new(match self.index.items.get(name.as_bytes()) {
                    Some(&item) => Kind::Item(item),
                    None => Kind::UnknownItem(self.chunk.segment.add_string(&name)),
                }))
            }
            [b'+' | b'-', digits @ ..] | digits if is_digits(digits) => match text.parse() {
                Ok(integer) => Ok(self.chunk.segment.integer(integer)),
                Err(_) => Err(Damage::OutOfRange),
            },
            _ if is_not_finite(token) => Err(Damage::NotFinite),
            _ => {
                let value: f64 = text.parse().map_err(|_| Damage::NotAValue)?;
                if !value.is_finite() {
                    return Err(Damage::OutOfRange);
                }
                let lacks_first_digit = text.trim_start_matches(['+', '-']).starts_with('.');
                if lacks_first_digit || !text.contains('.') || text.contains('e') {
                    self.warn(start, "a real is not in standard form, which has a digit, a point and a capital E");
                }
                Ok(Cell::new(Kind::Real(value)))
            }
        }
    }

    fn string(&mut self) -> Scan<Result<Cell, Damage>> {
        let start = self.position;
        // `\S\'` is one character, but a path may also end in `\S\`.
        for apostrophe_after_s in [true, false] {
            self.position = start + 1;
            let Some(raw) = self.string_body(apostrophe_after_s).filter(|_| self.delimiter_follows()) else { continue };
            return Ok(self.string_value(start, raw));
        }
        // If the line has an apostrophe that could close it, the writer forgot to double one in between.
        let line =
            self.text[start + 1..].iter().take(4096).take_while(|&&byte| !matches!(byte, b'\n' | b'\r' | b';')).count();
        let mut closers = (start + 1..start + 1 + line).filter(|&at| self.text[at] == b'\'');
        let closer = closers.find(|&at| self.ends_value(at + 1) || matches!(self.text[at - 1], b',' | b'('));
        match closer.filter(|&at| self.ends_value(at + 1)) {
            Some(at) => {
                self.position = at + 1;
                Ok(Err(Damage::LoneApostrophe))
            }
            None => {
                self.position = start;
                Err(Fault::Expected("a string that is closed"))
            }
        }
    }

    /// The string from `start` to here, whose contents are `raw`.
    fn string_value(&mut self, start: usize, raw: Vec<u8>) -> Result<Cell, Damage> {
        // The encoding comes before the escapes, since the second byte of a character can be a backslash.
        let named = (!raw.is_ascii()).then(|| self.encoding.decode(&raw)).flatten();
        let is_unsure = named.is_none() && !raw.is_ascii();
        let is_guess = is_unsure && str::from_utf8(&raw).is_err();
        self.chunk.has_guesses |= is_guess;
        if is_guess {
            let message = "a string holds bytes that are not UTF-8; they are read as Windows-1252 unless the option \
                           `encoding` (`--encoding`) names theirs";
            self.warn(start, message);
        } else if is_unsure && !self.allows_utf8 {
            self.warn(start, "a string holds raw UTF-8, which only edition 3 allows");
        } else if named.is_some() {
            self.warn(start, "a string holds raw text in an encoding that the file does not name");
        }
        let decoded = strings::decode(named.as_ref().map_or(&raw, |text| text.as_bytes()));
        if let Some(warning) = decoded.as_ref().and_then(|decoded| decoded.warning) {
            self.warn(start, warning);
        }
        if raw.contains(&b'\t') {
            self.warn(start, "a string holds a raw tab, which other readers may drop");
        }
        if self.position - start > 32_769 {
            self.warn(start, "a string is longer than the 32,769 bytes that the standard allows");
        }
        let segment = &mut self.chunk.segment;
        let address = segment.add_string(&decoded.ok_or(Damage::BadEscape)?.text);
        // Text in another encoding can be well-formed UTF-8 by chance.
        if is_unsure {
            segment.spellings.insert(address.offset(), self.text[start..self.position].into());
        }
        Ok(Cell::new(Kind::Text(address)))
    }

    /// Reads to the closing apostrophe. Control bytes but tabs are dropped before anything else is looked at.
    fn string_body(&mut self, apostrophe_after_s: bool) -> Option<Vec<u8>> {
        let mut raw = Vec::new();
        loop {
            let length = memchr::memchr(b'\'', &self.text[self.position..])?;
            let part = &self.text[self.position..][..length];
            let is_printable = |byte: u8| (byte >= b' ' && byte != 0x7F) || byte == b'\t';
            // Unlike `all`, a fold without branches is compiled to work on many bytes at once.
            if part.iter().fold(true, |all, &byte| all & is_printable(byte)) {
                raw.extend_from_slice(part);
            } else {
                raw.extend(part.iter().filter(|&&byte| is_printable(byte)));
            }
            self.position += length + 1;
            let next = self.position + self.text[self.position..].iter().take_while(|&&byte| byte < b' ').count();
            let escapes = raw
                .strip_suffix(b"S\\")
                .map_or(0, |before| before.iter().rev().take_while(|&&byte| byte == b'\\').count());
            let is_escaped =
                apostrophe_after_s && escapes > 0 && (escapes % 2 == 1 || follows_escape(&raw[..raw.len() - 3]));
            if self.byte(next) == b'\'' && !(is_escaped && self.ends_value(next + 1)) {
                self.position = next + 1;
            } else if !is_escaped {
                return Some(raw);
            }
            raw.push(b'\'');
        }
    }
}

/// Whether the last backslash of `raw` closes a directive, and so does not escape the next one.
fn follows_escape(raw: &[u8]) -> bool {
    matches!(
        raw,
        [.., b'\\', b'P', b'A'..=b'I', b'\\'] | [.., b'\\', b'X', b'0', b'\\'] | [.., b'\\', b'S', b'\\', b'\\']
    )
}

fn is_keyword(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// Whether the token is one of the ways in which C libraries print NaN and infinity.
fn is_not_finite(token: &[u8]) -> bool {
    let lower = token.to_ascii_lowercase();
    let unsigned = lower.strip_prefix(b"-").or(lower.strip_prefix(b"+")).unwrap_or(&lower);
    matches!(unsigned.strip_suffix(b".").unwrap_or(unsigned), b"nan" | b"inf" | b"infinity")
        || unsigned.starts_with(b"1.#")
}
