//! Expressions (clause 12).

use super::{MAX_CHAIN, Parse, Parser};
use crate::ast::{Expr, ExprKind, PARENTHESES};
use crate::diagnostic::Code;
use crate::ir::{BinaryOp, Literal, UnaryOp};
use crate::lexer::Kind;
use crate::source::Span;
use crate::symbol::Keyword::*;

const COMPARISON: u8 = 1;
const SUM: u8 = 2;
const POWER: u8 = 4;

fn binary_operator(kind: Kind) -> Option<(BinaryOp, u8)> {
    Some(match kind {
        Kind::Equal => (BinaryOp::Equal, COMPARISON),
        Kind::NotEqual => (BinaryOp::NotEqual, COMPARISON),
        Kind::Less => (BinaryOp::Less, COMPARISON),
        Kind::LessEqual => (BinaryOp::LessEqual, COMPARISON),
        Kind::Greater => (BinaryOp::Greater, COMPARISON),
        Kind::GreaterEqual => (BinaryOp::GreaterEqual, COMPARISON),
        Kind::Same => (BinaryOp::Same, COMPARISON),
        Kind::NotSame => (BinaryOp::NotSame, COMPARISON),
        Kind::Keyword(IN) => (BinaryOp::In, COMPARISON),
        Kind::Keyword(LIKE) => (BinaryOp::Like, COMPARISON),
        Kind::Plus => (BinaryOp::Add, SUM),
        Kind::Minus => (BinaryOp::Subtract, SUM),
        Kind::Keyword(OR) => (BinaryOp::Or, SUM),
        Kind::Keyword(XOR) => (BinaryOp::Xor, SUM),
        Kind::Star => (BinaryOp::Multiply, 3),
        Kind::Slash => (BinaryOp::Divide, 3),
        Kind::Keyword(DIV) => (BinaryOp::Div, 3),
        Kind::Keyword(MOD) => (BinaryOp::Mod, 3),
        Kind::Keyword(AND) => (BinaryOp::And, 3),
        Kind::DoubleBar => (BinaryOp::Join, 3),
        Kind::Power => (BinaryOp::Power, POWER),
        _ => return None,
    })
}

pub(super) fn is_binary_operator(kind: Kind) -> bool {
    binary_operator(kind).is_some()
}

impl Parser<'_, '_> {
    /// `expression` (216).
    pub(super) fn expression(&mut self) -> Parse<Expr> {
        self.subexpression(COMPARISON)
    }

    /// `simple_expression` (305): no comparison at the top.
    pub(super) fn simple_expression(&mut self) -> Parse<Expr> {
        self.subexpression(SUM)
    }

    fn subexpression(&mut self, level: u8) -> Parse<Expr> {
        let siblings = if self.depth == 0 { 0 } else { self.chain };
        let parsed = self.nested(|parser| parser.binary(level));
        self.chain = self.chain.max(siblings);
        parsed
    }

    fn binary(&mut self, lowest: u8) -> Parse<Expr> {
        let start = self.span();
        self.chain = 0;
        let mut left = self.unary()?;
        while let Some((operator, level)) = binary_operator(self.peek()).filter(|&(_, level)| level >= lowest) {
            self.bump();
            let height = self.chain;
            let right = self.binary(level + 1)?;
            self.chain = self.chain.max(height);
            let advice = match right.kind {
                ExprKind::Binary(BinaryOp::And | BinaryOp::Or | BinaryOp::Xor, ..) => PARENTHESES,
                ExprKind::Binary(BinaryOp::Join, ..) => "\"or\" is `OR`, with each comparison in parentheses",
                _ => "write an interval, `{a < x < b}`, or join them with AND, each in parentheses",
            };
            left = self.grow(ExprKind::Binary(operator, Box::new(left), Box::new(right)), start)?;
            match binary_operator(self.peek()) {
                Some((_, COMPARISON)) if level == COMPARISON => return self.refuse("comparisons do not chain", advice),
                Some((_, POWER)) if level == POWER => return self.refuse("`**` does not chain", "add parentheses"),
                _ => {}
            }
        }
        Ok(left)
    }

    fn grow(&mut self, kind: ExprKind, start: Span) -> Parse<Expr> {
        self.chain += 1;
        if self.chain > MAX_CHAIN {
            return self.give_up(format!("this expression chains more than {MAX_CHAIN} operators"));
        }
        let span = self.since(start);
        self.ends.of_expression = Some(span.end);
        Ok(Expr { kind, span })
    }

    /// `simple_factor` (306).
    fn unary(&mut self) -> Parse<Expr> {
        let operator = match self.peek() {
            Kind::Plus => UnaryOp::Plus,
            Kind::Minus => UnaryOp::Minus,
            Kind::Keyword(NOT) => UnaryOp::Not,
            _ => return self.primary(),
        };
        let start = self.bump();
        let operand = self.primary()?;
        self.grow(ExprKind::Unary(operator, Box::new(operand)), start)
    }

    fn primary(&mut self) -> Parse<Expr> {
        let start = self.span();
        let (kind, qualifiable) = match self.peek() {
            Kind::OpenParen => {
                let inner = self.in_parentheses(Self::expression)?;
                self.ends.of_expression = Some(self.since(start).end);
                return Ok(inner);
            }
            Kind::OpenBracket => (self.initializer()?, false),
            Kind::OpenBrace => (self.interval()?, false),
            Kind::Keyword(QUERY) => (self.query()?, false),
            Kind::Keyword(SELF) => (self.expect(SELF).map(|()| ExprKind::This)?, true),
            Kind::BuiltIn(function) => {
                self.bump();
                (ExprKind::BuiltIn(function, self.arguments()?), true)
            }
            Kind::Name(_) => {
                let name = self.name()?;
                (
                    if self.at(Kind::OpenParen) {
                        ExprKind::Call(name, self.arguments()?)
                    } else {
                        ExprKind::Name(name)
                    },
                    true,
                )
            }
            _ => (ExprKind::Literal(self.literal()?), false),
        };
        let primary = self.grow(kind, start)?;
        if qualifiable { self.qualifiers(primary) } else { Ok(primary) }
    }

