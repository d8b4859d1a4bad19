//! Gives every expression its type and meaning, and rejects those that can have none.

mod built_ins;
mod compatibility;
mod constants;
mod domains;
mod expression;
mod operators;
mod qualifiers;
mod statement;
mod type_names;

use std::ops::{Deref, DerefMut};

use crate::ast;
use crate::ir::*;
use crate::resolve::{Resolver, ScopeId};
use crate::symbol::Symbol;

pub(crate) fn check(resolver: &mut Resolver) {
    for (id, syntax, scope, owner) in std::mem::take(&mut resolver.syntax.bounds) {
        let mut checker = Checker::new(resolver, scope, owner.map(Type::Entity));
        checker.program[id].expr = checker.typed(syntax, Type::Integer);
    }
    for id in ConstantId::all(&resolver.program) {
        let (syntax, scope) = resolver.syntax.constants[id.index()];
        let ty = resolver.program[id].ty;
        if let Some(value) = &syntax.value {
            resolver.program[id].value = Checker::new(resolver, scope, None).typed(value, ty);
        }
    }
    resolver.fold_bounds();
    resolver.check_domains();
    for id in TypeId::all(&resolver.program) {
        let (syntax, scope) = resolver.syntax.types[id.index()];
        resolver.require_distinct(syntax.rules.iter().filter_map(|rule| rule.label));
        resolver.program[id].rules = Checker::new(resolver, scope, Some(Type::Defined(id))).rules(&syntax.rules);
    }
    for id in EntityId::all(&resolver.program) {
        let (syntax, scope) = resolver.syntax.entities[id.index()];
        let mut checker = Checker::new(resolver, scope, Some(Type::Entity(id)));
        for (position, attribute) in syntax.attributes.iter().enumerate() {
            if let ast::AttributeKind::Derived(value) = &attribute.kind {
                let attribute = checker.program[id].attributes[position];
                let ty = checker.program[attribute].ty;
                checker.program[attribute].kind = AttributeKind::Derived(checker.typed(value, ty));
            }
        }
        checker.program[id].rules = checker.rules(&syntax.rules);
    }
    for id in AlgorithmId::all(&resolver.program) {
        let (syntax, scope) = resolver.syntax.algorithms[id.index()];
        Checker::new(resolver, scope, None).algorithm(id, syntax);
    }
    resolver.check_stray_variables();
}

/// Checks the code of one declaration.
struct Checker<'a, 'r, 'c> {
    resolver: &'c mut Resolver<'a, 'r>,
    scope: ScopeId,
    /// The type of SELF.
    this: Option<Type>,
    /// What the enclosing QUERY, REPEAT and ALIAS constructs name, innermost last.
    locals: Vec<(ast::Name, Expr)>,
    loops: usize,
}

impl<'a, 'r> Deref for Checker<'a, 'r, '_> {
    type Target = Resolver<'a, 'r>;
    fn deref(&self) -> &Self::Target {
        self.resolver
    }
}

impl DerefMut for Checker<'_, '_, '_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.resolver
    }
}

impl<'a, 'r, 'c> Checker<'a, 'r, 'c> {
    fn new(resolver: &'c mut Resolver<'a, 'r>, scope: ScopeId, this: Option<Type>) -> Self {
        Checker { resolver, scope, this, locals: Vec::new(), loops: 0 }
    }

    fn rules(&mut self, rules: &[ast::DomainRule]) -> Vec<DomainRule> {
        let check = |(position, rule): (usize, &ast::DomainRule)| DomainRule {
            label: self.label(rule.label, "WR", position, rules.iter().map(|rule| rule.label)),
            span: rule.span,
            condition: self.typed(&rule.condition, Type::Logical),
        };
        rules.iter().enumerate().map(check).collect()
    }

    fn algorithm(&mut self, id: AlgorithmId, syntax: &ast::Algorithm) {
        let first = self.program[id].locals.len() - syntax.locals.len();
        for (position, local) in (first..).zip(&syntax.locals) {
            let ty = self.program[self.program[id].locals[position].0].ty;
            self.program[id].locals[position].1 = local.value.as_ref().map(|value| self.typed(value, ty));
        }
        self.program[id].body = self.statements(&syntax.body);
        self.require_distinct(syntax.rules.iter().filter_map(|rule| rule.label));
        self.program[id].rules = self.rules(&syntax.rules);
    }

    fn local(&self, symbol: Symbol) -> Option<&Expr> {
        self.locals.iter().rev().find(|(name, _)| name.symbol == symbol).map(|(_, meaning)| meaning)
    }

    /// Checks `inside` with a new variable in scope.
    fn with_variable<T>(
        &mut self,
        name: ast::Name,
        ty: Type,
        kind: VariableKind,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> (VariableId, T) {
        let variable = self.resolver.new_variable(self.scope, name, ty, kind);
        self.locals.push((name, Expr { kind: ExprKind::Variable(variable), ty, span: name.span }));
        let result = inside(self);
        self.locals.pop();
        (variable, result)
    }
}
