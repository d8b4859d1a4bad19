//! Types that can have no value in a model (8.1, 8.2.1, 8.4.2, 9.2.1.1).

use super::Checker;
use crate::ast::{self, TypeKind};
use crate::diagnostic::Code;
use crate::ir::*;

impl Checker<'_, '_> {
    pub(super) fn check_domains(&mut self) {
        for id in TypeId::all(&self.resolver.program) {
            match (&self.resolver.syntax.types[id.index()].0.underlying, &self.resolver.program[id].underlying) {
                (ast::Underlying::Concrete(syntax), &Underlying::Concrete(ty)) => self.check_stored_type(syntax, ty),
                (_, Underlying::Select(members)) if members.iter().all(|&it| self.program.select(it).is_some()) => {
                    self.check_select(id);
                }
                _ => {}
            }
        }
        for id in AttributeId::all(&self.resolver.program) {
            let (attribute, syntax) = (&self.resolver.program[id], &self.resolver.syntax.attributes[id.index()].ty);
            let (entity, ty) = (attribute.entity, attribute.ty);
            if !attribute.is_explicit() {
                continue;
            }
            let is_abstract = || {
                self.program[entity].is_abstract
                    || self.program.constraints.iter().any(|it| it.entity == entity && it.is_abstract)
            };
            if is_generalized(syntax) && !is_abstract() {
                let message = format!(
                    "`{}` has the generalized type `{}`, which only an ABSTRACT entity may store",
                    attribute.name,
                    self.resolver.sources.text(syntax.span)
                );
                self.resolver
                    .reporter
                    .report(Code::Misplaced, syntax.span, message)
                    .help("use a SELECT, or a LIST, SET or BAG");
            }
            self.check_stored_type(syntax, ty);
        }
    }

    fn check_stored_type(&mut self, syntax: &ast::Type, ty: Type) {
        match (&syntax.kind, ty) {
            (TypeKind::Aggregate(aggregate), Type::Aggregate(id)) => {
                if let (AggregateKind::Array, Some((_, high))) = (aggregate.kind, &aggregate.bounds)
                    && self.resolver.sources.text(high.span) == "?"
                {
                    self.resolver.reporter.report(
                        Code::BadBounds,
                        high.span,
                        "the upper bound of an ARRAY cannot be `?`",
                    );
                    self.resolver.reporter.help("an ARRAY has a fixed size; use a LIST");
                }
                self.check_stored_type(&aggregate.element, self.program[id].element);
            }
            (_, Type::String(Some(width)) | Type::Binary(Some(width))) => {
                let bound = &self.resolver.program[width.bound];
                if let Some(value @ ..=0) = bound.value {
                    self.resolver.reporter.report(
                        Code::BadBounds,
                        bound.expr.span,
                        format!("a width must be positive, not {value}"),
                    );
                }
            }
            (_, Type::Real(Some(precision))) => {
                let bound = &self.resolver.program[precision];
                if let Some(value @ ..=0) = bound.value {
                    let message = format!("a precision must be positive, not {value}");
                    self.resolver.reporter.report(Code::Forbidden, bound.expr.span, message).help("it is not applied");
                }
            }
            _ => {}
        }
    }

    /// Of the selects that hold nothing but each other, the first is reported.
    fn check_select(&mut self, id: TypeId) {
        let program = &self.resolver.program;
        let members = |id| program.choices_of(program.family(id)).into_iter().map(|member| program.select(member));
        if !self.leaves(Type::Defined(id)).is_empty() {
            return;
        }
        let (mut pending, mut seen) = (Vec::from_iter(members(id).flatten()), rustc_hash::FxHashSet::default());
        while let Some(next) = pending.pop() {
            if next == id {
                let head = &program[id].head;
                let message = format!("the select `{}` holds nothing but itself", head.name);
                self.resolver.reporter.report(Code::Cycle, head.name_span, message);
                return;
            } else if next > id && seen.insert(next) {
                pending.extend(members(next).flatten());
            }
        }
    }
}

fn is_generalized(ty: &ast::Type) -> bool {
    match &ty.kind {
        TypeKind::Generic(_) | TypeKind::GenericEntity(_) => true,
        TypeKind::Aggregate(aggregate) => aggregate.kind == AggregateKind::Any || is_generalized(&aggregate.element),
        _ => false,
    }
}
