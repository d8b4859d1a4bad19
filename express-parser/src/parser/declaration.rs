//! Schemas, interfaces, constants and algorithms.

use super::{Parse, Parser, Part};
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
        let (mut interfaces, mut declarations) = (Vec::new(), Vec::new());
        let mut version = None;
        let name = self.block(SCHEMA, END_SCHEMA, |parser| {
            let name = parser.name()?;
            let place = parser.span();
            version = (parser.eat(Kind::String) || parser.eat(Kind::EncodedString)).then_some(place);
            parser.semicolon()?;
            while !parser.at(END_SCHEMA) && !parser.at(SCHEMA) && !parser.at(Kind::End) {
                parser.forget_tokens();
                let (before, opener) = (parser.position, parser.keyword());
                let parsed = match opener {
                    Some(USE | REFERENCE) => parser.interface().map(|interface| interfaces.push(interface)),
                    _ => parser.declaration(&mut declarations),
                };
                if parsed.is_err() {
                    parser.seek(parser.position.max(before + 1));
                    parser.skip_declaration(opener);
                }
            }
            Ok(name)
        })?;
        Ok(Schema { name, span: self.since(start), version, interfaces, declarations })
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
            Some(FUNCTION) => Declaration::Algorithm(self.algorithm(AlgorithmKind::Function)?.into()),
            Some(PROCEDURE) => Declaration::Algorithm(self.algorithm(AlgorithmKind::Procedure)?.into()),
            Some(RULE) if self.depth == 0 => Declaration::Algorithm(self.algorithm(AlgorithmKind::Rule)?.into()),
            Some(RULE) => return self.refuse("a RULE cannot be nested", "declare it in the schema"),
            Some(CONSTANT) => return self.constants(declarations),
            _ => return self.expected("a declaration"),
        };
        declarations.push(declaration);
        Ok(())
    }

    /// `constant_decl` (195).
    fn constants(&mut self, declarations: &mut Vec<Declaration>) -> Parse<()> {
        self.block(CONSTANT, END_CONSTANT, |parser| {
            parser.items(|parser| parser.constant().map(|it| declarations.push(Declaration::Constant(it.into()))));
            Ok(())
        })
    }

    fn constant(&mut self) -> Parse<Variable> {
        let name = self.name()?;
        self.expect(Kind::Colon)?;
        let ty = self.ty(false)?;
        self.expect(Kind::Assign)?;
        let value = Some(self.expression()?);
        self.semicolon()?;
        Ok(Variable { name, span: self.since(name.span), ty, is_var: false, value })
    }

    /// `function_decl` (220), `procedure_decl` (271) or `rule_decl` (291).
    fn algorithm(&mut self, kind: AlgorithmKind) -> Parse<Algorithm> {
        let start = self.span();
        let (opener, closer) = match kind {
            AlgorithmKind::Function => (FUNCTION, END_FUNCTION),
            AlgorithmKind::Procedure => (PROCEDURE, END_PROCEDURE),
            AlgorithmKind::Rule => (RULE, END_RULE),
        };
        let algorithm = self.block(opener, closer, |parser| {
            let mut algorithm = parser.in_part(Part::Signature, |parser| parser.signature(kind))?;
            while parser.at_declaration() {
                parser.nested(|parser| parser.declaration(&mut algorithm.declarations))?;
            }
            if parser.at(LOCAL) {
                parser.locals(&mut algorithm.locals)?;
            }
            algorithm.body = parser.statements();
            if kind == AlgorithmKind::Rule {
                if !parser.at(WHERE) {
                    return parser.expected("`WHERE`");
                }
                algorithm.rules = parser.where_clause()?;
            }
            Ok(algorithm)
        })?;
        Ok(Algorithm { span: self.since(start), ..algorithm })
    }

    /// An algorithm that has only what its head says.
    fn signature(&mut self, kind: AlgorithmKind) -> Parse<Algorithm> {
        let name = self.name()?;
        let (mut parameters, mut populations, mut result) = (Vec::new(), Vec::new(), None);
        if kind == AlgorithmKind::Rule {
            self.expect(FOR)?;
            populations = self.parenthesized(Self::name)?;
        } else if self.at(Kind::OpenParen) {
            self.in_parentheses(|parser| parser.parameters(kind, &mut parameters))?;
        }
        if kind == AlgorithmKind::Function {
            self.expect(Kind::Colon)?;
            result = Some(self.ty(true)?);
        }
        self.semicolon()?;
        let (declarations, locals, body, rules) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        Ok(Algorithm {
            kind,
            name,
            span: name.span,
            parameters,
            populations,
            result,
            declarations,
            locals,
            body,
            rules,
        })
    }

    /// `local_decl` (252).
    fn locals(&mut self, locals: &mut Vec<Variable>) -> Parse<()> {
        self.block(LOCAL, END_LOCAL, |parser| {
            // Without END_LOCAL, each statement would be reported as a faulty variable.
            let at_statement = |parser: &mut Self| !parser.at_declared_name() && parser.is_never_closed();
            parser.items_until(at_statement, |parser| {
                parser.variables(false, true, locals)?;
                parser.semicolon()
            });
            Ok(())
        })
    }

    fn parameters(&mut self, kind: AlgorithmKind, parameters: &mut Vec<Variable>) -> Parse<()> {
        loop {
            if self.at(VAR) && kind == AlgorithmKind::Function {
                return self.refuse("a function cannot have a VAR parameter", "remove `VAR`, or make it a PROCEDURE");
            }
            let is_var = self.eat(VAR);
            self.variables(is_var, false, parameters)?;
            if !self.eat(Kind::Semicolon) {
                return Ok(());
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
