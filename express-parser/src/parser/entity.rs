//! Entities, their clauses, and subtype constraints.

use super::{Parse, Parser, Part};
use crate::ast::{Attribute, AttributeKind, AttributeName, DomainRule, Entity, Name, SubtypeConstraint, Unique};
use crate::ir::SupertypeExpr;
use crate::lexer::Kind;
use crate::symbol::Keyword::{self, *};

impl Parser<'_, '_> {
    /// `entity_decl` (206).
    pub(super) fn entity(&mut self) -> Parse<Entity> {
        let start = self.span();
        let entity = self.block(ENTITY, END_ENTITY, Self::entity_contents)?;
        Ok(Entity { span: self.since(start), ..entity })
    }

    fn entity_contents(&mut self) -> Parse<Entity> {
        let name = self.name()?;
        let is_abstract = self.eat_in_head(ABSTRACT);
        let mut subtypes = None;
        if self.eat_in_head(SUPERTYPE) && (self.at(OF) || !is_abstract) {
            self.expect(OF)?;
            subtypes = Some(self.in_parentheses(Self::supertype_expression)?);
        }
        let mut supertypes = Vec::new();
        if self.eat_in_head(SUBTYPE) {
            self.expect(OF)?;
            supertypes = self.parenthesized(Self::name)?;
        }
        self.semicolon()?;

        let (mut attributes, mut unique) = (Vec::new(), Vec::new());
        self.in_part(Part::ExplicitAttributes, |parser| parser.items(|it| it.explicit_attributes(&mut attributes)));
        self.clause(DERIVE, &mut attributes, Self::derived_attribute)?;
        self.clause(INVERSE, &mut attributes, Self::inverse_attribute)?;
        self.clause(UNIQUE, &mut unique, Self::unique_rule)?;
        let rules = self.where_clause()?;
        if let Some(keyword @ (DERIVE | INVERSE | UNIQUE | WHERE)) = self.keyword() {
            let message = format!("this {} clause is out of order", keyword.text());
            return self.refuse(&message, "the order is: attributes, DERIVE, INVERSE, UNIQUE, WHERE, each once");
        }
        attributes.shrink_to_fit();
        Ok(Entity { name, span: name.span, is_abstract, subtypes, supertypes, attributes, unique, rules })
    }

    fn eat_in_head(&mut self, keyword: Keyword) -> bool {
        self.eat(keyword) || self.eat_behind_semicolon(keyword.into())
    }

    fn clause<T>(&mut self, keyword: Keyword, items: &mut Vec<T>, item: fn(&mut Self) -> Parse<T>) -> Parse<()> {
        if self.eat(keyword) {
            if self.at_boundary() && !self.at_declared_name() {
                return self.expected(&format!("at least one entry after {}", keyword.text()));
            }
            self.items(|parser| item(parser).map(|parsed| items.push(parsed)));
        }
        Ok(())
    }

    /// `where_clause` (338), if there is one.
    pub(super) fn where_clause(&mut self) -> Parse<Vec<DomainRule>> {
        let mut rules = Vec::new();
        self.clause(WHERE, &mut rules, |parser| {
            let start = parser.span();
            let (label, condition) = (parser.label()?, parser.expression()?);
            parser.semicolon()?;
            Ok(DomainRule { label, span: parser.since(start), condition })
        })?;
        rules.shrink_to_fit();
        Ok(rules)
    }

    fn label(&mut self) -> Parse<Option<Name>> {
        if self.peek_second() != Kind::Colon {
            return Ok(None);
        }
        let label = self.name()?;
        self.bump();
        Ok(Some(label))
    }

    /// `referenced_attribute` (280).
    fn attribute_name(&mut self) -> Parse<AttributeName> {
        let group = self.after(SELF, |parser| {
            parser.expect(Kind::Backslash)?;
            let group = parser.name()?;
            parser.expect(Kind::Dot).map(|()| group)
        })?;
        Ok(AttributeName { group, name: self.name()? })
    }

    /// `attribute_decl` (177).
    fn attribute_declaration(&mut self) -> Parse<(AttributeName, Option<Name>)> {
        let declared = self.attribute_name()?;
        Ok((declared, if declared.group.is_some() { self.after(RENAMED, Self::name)? } else { None }))
    }

