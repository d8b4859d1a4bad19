//! Tokens as one line of text, with the places at which it may be broken.

use std::fmt::Write;

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};

use super::note::Note;

/// An attribute that is longer than this is broken into lines.
const LONG_ATTRIBUTE: usize = 100;

/// A stretch of the text that matters to the layout.
pub(super) struct Part {
    pub start: usize,
    pub end: usize,
    pub kind: Kind,
    /// The part holds a block or a note, and so never fits on a line.
    pub is_tall: bool,
}

pub(super) enum Kind {
    Comma,
    Semicolon,
    Dot,
    /// `=` or `=>`.
    Becomes,
    /// A binary operator. One with a lower number binds less tightly.
    Operator(u8),
    String,
    /// The end of an attribute, which also ends a line.
    Attribute,
    /// The note with this number, which has lines of its own.
    Note(usize),
    /// A pair of brackets, with the parts between them.
    Group(Role, Vec<Part>),
}

/// What a pair of brackets holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// Elements with commas between them, on one line if they fit.
    List,
    /// Fields, variants or arms, one to a line.
    Rows,
    Statements,
    Items,
}

/// What the last token was.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    /// The token ends an operand, so that a sign after it is a binary operator.
    Operand,
    /// A keyword or sign that a space follows.
    Spaced,
    /// The start, or a sign that clings to what follows.
    Tight,
    /// The `#` of an attribute.
    Hash,
    /// The `@` of a mark, which the number of a note follows.
    Mark,
}

/// Writes the tokens as one line, and lists its outermost parts.
pub(super) fn flatten(tokens: TokenStream, notes: &[Note]) -> (String, Vec<Part>) {
    let mut text = String::new();
    let parts = Sequence::read(tokens, &mut text, notes);
    (text, parts)
}

/// The tokens between one pair of brackets.
struct Sequence<'a> {
    text: &'a mut String,
    notes: &'a [Note],
    parts: Vec<Part>,
    last: Last,
    /// What a keyword has announced the next braces to be.
    braces: Option<Role>,
    /// How many `<` are still open.
    open_angles: usize,
    /// The tokens are between the two `|` of a closure.
    in_parameters: bool,
}