    pub(super) fn arguments(&mut self) -> Parse<Vec<Expr>> {
        if self.at(Kind::OpenParen) && self.peek_second() == Kind::CloseParen {
            self.bump();
            self.bump();
            return Ok(Vec::new());
        }
        self.parenthesized(Self::expression)
    }

    /// `qualifier` (276), any number of times.
    pub(super) fn qualifiers(&mut self, mut base: Expr) -> Parse<Expr> {
        let start = base.span;
        loop {
            let kind = if self.eat(Kind::Dot) {
                ExprKind::Attribute(Box::new(base), self.name()?)
            } else if self.eat(Kind::Backslash) {
                ExprKind::Group(Box::new(base), self.name()?)
            } else if self.at(Kind::OpenBracket) {
                let (first, last) = self.in_brackets(|parser| {
                    Ok((parser.simple_expression()?, parser.after(Kind::Colon, Self::simple_expression)?))
                })?;
                ExprKind::Index(Box::new(base), Box::new(first), last.map(Box::new))
            } else {
                return Ok(base);
            };
            base = self.grow(kind, start)?;
        }
    }

    /// `aggregate_initializer` (169).
    fn initializer(&mut self) -> Parse<ExprKind> {
        let element =
            |parser: &mut Self| Ok((parser.expression()?, parser.after(Kind::Colon, Self::simple_expression)?));
        let elements =
            |parser: &mut Self| if parser.at(Kind::CloseBracket) { Ok(Vec::new()) } else { parser.separated(element) };
        self.in_brackets(elements).map(ExprKind::Initializer)
    }

    /// `interval` (243).
    fn interval(&mut self) -> Parse<ExprKind> {
        self.enclosed(Kind::OpenBrace, Kind::CloseBrace, |parser| {
            let (low, first) = (parser.simple_expression()?, parser.interval_operator()?);
            let (item, second) = (parser.simple_expression()?, parser.interval_operator()?);
            Ok(ExprKind::Interval(Box::new([low, item, parser.simple_expression()?]), [first, second]))
        })
    }

    fn interval_operator(&mut self) -> Parse<BinaryOp> {
        if self.eat(Kind::Less) {
            Ok(BinaryOp::Less)
        } else if self.eat(Kind::LessEqual) {
            Ok(BinaryOp::LessEqual)
        } else {
            self.expected("`<` or `<=`, the only operators of an interval")
        }
    }

    /// `query_expression` (277).
    fn query(&mut self) -> Parse<ExprKind> {
        self.bump();
        self.in_parentheses(|parser| {
            let variable = parser.name()?;
            parser.expect(Kind::From)?;
            let source = parser.simple_expression()?;
            parser.expect(Kind::Bar)?;
            Ok(ExprKind::Query(variable, Box::new(source), Box::new(parser.expression()?)))
        })
    }

    /// `literal` (251), or a built-in constant.
    fn literal(&mut self) -> Parse<Literal> {
        let text = self.sources.text(self.span());
        let literal = match self.peek() {
            Kind::Question => Ok(Literal::Indeterminate),
            Kind::Keyword(TRUE) => Ok(Literal::Logical(Some(true))),
            Kind::Keyword(FALSE) => Ok(Literal::Logical(Some(false))),
            Kind::Keyword(UNKNOWN) => Ok(Literal::Logical(None)),
            Kind::Keyword(PI) => Ok(Literal::Real(std::f64::consts::PI)),
            Kind::Keyword(CONST_E) => Ok(Literal::Real(std::f64::consts::E)),
            Kind::Integer => text.parse().map(Literal::Integer).map_err(|_| "this integer does not fit in 64 bits"),
            Kind::Real => {
                let value = text.parse().ok().filter(|value: &f64| value.is_finite());
                value.map(Literal::Real).ok_or("this number does not fit in a 64-bit float")
            }
            Kind::Binary => Ok(Literal::Binary(text[1..].into())),
            Kind::String => Ok(Literal::String(match &text[1..text.len() - 1] {
                inner if inner.contains('\'') => inner.replace("''", "'").into(),
                inner => inner.into(),
            })),
            Kind::EncodedString => decode_string(&text[1..text.len() - 1])
                .map(|text| Literal::String(text.into()))
                .ok_or("a string in double quotes needs eight hexadecimal digits for each character"),
            _ => return self.expected("an expression"),
        };
        let span = self.bump();
        Ok(literal.unwrap_or_else(|message| {
            self.reporter.report(Code::BadLiteral, span, message);
            if text.starts_with('"') {
                self.reporter.help("plain text goes between apostrophes: 'text'");
            }
            Literal::Indeterminate
        }))
    }
}

fn decode_string(digits: &str) -> Option<String> {
    let (groups, rest) = digits.as_bytes().as_chunks::<8>();
    let character = |group: &[u8; 8]| {
        char::from_u32(group.iter().try_fold(0, |code, &digit| Some(code << 4 | char::from(digit).to_digit(16)?))?)
    };
    if rest.is_empty() { groups.iter().map(character).collect() } else { None }
}
