//! Unary and binary operators.

use express_parser::ir::*;
use quote::quote;

use super::Body;
use super::fragment::{Binding, Fragment, Repr};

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
        let repr = Repr::of(self.plan, ty);
        let right_operand = [(right, Repr::Operand)];
        match operator {
            And | Or | Xor => self.logic(operator, left, right),
            Add | Subtract | Multiply | Divide if repr != Repr::Operand => self.arithmetic(operator, left, right, repr),
            Add => {
                let left = self.operand(left).owned();
                self.method_on(left, Repr::Operand, "plus", &right_operand)
            }
            Subtract => self.method(left, Repr::Operand, "minus", &right_operand),
            Multiply | Divide => self.method(left, Repr::Operand, "times", &right_operand),
            Div => self.number_method(left, "quotient", right, repr),
            Mod => self.number_method(left, "modulo", right, repr),
            Power => self.number_method(left, "power", right, repr),
            Join => {
                let (left, right) = (self.partial_value(left), self.partial_value(right).borrowed());
                left.method(Repr::Operand, quote!(join(#right)))
            }
            Like => self.method(left, Repr::Logical, "is_like", &right_operand),
            In => self.method(left, Repr::Logical, "is_in", &right_operand),
            Equal | NotEqual if let Some(equal) = self.equality_of_parts(left, right) => {
                if operator == Equal {
                    equal
                } else {
                    equal.negated()
                }
            }
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual | Same | NotSame => {
                let left_value = self.expr(left);
                self.comparison(operator, left_value, left.ty, right)
            }
        }
    }

    pub(super) fn interval(&mut self, parts: &[Expr; 3], operators: [BinaryOp; 2]) -> Fragment {
        let parts = parts.each_ref().map(|part| self.expr(part).value(Repr::Operand));
        let allows_equal = operators.map(|operator| operator == BinaryOp::LessEqual);
        Fragment::new(Repr::Logical, quote!(rt::interval([#(#parts),*], [#(#allows_equal),*])))
    }

    /// `+`, `-`, `*` or `/` on two integers or two reals.
    fn arithmetic(&mut self, operator: BinaryOp, left: &Expr, right: &Expr, repr: Repr) -> Fragment {
        let (symbol, binding) = match operator {
            BinaryOp::Add => (quote!(+), Binding::Sum),
            BinaryOp::Subtract => (quote!(-), Binding::Sum),
            BinaryOp::Multiply => (quote!(*), Binding::Product),
            _ => (quote!(/), Binding::Product),
        };
        let left = self.expr(left).to(repr).at_least(binding);
        let right = self.expr(right).to(repr);
        let right = if right.binding <= binding { right.receiver() } else { right.argument(repr) };
        Fragment::new(repr, quote!(#left #symbol #right)).with_binding(binding)
    }

    fn number_method(&mut self, left: &Expr, name: &str, right: &Expr, repr: Repr) -> Fragment {
        let left = self.expr(left).to(repr);
        self.method_on(left, repr, name, &[(right, repr)])
    }

    /// AND and OR do not compute their right operand once the left one has settled the result. Published functions
    /// end their recursion so. An operand that takes no work cannot tell, and reads better without a closure.
    pub(super) fn logic(&mut self, operator: BinaryOp, left: &Expr, right: &Expr) -> Fragment {
        let (first, second) = (self.condition(left), self.condition(right));
        if operator != BinaryOp::Xor && self.plan.calls.takes_work(right) {
            let method = if operator == BinaryOp::And { quote!(and) } else { quote!(or) };
            let second = second.value(Repr::Logical);
            return first.method(Repr::Logical, quote!(#method(|| #second)));
        }
        let (symbol, binding) = match operator {
            BinaryOp::And => (quote!(&), Binding::And),
            BinaryOp::Or => (quote!(|), Binding::Or),
            _ => (quote!(^), Binding::Xor),
        };
        let (first, second) = (first.beside(binding), second.beside(binding));
        Fragment::new(Repr::Logical, quote!(#first #symbol #second)).with_binding(binding)
    }

    /// `x\e = y\e`, which compares only the attributes that `e` declares (12.2.1.7). `None` for other operands.
    fn equality_of_parts(&mut self, left: &Expr, right: &Expr) -> Option<Fragment> {
        let (&ExprKind::Group(_, entity), &ExprKind::Group(_, other)) = (&left.kind, &right.kind) else { return None };
        if entity != other {
            return None;
        }
        let entity = self.entity_constant(entity);
        let (left, right) = (self.operand(left), self.expr(right).borrowed());
        Some(left.method(Repr::Logical, quote!(equals_in_part(#right, #entity))))
    }

    /// For `||`, a group reference is only that part of the instance (12.10).
    fn partial_value(&mut self, expr: &Expr) -> Fragment {
        let ExprKind::Group(base, entity) = &expr.kind else { return self.operand(expr) };
        let entity = self.entity_constant(*entity);
        self.operand(base).method(Repr::Operand, quote!(part(#entity)))
    }

    /// The Rust type to which values of two types are converted before they are compared.
    pub(super) fn compared_as(&self, left: Type, right: Type) -> Repr {
        match (Repr::of(self.plan, left), Repr::of(self.plan, right)) {
            (Repr::Integer, Repr::Integer) => Repr::Integer,
            (Repr::Integer | Repr::Real, Repr::Integer | Repr::Real) => Repr::Real,
            _ => Repr::Operand,
        }
    }

    pub(super) fn comparison(&mut self, operator: BinaryOp, left: Fragment, left_type: Type, right: &Expr) -> Fragment {
        let right_type = right.ty;
        let (left, right) = (left.untagged(), self.expr(right).untagged());
        let are_logical = left.repr == Repr::Logical && right.repr == Repr::Logical;
        let repr = if are_logical { Repr::Logical } else { self.compared_as(left_type, right_type) };
        let method = match operator {
            BinaryOp::Same | BinaryOp::NotSame if repr == Repr::Operand => quote!(is_same_as),
            BinaryOp::Equal | BinaryOp::Same | BinaryOp::NotSame => quote!(equals),
            BinaryOp::NotEqual => quote!(differs_from),
            BinaryOp::Less => quote!(less_than),
            BinaryOp::LessEqual => quote!(at_most),
            BinaryOp::Greater => quote!(greater_than),
            _ => quote!(at_least),
        };
        let right = right.argument(repr);
        let result = left.to(repr).method(Repr::Logical, quote!(#method(#right)));
        if operator == BinaryOp::NotSame { result.negated() } else { result }
    }
}
