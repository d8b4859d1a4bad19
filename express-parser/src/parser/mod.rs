//! Tokens to a syntax tree, by recursive descent over the grammar of annex A.

mod advice;
mod declaration;
mod enclosed;
mod entity;
mod expression;
mod statement;
mod types;

use self::enclosed::Opened;
use crate::ast::{Name, Parsed};
use crate::diagnostic::{Code, Reporter};
use crate::lexer::{Kind, Token, Tokenizer};
use crate::source::{MAX_TOTAL_BYTES, Sources, Span};
use crate::symbol::{Interner, Keyword};

/// How deep declarations, types, statements and expressions may nest.
pub(crate) const MAX_NESTING: usize = 256;
/// How many operators and qualifiers may stand on one path through an expression.
const MAX_CHAIN: usize = 2048;

pub fn parse<'a>(sources: &'a Sources, reporter: &mut Reporter<'a>) -> Parsed<'a> {
    let interner = Interner::for_text(sources.files.iter().map(|file| file.text.len()).sum());
    let mut parsed = Parsed { schemas: Vec::new(), interner, remarks: Vec::new() };
    for file in &sources.files {
        if file.base + file.text.len() > MAX_TOTAL_BYTES {
            let start = file.base as u32;
            reporter.report(Code::Limit, Span { start, end: start }, "the schemas are larger than the limit of 2 GiB");
            break;
        }
        let (tokenizer, tokens) = (Tokenizer::new(file, &mut parsed.interner, &mut parsed.remarks), Vec::new());
        let mut parser = Parser {
            tokenizer,
            tokens,
            position: 0,
            depth: 0,
            chain: 0,
            open: Vec::new(),
            part: Part::Other,
            ends: Ends::default(),
            last_error: None,
            sources,
            reporter,
        };
        parser.seek(0);
        parser.file(&mut parsed.schemas);
    }
    parsed
}

/// An error has been reported, and the caller should look for a place to resume.
struct Failed;
type Parse<T> = Result<T, Failed>;

struct Parser<'a, 'r> {
    tokenizer: Tokenizer<'a, 'r>,
    /// A window on the file: at least the current declaration up to the token after `position`.
    tokens: Vec<Token>,
    position: usize,
    depth: usize,
    /// The height of the expression parsed last.
    chain: usize,
    /// The blocks and brackets around the current token, with the innermost last.
    open: Vec<Opened>,
    part: Part,
    ends: Ends,
    last_error: Option<usize>,
    sources: &'a Sources,
    reporter: &'r mut Reporter<'a>,
}

/// The part of a declaration that is being parsed, as far as advice depends on it.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    /// The head of an algorithm, up to its `;`.
    Signature,
    ExplicitAttributes,
    Other,
}

/// The offsets at which the latest type and the latest operand ended. Advice asks what an error follows.
#[derive(Default)]
struct Ends {
    of_type: Option<u32>,
    of_expression: Option<u32>,
}

impl Parser<'_, '_> {
    #[inline]
    fn seek(&mut self, position: usize) {
        if position + 1 >= self.tokens.len() {
            self.tokenizer.refill(&mut self.tokens, self.reporter);
        }
        self.position = position;
    }

    /// Moves the window on, between declarations. Recovery looks two tokens back.
    fn forget_tokens(&mut self) {
        if self.position > Tokenizer::BATCH {
            let count = self.position - 2;
            self.tokens.drain(..count);
            self.position -= count;
            self.last_error = self.last_error.and_then(|position| position.checked_sub(count));
        }
    }

    fn peek(&self) -> Kind {
        self.tokens[self.position].kind
    }

    fn peek_second(&self) -> Kind {
        self.tokens.get(self.position + 1).map_or(Kind::End, |token| token.kind)
    }

    /// The kind of a token at or after the current one, however far.
    fn kind_at(&mut self, position: usize) -> Kind {
        while position >= self.tokens.len() && self.tokens.last().is_none_or(|last| last.kind != Kind::End) {
            self.tokenizer.refill(&mut self.tokens, self.reporter);
        }
        self.tokens.get(position).map_or(Kind::End, |token| token.kind)
    }

    fn keyword(&self) -> Option<Keyword> {
        if let Kind::Keyword(keyword) = self.peek() { Some(keyword) } else { None }
    }

