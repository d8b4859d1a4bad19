//! Folding: what is known without a model is computed by the generator. Long forms test for many types that they
//! lack, and rustc is spared the code behind those tests.
//!
//! It is sound because it computes by the runtime's own rules, leaves an overflow to the runtime, and drops only an
//! operand that is pure or that the plain code skips too.

use express_parser::ir::*;
use proc_macro2::TokenStream;

use crate::code::Body;
use crate::code::fragment::Fragment;
use crate::code::statement::Position;

impl Body<'_> {
    pub(super) fn folded(&mut self, expr: &Expr) -> Option<Fragment> {
        if let Some(verdict) = self.known_verdict(expr) {
            return Some(Fragment::logical(Some(verdict)));
        }
        if let Some(value) = known_integer(expr) {
            return Some(Fragment::integer(value));
        }
        self.deciding_operand(expr).map(|operand| self.condition(operand))
    }

    pub(super) fn folded_if(
        &mut self,
        condition: &Expr,
        then: &[Statement],
        otherwise: &[Statement],
        position: Position,
    ) -> Option<TokenStream> {
        let taken = if self.known_verdict(condition)? { then } else { otherwise };
        Some(self.block(taken, position))
    }

    /// The `x` of `x AND TRUE` or `x OR FALSE`, on either side.
    pub(super) fn deciding_operand<'e>(&self, expr: &'e Expr) -> Option<&'e Expr> {
        let ExprKind::Binary(operator @ (BinaryOp::And | BinaryOp::Or), left, right) = &expr.kind else { return None };
        let neutral = Some(*operator == BinaryOp::And);
        if self.known_verdict(left) == neutral {
            Some(right)
        } else {
            (self.known_verdict(right) == neutral).then_some(left)
        }
    }

    /// Whether a condition is always TRUE or always FALSE, if it is either.
    pub(super) fn known_verdict(&self, expr: &Expr) -> Option<bool> {
        match &expr.kind {
            ExprKind::Literal(Literal::Logical(verdict)) => *verdict,
            ExprKind::IsA(value, ty) if self.plan.calls.is_pure(value) => {
                ty.is_none_or(|ty| !self.plan.has_type(ty)).then_some(false)
            }
            ExprKind::Unary(UnaryOp::Not, operand) => self.known_verdict(operand).map(|verdict| !verdict),
            ExprKind::Binary(BinaryOp::Equal, left, right) => {
                Some(self.known_verdict(left)? == self.known_verdict(right)?)
            }
            ExprKind::Binary(operator @ (BinaryOp::And | BinaryOp::Or), left, right) => {
                let settling = *operator == BinaryOp::Or;
                match self.known_verdict(left) {
                    Some(verdict) if verdict == settling => Some(settling),
                    Some(_) => self.known_verdict(right),
                    None => self
                        .known_verdict(right)
                        .filter(|&verdict| verdict == settling && self.plan.calls.is_pure(left)),
                }
            }
            _ => None,
        }
    }
}

fn known_integer(expr: &Expr) -> Option<i64> {
    match &expr.kind {
        ExprKind::Literal(Literal::Integer(value)) => Some(*value),
        ExprKind::Binary(BinaryOp::Add, left, right) => known_integer(right)?.checked_add(known_integer(left)?),
        ExprKind::Binary(BinaryOp::Subtract, left, right) => known_integer(left)?.checked_sub(known_integer(right)?),
        ExprKind::Binary(BinaryOp::Multiply, left, right) => known_integer(right)?.checked_mul(known_integer(left)?),
        _ => None,
    }
}
