//! AND and OR that compute as little as they can: the cheap operand first, and where only one verdict matters, as
//! Rust's `&&` and `||`.
//!
//! It is sound because both operators are symmetric, and because `a AND b` is TRUE just if both are, and FALSE just if
//! either is. Only pure operands are swapped or skipped.

use express_parser::ir::*;
use quote::quote;

use crate::code::Body;
use crate::code::fragment::{Binding, Fragment, Repr};

impl Body<'_> {
    pub(super) fn reordered(&mut self, expr: &Expr) -> Option<Fragment> {
        let ExprKind::Binary(operator @ (BinaryOp::And | BinaryOp::Or), left, right) = &expr.kind else { return None };
        self.is_better_swapped(left, right).then(|| self.logic(*operator, right, left))
    }

    fn is_better_swapped(&self, left: &Expr, right: &Expr) -> bool {
        let calls = &self.plan.calls;
        !calls.takes_work(right) && calls.can_halt(left) && calls.is_pure(left)
    }

    /// Whether `expr` is TRUE if `wanted` is `true`, and whether it is FALSE otherwise.
    pub(super) fn has_verdict(&mut self, expr: &Expr, wanted: bool) -> Fragment {
        if let Some(verdict) = self.known_verdict(expr) {
            let answer = verdict == wanted;
            return Fragment::new(Repr::Bool, quote!(#answer));
        }
        if let Some(operand) = self.deciding_operand(expr) {
            return self.has_verdict(operand, wanted);
        }
        match &expr.kind {
            ExprKind::Unary(UnaryOp::Not, operand) => self.has_verdict(operand, !wanted),
            ExprKind::Binary(operator @ (BinaryOp::And | BinaryOp::Or), left, right)
                if self.plan.calls.is_pure(right) =>
            {
                let (first, second) = if self.is_better_swapped(left, right) { (right, left) } else { (left, right) };
                let binding = if (*operator == BinaryOp::And) == wanted { Binding::Both } else { Binding::Either };
                self.has_verdict(first, wanted).joined(binding, self.has_verdict(second, wanted))
            }
            ExprKind::BuiltIn(BuiltIn::Exists, arguments) if Repr::of(self.plan, arguments[0].ty) == Repr::Operand => {
                let is_unset = self.operand(&arguments[0]).method(Repr::Bool, quote!(is_unset()));
                if wanted { is_unset.negated() } else { is_unset }
            }
            _ => self.condition(expr).method(Repr::Bool, if wanted { quote!(is_true()) } else { quote!(is_false()) }),
        }
    }
}
