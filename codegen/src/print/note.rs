//! The text that tokens cannot hold.

pub(super) enum Note {
    /// A doc comment, as Markdown.
    Doc(String),
    /// Whole lines of Rust, which are printed as they are.
    Verbatim(String),
    /// A comment within a line.
    Inline(String),
}
