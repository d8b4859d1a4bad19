//! Schemas, interfaces, constants and algorithms.

use super::{Parse, Parser};
use crate::ast::{Algorithm, Declaration, Interface, Schema, Variable};
use crate::ir::AlgorithmKind;
use crate::lexer::Kind;
use crate::symbol::Keyword::{self, *};

impl Parser<'_, '_> {
    /// `syntax` (324).
    pub(super) fn file(&mut self, schemas: &mut Vec<Schema>) {
        loop {
            match self.schema() {
                Ok(schema) => schemas.push(schema),
                Err(_) => {
                    while !self.at(SCHEMA) && !self.at(Kind::End) {
                        self.bump();
                    }
                }
            }
            if self.at(Kind::End) {
                return;
            }
        }
    }

    /// `schema_decl` (296). Interfaces and constants are accepted anywhere among the declarations.
    fn schema(&mut self) -> Parse<Schema> {
        let start = self.span();
        self.expect(SCHEMA)?;
        let name = self.name()?;
        let _version = self.eat(Kind::String) || self.eat(Kind::EncodedString);
        self.semicolon()?;
        let (mut interfaces, mut declarations) = (Vec::new(), Vec::new());
        while !self.at(END_SCHEMA) && !self.at(SCHEMA) && !self.at(Kind::End) {
            self.forget_tokens();
            let (before, opener) = (self.position, self.keyword());
            let parsed = match opener {
                Some(USE | REFERENCE) => self.interface().map(|interface| interfaces.push(interface)),
                _ => self.declaration(&mut declarations),
            };
            if parsed.is_err() {
                self.seek(self.position.max(before + 1));
                self.skip_declaration(opener);
            }
        }
        self.close(END_SCHEMA)?;
        Ok(Schema { name, span: self.since(start), interfaces, declarations })
    }

    fn skip_declaration(&mut self, opener: Option<Keyword>) {
        // The declarations nested in a broken algorithm belong to it, so only its end is a safe place to resume.
        let in_algorithm = matches!(opener, Some(FUNCTION | PROCEDURE | RULE));
        loop {
            let after_end = matches!(
                self.tokens[self.position.saturating_sub(2)].kind,
                Kind::Keyword(END_FUNCTION | END_PROCEDURE | END_RULE)
            );
            let opens = self.at_declaration() || self.at(USE) || self.at(REFERENCE);
            let named = matches!(self.peek_second(), Kind::Name(_) | Kind::Keyword(FROM));
            if self.at(Kind::End) || self.at(END_SCHEMA) || (opens && named && (after_end || !in_algorithm)) {
                self.last_error = Some(self.position);
                return;
            }
            self.bump();
        }
    }

    /// `use_clause` (336) or `reference_clause` (281).
    fn interface(&mut self) -> Parse<Interface> {
        let is_use = self.at(USE);
        self.bump();
        self.expect(FROM)?;
        let schema = self.name()?;
        let mut items = Vec::new();
        if self.at(Kind::OpenParen) {
            items = self.parenthesized(|parser| Ok((parser.name()?, parser.after(AS, Self::name)?)))?;
        }
        self.semicolon()?;
        Ok(Interface { is_use, schema, items })
    }

    fn declaration(&mut self, declarations: &mut Vec<Declaration>) -> Parse<()> {
        let declaration = match self.keyword() {
            Some(ENTITY) => Declaration::Entity(self.entity()?.into()),
            Some(TYPE) => Declaration::Type(self.type_declaration()?.into()),
            Some(SUBTYPE_CONSTRAINT) => Declaration::Constraint(self.subtype_constraint()?.into()),
            Some(FUNCTION) => Declaration::Algorithm(self.algorithm(AlgorithmKind::Function, END_FUNCTION)?.into()),
            Some(PROCEDURE) => Declaration::Algorithm(self.algorithm(AlgorithmKind::Procedure, END_PROCEDURE)?.into()),
            Some(RULE) if self.depth == 0 => {
                Declaration::Algorithm(self.algorithm(AlgorithmKind::Rule, END_RULE)?.into())
            }
            Some(RULE) => return self.refuse("a RULE cannot be nested", "declare it in the schema"),
            Some(CONSTANT) => return self.constants(declarations),
            _ => return self.expected("a declaration"),
        };
        declarations.push(declaration);
        Ok(())
    }

    /// `constant_decl` (195).
    fn constants(&mut self, declarations: &mut Vec<Declaration>) -> Parse<()> {
        self.bump();
        self.items(|parser| {
            let name = parser.name()?;
            parser.expect(Kind::Colon)?;
            let ty = parser.ty(false)?;
            parser.expect(Kind::Assign)?;
            let value = Some(parser.expression()?);
            parser.semicolon()?;
            let span = parser.since(name.span);
            declarations.push(Declaration::Constant(Variable { name, span, ty, is_var: false, value }.into()));
            Ok(())
        });
        self.close(END_CONSTANT)
    }

    /// `function_decl` (220), `procedure_decl` (271) or `rule_decl` (291).
    fn algorithm(&mut self, kind: AlgorithmKind, end: Keyword) -> Parse<Algorithm> {
        let start = self.bump();
        let name = self.name()?;
        let (mut parameters, mut populations, mut result) = (Vec::new(), Vec::new(), None);
        if kind == AlgorithmKind::Rule {
            self.expect(FOR)?;
            populations = self.parenthesized(Self::name)?;
        } else if self.eat(Kind::OpenParen) {
            self.parameters(kind, &mut parameters)?;
        }
        if kind == AlgorithmKind::Function {
            self.expect(Kind::Colon)?;
            result = Some(self.ty(true)?);
        }
        self.semicolon()?;
        let (mut declarations, mut locals) = (Vec::new(), Vec::new());
        while self.at_declaration() {
            self.nested(|parser| parser.declaration(&mut declarations))?;
        }
        if self.eat(LOCAL) {
            self.items(|parser| {
                parser.variables(false, true, &mut locals)?;
                parser.semicolon()
            });
            self.close(END_LOCAL)?;
        }
        let body = self.statements();
        if kind == AlgorithmKind::Rule && !self.at(WHERE) {
            return self.expected("`WHERE`");
        }
        let rules = if kind == AlgorithmKind::Rule { self.where_clause()? } else { Vec::new() };
        self.close(end)?;
        let span = self.since(start);
        Ok(Algorithm { kind, name, span, parameters, populations, result, declarations, locals, body, rules })
    }

    fn parameters(&mut self, kind: AlgorithmKind, parameters: &mut Vec<Variable>) -> Parse<()> {
        loop {
            if self.at(VAR) && kind == AlgorithmKind::Function {
                return self.refuse("a function cannot have a VAR parameter", "remove `VAR`, or make it a PROCEDURE");
            }
            let is_var = self.eat(VAR);
            self.variables(is_var, false, parameters)?;
            if !self.eat(Kind::Semicolon) {
                return self.expect(Kind::CloseParen);
            }
        }
    }

    /// `formal_parameter` (218) or `local_variable` (253).
    fn variables(&mut self, is_var: bool, initialized: bool, variables: &mut Vec<Variable>) -> Parse<()> {
        let names = self.separated(Self::name)?;
        self.expect(Kind::Colon)?;
        let ty = self.ty(true)?;
        let value = if initialized { self.after(Kind::Assign, Self::expression)? } else { None };
        for name in names {
            variables.push(Variable {
                name,
                span: self.since(name.span),
                ty: ty.clone(),
                is_var,
                value: value.clone(),
            });
        }
        Ok(())
    }
}
