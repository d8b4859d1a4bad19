//! Type declarations and the types of attributes and variables.

use super::{Parse, Parser};
use crate::ast::{Aggregate, Choices, Expr, Type, TypeDeclaration, TypeKind, Underlying};
use crate::ir::AggregateKind;
use crate::lexer::Kind;
use crate::symbol::Keyword::{self, *};

impl Parser<'_, '_> {
    /// `type_decl` (327).
    pub(super) fn type_declaration(&mut self) -> Parse<TypeDeclaration> {
        let start = self.span();
        let declaration = self.block(TYPE, END_TYPE, |parser| {
            let name = parser.name()?;
            parser.expect(Kind::Equal)?;
            let underlying = parser.underlying_type()?;
            parser.semicolon()?;
            Ok(TypeDeclaration { name, span: start, underlying, rules: parser.where_clause()? })
        })?;
        Ok(TypeDeclaration { span: self.since(start), ..declaration })
    }

    /// `underlying_type` (332).
    fn underlying_type(&mut self) -> Parse<Underlying> {
        let extensible = self.eat(EXTENSIBLE);
        let entities_only = extensible && self.eat(GENERIC_ENTITY);
        let is_select = self.eat(SELECT);
        if !is_select && (entities_only || !self.eat(ENUMERATION)) {
            if extensible {
                return self.expected(if entities_only { "`SELECT`" } else { "`SELECT` or `ENUMERATION`" });
            }
            return self.ty(false).map(Underlying::Concrete);
        }
        let based_on = self.after(BASED_ON, Self::name)?;
        let listed = match based_on {
            Some(_) => self.eat(WITH),
            None if is_select => self.at(Kind::OpenParen) || !extensible,
            None if extensible => self.eat(OF),
            None => self.expect(OF).map(|()| true)?,
        };
        let members = if listed { self.parenthesized(Self::name)? } else { Vec::new() };
        let choices = Choices { extensible, entities_only, based_on, members };
        Ok(if is_select { Underlying::Select(choices) } else { Underlying::Enumeration(choices) })
    }

    /// `parameter_type` (266) where `general`, otherwise `instantiable_type` (240).
    pub(super) fn ty(&mut self, general: bool) -> Parse<Type> {
        let start = self.span();
        let kind = match self.keyword() {
            Some(GENERIC | GENERIC_ENTITY | AGGREGATE) if !general => {
                return self.refuse("a generic type cannot stand here", "name a concrete type");
            }
            Some(
                keyword @ (INTEGER | NUMBER | BOOLEAN | LOGICAL | REAL | STRING | BINARY | GENERIC | GENERIC_ENTITY
                | ARRAY | LIST | SET | BAG | AGGREGATE),
            ) => {
                self.bump();
                self.nested(|parser| parser.built_in_type(keyword, general))?
            }
            None if matches!(self.peek(), Kind::Name(_)) => TypeKind::Named(self.name()?),
            _ => return self.expected("a type"),
        };
        let span = self.since(start);
        self.ends.of_type = Some(span.end);
        Ok(Type { kind, span })
    }

    fn built_in_type(&mut self, keyword: Keyword, general: bool) -> Parse<TypeKind> {
        Ok(match keyword {
            INTEGER => TypeKind::Integer,
            NUMBER => TypeKind::Number,
            BOOLEAN => TypeKind::Boolean,
            LOGICAL => TypeKind::Logical,
            REAL => TypeKind::Real(self.size()?),
            STRING => TypeKind::String(self.size()?.map(|width| (width, self.eat(FIXED)))),
            BINARY => TypeKind::Binary(self.size()?.map(|width| (width, self.eat(FIXED)))),
            GENERIC => TypeKind::Generic(self.after(Kind::Colon, Self::name)?),
            GENERIC_ENTITY => TypeKind::GenericEntity(self.after(Kind::Colon, Self::name)?),
            ARRAY => self.aggregate(AggregateKind::Array, general)?,
            LIST => self.aggregate(AggregateKind::List, general)?,
            SET => self.aggregate(AggregateKind::Set, general)?,
            BAG => self.aggregate(AggregateKind::Bag, general)?,
            _ => self.after(Kind::Colon, Self::name).and_then(|_| self.aggregate(AggregateKind::Any, general))?,
        })
    }

    fn size(&mut self) -> Parse<Option<Box<Expr>>> {
        if !self.at(Kind::OpenParen) {
            return Ok(None);
        }
        Ok(Some(Box::new(self.in_parentheses(Self::simple_expression)?)))
    }

    /// `bound_spec` (185).
    fn bounds(&mut self) -> Parse<(Expr, Expr)> {
        self.in_brackets(|parser| {
            let low = parser.simple_expression()?;
            parser.expect(Kind::Colon)?;
            Ok((low, parser.simple_expression()?))
        })
    }

    fn aggregate(&mut self, kind: AggregateKind, general: bool) -> Parse<TypeKind> {
        let bounds = if self.at(Kind::OpenBracket) { Some(self.bounds()?) } else { None };
        if kind == AggregateKind::Array && bounds.is_none() && !general && self.at(OF) {
            return self.refuse("this ARRAY has no bounds", "write them as in `ARRAY [1:3] OF`, or use a LIST");
        }
        self.expect(OF)?;
        let optional = kind == AggregateKind::Array && self.eat(OPTIONAL);
        let unique = matches!(kind, AggregateKind::Array | AggregateKind::List) && self.eat(UNIQUE);
        Ok(TypeKind::Aggregate(Box::new(Aggregate { kind, bounds, optional, unique, element: self.ty(general)? })))
    }
}
