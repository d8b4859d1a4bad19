//! Text to tokens (clause 7).

use logos::{Lexer, Logos};

use crate::diagnostic::{Code, Reporter};
use crate::foreign;
use crate::source::{File, Span};
use crate::symbol::{BuiltIn, Interner, Keyword, Symbol};

/// The kinds of token. Those without a pattern come from the [`Tokenizer`], which also sorts each `Word` into a name, a
/// keyword or a built-in.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\x0B\x0C\u{A0}\u{FEFF}]+")]
pub enum Kind {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Word,
    #[regex("[0-9]+")]
    Integer,
    #[regex(r"[0-9]+\.[0-9]*([eE][+-]?[0-9]+)?")]
    Real,
    #[regex("%[01]+")]
    Binary,
    #[token("'", simple_string)]
    String,
    #[regex(r#""[^"\n]*""#)]
    EncodedString,
    #[token("(*", embedded_remark)]
    #[token("--", tail_remark)]
    Remark,
    /// What starts a remark in other languages.
    #[token("//")]
    #[token("/*")]
    #[token("# ")]
    #[token("##")]
    ForeignRemark,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token("\\")]
    Backslash,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("**")]
    Power,
    #[token("|")]
    Bar,
    #[token("||")]
    DoubleBar,
    #[token("=")]
    Equal,
    #[token("<>")]
    NotEqual,
    #[token("<")]
    Less,
    #[token("<=")]
    LessEqual,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterEqual,
    #[token(":=:")]
    Same,
    #[token(":<>:")]
    NotSame,
    #[token(":=")]
    Assign,
    #[token("<*")]
    From,
    #[token("?")]
    Question,
    Name(Symbol),
    Keyword(Keyword),
    BuiltIn(BuiltIn),
    /// Text that the lexer has already reported.
    Invalid,
    End,
}

impl Kind {
    /// The text of a keyword, or of a sign that the grammar can ask for.
    pub fn spelling(self) -> &'static str {
        match self {
            Kind::Keyword(keyword) => keyword.text(),
            Kind::Semicolon => ";",
            Kind::Colon => ":",
            Kind::Dot => ".",
            Kind::Backslash => "\\",
            Kind::OpenParen => "(",
            Kind::CloseParen => ")",
            Kind::OpenBracket => "[",
            Kind::CloseBracket => "]",
            Kind::OpenBrace => "{",
            Kind::CloseBrace => "}",
            Kind::Bar => "|",
            Kind::Assign => ":=",
            Kind::From => "<*",
            _ => "=",
        }
    }

    pub fn starts_declaration(self) -> bool {
        use Keyword::*;
        matches!(self, Kind::Keyword(ENTITY | TYPE | FUNCTION | PROCEDURE | RULE | SUBTYPE_CONSTRAINT | CONSTANT))
    }

    /// Whether an attribute, rule or statement can start with it.
    pub fn starts_item(self) -> bool {
        use Keyword::*;
        matches!(
            self,
            Kind::Name(_) | Kind::Keyword(SELF | IF | CASE | REPEAT | ALIAS | BEGIN | RETURN | ESCAPE | SKIP)
        )
    }

    /// Whether both open a bracket, or both close one.
    pub fn is_bracket_like(self, other: Kind) -> bool {
        let opens = |kind| matches!(kind, Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace);
        let closes = |kind| matches!(kind, Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace);
        (opens(self) && opens(other)) || (closes(self) && closes(other))
    }
}

impl From<Keyword> for Kind {
    fn from(keyword: Keyword) -> Self {
        Kind::Keyword(keyword)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

fn simple_string(lexer: &mut Lexer<Kind>) -> bool {
    let rest = lexer.remainder().as_bytes();
    let mut length = 0;
    let closed = loop {
        match rest[length..] {
            [b'\'', b'\'', ..] => length += 2,
            [b'\'', ..] => break true,
            [b'\n', ..] | [] => break false,
            _ => length += 1,
        }
    };
    lexer.bump(length + usize::from(closed));
    closed
}

fn embedded_remark(lexer: &mut Lexer<Kind>) -> bool {
    let rest = lexer.remainder().as_bytes();
    let (mut length, mut depth) = (0, 1_usize);
    while depth > 0 {
        match rest[length..] {
            [b'(', b'*', ..] => (length, depth) = (length + 2, depth + 1),
            [b'*', b')', ..] => (length, depth) = (length + 2, depth - 1),
            [] => break,
            _ => length += 1,
        }
    }
    lexer.bump(length);
    depth == 0
}

fn tail_remark(lexer: &mut Lexer<Kind>) {
    lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len()));
}

/// Gives the tokens of one file in batches, so that they never all take up memory at once.
pub struct Tokenizer<'a, 'r> {
    file: &'a File,
    /// `None` once [`Kind::End`] has been given.
    lexer: Option<Lexer<'a, Kind>>,
    interner: &'r mut Interner<'a>,
    remarks: &'r mut Vec<Span>,
    faults: usize,
}

impl<'a, 'r> Tokenizer<'a, 'r> {
    pub const BATCH: usize = 1024;

    pub fn new(file: &'a File, interner: &'r mut Interner<'a>, remarks: &'r mut Vec<Span>) -> Self {
        Tokenizer { file, lexer: Some(Kind::lexer(&file.text)), interner, remarks, faults: 0 }
    }

