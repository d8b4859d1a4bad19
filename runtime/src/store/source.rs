//! The text of a file: its bytes and its lines.

use std::sync::OnceLock;

/// The text that a model was read from. Values borrow from it, and a save copies what was not edited.
#[derive(Default)]
pub(crate) struct SourceText {
    pub text: Vec<u8>,
    /// The number of line ends before each block.
    lines: OnceLock<Vec<u64>>,
}

const BLOCK: usize = 512;

impl SourceText {
    pub fn new(text: Vec<u8>) -> Self {
        SourceText { text, lines: OnceLock::new() }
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
        // Sums in single bytes let the compiler work on sixteen at a time.
        let count = |(bytes, following): (&[u8], &[u8])| {
            let ends =
                bytes.iter().zip(following).map(|(&byte, &next)| (byte == b'\n') | ((byte == b'\r') & (next != b'\n')));
            u64::from(ends.fold(0_u8, |sum, is_end| sum.wrapping_add(is_end.into())))
        };
        bytes.chunks(128).zip(following.chunks(128)).map(count).sum()
    }

    /// The line end that the file uses.
    pub fn line_end(&self) -> &'static [u8] {
        match memchr::memchr2(b'\n', b'\r', &self.text).map(|at| &self.text[at..]) {
            Some([b'\r', b'\n', ..]) => b"\r\n",
            Some([b'\r', ..]) => b"\r",
            _ => b"\n",
        }
    }
}