    fn span(&self) -> Span {
        self.tokens[self.position].span
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.position.saturating_sub(1)].span)
    }

    fn bump(&mut self) -> Span {
        let span = self.span();
        self.seek(self.position + usize::from(self.peek() != Kind::End));
        span
    }

    fn at(&self, kind: impl Into<Kind>) -> bool {
        self.peek() == kind.into()
    }

    fn eat(&mut self, kind: impl Into<Kind>) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    fn expect(&mut self, kind: impl Into<Kind>) -> Parse<()> {
        let kind = kind.into();
        if self.eat(kind) || self.eat_behind_semicolon(kind) {
            return Ok(());
        }
        self.expected(&format!("`{}`", kind.spelling()))
    }

    /// Takes `kind` where a stray `;` stands before it. That is reported, and parsing goes on as if it were absent.
    fn eat_behind_semicolon(&mut self, kind: Kind) -> bool {
        let is_stray = self.at(Kind::Semicolon)
            && self.peek_second() == kind
            && !matches!(self.kind_at(self.position + 2), Kind::Colon | Kind::Comma);
        if is_stray {
            if self.fresh_error() {
                let message = format!("expected `{}`, found `;`", kind.spelling());
                self.reporter.report(Code::Syntax, self.span(), message).label("this ends it too early");
                self.reporter.help("remove this `;`");
            }
            self.bump();
            self.bump();
        }
        is_stray
    }

    /// A `;` missing at the end of a line is reported there, and parsing goes on as if it were present.
    fn semicolon(&mut self) -> Parse<()> {
        if self.eat(Kind::Semicolon) {
            return Ok(());
        }
        let end = self.since(Span::default()).end;
        let starts_item = self.peek().starts_item() || self.at_boundary();
        if starts_item && self.sources.text(Span { start: end, end: self.span().start }).contains('\n') {
            if self.fresh_error() {
                self.reporter.report(Code::Syntax, Span { start: end, end }, "expected `;`").label("add `;` here");
            }
            return Ok(());
        }
        self.expect(Kind::Semicolon)
    }

    /// False where an error here would only repeat the last one, or one from the lexer.
    fn fresh_error(&mut self) -> bool {
        let after_invalid =
            self.tokens[self.position.saturating_sub(1)..=self.position].iter().any(|it| it.kind == Kind::Invalid);
        self.last_error.replace(self.position) != Some(self.position) && !after_invalid
    }

    fn expected<T>(&mut self, what: &str) -> Parse<T> {
        if self.fresh_error() {
            self.report_expected(what);
        }
        Err(Failed)
    }

    #[cold]
    fn report_expected(&mut self, what: &str) {
        // Both look ahead, which can make the lexer report, so they come before this report is begun.
        let advice = self.advice(what);
        let unclosed = self.open.last().copied().filter(|it| it.is_bracket() && self.is_never_closed());
        let text: String = self.sources.text(self.span()).chars().take(60).collect();
        let found = if self.at(Kind::End) { "the end of the file".to_owned() } else { format!("`{text}`") };
        self.reporter.report(Code::Syntax, self.span(), format!("expected {what}, found {found}"));
        self.reporter.label(format!("expected {what}"));
        if let Some(opened) = unclosed {
            self.reporter.related(opened.span, "this is never closed");
        } else if let Some(advice) = advice {
            self.reporter.help(advice);
        }
    }

    fn refuse<T>(&mut self, message: &str, help: &str) -> Parse<T> {
        if self.fresh_error() {
            self.reporter.report(Code::Syntax, self.span(), message).help(help);
        }
        Err(Failed)
    }

    fn name(&mut self) -> Parse<Name> {
        match self.peek() {
            Kind::Name(symbol) => Ok(Name { symbol, span: self.bump() }),
            Kind::Keyword(_) | Kind::BuiltIn(_) if !self.at_boundary() || self.at_declared_name() => {
                if self.fresh_error() {
                    self.report_reserved_word();
                }
                self.bump();
                Err(Failed)
            }
            _ => self.expected("a name"),
        }
    }

    fn report_reserved_word(&mut self) {
        let word = self.sources.text(self.span());
        let follows_keyword = self.position > 0
            && self.tokens[self.position - 1].kind.starts_declaration()
            && !matches!(self.peek_second(), Kind::Name(_));
        let ends_like_name =
            self.at_declared_name() || matches!(self.peek_second(), Kind::Semicolon | Kind::CloseParen);
        let advice = self
            .advice("a name")
            .or_else(|| (follows_keyword || ends_like_name).then(|| format!("choose another name, such as `{word}_`")));
        self.reporter.report(
            Code::ReservedWord,
            self.span(),
            format!("expected a name, found the reserved word `{word}`"),
        );
        if let Some(advice) = advice {
            self.reporter.help(advice);
        }
    }

    /// Whether this token stands where a declaration's name does, even if it is a reserved word.
    fn at_declared_name(&self) -> bool {
        matches!(self.peek_second(), Kind::Colon | Kind::Comma)
    }

    fn separated<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(Kind::Comma) {
            items.push(item(self)?);
        }
        items.shrink_to_fit();
        Ok(items)
    }

    fn parenthesized<T>(&mut self, item: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        self.in_parentheses(|parser| parser.separated(item))
    }

    /// Parses one part of a declaration.
    fn in_part<T>(&mut self, part: Part, parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.part, part);
        let result = parse(self);
        self.part = outer;
        result
    }

    /// Parses `item` if the token `introducer` comes next.
    fn after<T>(&mut self, introducer: impl Into<Kind>, item: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<Option<T>> {
        if self.eat(introducer) { item(self).map(Some) } else { Ok(None) }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        if self.depth == MAX_NESTING {
            return self.give_up(format!("this is nested more than {MAX_NESTING} levels deep"));
        }
        self.depth += 1;
        let result = parse(self);
        self.depth -= 1;
        result
    }

    fn give_up<T>(&mut self, message: String) -> Parse<T> {
        self.reporter.report(Code::Limit, self.span(), message).help("split it into smaller declarations");
        self.tokenizer.stop(&mut self.tokens);
        self.position = self.tokens.len() - 1;
        self.last_error = Some(self.position);
        Err(Failed)
    }

    fn at_declaration(&self) -> bool {
        self.peek().starts_declaration()
    }

    /// Whether this token opens or closes a declaration, a clause or a block.
    fn at_boundary(&self) -> bool {
        use Keyword::*;
        match self.keyword() {
            Some(DERIVE | INVERSE | WHERE | LOCAL | ELSE | OTHERWISE | SCHEMA) => true,
            Some(UNIQUE) => {
                let before = self.tokens[self.position.saturating_sub(1)].kind;
                !matches!(before, Kind::Keyword(OF | OPTIONAL) | Kind::Colon) && self.peek_second() != Kind::Semicolon
            }
            Some(keyword) => keyword.text().starts_with("END") || self.at_declaration(),
            None => self.at(Kind::End),
        }
    }

    /// Parses items up to the next boundary. After an error it resumes behind the next `;`.
    fn items(&mut self, item: impl FnMut(&mut Self) -> Parse<()>) {
        self.items_until(|_| false, item);
    }

    /// Like [`items`](Self::items), but also ends where `is_over` says so.
    fn items_until(&mut self, is_over: impl Fn(&mut Self) -> bool, mut item: impl FnMut(&mut Self) -> Parse<()>) {
        while (!self.at_boundary() || (self.at_declared_name() && !self.at(Keyword::OTHERWISE))) && !is_over(self) {
            let start = self.position;
            if item(self).is_ok() {
                continue;
            }
            if self.position == start {
                self.bump();
            }
            self.leave_brackets(start);
            let unclosed_string = |parser: &Self| {
                let last = parser.tokens[parser.position - 1];
                last.kind == Kind::Invalid && parser.sources.text(last.span).ends_with(';')
            };
            while !self.at_boundary() && !unclosed_string(self) && !self.eat(Kind::Semicolon) {
                self.bump();
            }
            if self.at_boundary() && !self.at_declared_name() {
                self.last_error = Some(self.position);
            }
        }
    }

    /// Parses a declaration or a part of one, from its keyword to the `;` after its closer.
    fn block<T>(&mut self, opener: Keyword, closer: Keyword, inside: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let parsed = self.enclosed(opener, closer, inside)?;
        self.semicolon().map(|()| parsed)
    }
}
