//! Unary and binary operators.

use express_parser::ir::*;
use quote::quote;

use super::Body;
use super::fragment::{Binding, Form, Fragment, Repr};

impl Body<'_> {
    pub(super) fn unary(&mut self, operator: UnaryOp, operand: &Expr, ty: Type) -> Fragment {
        match (operator, Repr::of(self.plan, ty)) {
            (UnaryOp::Not, _) => self.condition(operand).negated(),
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
            Interval => {
                let (left, right) = (self.condition(left), self.condition(right).value(Repr::Logical));
                left.method(Repr::Logical, quote!(and_if_known(#right)))
            }
            And | Or | Xor => self.logic(operator, left, right),
            Add | Subtract | Multiply | Divide if repr != Repr::Operand => {
                let (symbol, binding) = match operator {
                    Add => (quote!(+), Binding::Sum),
                    Subtract => (quote!(-), Binding::Sum),
                    Multiply => (quote!(*), Binding::Product),
                    _ => (quote!(/), Binding::Product),
                };
                let (left, right) = (self.expr(left).to(repr), self.expr(right).to(repr));
                if let (Form::Integer(left), Form::Integer(right)) = (left.form, right.form)
                    && let Some(value) = folded(operator, left, right)
                {
                    return Fragment::integer(value);
                }
                let left = left.at_least(binding);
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
                let (left, right) = (self.partial_value(left), self.partial_value(right).borrowed());
                left.method(Repr::Operand, quote!(join(#right)))
            }
            Like => self.method(left, Repr::Logical, "is_like", &any),
            In => match &right.kind {
                ExprKind::Initializer(elements)
                    if !elements.is_empty() && elements.iter().all(|(_, count)| count.is_none()) =>
                {
                    let (left, elements) = (self.operand(left), self.array(elements));
                    left.method(Repr::Logical, quote!(is_one_of(&#elements)))
                }
                _ => self.method(left, Repr::Logical, "is_in", &any),
            },
            _ => self.special_comparison(operator, left, right).unwrap_or_else(|| {
                let left_fragment = self.expr(left);
                self.comparison(operator, left_fragment, left.ty, right)
            }),
        }
    }

    /// The order of evaluation is free (12.1), so what takes work comes last, and is skipped once the result is settled.
    pub(super) fn cheap_first<'e>(&self, left: &'e Expr, right: &'e Expr) -> (&'e Expr, &'e Expr) {
        if !self.takes_work(right) && self.is_unbounded(left) { (right, left) } else { (left, right) }
    }

    fn logic(&mut self, operator: BinaryOp, left: &Expr, right: &Expr) -> Fragment {
        let (left, right) = self.cheap_first(left, right);
        let (first, second) = (self.condition(left), self.condition(right));
        let (symbol, method, binding) = match operator {
            BinaryOp::And => (quote!(&), quote!(and), Binding::And),
            BinaryOp::Or => (quote!(|), quote!(or), Binding::Or),
            _ => (quote!(^), quote!(), Binding::Xor),
        };
        let is_neutral = |value| value == (operator == BinaryOp::And);
        match (first.form, second.form) {
            _ if operator == BinaryOp::Xor => {}
            (Form::Truth(Some(value)), _) => return if is_neutral(value) { second } else { first },
            (_, Form::Truth(Some(value))) => return if is_neutral(value) { first } else { second },
            _ if self.takes_work(right) => {
                let second = second.value(Repr::Logical);
                return first.method(Repr::Logical, quote!(#method(|| #second)));
            }
            _ => {}
        }
        let (first, second) = (first.beside(binding), second.beside(binding));
        Fragment::new(Repr::Logical, quote!(#first #symbol #second)).with_binding(binding)
    }

    /// Whether it can be halted.
    pub(super) fn is_unbounded(&self, expr: &Expr) -> bool {
        let (calls, mut is_unbounded) = (&self.plan.calls, false);
        expr.walk(&mut |expr| {
            is_unbounded |= matches!(expr.kind, ExprKind::Faulty)
                || calls.run_by(expr).into_iter().any(|callee| calls.is_unbounded(callee))
        });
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
                Some(if matches!(operator, Equal | Same) { same } else { same.negated() })
            }
            (ExprKind::Group(_, one), ExprKind::Group(_, other))
                if one == other && matches!(operator, Equal | NotEqual) =>
            {
                let (entity, one, other) =
                    (self.item_constant(Item::Entity(*one)), self.operand(left), self.expr(right).borrowed());
                let equal = one.method(Repr::Logical, quote!(equals_in_part(#other, #entity)));
                Some(if operator == Equal { equal } else { equal.negated() })
            }
            _ => None,
        }
    }

    /// For `||`, a group reference is only that part of the instance (12.10).
    fn partial_value(&mut self, expr: &Expr) -> Fragment {
        let ExprKind::Group(base, entity) = &expr.kind else { return self.operand(expr) };
        let entity = self.item_constant(Item::Entity(*entity));
        self.operand(base).method(Repr::Operand, quote!(part(#entity)))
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
        if let (Form::Truth(one), Form::Truth(other), BinaryOp::Equal) = (left.form, right_fragment.form, operator) {
            return Fragment::logical(Some(one == other));
        }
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
        if operator == BinaryOp::NotSame { result.negated() } else { result }
    }
}

fn folded(operator: BinaryOp, left: i64, right: i64) -> Option<i64> {
    match operator {
        BinaryOp::Add => left.checked_add(right),
        BinaryOp::Subtract => left.checked_sub(right),
        _ => left.checked_mul(right),
    }
}
