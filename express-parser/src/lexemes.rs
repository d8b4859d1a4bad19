//! Tokens with their text, and remarks among them, for the tools that print EXPRESS.

use logos::Logos;

use crate::lexer::Kind;
use crate::symbol::Interner;

/// A token or a remark.
#[derive(Clone, Copy, Debug)]
pub struct Lexeme<'a> {
    /// Its class.
    pub kind: LexemeKind,
    /// As written, but a reserved word in capitals.
    pub text: &'a str,
    /// Its offset in the text.
    pub start: usize,
}

/// The classes that matter for layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum LexemeKind {
    Name,
    Reserved,
    BuiltIn,
    Literal,
    Punctuation,
    Remark,
}

/// What is no token is passed over, so the text should have been parsed.
pub fn lexemes(text: &str) -> impl Iterator<Item = Lexeme<'_>> {
    let mut interner = Interner::for_text(0);
    Kind::lexer(text).spanned().filter_map(move |(kind, range)| {
        let (start, written) = (range.start, text.get(range)?);
        let (kind, text) = match kind.ok()? {
            Kind::Word => {
                let symbol = interner.intern(written);
                let keyword = symbol.keyword().map(|it| (LexemeKind::Reserved, it.text()));
                let built_in = symbol.built_in().map(|it| (LexemeKind::BuiltIn, it.text()));
                keyword.or(built_in).unwrap_or((LexemeKind::Name, written))
            }
            Kind::Integer | Kind::Real | Kind::Binary | Kind::String | Kind::EncodedString => {
                (LexemeKind::Literal, written)
            }
            Kind::Remark => (LexemeKind::Remark, written),
            _ => (LexemeKind::Punctuation, written),
        };
        Some(Lexeme { kind, text, start })
    })
}
