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
            _ if !self.widens(new.ty, old.ty) => return,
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
            (Type::Real | Type::Number, Type::Integer) | (Type::Logical, Type::Boolean) => true,
            _ => false,
        }
    }
}
