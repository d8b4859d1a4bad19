//! Blocks and brackets, and the error for one that is not closed.

use express_support::suggestion::closest;

use super::{Failed, Parse, Parser};
use crate::diagnostic::Code;
use crate::lexer::Kind;
use crate::source::Span;
use crate::symbol::Keyword::*;

/// The search for a closer looks no further than this many tokens, so that many errors take no quadratic time.
const HORIZON: usize = 4096;

/// A block or bracket whose contents are being parsed.
#[derive(Clone, Copy)]
pub(super) struct Opened {
    pub opener: Kind,
    pub closer: Kind,
    pub span: Span,
}

impl Opened {
    pub fn is_bracket(&self) -> bool {
        !matches!(self.opener, Kind::Keyword(_))
    }
}

impl Parser<'_, '_> {
    /// Parses `opener`, what is `inside`, and `closer`.
    pub(super) fn enclosed<T>(
        &mut self,
        opener: impl Into<Kind>,
        closer: impl Into<Kind>,
        inside: impl FnOnce(&mut Self) -> Parse<T>,
    ) -> Parse<T> {
        let opened = Opened { opener: opener.into(), closer: closer.into(), span: self.span() };
        self.expect(opened.opener)?;
        self.open.push(opened);
        let mut parsed = inside(self);
        if parsed.is_ok() && !self.eat(opened.closer) {
            self.report_missing_closer(opened);
            parsed = Err(Failed);
        }
        self.open.pop();
        parsed
    }

