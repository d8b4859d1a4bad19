//! Unary and binary operators.

use express_parser::ir::*;
use quote::quote;

use super::Body;
use super::fragment::{Binding, Fragment, Repr};

impl Body<'_> {
    pub(super) fn unary(&mut self, operator: UnaryOp, operand: &Expr, ty: Type) -> Fragment {
        match (operator, Repr::of(self.plan, ty)) {
            (UnaryOp::Not, _) => negated(self.condition(operand)),
            (UnaryOp::Minus, repr @ (Repr::Integer | Repr::Real)) => {
                let operand = self.expr(operand).to(repr).receiver();
                Fragment::new(repr, quote!(-#operand)).with_binding(Binding::Prefix)
            }
            (UnaryOp::Minus, _) => self.method(operand, Repr::Operand, "negated", &[]),
            (UnaryOp::Element, _) => self.method(operand, Repr::Operand, "as_element", &[]),
            (UnaryOp::Plus, _) => self.expr(operand),
        }
    }

    pub(super) fn binary(&mut self, operator: BinaryOp, left: &Expr, right: &Expr, ty: Type) -> Fragment {
        use BinaryOp::*;
        let (repr, any) = (Repr::of(self.plan, ty), [(right, Repr::Operand)]);
        match operator {
            And | Or | Xor => self.logic(operator, left, right),
            Add | Subtract | Multiply | Divide if repr != Repr::Operand => {
                let (symbol, binding) = match operator {
                    Add => (quote!(+), Binding::Sum),
                    Subtract => (quote!(-), Binding::Sum),
                    Multiply => (quote!(*), Binding::Product),
                    _ => (quote!(/), Binding::Product),
                };
                let (left, right) = (self.expr(left).to(repr).at_least(binding), self.expr(right).to(repr));
                let right = if right.binding <= binding { right.receiver() } else { right.argument(repr) };
                Fragment::new(repr, quote!(#left #symbol #right)).with_binding(binding)
            }
            Add => {
                let left = self.operand(left).owned();
                self.method_on(left, Repr::Operand, "plus", &any)
            }
            Subtract => self.method(left, Repr::Operand, "minus", &any),
            Multiply | Divide => self.method(left, Repr::Operand, "times", &any),
            Div | Mod | Power => {
                let left = self.expr(left).to(repr);
                self.method_on(
                    left,
                    repr,
                    if operator == Div {
                        "quotient"
                    } else if operator == Mod {
                        "modulo"
                    } else {
                        "power"
                    },
                    &[(right, repr)],
                )
            }
            Join => {
                let (left, right) = (self.operand(left), self.expr(right).borrowed());
                left.method(Repr::Operand, quote!(join(#right)))
            }
            Like => self.method(left, Repr::Logical, "is_like", &any),
            In => match &right.kind {
                ExprKind::Initializer(elements) if elements.iter().all(|(_, count)| count.is_none()) => {
                    let (left, elements) = (self.operand(left), self.operands(elements.iter().map(|(value, _)| value)));
                    left.method(Repr::Logical, quote!(is_one_of(#elements)))
                }
                _ => self.method(left, Repr::Logical, "is_in", &any),
            },
            _ => self.special_comparison(operator, left, right).unwrap_or_else(|| {
                let left_fragment = self.expr(left);
                self.comparison(operator, left_fragment, left.ty, right)
            }),
        }
    }

    /// The order of evaluation is free (12.1), so what takes work is skipped once the result is settled.
    fn logic(&mut self, operator: BinaryOp, left: &Expr, right: &Expr) -> Fragment {
        let right_takes_work = self.takes_work(right);
        let has_cheap_end = !right_takes_work && self.is_unbounded(left);
        let (left, right) = if has_cheap_end { (right, left) } else { (left, right) };
        let (left_fragment, right_fragment) = (self.condition(left), self.condition(right));
        if operator != BinaryOp::Xor && (right_takes_work || has_cheap_end) {
            let (method, right) =
                (if operator == BinaryOp::And { quote!(and) } else { quote!(or) }, right_fragment.value(Repr::Logical));
            return left_fragment.method(Repr::Logical, quote!(#method(|| #right)));
        }
        let (symbol, binding) = match operator {
            BinaryOp::And => (quote!(&), Binding::And),
            BinaryOp::Or => (quote!(|), Binding::Or),
            _ => (quote!(^), Binding::Xor),
        };
        let side = |fragment: Fragment| {
            if fragment.binding == binding { fragment.at_least(binding) } else { fragment.at_least(Binding::Prefix) }
        };
        let (left, right) = (side(left_fragment), side(right_fragment));
        Fragment::new(Repr::Logical, quote!(#left #symbol #right)).with_binding(binding)
    }

    /// Whether it can reach a loop or a recursion.
    pub(super) fn is_unbounded(&self, expr: &Expr) -> bool {
        let (calls, mut is_unbounded) = (&self.plan.calls, false);
        expr.walk(&mut |expr| is_unbounded |= calls.run_by(expr).into_iter().any(|callee| calls.is_unbounded(callee)));
        is_unbounded
    }

    pub(super) fn takes_work(&self, expr: &Expr) -> bool {
        let mut takes_work = false;
        expr.walk(&mut |expr| {
            takes_work |= !self.plan.calls.run_by(expr).is_empty()
                || matches!(
                    expr.kind,
                    ExprKind::Query(..)
                        | ExprKind::UsedIn(..)
                        | ExprKind::Construct(_)
                        | ExprKind::BuiltIn(BuiltIn::TypeOf | BuiltIn::UsedIn | BuiltIn::RolesOf, _)
                );
        });
        takes_work
    }

    /// The comparisons that need neither the aggregate of a QUERY nor the strings of TYPEOF.
    fn special_comparison(&mut self, operator: BinaryOp, left: &Expr, right: &Expr) -> Option<Fragment> {
        use BinaryOp::*;
        match (&left.kind, &right.kind) {
            (ExprKind::BuiltIn(BuiltIn::SizeOf, arguments), ExprKind::Literal(Literal::Integer(count))) => {
                let ExprKind::Query(variable, source, condition) = &arguments[0].kind else { return None };
                let method = match (operator, count) {
                    (Equal | LessEqual, 0) | (Less, 1) => "none",
                    (NotEqual | Greater, 0) | (GreaterEqual, 1) => "any",
                    _ => return None,
                };
                Some(self.query(method, Repr::Logical, *variable, source, condition))
            }
            (ExprKind::BuiltIn(BuiltIn::TypeOf, one), ExprKind::BuiltIn(BuiltIn::TypeOf, other))
                if matches!(operator, Equal | NotEqual | Same | NotSame) =>
            {
                let (one, other) = (self.operand(&one[0]), self.expr(&other[0]).borrowed());
                let same = one.method(Repr::Logical, quote!(has_same_types(#other, &SCHEMA)));
                Some(if matches!(operator, Equal | Same) { same } else { negated(same) })
            }
            _ => None,
        }
    }

    pub(super) fn comparison(
        &mut self,
        operator: BinaryOp,
        mut left: Fragment,
        left_type: Type,
        right: &Expr,
    ) -> Fragment {
        let mut right_fragment = self.expr(right);
        let repr = match (Repr::of(self.plan, left_type), Repr::of(self.plan, right.ty)) {
            (Repr::Integer, Repr::Integer) => Repr::Integer,
            (Repr::Integer | Repr::Real, Repr::Integer | Repr::Real) => Repr::Real,
            _ if left.repr == Repr::Logical && right_fragment.repr == Repr::Logical => Repr::Logical,
            _ => Repr::Operand,
        };
        (left.tag, right_fragment.tag) = (None, None);
        let method = match operator {
            BinaryOp::Same | BinaryOp::NotSame if repr == Repr::Operand => quote!(is_same_as),
            BinaryOp::Equal | BinaryOp::Same | BinaryOp::NotSame => quote!(equals),
            BinaryOp::NotEqual => quote!(differs_from),
            BinaryOp::Less => quote!(less_than),
            BinaryOp::LessEqual => quote!(at_most),
            BinaryOp::Greater => quote!(greater_than),
            _ => quote!(at_least),
        };
        let right = right_fragment.argument(repr);
        let result = left.to(repr).method(Repr::Logical, quote!(#method(#right)));
        if operator == BinaryOp::NotSame { negated(result) } else { result }
    }
}

fn negated(condition: Fragment) -> Fragment {
    let condition = condition.receiver();
    Fragment::new(Repr::Logical, quote!(!#condition)).with_binding(Binding::Prefix)
}
