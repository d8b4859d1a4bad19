//! Tokens to readable text.
//!
//! Parsing all the tokens again, as prettyplease needs, takes an unoptimised build script longer than the rest of the
//! generator. This printer parses nothing. It knows only the Rust that the generator writes, in which `<` and `>`
//! always enclose generic arguments.
//!
//! Comments are no tokens, so the printer keeps each as a *note*, and gives out a mark to stand for it among the
//! tokens. `flat` writes the tokens as one line, and `layout` breaks that line.

mod flat;
mod layout;
mod note;
#[cfg(test)]
mod tests;

use std::cell::RefCell;

use proc_macro2::{Literal, Punct, Spacing, TokenStream};
use quote::{ToTokens, TokenStreamExt};

use self::note::Note;

/// Collects the items of one file.
#[derive(Default)]
pub(crate) struct Printer {
    text: String,
    notes: RefCell<Vec<Note>>,
}

/// The place of a note among tokens.
#[derive(Clone, Copy)]
pub(crate) struct Mark(usize);

impl ToTokens for Mark {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.append(Punct::new('@', Spacing::Alone));
        tokens.append(number(self.0));
    }
}

/// A literal without a suffix.
pub(crate) fn number(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}

impl Printer {
    pub fn starting_with(tokens: TokenStream) -> Self {
        let mut printer = Printer::default();
        printer.items(tokens);
        printer
    }

    /// A doc comment. `markdown` comes from `docs`, which makes it harmless.
    pub fn doc(&self, markdown: impl Into<String>) -> Mark {
        self.mark(Note::Doc(markdown.into()))
    }

    /// Lines of Rust that the user wrote.
    pub fn verbatim(&self, lines: &str) -> Mark {
        self.mark(Note::Verbatim(lines.to_owned()))
    }

    /// A comment within a line.
    pub fn aside(&self, text: impl ToString) -> Mark {
        self.mark(Note::Inline(text.to_string()))
    }

    fn mark(&self, note: Note) -> Mark {
        let mut notes = self.notes.borrow_mut();
        notes.push(note);
        Mark(notes.len() - 1)
    }

    /// Prints items, after a blank line.
    pub fn items(&mut self, tokens: TokenStream) {
        #[cfg(test)]
        let given = tokens.clone();
        #[cfg(test)]
        let start = self.text.len();
        let notes = self.notes.get_mut();
        let (flat, parts) = flat::flatten(tokens, notes);
        if !flat.is_empty() || !parts.is_empty() {
            if !self.text.is_empty() {
                self.text.push('\n');
            }
            layout::file(&mut self.text, &flat, &parts, notes);
        }
        #[cfg(test)]
        tests::assert_prints_as(given, &self.text[start..]);
    }

    pub fn finish(self) -> String {
        self.text
    }
}