    pub(super) fn in_parentheses<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        self.enclosed(Kind::OpenParen, Kind::CloseParen, inside)
    }

    pub(super) fn in_brackets<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        self.enclosed(Kind::OpenBracket, Kind::CloseBracket, inside)
    }

    #[cold]
    fn report_missing_closer(&mut self, opened: Opened) {
        if !self.fresh_error() {
            return;
        }
        let closer = opened.closer.spelling();
        if !self.is_never_closed() || self.at_wrong_closer() {
            self.report_expected(&format!("`{closer}`"));
            self.reporter.related(opened.span, "opened here");
        } else if let Some(misspelt) = self.misspelt_closer(opened) {
            let message = format!("expected `{closer}`, found `{}`", self.sources.text(misspelt));
            self.reporter.report(Code::Syntax, misspelt, message).related(opened.span, "opened here");
            self.reporter.help(format!("write `{closer}`"));
        } else {
            self.report_never_closed(opened);
        }
    }

    fn report_never_closed(&mut self, opened: Opened) {
        let (opener, closer) = (opened.opener.spelling(), opened.closer.spelling());
        let message = format!("this `{opener}` is never closed");
        let Some(culprit) = self.robber_of(opened) else {
            let end = if opened.is_bracket() { "" } else { ";" };
            self.reporter.report(Code::Syntax, opened.span, message);
            self.reporter.related(self.span(), format!("expected `{closer}` by here"));
            self.reporter.help(format!("add `{closer}{end}`"));
            return;
        };
        self.reporter.report(Code::Syntax, culprit.opener, message);
        self.reporter.related(culprit.closer, format!("this lines up with an outer `{opener}`"));
        self.reporter.help(if culprit.follows_else {
            "`ELSE IF` opens a second IF, which needs an `END_IF;` of its own".to_owned()
        } else {
            format!("add `{closer};`")
        });
    }

    /// Whether the text from here on has too few closers for what is open of the innermost kind.
    pub(super) fn is_never_closed(&mut self) -> bool {
        let Some(&innermost) = self.open.last() else { return false };
        let is_alike = |kind: Kind, to: Kind| kind == to || (innermost.is_bracket() && kind.is_bracket_like(to));
        let mut depth = self.open.iter().filter(|it| is_alike(it.opener, innermost.opener)).count();
        let holds_declarations = matches!(innermost.opener, Kind::Keyword(SCHEMA | FUNCTION | PROCEDURE | RULE));
        for position in self.position..self.position + HORIZON {
            let kind = self.kind_at(position);
            if is_alike(kind, innermost.closer) {
                depth -= 1;
            } else if kind == Kind::End || (kind.starts_declaration() && !holds_declarations) {
                break;
            } else if is_alike(kind, innermost.opener) {
                depth += 1;
            }
            if depth == 0 {
                return false;
            }
        }
        true
    }

    /// After an error, moves behind the brackets that were opened since `start`, if the same declaration closes them.
    pub(super) fn leave_brackets(&mut self, start: usize) {
        let change = |kind: Kind| {
            i32::from(kind.is_bracket_like(Kind::OpenParen)) - i32::from(kind.is_bracket_like(Kind::CloseParen))
        };
        let mut depth: i32 = self.tokens[start..self.position].iter().map(|token| change(token.kind)).sum();
        for position in self.position..self.position + HORIZON {
            let kind = self.kind_at(position);
            if depth <= 0 {
                return self.seek(position);
            } else if kind == Kind::End || kind.starts_declaration() {
                return;
            }
            depth += change(kind);
        }
    }

    /// Whether this token is an `END` keyword for which nothing is open, and so was meant for the innermost block.
    fn at_wrong_closer(&self) -> bool {
        self.keyword().is_some_and(|keyword| keyword.text().starts_with("END"))
            && self.open.last().is_some_and(|it| !it.is_bracket())
            && self.open.iter().all(|it| !self.at(it.closer))
    }

    /// The positions of the tokens between an opener and the current token, as far as they are kept.
    fn inside(&self, opened: Opened) -> std::ops::Range<usize> {
        self.tokens[..self.position].partition_point(|token| token.span <= opened.span)..self.position
    }

    /// A name such as `ENDIF`, which passes for a call or a rule where it stands alone.
    fn misspelt_closer(&self, opened: Opened) -> Option<Span> {
        let is_misspelt = |&position: &usize| {
            let token = self.tokens[position];
            let text = self.sources.text(token.span).to_ascii_uppercase();
            let is_alike = closest(&text, [opened.closer.spelling()]).is_some()
                || matches!(
                    (opened.closer, &*text),
                    (Kind::Keyword(END_IF), "FI")
                        | (Kind::Keyword(END_CASE), "ESAC" | "END_SWITCH")
                        | (Kind::Keyword(END_REPEAT), "DONE" | "END_FOR" | "ENDFOR" | "END_WHILE" | "END_LOOP")
                );
            is_alike && matches!(token.kind, Kind::Name(_)) && self.tokens[position + 1].kind == Kind::Semicolon
        };
        self.inside(opened).find(is_misspelt).filter(|_| !opened.is_bracket()).map(|it| self.tokens[it].span)
    }

    /// An inner block that lacks its closer takes that of the block around it, and only the layout shows this.
    fn robber_of(&self, opened: Opened) -> Option<Robber> {
        let mut openers = Vec::new();
        for position in self.inside(opened).filter(|_| !opened.is_bracket()) {
            let token = self.tokens[position];
            if token.kind == opened.opener {
                openers.push(position);
            } else if token.kind == opened.closer
                && let Some(inner) = openers.pop()
            {
                let opener = self.tokens[inner].span;
                let follows_else = self.tokens[inner - 1].kind == Kind::Keyword(ELSE)
                    && self.sources.line(self.tokens[inner - 1].span) == self.sources.line(opener);
                let is_outdented = self.sources.indentation(token.span) < self.sources.indentation(opener);
                let is_closed_twice = self.tokens.get(position + 2).is_some_and(|next| next.kind == opened.closer);
                if is_outdented || (follows_else && !is_closed_twice) {
                    return Some(Robber { opener, closer: token.span, follows_else });
                }
            }
        }
        None
    }
}

/// A block that has taken the closer of another.
struct Robber {
    opener: Span,
    closer: Span,
    follows_else: bool,
}
