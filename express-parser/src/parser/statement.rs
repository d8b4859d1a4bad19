//! Statements (clause 13).

use super::{Failed, Parse, Parser};
use crate::ast::{Expr, ExprKind, Repeat, Statement, StatementKind};
use crate::lexer::Kind;
use crate::symbol::Keyword::{self, *};

impl Parser<'_, '_> {
    pub(super) fn statements(&mut self) -> Vec<Statement> {
        let mut statements = Vec::new();
        self.items(|parser| parser.statement().map(|statement| statements.push(statement)));
        statements.shrink_to_fit();
        statements
    }

    /// `stmt` (309).
    fn statement(&mut self) -> Parse<Statement> {
        let (start, first) = (self.span(), self.position);
        let (parse, end): (fn(&mut Self) -> Parse<StatementKind>, _) = match self.keyword() {
            Some(ALIAS) => (Self::alias, Some(END_ALIAS)),
            Some(CASE) => (Self::case, Some(END_CASE)),
            Some(IF) => (Self::conditional, Some(END_IF)),
            Some(REPEAT) => (Self::repeat, Some(END_REPEAT)),
            Some(BEGIN) => (|parser| Ok(StatementKind::Block(parser.statements())), Some(END)),
            _ => (Self::simple_statement, None),
        };
        let parsed = match end {
            Some(end) => self.enclosed(self.peek(), end, |parser| parser.nested(parse)),
            None => self.nested(parse),
        };
        if let (Err(Failed), Some(end)) = (&parsed, end) {
            self.skip_block(first, end);
        }
        let kind = parsed?;
        self.semicolon()?;
        Ok(Statement { kind, span: self.since(start) })
    }

    /// Moves behind the `end` that matches the keyword at `first`, if the algorithm has one.
    fn skip_block(&mut self, first: usize, end: Keyword) {
        let (mut depth, failed_at) = (0, self.position);
        self.position = first;
        loop {
            depth += i32::from(self.peek() == self.tokens[first].kind) - i32::from(self.at(end));
            if depth == 0 {
                return self.seek(failed_at.max(self.position + 1));
            } else if matches!(self.peek(), Kind::End | Kind::Keyword(END_FUNCTION | END_PROCEDURE | END_RULE)) {
                return self.seek(failed_at);
            }
            self.bump();
        }
    }

    fn simple_statement(&mut self) -> Parse<StatementKind> {
        if self.at(Kind::Semicolon) {
            Ok(StatementKind::Block(Vec::new()))
        } else if self.eat(ESCAPE) {
            Ok(StatementKind::Escape)
        } else if self.eat(SKIP) {
            Ok(StatementKind::Skip)
        } else if self.eat(INSERT) {
            self.parenthesized(Self::expression).map(StatementKind::Insert)
        } else if self.eat(REMOVE) {
            self.parenthesized(Self::expression).map(StatementKind::Remove)
        } else if self.eat(RETURN) {
            let value = if self.at(Kind::OpenParen) { Some(self.in_parentheses(Self::expression)?) } else { None };
            Ok(StatementKind::Return(value))
        } else if !matches!(self.peek(), Kind::Name(_)) {
            self.expected("a statement")
        } else if self.peek_second() == Kind::OpenParen {
            Ok(StatementKind::Call(self.name()?, self.arguments()?))
        } else if self.peek_second() == Kind::Semicolon {
            Ok(StatementKind::Call(self.name()?, Vec::new()))
        } else {
            let target = self.reference()?;
            self.expect(Kind::Assign)?;
            Ok(StatementKind::Assign(target, self.expression()?))
        }
    }

    /// `general_ref { qualifier }`.
    fn reference(&mut self) -> Parse<Expr> {
        let name = self.name()?;
        self.chain = 0;
        self.qualifiers(Expr { kind: ExprKind::Name(name), span: name.span })
    }

    /// `alias_stmt` (174).
    fn alias(&mut self) -> Parse<StatementKind> {
        let name = self.name()?;
        self.expect(FOR)?;
        let target = self.reference()?;
        self.semicolon()?;
        Ok(StatementKind::Alias(name, target, self.statements()))
    }

    /// `case_stmt` (191).
    fn case(&mut self) -> Parse<StatementKind> {
        let selector = self.expression()?;
        self.expect(OF)?;
        let mut actions = Vec::new();
        self.items_until(Self::has_left_case, |parser| {
            let labels = parser.separated(Self::expression)?;
            parser.expect(Kind::Colon)?;
            parser.statement().map(|action| actions.push((labels, action)))
        });
        let otherwise = self.after(OTHERWISE, |parser| parser.expect(Kind::Colon).and_then(|()| parser.statement()))?;
        Ok(StatementKind::Case(selector, actions, otherwise.map(Box::new)))
    }

    /// Whether a statement stands where a label should, because the CASE lacks its end.
    fn has_left_case(&mut self) -> bool {
        let starts_statement = matches!(
            self.keyword(),
            Some(RETURN | IF | REPEAT | CASE | BEGIN | ALIAS | ESCAPE | SKIP | INSERT | REMOVE)
        );
        (starts_statement || self.peek_second() == Kind::Assign) && self.is_never_closed()
    }

    /// `if_stmt` (233).
    fn conditional(&mut self) -> Parse<StatementKind> {
        let condition = self.expression()?;
        self.expect(THEN)?;
        let then = self.statements();
        Ok(StatementKind::If(condition, then, if self.eat(ELSE) { self.statements() } else { Vec::new() }))
    }

    /// `repeat_stmt` (286).
    fn repeat(&mut self) -> Parse<StatementKind> {
        let mut counter = None;
        if self.peek_second() == Kind::Assign {
            let name = self.name()?;
            self.bump();
            let first = self.simple_expression()?;
            self.expect(TO)?;
            counter = Some((name, first, self.simple_expression()?, self.after(BY, Self::simple_expression)?));
        }
        let (while_, until) = (self.after(WHILE, Self::expression)?, self.after(UNTIL, Self::expression)?);
        self.semicolon()?;
        Ok(StatementKind::Repeat(Box::new(Repeat { counter, while_, until, body: self.statements() })))
    }
}