impl Sequence<'_> {
    fn read(tokens: TokenStream, text: &mut String, notes: &[Note]) -> Vec<Part> {
        let mut sequence = Sequence {
            text,
            notes,
            parts: Vec::new(),
            last: Last::Tight,
            braces: None,
            open_angles: 0,
            in_parameters: false,
        };
        let mut sign = String::new();
        for token in tokens {
            match token {
                TokenTree::Ident(word) => sequence.word(&word),
                TokenTree::Literal(literal) => sequence.literal(&literal),
                TokenTree::Group(group) => sequence.group(group),
                TokenTree::Punct(punct) => {
                    sign.push(punct.as_char());
                    if matches!(punct.spacing(), Spacing::Alone) || punct.as_char() == '\'' {
                        sequence.sign(&sign);
                        sign.clear();
                    }
                }
            }
        }
        sequence.parts
    }

    /// Where the next token starts, after a space if one is due.
    fn start(&mut self) -> usize {
        if matches!(self.last, Last::Operand | Last::Spaced) {
            self.text.push(' ');
        }
        self.text.len()
    }

    /// Notes that a part reaches from `start` to the end of the text.
    fn push(&mut self, start: usize, kind: Kind) {
        let is_tall = matches!(kind, Kind::Note(_) | Kind::Attribute);
        self.parts.push(Part { start, end: self.text.len(), kind, is_tall });
    }

    fn word(&mut self, word: &proc_macro2::Ident) {
        let start = self.start();
        let is_lifetime = self.text.ends_with('\'');
        _ = write!(self.text, "{word}");
        if is_lifetime {
            self.last = Last::Spaced;
            return;
        }
        let word = &self.text.as_bytes()[start..];
        self.last = if is_spaced_keyword(word) { Last::Spaced } else { Last::Operand };
        self.braces = self.braces.or(braces_announced_by(word));
    }

    fn literal(&mut self, literal: &proc_macro2::Literal) {
        if let Last::Mark = self.last {
            self.note(literal.to_string().parse().unwrap_or_default());
            return;
        }
        let start = self.start();
        _ = write!(self.text, "{literal}");
        if self.text.as_bytes()[start] == b'"' {
            self.push(start, Kind::String);
        }
        self.last = Last::Operand;
    }

    fn note(&mut self, number: usize) {
        self.last = Last::Spaced;
        match &self.notes[number] {
            Note::Inline(text) => self.text.extend(["/* ", text, " */"]),
            Note::Doc(_) | Note::Verbatim(_) => self.push(self.text.len(), Kind::Note(number)),
        }
    }

    fn sign(&mut self, sign: &str) {
        let after_operand = matches!(self.last, Last::Operand);
        match sign.as_bytes() {
            b"@" => {
                self.start();
                self.last = Last::Mark;
            }
            b"#" => self.write_apart(sign, Last::Hash),
            b"," => {
                self.write_close(sign, Last::Spaced);
                if self.open_angles == 0 && !self.in_parameters {
                    self.push_sign(sign, Kind::Comma);
                }
            }
            b";" => {
                self.braces = None;
                self.write_close(sign, Last::Spaced);
                self.push_sign(sign, Kind::Semicolon);
            }
            b":" => self.write_close(sign, Last::Spaced),
            b"::" | b"!" if after_operand => self.write_close(sign, Last::Tight),
            b"." => {
                self.write_close(sign, Last::Tight);
                self.push_sign(sign, Kind::Dot);
            }
            b".." => self.write_close(sign, Last::Tight),
            b"<" => {
                self.open_angles += 1;
                self.write_close(sign, Last::Tight);
            }
            b">" | b">>" => {
                self.open_angles = self.open_angles.saturating_sub(sign.len());
                self.write_close(sign, Last::Operand);
            }
            b"|" if self.in_parameters => {
                self.in_parameters = false;
                self.write_close(sign, Last::Spaced);
            }
            b"|" if !after_operand => {
                self.in_parameters = true;
                self.write_apart(sign, Last::Tight);
            }
            b"=" | b"=>" => {
                self.write_apart(sign, Last::Spaced);
                if self.open_angles == 0 {
                    self.push_sign(sign, Kind::Becomes);
                }
            }
            b"->" => self.write_apart(sign, Last::Spaced),
            // Here `||` starts a closure without parameters.
            b"||" if !after_operand => self.write_apart(sign, Last::Spaced),
            // A prefix clings to what follows it.
            _ if !after_operand || sign == "'" => self.write_apart(sign, Last::Tight),
            _ => {
                self.write_apart(sign, Last::Spaced);
                self.push_sign(sign, Kind::Operator(precedence(sign)));
            }
        }
    }

    /// Writes a sign after a space, if one is due.
    fn write_apart(&mut self, sign: &str, last: Last) {
        self.start();
        self.write_close(sign, last);
    }

    /// Writes a sign directly after the last token.
    fn write_close(&mut self, sign: &str, last: Last) {
        self.text.push_str(sign);
        self.last = last;
    }

    /// Notes that the sign which was just written is a part.
    fn push_sign(&mut self, sign: &str, kind: Kind) {
        self.push(self.text.len() - sign.len(), kind);
    }

    fn group(&mut self, group: Group) {
        let delimiter = group.delimiter();
        let tokens = group.stream();
        // Iterating would copy the tokens while the group also owns them.
        drop(group);
        let before = self.last;
        let is_brace = matches!(delimiter, Delimiter::Brace);
        let lists_imports = is_brace && self.text.ends_with("::");
        let role = if is_brace && !lists_imports { self.role_of_braces() } else { Role::List };
        let is_padded = is_brace && !lists_imports && !tokens.is_empty();
        let (opening, closing) = match delimiter {
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Parenthesis | Delimiter::None => ("(", ")"),
            Delimiter::Brace if is_padded => ("{ ", " }"),
            Delimiter::Brace => ("{", "}"),
        };
        let clings = matches!(before, Last::Operand) && !is_brace;
        let start = if clings { self.text.len() } else { self.start() };
        self.text.push_str(opening);
        let parts = Sequence::read(tokens, self.text, self.notes);
        self.text.push_str(closing);
        let end = self.text.len();

        let is_attribute = matches!(before, Last::Hash);
        let is_block = is_padded && role != Role::List;
        let is_tall =
            if is_attribute { end - start > LONG_ATTRIBUTE } else { is_block || parts.iter().any(|part| part.is_tall) };
        self.parts.push(Part { start, end, kind: Kind::Group(role, parts), is_tall });
        if is_attribute {
            self.push(end, Kind::Attribute);
        }
        self.last = if role == Role::List && !is_attribute { Last::Operand } else { Last::Spaced };
    }

    /// What the braces that open here hold. If no keyword has announced them, they are a struct literal or a block.
    fn role_of_braces(&mut self) -> Role {
        match self.braces.take() {
            Some(announced) => announced,
            None if self.last == Last::Operand => Role::List,
            None => Role::Statements,
        }
    }
}

/// What the next braces after a keyword hold.
fn braces_announced_by(word: &[u8]) -> Option<Role> {
    match word {
        b"impl" | b"mod" => Some(Role::Items),
        b"fn" | b"if" | b"else" | b"for" | b"while" => Some(Role::Statements),
        b"struct" | b"enum" | b"match" => Some(Role::Rows),
        _ => None,
    }
}

/// Whether the word is a keyword that a space must follow, even before a bracket or a prefix.
fn is_spaced_keyword(word: &[u8]) -> bool {
    match word {
        b"impl" => false,
        b"let" | b"mut" | b"in" | b"return" | b"use" | b"as" => true,
        _ => braces_announced_by(word).is_some(),
    }
}

/// How tightly a binary operator binds. A line is broken at the operators with the lowest number.
fn precedence(operator: &str) -> u8 {
    match operator {
        "||" => 0,
        "&&" => 1,
        "|" => 2,
        "^" => 3,
        "&" => 4,
        "+" | "-" => 5,
        _ => 6,
    }
}
