//! Defined types, and the types written in other declarations (clause 8).

use super::{Resolver, ScopeId};
use crate::ast::{self, Name, TypeKind};
use crate::diagnostic::Code;
use crate::ir::*;
use crate::parser::MAX_NESTING;

impl<'a> Resolver<'a, '_> {
    /// False if types are defined in a circle.
    pub(super) fn define_types(&mut self) -> bool {
        for id in TypeId::all(&self.program) {
            let (syntax, scope) = self.syntax.types[id.index()];
            self.program[id].underlying = match &syntax.underlying {
                ast::Underlying::Concrete(ty) => Underlying::Concrete(self.ty(ty, scope, None)),
                ast::Underlying::Enumeration(choices) => {
                    self.require_distinct(choices.members.iter().copied());
                    self.extend(id, choices, scope);
                    Underlying::Enumeration(
                        choices.members.iter().map(|&item| (self.text(item).to_owned(), item.span)).collect(),
                    )
                }
                ast::Underlying::Select(choices) => {
                    self.extend(id, choices, scope);
                    Underlying::Select(self.select_members(choices, scope))
                }
            };
        }
        if !self.check_definition_chains() {
            return false;
        }
        for id in TypeId::all(&self.program) {
            self.check_extension(id);
        }
        true
    }

    fn select_members(&mut self, choices: &ast::Choices, scope: ScopeId) -> Vec<Type> {
        let mut members = Vec::new();
        for &name in &choices.members {
            let member = self.named_type(scope, name);
            if member != Type::Generic && members.contains(&member) {
                self.reporter.report(
                    Code::Repeated,
                    name.span,
                    format!("the select lists `{}` twice", self.sources.text(name.span)),
                );
            } else {
                members.push(member);
            }
        }
        members
    }

    fn extend(&mut self, id: TypeId, choices: &ast::Choices, scope: ScopeId) {
        self.program[id].extensible = choices.extensible;
        self.program[id].based_on = choices.based_on.and_then(|name| self.defined_type(scope, name));
        if let Some(base) = self.program[id].based_on {
            self.program[base].extensions.push(id);
        }
    }

    fn choices(&self, id: TypeId) -> Option<&'a ast::Choices> {
        match &self.syntax.types[id.index()].0.underlying {
            ast::Underlying::Enumeration(choices) | ast::Underlying::Select(choices) => Some(choices),
            ast::Underlying::Concrete(_) => None,
        }
    }

    fn check_extension(&mut self, id: TypeId) {
        let (program, Some(choices)) = (&self.program, self.choices(id)) else { return };
        if let (Some(base), Some(name)) = (program[id].based_on, choices.based_on) {
            let same_kind =
                std::mem::discriminant(&program[id].underlying) == std::mem::discriminant(&program[base].underlying);
            if !same_kind || !program[base].extensible {
                let kind =
                    if matches!(program[id].underlying, Underlying::Select(_)) { "SELECT" } else { "ENUMERATION" };
                let message =
                    format!("`{}` is not an EXTENSIBLE {kind}, so nothing can be based on it", self.text(name));
                self.reporter
                    .report(Code::NotExtensible, name.span, message)
                    .related(program[base].head.name_span, "declared here");
            }
        }
        let mut bases = std::iter::successors(Some(id), |&id| program[id].based_on);
        if let Underlying::Select(members) = &program[id].underlying
            && bases.any(|base| self.choices(base).is_some_and(|choices| choices.entities_only))
            && let Some(&other) =
                members.iter().find(|&&it| matches!(it, Type::Defined(_)) && program.select(it).is_none())
        {
            let message =
                format!("a GENERIC_ENTITY select holds only entities, and `{}` is none", program.display(other));
            self.reporter.report(Code::WrongKind, program[id].head.name_span, message);
        }
    }

    fn check_definition_chains(&mut self) -> bool {
        let program = &self.program;
        let next = |&id: &TypeId| match program[id].underlying {
            Underlying::Concrete(ty) => {
                if let Type::Defined(next) = program.innermost(ty) {
                    Some(next)
                } else {
                    None
                }
            }
            _ => program[id].based_on,
        };
        let mut sound = true;
        for id in TypeId::all(program) {
            let chain: Vec<_> = std::iter::successors(next(&id), next).take(MAX_NESTING).collect();
            let head = &program[id].head;
            if chain.len() < MAX_NESTING {
                continue;
            } else if chain.contains(&id) && chain.iter().all(|&other| other >= id) {
                self.reporter.report(
                    Code::Cycle,
                    head.name_span,
                    format!("type `{}` is defined in terms of itself", head.name),
                );
            } else if !chain[..MAX_NESTING - 1].contains(&chain[MAX_NESTING - 1]) {
                let message = format!("type `{}` is defined through more than {MAX_NESTING} other types", head.name);
                self.reporter.report(Code::Limit, head.name_span, message);
                return false;
            }
            sound = false;
        }
        sound
    }

    /// Its bounds are checked later, since they may call functions. They may read the attributes of `owner`.
    pub(super) fn ty(&mut self, syntax: &'a ast::Type, scope: ScopeId, owner: Option<EntityId>) -> Type {
        let mut bound = |syntax: &'a ast::Expr| {
            let id = BoundId::push(&mut self.program, Bound { expr: Expr::indeterminate(syntax.span), value: None });
            self.syntax.bounds.push((id, syntax, scope, owner));
            id
        };
        match &syntax.kind {
            TypeKind::Integer => Type::Integer,
            TypeKind::Real(precision) => Type::Real(precision.as_deref().map(bound)),
            TypeKind::Number => Type::Number,
            TypeKind::Boolean => Type::Boolean,
            TypeKind::Logical => Type::Logical,
            TypeKind::Generic(_) => Type::Generic,
            TypeKind::GenericEntity(_) => Type::GenericEntity,
            TypeKind::String(width) => {
                Type::String(width.as_ref().map(|(size, fixed)| Width { bound: bound(size), fixed: *fixed }))
            }
            TypeKind::Binary(width) => {
                Type::Binary(width.as_ref().map(|(size, fixed)| Width { bound: bound(size), fixed: *fixed }))
            }
            TypeKind::Named(name) => self.named_type(scope, *name),
            TypeKind::Aggregate(aggregate) => {
                let ast::Aggregate { kind, optional, unique, .. } = **aggregate;
                let bounds = aggregate.bounds.as_ref().map(|(low, high)| (bound(low), bound(high)));
                let element = self.ty(&aggregate.element, scope, owner);
                Type::Aggregate(AggregateId::push(
                    &mut self.program,
                    Aggregate { kind, bounds, optional, unique, element },
                ))
            }
        }
    }

    pub fn aggregate_of(&mut self, kind: AggregateKind, element: Type) -> Type {
        Type::Aggregate(AggregateId::push(
            &mut self.program,
            Aggregate { kind, bounds: None, optional: false, unique: false, element },
        ))
    }

    /// A type label in a result or local variable must come from a parameter (9.5.3.4).
    pub(super) fn check_type_labels(&mut self, syntax: &ast::Algorithm, scope: ScopeId) {
        fn label(ty: &ast::Type) -> Option<Name> {
            match &ty.kind {
                TypeKind::Generic(label) | TypeKind::GenericEntity(label) => *label,
                TypeKind::Aggregate(aggregate) => label(&aggregate.element),
                _ => None,
            }
        }
        for used in syntax.result.iter().chain(syntax.locals.iter().map(|local| &local.ty)).filter_map(label) {
            let algorithms = self.enclosing(scope).filter_map(|scope| scope.algorithm);
            let parameters = algorithms.flat_map(|id| &self.syntax.algorithms[id.index()].0.parameters);
            if !parameters.filter_map(|parameter| label(&parameter.ty)).any(|declared| declared.symbol == used.symbol) {
                let message = format!("no parameter declares the type label `{}`", self.text(used));
                self.reporter.report(Code::Undefined, used.span, message);
            }
        }
    }
}
