//! Collects the items of one file as text.

use std::fmt;

use proc_macro2::TokenStream;
use quote::quote;

#[derive(Default)]
pub(super) struct Printer {
    text: String,
    indent: usize,
}

impl Printer {
    pub fn starting_with(lines: &str) -> Self {
        let mut printer = Printer::default();
        printer.line(lines);
        printer
    }

    /// Prints items, after a blank line.
    pub fn items(&mut self, tokens: TokenStream) {
        let file = syn::parse2(tokens).expect("the generator writes well-formed Rust");
        self.blank();
        let mut after_block = false;
        for line in prettyplease::unparse(&file).lines() {
            let content = line.trim_start();
            if after_block && ["///", "#[", "pub ", "impl", "fn "].iter().any(|start| content.starts_with(start)) {
                self.text.push('\n');
            }
            after_block = content == "}";
            self.line(line);
        }
    }

    pub fn line(&mut self, text: impl fmt::Display) {
        use fmt::Write;
        self.text.extend(std::iter::repeat_n("    ", self.indent));
        _ = writeln!(self.text, "{text}");
    }

    pub fn blank(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("{\n") && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    /// Prints what `inside` adds between the lines `opening` and `closing`.
    pub fn block(&mut self, opening: impl fmt::Display, closing: &str, inside: impl FnOnce(&mut Self)) {
        self.line(opening);
        self.indent += 1;
        inside(self);
        self.indent -= 1;
        self.line(closing);
    }

    /// `opening`, the elements with commas between them, and `closing`: on one line if that is short.
    pub fn list(&mut self, opening: &str, elements: &[impl AsRef<str>], closing: &str) {
        let length: usize = elements.iter().map(|element| element.as_ref().len() + 2).sum();
        let join = |elements: &[_]| elements.iter().map(AsRef::as_ref).collect::<Vec<&str>>().join(", ");
        if opening.len() + length + closing.len() + self.indent * 4 <= 120 {
            return self.line(format_args!("{opening}{}{closing}", join(elements)));
        }
        self.block(opening, closing, |printer| {
            let per_line = (100 * elements.len() / length.max(1)).max(1);
            for (order, line) in elements.chunks(per_line).enumerate() {
                printer.line(format_args!(
                    "{}{}",
                    join(line),
                    if (order + 1) * per_line < elements.len() { "," } else { "" }
                ));
            }
        });
    }

    pub fn finish(self) -> String {
        self.text
    }
}

/// A doc comment. `markdown` comes from `docs`, which makes it harmless.
pub(super) fn doc(markdown: &str) -> TokenStream {
    let lines =
        markdown.trim_end().lines().map(|line| if line.is_empty() { String::new() } else { format!(" {line}") });
    quote!(#(#[doc = #lines])*)
}
