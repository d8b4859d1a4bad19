//! The start marker, the header, and the keywords that delimit sections.

use memchr::memmem;

use super::records::starts_statement;
use super::scanner::{Fault, Scan, Scanner};
use super::{HeaderRecord, Piece};
use crate::base::{Error, ErrorKind, FindingKind, Problem, Severity, printable};
use crate::store::Cell;

impl Scanner<'_> {
    /// Reads up to the end of the header. Gives its records, and the place after them.
    pub(super) fn header(&mut self) -> Result<(Vec<HeaderRecord>, usize), Error> {
        if self.text.starts_with(b"\xEF\xBB\xBF") {
            self.position = 3;
        }
        self.skip_blanks();
        let start = self.position;
        if self.keyword() != "ISO-10303-21" || !self.eat(b';') {
            return Err(Error::new(
                ErrorKind::NotAModel,
                format!("not an ISO 10303-21 file: {}", looks_like(&self.text[start..])),
            ));
        }
        let mut records = Vec::new();
        let after_marker = self.position;
        if self.keyword() != "HEADER" || !self.eat(b';') {
            self.position = after_marker;
            self.header_error(after_marker, "`HEADER;` is missing".to_owned());
        }
        loop {
            self.skip_blanks();
            let start = self.position;
            let keyword = self.keyword();
            if keyword == "ENDSEC" && self.eat(b';') {
                return Ok((records, start));
            } else if keyword == "DATA" || starts_statement(&self.text[start..]) || start == self.text.len() {
                self.position = start;
                self.header_error(start, "the header does not end with `ENDSEC;`".to_owned());
                return Ok((records, start));
            }
            let values = match self.header_values() {
                Ok(values) if !keyword.is_empty() => Some(values),
                fault => {
                    let what = if let Err(Fault::Expected(what)) = fault { what } else { "a header entity" };
                    self.header_error(
                        start,
                        format!("{keyword} cannot be read: {}", self.expectation(what)).trim_start().to_owned(),
                    );
                    self.stack.clear();
                    self.position = next_header_record(self.text, start + 1);
                    None
                }
            };
            records.push(HeaderRecord { keyword, values, text: start..self.position, is_edited: false });
        }
    }

    fn header_values(&mut self) -> Scan<Cell> {
        self.expect(b'(', "`(`")?;
        let values = self.list(1)?;
        self.expect(b';', "`;`").map(|()| values)
    }

    fn header_error(&mut self, offset: usize, message: String) {
        self.chunk
            .problems
            .push(Problem { kind: FindingKind::Header, ..Problem::new(offset, Severity::Error, message) });
    }

    /// Reads what stands between records. Returns false after the end marker.
    #[cold]
    pub(super) fn section_keyword(&mut self) -> bool {
        let (start, problems) = (self.position, self.chunk.problems.len());
        let keyword = self.keyword();
        match keyword.as_str() {
            "ENDSEC" if self.eat(b';') => self.add_piece(Piece::DataEnd(start)),
            "DATA" if self.eat(b';') || self.header_values().is_ok() => {
                self.add_piece(Piece::DataStart(start..self.position));
            }
            "END-ISO-10303-21" if self.eat(b';') => {
                self.add_piece(Piece::End(start..self.position));
                self.after_end();
                return false;
            }
            "ANCHOR" | "REFERENCE" if self.eat(b';') && self.skip_section() => {
                self.add_piece(Piece::Verbatim(start..self.position));
            }
            _ => {
                self.stack.clear();
                self.chunk.problems.truncate(problems);
                self.junk(start, "an instance or `ENDSEC;`");
            }
        }
        true
    }

    /// Moves behind the section's `ENDSEC;`. Its URIs are never fetched.
    fn skip_section(&mut self) -> bool {
        loop {
            let first = self.skip_blanks();
            if self.at_end() {
                return false;
            } else if first.is_ascii_uppercase() {
                let keyword = self.keyword();
                if matches!(keyword.as_str(), "ENDSEC" | "ANCHOR" | "REFERENCE" | "DATA") && self.eat(b';') {
                    return keyword == "ENDSEC";
                }
                continue;
            }
            self.position += 1;
            if let b'\'' | b'<' = first {
                let closer = memchr::memchr(if first == b'<' { b'>' } else { first }, &self.text[self.position..]);
                self.position += closer.map_or(0, |at| at + 1);
            }
        }
    }

    fn after_end(&mut self) {
        self.skip_blanks();
        let rest = &self.text[self.position..];
        if !rest.is_empty() && !rest.starts_with(b"SIGNATURE") {
            // Instances here would be lost to anyone who trusted the result.
            let has_records = memchr::memchr_iter(b'#', rest).any(|at| starts_statement(&rest[at..]));
            let severity = if has_records { Severity::Error } else { Severity::Warning };
            self.report(self.position, severity, "the text after `END-ISO-10303-21;` is not read");
        }
    }
}

/// The instance numbers that a REFERENCE section defines.
pub(super) fn external_numbers(section: &[u8]) -> impl Iterator<Item = u64> {
    let section = if section.starts_with(b"REFERENCE") { section } else { &[] };
    memchr::memchr_iter(b'#', section).filter(|&at| starts_statement(&section[at..])).filter_map(|at| {
        let digits = section[at + 1..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        std::str::from_utf8(&section[at + 1..][..digits]).ok()?.parse().ok()
    })
}

fn next_header_record(text: &[u8], from: usize) -> usize {
    let is_next = |&at: &usize| {
        let rest = &text[at + 1..];
        let rest = &rest[rest.iter().take(64).take_while(|&&byte| byte <= b' ').count()..];
        rest.starts_with(b"FILE_") || starts_statement(rest)
    };
    let boundaries = memchr::memchr3_iter(b';', b'\n', b'\r', &text[from..]).map(|at| from + at);
    boundaries.into_iter().find(is_next).map_or(text.len(), |at| at + usize::from(text[at] == b';'))
}

/// What a file that lacks the start marker seems to be.
fn looks_like(text: &[u8]) -> String {
    let head = text[..text.len().min(1024)].to_ascii_lowercase();
    let has = |word: &str| memmem::find(&head, word.as_bytes()).is_some();
    match head[..] {
        [] => "it is empty",
        [b'<', ..] if has("<html") || has("<!doctype html") => "it looks like an HTML page; did a download fail?",
        [b'<', ..] => "it looks like XML, which needs the feature `xml`",
        [b'{' | b'[', ..] => "it looks like JSON",
        [b'p', b'k', ..] if cfg!(feature = "zip") => "it looks like a zip archive inside another",
        [b'p', b'k', ..] => "it looks like a zip archive, which needs the feature `zip` of express-runtime",
        [0x8B, ..] | [0x1F, 0x8B, ..] if cfg!(feature = "zip") => "it looks like gzip data inside an archive",
        [0x8B, ..] | [0x1F, 0x8B, ..] => "it looks like gzip data, which needs the feature `zip` of express-runtime",
        _ if head.starts_with(b"%pdf") => "it looks like a PDF document",
        _ if head.starts_with(b"version https://git-lfs") => "it looks like a Git LFS pointer; run `git lfs pull`",
        _ if has("end_entity") || has("end_type") || head.starts_with(b"schema ") => "it looks like an EXPRESS schema",
        _ => {
            let start = String::from_utf8_lossy(&text[..text.len().min(24)]);
            return format!("it starts with `{}`, not with `ISO-10303-21;`", printable(&start));
        }
    }
    .to_owned()
}
