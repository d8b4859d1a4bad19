//! The remedy for a syntax error, told from the tokens around it.
//!
//! Most slips are the habits of another language. Each module knows those of one kind, and says nothing unless the
//! tokens leave little doubt, since wrong advice is worse than none.

mod declarations;
mod operators;
mod punctuation;
mod statements;
mod types;

use super::{Parser, Part};
use crate::lexer::{Kind, Token};
use crate::source::Span;
use crate::symbol::Keyword::{self, *};

/// The place of a syntax error.
struct Place<'p> {
    /// What the grammar wants here, in the words of the message.
    wanted: &'p str,
    /// The tokens from the start of the current statement, attribute or rule up to the error.
    before: Vec<Word>,
    /// The token at the error, and the two after it.
    ahead: [Word; 3],
    /// The token before those of `before`.
    earlier: Word,
    /// The text directly after the last token before the error.
    gap: &'p str,
    /// The keyword of the innermost open block.
    block: Option<Keyword>,
    /// The innermost bracket, if one is open in that block.
    bracket: Option<Kind>,
    part: Part,
    /// What the tokens directly before the error were parsed as.
    follows: Follows,
}

#[derive(Clone, Copy, PartialEq)]
enum Follows {
    Type,
    Expression,
    Other,
}

/// A token, with its text in capitals.
struct Word {
    kind: Kind,
    text: String,
}

impl Parser<'_, '_> {
    /// What the author should write, where the grammar wants `wanted` and the current token does not fit.
    pub(super) fn advice(&mut self, wanted: &str) -> Option<String> {
        let place = self.place(wanted);
        let sources: [fn(&Place) -> Option<String>; 5] =
            [declarations::advice, statements::advice, types::advice, operators::advice, punctuation::advice];
        sources.into_iter().find_map(|advice| advice(&place))
    }

    fn place<'p>(&'p mut self, wanted: &'p str) -> Place<'p> {
        const LONGEST: usize = 200;
        self.kind_at(self.position + 2);
        let word = |token: Option<&Token>| match token {
            Some(token) => Word { kind: token.kind, text: self.sources.text(token.span).to_ascii_uppercase() },
            None => Word { kind: Kind::End, text: String::new() },
        };
        let ends_item = |token: &Token| {
            matches!(
                token.kind,
                Kind::Semicolon | Kind::Keyword(THEN | ELSE | BEGIN | LOCAL | CONSTANT | DERIVE | INVERSE | WHERE)
            )
        };
        let taken = &self.tokens[self.position.saturating_sub(LONGEST)..self.position];
        let (earlier, before) = taken.split_at(taken.iter().rposition(ends_item).map_or(0, |at| at + 1));
        let block =
            self.open.iter().rev().find_map(|it| if let Kind::Keyword(it) = it.opener { Some(it) } else { None });
        let last_end = taken.last().map_or(self.span().start, |token| token.span.end);
        Place {
            wanted,
            before: before.iter().map(|token| word(Some(token))).collect(),
            ahead: [0, 1, 2].map(|distance| word(self.tokens.get(self.position + distance))),
            earlier: word(earlier.last()),
            gap: self.sources.text(Span { start: last_end, end: self.span().start }),
            block,
            bracket: self.open.last().filter(|it| it.is_bracket()).map(|it| it.opener),
            part: self.part,
            follows: match Some(last_end) {
                end if end == self.ends.of_type => Follows::Type,
                end if end == self.ends.of_expression => Follows::Expression,
                _ => Follows::Other,
            },
        }
    }
}

impl Place<'_> {
    fn found(&self) -> &str {
        &self.ahead[0].text
    }

    fn next(&self) -> &str {
        &self.ahead[1].text
    }

    /// The token that stands `distance` places before the error.
    fn back(&self, distance: usize) -> &Word {
        self.before.len().checked_sub(distance).map_or(&self.earlier, |at| &self.before[at])
    }

    fn previous(&self) -> &str {
        &self.back(1).text
    }

    /// The first token of the current statement, attribute or rule.
    fn first(&self) -> &str {
        &self.before.first().unwrap_or(&self.ahead[0]).text
    }

    /// Whether the error comes at the first token of a statement, attribute or rule, or directly after that.
    fn is_near_start(&self) -> bool {
        self.before.len() <= 1
    }

    /// Whether the current statement, attribute or rule has this token before the error.
    fn has(&self, text: &str) -> bool {
        self.before.iter().any(|word| word.text == text)
    }

    /// Whether the grammar wants exactly this token.
    fn wants(&self, token: &str) -> bool {
        self.wanted.strip_prefix('`').and_then(|rest| rest.strip_suffix('`')) == Some(token)
    }

    /// Whether the innermost bracket only groups an expression, and so holds no list.
    fn is_in_plain_parentheses(&self) -> bool {
        let mut depth = 0;
        for distance in 1..=self.before.len() {
            match self.back(distance).kind {
                Kind::CloseParen | Kind::CloseBracket => depth += 1,
                Kind::OpenParen | Kind::OpenBracket if depth > 0 => depth -= 1,
                Kind::OpenBracket => return false,
                Kind::OpenParen => {
                    let before = self.back(distance + 1).kind;
                    return !matches!(
                        before,
                        Kind::Name(_) | Kind::BuiltIn(_) | Kind::Keyword(OF | SELECT | WITH | ONEOF)
                    );
                }
                _ => {}
            }
        }
        false
    }

    fn is_among_statements(&self) -> bool {
        matches!(self.block, Some(FUNCTION | PROCEDURE | RULE | IF | CASE | REPEAT | ALIAS | BEGIN))
    }
}

impl Word {
    fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Name(_))
    }

    fn is_number(&self) -> bool {
        matches!(self.kind, Kind::Integer | Kind::Real)
    }

    fn is_simple_type(&self) -> bool {
        matches!(self.kind, Kind::Keyword(INTEGER | REAL | NUMBER | BOOLEAN | LOGICAL | STRING | BINARY))
    }

    fn is_aggregate(&self) -> bool {
        matches!(self.kind, Kind::Keyword(LIST | SET | BAG | ARRAY))
    }

    /// Whether a type of EXPRESS, or of another language, starts with it.
    fn starts_type(&self) -> bool {
        self.is_simple_type() || self.is_aggregate() || crate::foreign::type_name(&self.text).is_some()
    }
}
