//! Source files, their decoding, and positions in them.

use std::io;
use std::path::Path;
use std::sync::{Arc, OnceLock};

pub use express_support::encoding::decode;
use express_support::files::{self, files_below};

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
            let bytes = files::read(&file)?;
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

    /// From the start of `span` to the end of its file.
    #[doc(hidden)]
    pub fn text_from(&self, span: Span) -> &str {
        let file = self.file(span);
        file.text.get(span.start as usize - file.base..).unwrap_or("")
    }

    /// The number of the line on which `span` starts, from 0.
    pub(crate) fn line(&self, span: Span) -> usize {
        let file = self.file(span);
        file.line_of(span.start as usize - file.base)
    }

    /// How many blanks the line on which `span` starts begins with.
    pub(crate) fn indentation(&self, span: Span) -> usize {
        let file = self.file(span);
        file.text[file.line_starts()[self.line(span)]..].bytes().take_while(|byte| b" \t".contains(byte)).count()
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