    /// Appends a batch, or the rest of the file and [`Kind::End`].
    pub fn refill(&mut self, tokens: &mut Vec<Token>, reporter: &mut Reporter) {
        let (Some(lexer), file) = (&mut self.lexer, self.file) else { return };
        let enough = tokens.len() + Self::BATCH;
        while let Some(lexed) = lexer.next() {
            let range = lexer.span();
            let span = Span { start: (file.base + range.start) as u32, end: (file.base + range.end) as u32 };
            let continues_fault = |last: &Token| last.kind == Kind::Invalid && last.span.end == span.start;
            let kind = match lexed {
                Ok(Kind::Remark) => {
                    self.remarks.push(span);
                    continue;
                }
                Ok(Kind::ForeignRemark) => match foreign_remark(lexer, tokens.last(), span, reporter) {
                    Some(kind) => kind,
                    None => continue,
                },
                Ok(Kind::Word) => word(lexer.slice(), span, self.interner, reporter),
                Ok(kind) => kind,
                Err(()) if tokens.last().is_some_and(continues_fault) => Kind::Invalid,
                Err(()) => {
                    report_invalid(&file.text[file.text.floor_char_boundary(range.start)..], span, reporter);
                    self.faults += 1;
                    if self.faults == 20 {
                        reporter.help("the rest of the file is not read: is it an EXPRESS schema?");
                        tokens.push(Token { kind: Kind::Invalid, span });
                        break;
                    }
                    Kind::Invalid
                }
            };
            tokens.push(Token { kind, span });
            if tokens.len() == enough {
                return;
            }
        }
        self.stop(tokens);
    }

    /// Ends the tokens here, whatever text is left.
    pub fn stop(&mut self, tokens: &mut Vec<Token>) {
        let end = (self.file.base + self.file.text.len()) as u32;
        if self.lexer.take().is_some() {
            tokens.push(Token { kind: Kind::End, span: Span { start: end, end } });
        }
    }
}

/// Reports the remark of another language, and passes over it. It gives a token if `//` is meant as a division.
fn foreign_remark(lexer: &mut Lexer<Kind>, last: Option<&Token>, span: Span, reporter: &mut Reporter) -> Option<Kind> {
    let (opener, rest) = (lexer.slice().trim_end(), lexer.remainder());
    let line = rest.lines().next().unwrap_or("");
    let follows_operand =
        last.is_some_and(|it| matches!(it.kind, Kind::Name(_) | Kind::Integer | Kind::CloseParen | Kind::CloseBracket));
    if opener == "//" && follows_operand && line.contains(';') {
        reporter.report(Code::Syntax, span, "`//` is no operator").help("whole numbers are divided by `a DIV b`");
        return Some(Kind::Invalid);
    }
    reporter.report(Code::Syntax, span, format!("`{opener}` does not start a remark"));
    if opener == "/*" {
        reporter.help("write `(* text *)`, or `--` for a remark to the end of the line");
        lexer.bump(rest.find("*/").map_or(line.len(), |end| end + "*/".len()));
    } else {
        reporter.help("`--` starts a remark to the end of the line, and `(* text *)` is one that can be longer");
        lexer.bump(line.len());
    }
    None
}

fn word<'a>(text: &'a str, span: Span, interner: &mut Interner<'a>, reporter: &mut Reporter) -> Kind {
    if let Some(rest) = text.strip_prefix('_') {
        reporter.report(Code::BadCharacter, span, format!("the name `{text}` does not start with a letter"));
        if rest.starts_with(|it: char| it.is_ascii_digit()) {
            reporter.help("a number has no `_` between its digits");
            return Kind::Invalid;
        }
    }
    let symbol = interner.intern(text);
    symbol.keyword().map(Kind::Keyword).or_else(|| symbol.built_in().map(Kind::BuiltIn)).unwrap_or(Kind::Name(symbol))
}

fn report_invalid(rest: &str, span: Span, reporter: &mut Reporter) {
    match rest.chars().next().unwrap_or(' ') {
        '(' => reporter
            .report(Code::Unterminated, Span { start: span.start, end: span.start + 2 }, "this remark is never closed")
            .help("remarks nest, so every `(*` needs its own `*)`"),
        '\'' | '"' => reporter.report(Code::Unterminated, span, "this string is not closed on its line"),
        '%' => reporter.report(Code::BadLiteral, span, "a binary literal needs the digits 0 and 1 after `%`"),
        other => {
            reporter.report(Code::BadCharacter, span, format!("{other:?} cannot appear outside a string or remark"))
        }
    };
    if let Some(advice) = foreign::character(rest) {
        reporter.help(advice);
    }
}

/// The tokens of `text` without layout and remarks, and with names in capitals, for comparing two texts.
pub fn canonical_tokens(text: &str) -> Vec<String> {
    let tokens = Kind::lexer(text).spanned().filter(|(kind, _)| *kind != Ok(Kind::Remark));
    tokens
        .map(|(kind, range)| {
            let text = text.get(range).unwrap_or("");
            if kind == Ok(Kind::String) { text.to_owned() } else { text.to_ascii_uppercase() }
        })
        .collect()
}
