//! Redeclared and inverse attributes against those that they name (9.2.1.3, 9.2.3.4).

use super::Checker;
use super::compatibility::Fit;
use crate::diagnostic::Code;
use crate::ir::*;

impl Checker<'_, '_> {
    pub(super) fn check_attributes(&mut self) {
        for (id, original) in std::mem::take(&mut self.syntax.redeclarations) {
            self.check_narrowing(id, original);
        }
        for (id, forward, span) in std::mem::take(&mut self.syntax.inverses) {
            let (owner, forward) = (self.program[id].entity, &self.resolver.program[forward]);
            if !self.can_refer_to(self.program[forward.root].ty, owner) {
                let message = format!("`{}` can never refer to `{}`", forward.name, self.program[owner].head.name);
                self.resolver.reporter.report(Code::BadInverse, span, message).related(forward.span, "declared here");
            }
        }
    }

    /// Whether an attribute of type `ty` can hold a reference to `entity`, at any depth.
    fn can_refer_to(&self, ty: Type, entity: EntityId) -> bool {
        let (mut pending, mut seen) = (vec![ty], Vec::new());
        while let Some(ty) = pending.pop() {
            for leaf in self.leaves(ty) {
                match self.program.base(leaf) {
                    Type::Generic | Type::GenericEntity => return true,
                    Type::Entity(other) if self.can_combine(entity, other) => return true,
                    Type::Aggregate(id) if !seen.contains(&id) => {
                        seen.push(id);
                        pending.push(self.program[id].element);
                    }
                    _ => {}
                }
            }
        }
        false
    }

    /// A redeclaration may only narrow the attribute (9.2.3.4).
    fn check_narrowing(&mut self, id: AttributeId, original: AttributeId) {
        let (program, span) = (&self.resolver.program, self.syntax.attributes[id.index()].ty.span);
        let (new, old) = (&program[id], &program[original]);
        if new.is_optional() && !old.is_optional() {
            let message = format!("`{}` is mandatory, and a redeclaration cannot make it OPTIONAL", old.name);
            self.resolver.reporter.report(Code::BadRedeclaration, span, message).related(old.span, "declared here");
            return;
        }
        let code = match (program.base(new.ty), program.base(old.ty)) {
            _ if self.fit(new.ty, old.ty) != Fit::Yes => Code::BadRedeclaration,
            _ if !self.widens(new.ty, old.ty) && !self.loosens(new.ty, old.ty) => return,
            _ if !self.widens(new.ty, old.ty) => Code::Forbidden,
            // A complex instance can still be both.
            (Type::Entity(new), Type::Entity(old)) if !program.is_a(old, new) => Code::Doubtful,
            _ => Code::BadRedeclaration,
        };
        let message = format!(
            "`{}` is redeclared as `{}`, which does not narrow `{}`",
            old.name,
            program.display(new.ty),
            program.display(old.ty)
        );
        self.resolver.reporter.report(code, span, message).related(old.span, "declared here");
    }

    /// Whether `new` lets in more than `old` by its bounds, width or members. Both declarations are then checked.
    fn loosens(&self, new: Type, old: Type) -> bool {
        let program = &self.program;
        let is_lower =
            |new: BoundId, old: BoundId| program[new].value.zip(program[old].value).is_some_and(|(new, old)| new < old);
        let is_higher = |new: BoundId, old: BoundId| {
            is_lower(old, new) || program[new].expr.is_indeterminate() && program[old].value.is_some()
        };
        match (program.base(new), program.base(old)) {
            (Type::Aggregate(new), Type::Aggregate(old)) => {
                let (new, old) = (program[new], program[old]);
                let has_wider_bounds = match (new.bounds, old.bounds) {
                    (Some(new), Some(old)) => is_lower(new.0, old.0) || is_higher(new.1, old.1),
                    (None, Some((low, high))) => program[low].value > Some(0) || program[high].value.is_some(),
                    _ => false,
                };
                has_wider_bounds
                    || new.optional && !old.optional
                    || old.unique && !new.unique
                    || self.loosens(new.element, old.element)
            }
            (Type::String(new), Type::String(Some(old))) | (Type::Binary(new), Type::Binary(Some(old))) => new
                .is_none_or(|new| {
                    is_higher(new.bound, old.bound) || old.fixed && (!new.fixed || is_lower(new.bound, old.bound))
                }),
            (Type::Number, Type::Real(_)) => true,
            (new, old) if new != old && program.select(new).is_some() => {
                let old = self.leaves(old);
                let is_within = |new: Type, old: Type| match (program.base(new), program.base(old), old) {
                    (Type::Entity(new), Type::Entity(old), _) => program.is_a(new, old),
                    (_, Type::Generic | Type::GenericEntity, _) => true,
                    (.., Type::Defined(old)) => program.chain_contains(new, old),
                    _ => self.fit(new, old) == Fit::Yes,
                };
                self.leaves(new)
                    .into_iter()
                    .any(|new| new != Type::Generic && !old.iter().any(|&old| is_within(new, old)))
            }
            _ => false,
        }
    }

    fn widens(&self, new: Type, old: Type) -> bool {
        match (self.program.base(new), self.program.base(old)) {
            (Type::Entity(new), Type::Entity(old)) => !self.program.is_a(new, old),
            (Type::Aggregate(new), Type::Aggregate(old)) => {
                let (new, old) = (self.program[new], self.program[old]);
                let keeps_kind = new.kind == old.kind
                    || matches!(
                        (new.kind, old.kind),
                        (_, AggregateKind::Any) | (AggregateKind::Set, AggregateKind::Bag)
                    );
                !keeps_kind || self.widens(new.element, old.element)
            }
            (Type::Real(_) | Type::Number, Type::Integer) | (Type::Logical, Type::Boolean) => true,
            _ => false,
        }
    }
}
