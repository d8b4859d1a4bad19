//! Logical expressions where only one verdict matters, as Rust's `bool`.

use express_parser::ir::*;
use quote::quote;

use super::Body;
use super::fragment::{Binding, Form, Fragment, Repr};

impl Body<'_> {
    /// Whether `expr` is TRUE or, without `wanted`, whether it is FALSE.
    pub(super) fn test(&mut self, expr: &Expr, wanted: bool) -> Fragment {
        match &expr.kind {
            ExprKind::Unary(UnaryOp::Not, operand) => self.test(operand, !wanted),
            ExprKind::Binary(operator @ (BinaryOp::And | BinaryOp::Or), left, right) => {
                let (first, second) = self.cheap_first(left, right);
                let (first, second) = (self.test(first, wanted), self.test(second, wanted));
                both_or_either((*operator == BinaryOp::And) == wanted, first, second)
            }
            ExprKind::BuiltIn(BuiltIn::Exists, arguments) if Repr::of(self.plan, arguments[0].ty) == Repr::Operand => {
                let is_unset = self.operand(&arguments[0]).method(Repr::Bool, quote!(is_unset()));
                if wanted { is_unset.negated() } else { is_unset }
            }
            _ => match self.condition(expr) {
                Fragment { form: Form::Truth(value), .. } => Fragment::boolean(value == Some(wanted)),
                other => other.method(Repr::Bool, if wanted { quote!(is_true()) } else { quote!(is_false()) }),
            },
        }
    }
}

pub(super) fn both_or_either(needs_both: bool, first: Fragment, second: Fragment) -> Fragment {
    let (symbol, binding) = if needs_both { (quote!(&&), Binding::Both) } else { (quote!(||), Binding::Either) };
    match (first.form, second.form) {
        (Form::Truth(value), _) => {
            if value == Some(needs_both) {
                second
            } else {
                first
            }
        }
        (_, Form::Truth(value)) => {
            if value == Some(needs_both) {
                first
            } else {
                second
            }
        }
        _ => {
            let (first, second) = (first.beside(binding), second.beside(binding));
            Fragment::new(Repr::Bool, quote!(#first #symbol #second)).with_binding(binding)
        }
    }
}
