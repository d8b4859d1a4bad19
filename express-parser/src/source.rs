//! Source files, their decoding, and positions in them.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// A range of bytes. Offsets run on from one file to the next, so a span also names its file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end.max(self.start) }
    }
}

/// Spans are 32 bits wide.
pub(crate) const MAX_TOTAL_BYTES: usize = 1 << 31;

#[derive(Debug)]
pub(crate) struct File {
    pub name: String,
    pub text: String,
    pub base: usize,
    line_starts: OnceLock<Vec<usize>>,
}

impl File {
    pub fn line_starts(&self) -> &[usize] {
        self.line_starts
            .get_or_init(|| [0].into_iter().chain(self.text.match_indices('\n').map(|(at, _)| at + 1)).collect())
    }

    /// The zero-based line that holds the byte `offset` of this file.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset) - 1
    }
}

/// The texts to compile together.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    pub(crate) files: Vec<Arc<File>>,
}

impl Sources {
    /// No files yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a text under the `name` that diagnostics will show.
    ///
    /// The bytes may be UTF-8, UTF-16 or Latin-1, with any line ends, a byte order mark and a trailing Ctrl-Z.
    pub fn add(&mut self, name: impl Into<String>, contents: impl AsRef<[u8]>) -> &mut Self {
        self.add_decoded(name.into(), decode(contents.as_ref().to_vec()))
    }

    fn add_decoded(&mut self, name: String, text: String) -> &mut Self {
        let base = self.files.last().map_or(0, |file| file.base + file.text.len() + 1);
        self.files.push(Arc::new(File { name, text, base, line_starts: OnceLock::new() }));
        self
    }

    /// Adds a file, or every `.exp` file below a folder in name order.
    ///
    /// # Errors
    /// A file that cannot be read, or a folder without schemas. The message names the path.
    pub fn add_path(&mut self, path: impl AsRef<Path>) -> io::Result<&mut Self> {
        let path = path.as_ref();
        let files = if path.is_dir() { files_below(path, "exp")? } else { vec![path.to_owned()] };
        if files.is_empty() {
            return Err(io::Error::new(io::ErrorKind::NotFound, format!("{} holds no .exp file", path.display())));
        }
        for file in files {
            let bytes = std::fs::read(&file).map_err(|error| unreadable(&file, &error))?;
            self.add_decoded(file.display().to_string(), decode(bytes));
        }
        Ok(self)
    }

    #[doc(hidden)]
    #[inline]
    pub fn text(&self, span: Span) -> &str {
        let file = self.file(span);
        file.text.get(span.start as usize - file.base..span.end as usize - file.base).unwrap_or("")
    }

    /// The text added last, with its offset.
    #[doc(hidden)]
    pub fn last(&self) -> (&str, usize) {
        self.files.last().map_or(("", 0), |file| (&file.text, file.base))
    }

    #[inline]
    pub(crate) fn file(&self, span: Span) -> &Arc<File> {
        match &self.files[..] {
            [only] => only,
            files => &files[files.partition_point(|file| file.base <= span.start as usize) - 1],
        }
    }
}

fn unreadable(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot read {}: {error}", path.display()))
}

/// The files with this extension below `folder`, sorted. Hidden files and links to folders are passed over.
pub fn files_below(folder: &Path, extension: &str) -> io::Result<Vec<PathBuf>> {
    let (mut found, mut pending) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = pending.pop() {
        for entry in std::fs::read_dir(&folder).map_err(|error| unreadable(&folder, &error))? {
            let entry = entry.map_err(|error| unreadable(&folder, &error))?;
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            } else if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                pending.push(path);
            } else if path.extension().is_some_and(|other| other.eq_ignore_ascii_case(extension)) {
                found.push(path);
            }
        }
    }
    found.sort();
    Ok(found)
}

/// Latin-1, with what Windows puts in place of its control codes.
fn legacy_character(byte: u8) -> char {
    let windows = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    byte.checked_sub(0x80).and_then(|position| windows.chars().nth(position.into())).unwrap_or(char::from(byte))
}

/// Text with `\n` line ends, from bytes as editors save them.
pub fn decode(bytes: Vec<u8>) -> String {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks::<2>().0.iter().map(|&pair| unit(pair)).collect::<Vec<_>>())
    };
    let mut text = match &bytes[..] {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=255, 0, 1..=255, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0, 1..=255, 0, 1..=255, ..] => utf16(&bytes, u16::from_be_bytes),
        _ if bytes.is_ascii() => String::from_utf8(bytes).unwrap_or_default(),
        bytes => {
            // Files are patched in several editors, so only the bytes that are not UTF-8 are taken as Latin-1.
            let mut text = String::with_capacity(bytes.len());
            for chunk in bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).utf8_chunks() {
                text.push_str(chunk.valid());
                text.extend(chunk.invalid().iter().map(|&byte| legacy_character(byte)));
            }
            text
        }
    };
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    text.truncate(text.trim_end_matches(['\u{1A}', '\0', '\n', ' ']).len());
    text
}
