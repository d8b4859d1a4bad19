//! Tokens to readable text.
//!
//! syn and prettyplease take longer to build, and to run in an unoptimised build script, than all the rest of the
//! generator. This printer parses nothing. It knows only the Rust that the generator writes, in which `<` and `>`
//! always enclose generic arguments.

mod flat;
mod layout;
#[cfg(test)]
mod tests;

use std::cell::RefCell;

use proc_macro2::{Literal, Punct, Spacing, TokenStream};
use quote::{ToTokens, TokenStreamExt};

/// Collects the items of one file.
#[derive(Default)]
pub(crate) struct Printer {
    text: String,
    notes: RefCell<Vec<Note>>,
}

/// What tokens cannot hold.
enum Note {
    /// Whole lines, each after this prefix.
    Lines(&'static str, String),
    Inline(String),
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
        self.mark(Note::Lines("///", markdown.into()))
    }

    /// Lines of Rust that the user wrote.
    pub fn verbatim(&self, lines: &str) -> Mark {
        self.mark(Note::Lines("", lines.to_owned()))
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
        let (given, start) = (tokens.clone(), self.text.len());
        let notes = self.notes.get_mut();
        let (flat, parts) = flat::flatten(tokens, notes);
        if !flat.is_empty() || !parts.is_empty() {
            self.text.push_str(if self.text.is_empty() { "" } else { "\n" });
            layout::file(&mut self.text, &flat, &parts, notes);
        }
        #[cfg(test)]
        tests::assert_prints_as(given, &self.text[start..]);
    }

    pub fn finish(self) -> String {
        self.text
    }
}
