//! Tokens as one line of text, with the places at which it may be broken.

use std::fmt::Write;

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};

use super::Note;

/// A stretch of the text that matters to the layout.
pub(super) struct Part {
    pub start: usize,
    pub end: usize,
    pub kind: Kind,
    /// It holds a block or a note, and so never fits on a line.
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
    Attribute,
    Note(usize),
    Group(Role, Vec<Part>),
}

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
    /// It ends an operand, so that a sign after it is a binary operator.
    Operand,
    /// A keyword or sign that a space follows.
    Spaced,
    /// The start, or a sign that clings to what follows.
    Tight,
    Hash,
    Mark,
}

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
    open_angles: usize,
    in_parameters: bool,
}

impl Sequence<'_> {
    fn read(tokens: TokenStream, text: &mut String, notes: &[Note]) -> Vec<Part> {
        let (parts, last) = (Vec::new(), Last::Tight);
        let mut sequence = Sequence { text, notes, parts, last, braces: None, open_angles: 0, in_parameters: false };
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

    fn push(&mut self, start: usize, kind: Kind, is_tall: bool) {
        self.parts.push(Part { start, end: self.text.len(), kind, is_tall });
    }

    fn word(&mut self, word: &proc_macro2::Ident) {
        let start = self.start();
        _ = write!(self.text, "{word}");
        let (last, braces) = match &self.text.as_bytes()[start..] {
            _ if start > 0 && self.text.as_bytes()[start - 1] == b'\'' => (Last::Spaced, None),
            b"impl" => (Last::Operand, Some(Role::Items)),
            b"mod" => (Last::Spaced, Some(Role::Items)),
            b"fn" | b"if" | b"else" | b"for" | b"while" => (Last::Spaced, Some(Role::Statements)),
            b"struct" | b"enum" | b"match" => (Last::Spaced, Some(Role::Rows)),
            b"let" | b"mut" | b"in" | b"return" | b"use" | b"as" => (Last::Spaced, None),
            _ => (Last::Operand, None),
        };
        (self.last, self.braces) = (last, self.braces.or(braces));
    }

    fn literal(&mut self, literal: &proc_macro2::Literal) {
        if let Last::Mark = self.last {
            return self.note(literal.to_string().parse().unwrap_or_default());
        }
        let start = self.start();
        _ = write!(self.text, "{literal}");
        if self.text.as_bytes()[start] == b'"' {
            self.push(start, Kind::String, false);
        }
        self.last = Last::Operand;
    }

    fn note(&mut self, number: usize) {
        self.last = Last::Spaced;
        match &self.notes[number] {
            Note::Inline(text) => self.text.extend(["/* ", text, " */"]),
            Note::Lines(..) => self.push(self.text.len(), Kind::Note(number), true),
        }
    }

    fn sign(&mut self, sign: &str) {
        let after_operand = matches!(self.last, Last::Operand);
        // Whether a space may go before it, what it is to the next token, and to the layout.
        let (is_spaced, last, kind) = match sign.as_bytes() {
            b"@" => {
                self.start();
                return self.last = Last::Mark;
            }
            b"#" => (true, Last::Hash, None),
            b"," => (false, Last::Spaced, (self.open_angles == 0 && !self.in_parameters).then_some(Kind::Comma)),
            b";" => {
                self.braces = None;
                (false, Last::Spaced, Some(Kind::Semicolon))
            }
            b":" => (false, Last::Spaced, None),
            b"::" => (!after_operand, Last::Tight, None),
            b"." => (false, Last::Tight, Some(Kind::Dot)),
            b".." => (false, Last::Tight, None),
            b"<" => {
                self.open_angles += 1;
                (false, Last::Tight, None)
            }
            b">" | b">>" => {
                self.open_angles = self.open_angles.saturating_sub(sign.len());
                (false, Last::Operand, None)
            }
            b"!" => (!after_operand, Last::Tight, None),
            b"|" if self.in_parameters || !after_operand => {
                self.in_parameters = !self.in_parameters;
                if self.in_parameters { (true, Last::Tight, None) } else { (false, Last::Spaced, None) }
            }
            b"=" | b"=>" => (true, Last::Spaced, (self.open_angles == 0).then_some(Kind::Becomes)),
            b"->" => (true, Last::Spaced, None),
            b"||" if !after_operand => (true, Last::Spaced, None),
            _ if !after_operand || sign == "'" => (true, Last::Tight, None),
            _ => {
                let order = ["||", "&&", "|", "^", "&", "+", "-"].iter().position(|&other| other == sign);
                (true, Last::Spaced, Some(Kind::Operator(order.map_or(6, |order| order.min(5) as u8))))
            }
        };
        let start = if is_spaced { self.start() } else { self.text.len() };
        self.text.push_str(sign);
        self.last = last;
        if let Some(kind) = kind {
            self.push(start, kind, false);
        }
    }

    fn group(&mut self, group: Group) {
        let (delimiter, tokens, before) = (group.delimiter(), group.stream(), self.last);
        // The tokens are copied while two owners have them.
        drop(group);
        let (role, opening, closing) = match (delimiter, before) {
            (Delimiter::Bracket, _) => (Role::List, "[", "]"),
            (Delimiter::Parenthesis | Delimiter::None, _) => (Role::List, "(", ")"),
            _ if self.text.ends_with("::") => (Role::List, "{", "}"),
            _ => {
                let unannounced = if before == Last::Operand { Role::List } else { Role::Statements };
                let (opening, closing) = if tokens.is_empty() { ("{", "}") } else { ("{ ", " }") };
                (self.braces.take().unwrap_or(unannounced), opening, closing)
            }
        };
        let clings = matches!(before, Last::Operand) && !matches!(delimiter, Delimiter::Brace);
        let (start, is_block) = (if clings { self.text.len() } else { self.start() }, opening.len() == 2);
        self.text.push_str(opening);
        let parts = Sequence::read(tokens, self.text, self.notes);
        self.text.push_str(closing);
        if let Last::Hash = before {
            self.last = Last::Spaced;
            let is_long = self.text.len() - start > 100;
            self.push(start, Kind::Group(role, parts), is_long);
            return self.push(self.text.len(), Kind::Attribute, true);
        }
        self.last = if role == Role::List { Last::Operand } else { Last::Spaced };
        let is_tall = is_block && role != Role::List || parts.iter().any(|part| part.is_tall);
        self.push(start, Kind::Group(role, parts), is_tall);
    }
}
