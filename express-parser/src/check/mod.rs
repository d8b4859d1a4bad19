//! Gives every expression its type and meaning, and rejects those that can have none.

mod attributes;
mod built_ins;
mod compatibility;
mod constants;
mod depth;
mod domains;
mod expression;
mod faults;
mod operators;
mod qualifiers;
mod slips;
mod statement;
mod strings;
mod type_names;

use std::cell::OnceCell;
use std::ops::{Deref, DerefMut};

use rustc_hash::FxHashMap;

use crate::ast;
use crate::ir::*;
use crate::resolve::{Resolver, ScopeId};
use crate::symbol::Symbol;

pub(crate) fn check(resolver: Resolver, is_lenient: bool) -> Program {
    let select_classes = vec![OnceCell::new(); resolver.program.types.len()];
    let mut listings = FxHashMap::<_, Vec<_>>::default();
    for (id, (syntax, _)) in TypeId::all(&resolver.program).zip(&resolver.syntax.types) {
        if let ast::Underlying::Enumeration(choices) = &syntax.underlying {
            for item in &choices.members {
                listings.entry(item.symbol).or_default().push((id, item.span));
            }
        }
    }
    let mut checker = Checker {
        resolver,
        select_classes,
        listings,
        scope: ScopeId::default(),
        this: None,
        locals: Vec::new(),
        loops: 0,
        is_lenient,
    };
    for (id, syntax, scope, owner) in std::mem::take(&mut checker.syntax.bounds) {
        checker.program[id].expr = checker.enter(scope, owner.map(Type::Entity)).bound(syntax);
    }
    for id in ConstantId::all(&checker.program) {
        let (syntax, scope) = checker.syntax.constants[id.index()];
        let ty = checker.program[id].ty;
        if let Some(value) = &syntax.value {
            checker.program[id].value = checker.enter(scope, None).whole(value, ty);
        }
    }
    checker.fold_bounds();
    checker.check_domains();
    checker.check_attributes();
    for id in TypeId::all(&checker.program) {
        let (syntax, scope) = checker.syntax.types[id.index()];
        checker.require_distinct(syntax.rules.iter().filter_map(|rule| rule.label));
        checker.program[id].rules = checker.enter(scope, Some(Type::Defined(id))).rules(&syntax.rules);
    }
    for id in EntityId::all(&checker.program) {
        let (syntax, scope) = checker.syntax.entities[id.index()];
        checker.enter(scope, Some(Type::Entity(id))).entity_code(id, syntax);
    }
    for id in AlgorithmId::all(&checker.program) {
        let (syntax, scope) = checker.syntax.algorithms[id.index()];
        checker.enter(scope, None).algorithm(id, syntax);
    }
    checker.check_stray_variables();
    // What stands in for faulty code would pass for a slip.
    if !checker.reporter.has_errors() {
        slips::report(&checker.resolver.program, checker.resolver.reporter);
    }
    checker.program.mentions.sort_unstable();
    checker.program.type_strings.sort_by_key(|it| it.span);
    checker.resolver.program
}

struct Checker<'a, 'r> {
    resolver: Resolver<'a, 'r>,
    /// For each select, the classes of value that it can hold, once they have been asked for.
    select_classes: Vec<OnceCell<compatibility::Classes>>,
    /// The enumerations that list each item, with its place there.
    listings: FxHashMap<Symbol, Vec<(TypeId, Span)>>,
    /// That of the declaration that is being checked.
    scope: ScopeId,
    /// The type of SELF.
    this: Option<Type>,
    /// What the enclosing QUERY, REPEAT and ALIAS constructs name, innermost last.
    locals: Vec<(ast::Name, Expr)>,
    loops: usize,
    is_lenient: bool,
}

impl<'a, 'r> Deref for Checker<'a, 'r> {
    type Target = Resolver<'a, 'r>;
    fn deref(&self) -> &Self::Target {
        &self.resolver
    }
}

impl DerefMut for Checker<'_, '_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.resolver
    }
}

impl Checker<'_, '_> {
    /// Moves to the code of another declaration.
    fn enter(&mut self, scope: ScopeId, this: Option<Type>) -> &mut Self {
        (self.scope, self.this) = (scope, this);
        self
    }

    fn entity_code(&mut self, id: EntityId, syntax: &ast::Entity) {
        for (position, attribute) in syntax.attributes.iter().enumerate() {
            if let ast::AttributeKind::Derived(value) = &attribute.kind {
                let attribute = self.program[id].attributes[position];
                self.program[attribute].kind = AttributeKind::Derived(self.whole(value, self.program[attribute].ty));
            }
        }
        self.program[id].rules = self.rules(&syntax.rules);
    }

    fn rules(&mut self, rules: &[ast::DomainRule]) -> Vec<DomainRule> {
        let check = |(position, rule): (usize, &ast::DomainRule)| DomainRule {
            label: self.label(rule.label, "WR", position, rules.iter().map(|rule| rule.label)),
            span: rule.span,
            condition: self.whole(&rule.condition, Type::Logical),
        };
        rules.iter().enumerate().map(check).collect()
    }

    fn algorithm(&mut self, id: AlgorithmId, syntax: &ast::Algorithm) {
        let first = self.program[id].locals.len() - syntax.locals.len();
        for (position, local) in (first..).zip(&syntax.locals) {
            let ty = self.program[self.program[id].locals[position].0].ty;
            self.program[id].locals[position].1 = local.value.as_ref().map(|value| self.whole(value, ty));
        }
        self.program[id].body = self.statements(&syntax.body);
        self.check_returns(id);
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