    /// `explicit_attr` (215).
    fn explicit_attributes(&mut self, attributes: &mut Vec<Attribute>) -> Parse<()> {
        let start = self.span();
        let names = self.separated(Self::attribute_declaration)?;
        self.expect(Kind::Colon)?;
        let optional = self.eat(OPTIONAL);
        let ty = self.ty(true)?;
        self.semicolon()?;
        for (declared, renamed) in names {
            let kind = AttributeKind::Explicit { optional };
            attributes.push(Attribute { declared, renamed, span: self.since(start), ty: ty.clone(), kind });
        }
        Ok(())
    }

    /// `derived_attr` (200).
    fn derived_attribute(&mut self) -> Parse<Attribute> {
        let start = self.span();
        let (declared, renamed) = self.attribute_declaration()?;
        self.expect(Kind::Colon)?;
        let ty = self.ty(true)?;
        self.expect(Kind::Assign)?;
        let kind = AttributeKind::Derived(self.expression()?.into());
        self.semicolon()?;
        Ok(Attribute { declared, renamed, span: self.since(start), ty, kind })
    }

    /// `inverse_attr` (248).
    fn inverse_attribute(&mut self) -> Parse<Attribute> {
        let start = self.span();
        let (declared, renamed) = self.attribute_declaration()?;
        self.expect(Kind::Colon)?;
        let ty = self.ty(false)?;
        self.expect(FOR)?;
        let first = self.name()?;
        let target = match self.after(Kind::Dot, Self::name)? {
            Some(name) => AttributeName { group: Some(first), name },
            None => AttributeName { group: None, name: first },
        };
        self.semicolon()?;
        Ok(Attribute { declared, renamed, span: self.since(start), ty, kind: AttributeKind::Inverse(target) })
    }

    /// `unique_rule` (334).
    fn unique_rule(&mut self) -> Parse<Unique> {
        let start = self.span();
        let (label, attributes) = (self.label()?, self.separated(Self::attribute_name)?);
        self.semicolon()?;
        Ok(Unique { label, span: self.since(start), attributes })
    }

    /// `supertype_expression` (320).
    fn supertype_expression(&mut self) -> Parse<SupertypeExpr<Name>> {
        self.nested(|parser| {
            parser.joined(ANDOR, SupertypeExpr::AndOr, |parser| {
                parser.joined(AND, SupertypeExpr::And, Self::supertype_term)
            })
        })
    }

    fn joined(
        &mut self,
        operator: Keyword,
        join: fn(Vec<SupertypeExpr<Name>>) -> SupertypeExpr<Name>,
        operand: fn(&mut Self) -> Parse<SupertypeExpr<Name>>,
    ) -> Parse<SupertypeExpr<Name>> {
        let first = operand(self)?;
        if !self.at(operator) {
            return Ok(first);
        }
        let mut operands = vec![first];
        while self.eat(operator) {
            operands.push(operand(self)?);
        }
        Ok(join(operands))
    }

    /// `supertype_term` (323).
    fn supertype_term(&mut self) -> Parse<SupertypeExpr<Name>> {
        if self.eat(ONEOF) {
            self.parenthesized(Self::supertype_expression).map(SupertypeExpr::OneOf)
        } else if self.at(Kind::OpenParen) {
            self.in_parentheses(Self::supertype_expression)
        } else {
            self.name().map(SupertypeExpr::Entity)
        }
    }

    /// `subtype_constraint_decl` (315).
    pub(super) fn subtype_constraint(&mut self) -> Parse<SubtypeConstraint> {
        self.block(SUBTYPE_CONSTRAINT, END_SUBTYPE_CONSTRAINT, Self::constraint_contents)
    }

    fn constraint_contents(&mut self) -> Parse<SubtypeConstraint> {
        let name = self.name()?;
        self.expect(FOR)?;
        let entity = self.name()?;
        self.semicolon()?;
        let is_abstract = self.eat(ABSTRACT);
        if is_abstract {
            self.expect(SUPERTYPE)?;
            self.semicolon()?;
        }
        let mut total_over = Vec::new();
        if self.eat(TOTAL_OVER) {
            total_over = self.parenthesized(Self::name)?;
            self.semicolon()?;
        }
        let mut subtypes = None;
        if !self.at_boundary() {
            subtypes = Some(self.supertype_expression()?);
            self.semicolon()?;
        }
        Ok(SubtypeConstraint { name, entity, is_abstract, total_over, subtypes })
    }
}
