//! Faults that need not stop a schema: those in code that never runs, and those that the user lets pass.

use super::Checker;
use super::compatibility::Fit;
use crate::diagnostic::Code;
use crate::ir::*;

impl Checker<'_, '_> {
    /// Checks code that is skipped if `guard` is `skipped_if`. `None` if it is faulty, and always skipped.
    pub(super) fn guarded<T>(
        &mut self,
        guard: &Expr,
        skipped_if: bool,
        check: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        if self.verdict_of(guard) != Some(skipped_if) {
            return Some(check(self));
        }
        let (mark, was_lenient) = (self.reporter.mark(), std::mem::replace(&mut self.is_lenient, false));
        let checked = check(self);
        self.is_lenient = was_lenient;
        (!self.reporter.excuse_since(mark, Code::FaultInDeadCode, "this never runs in this schema")).then_some(checked)
    }

    /// The verdict that a condition has in any valid model. A long form keeps the tests for what it has pruned.
    fn verdict_of(&self, condition: &Expr) -> Option<bool> {
        match &condition.kind {
            ExprKind::Literal(Literal::Logical(value)) => *value,
            ExprKind::IsA(_, None) => Some(false),
            ExprKind::IsA(value, Some(ty @ Type::Entity(_))) => (self.fit(value.ty, *ty) != Fit::Yes).then_some(false),
            ExprKind::Unary(UnaryOp::Not, operand) => self.verdict_of(operand).map(|value| !value),
            ExprKind::Binary(operator @ (BinaryOp::And | BinaryOp::Or), left, right) => {
                let (deciding, verdicts) = (*operator == BinaryOp::Or, [left, right].map(|it| self.verdict_of(it)));
                if verdicts.contains(&Some(deciding)) { Some(deciding) } else { verdicts[0].and(verdicts[1]) }
            }
            _ => None,
        }
    }

    /// Checks one piece of code. `None` if it is faulty, and the user lets that pass.
    pub(super) fn excusable<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let mark = self.reporter.mark();
        let checked = check(self);
        if !self.is_lenient {
            self.reporter.allow_excuse_since(mark);
            return Some(checked);
        }
        (!self.reporter.excuse_since(mark, Code::ExcusedFault, "what needs this is reported as undecided"))
            .then_some(checked)
    }

    /// The whole expression of a rule, derivation, constant or initial value.
    pub(super) fn whole(&mut self, syntax: &crate::ast::Expr, ty: Type) -> Expr {
        self.excusable(|checker| checker.typed(syntax, ty)).unwrap_or_else(|| Expr::faulty(syntax.span))
    }
}
