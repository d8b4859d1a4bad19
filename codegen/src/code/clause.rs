//! The clauses of global rules, which name the instances at fault where their form tells them.

use express_parser::ir::*;
use quote::quote;

use super::Body;
use super::fragment::{Fragment, Repr};

impl Body<'_> {
    pub(super) fn clause(&mut self, condition: &Expr) -> Fragment {
        self.blaming(condition).unwrap_or_else(|| self.condition(condition))
    }

    /// The code that also names the instances at fault, if the condition has a form that tells them.
    fn blaming(&mut self, condition: &Expr) -> Option<Fragment> {
        if let ExprKind::Binary(operator @ (BinaryOp::And | BinaryOp::Or), left, right) = &condition.kind {
            let method = if *operator == BinaryOp::And { quote!(and) } else { quote!(or) };
            let first = self.clause(left);
            let second = self.clause(right).value(Repr::Logical);
            return Some(first.method(Repr::Logical, quote!(#method(|| #second))));
        }
        let comparison = Comparison::of(condition)?;
        if let Some(Quota { elements, low, high }) = comparison.as_quota(self.plan) {
            let low = Fragment::integer(low).bare();
            let high = Fragment::integer(high).bare();
            return Some(self.operand(elements).method(Repr::Logical, quote!(blame_surplus(#low, #high))));
        }
        let Comparison { operator: BinaryOp::Equal | BinaryOp::Same, left, right } = comparison else { return None };
        // The clause compares two aggregates, or their sizes.
        let (left, right) = counted(left).zip(counted(right)).unwrap_or((left, right));
        self.blaming_the_rest(left, right).or_else(|| self.blaming_the_rest(right, left))
    }

    /// The code for a query that must select the whole of its population. It blames the instances that it misses.
    fn blaming_the_rest(&mut self, query: &Expr, whole: &Expr) -> Option<Fragment> {
        let ExprKind::Query(variable, source, condition) = &query.kind else { return None };
        let ExprKind::Variable(population) = source.kind else { return None };
        let is_whole = matches!(whole.kind, ExprKind::Variable(other) if other == population);
        if !is_whole || self.plan[population].kind != VariableKind::Population {
            return None;
        }
        let test = self.predicate(*variable, condition);
        Some(self.operand(source).method(Repr::Logical, quote!(blame_unless(#test))))
    }
}

/// A binary operation without a NOT before it.
struct Comparison<'a> {
    operator: BinaryOp,
    left: &'a Expr,
    right: &'a Expr,
}

/// The demand that an aggregate has from `low` to `high` elements.
struct Quota<'a> {
    elements: &'a Expr,
    low: i64,
    high: i64,
}

impl<'a> Comparison<'a> {
    /// Reads `NOT (a > b)` as `a <= b`, and `0 = a` as `a = 0`.
    fn of(condition: &'a Expr) -> Option<Self> {
        match &condition.kind {
            ExprKind::Binary(BinaryOp::Equal, left, right) if matches!(left.kind, ExprKind::Literal(_)) => {
                Some(Comparison { operator: BinaryOp::Equal, left: right, right: left })
            }
            ExprKind::Binary(operator, left, right) => Some(Comparison { operator: *operator, left, right }),
            ExprKind::Unary(UnaryOp::Not, inner) => {
                let ExprKind::Binary(negated, left, right) = &inner.kind else { return None };
                let operator = match negated {
                    BinaryOp::NotEqual => BinaryOp::Equal,
                    BinaryOp::Greater => BinaryOp::LessEqual,
                    BinaryOp::GreaterEqual => BinaryOp::Less,
                    _ => return None,
                };
                Some(Comparison { operator, left, right })
            }
            _ => None,
        }
    }

    /// Recognises a limit on a SIZEOF, and an aggregate that must equal `[]`.
    fn as_quota(&self, program: &Program) -> Option<Quota<'a>> {
        if let Some(elements) = counted(self.left) {
            let ExprKind::Literal(Literal::Integer(count)) = self.right.kind else { return None };
            return match self.operator {
                BinaryOp::Equal => Some(Quota { elements, low: count, high: count }),
                BinaryOp::LessEqual => Some(Quota { elements, low: 0, high: count }),
                BinaryOp::Less => Some(Quota { elements, low: 0, high: count - 1 }),
                _ => None,
            };
        }
        let is_equality = matches!(self.operator, BinaryOp::Equal | BinaryOp::Same);
        let left_is_aggregate = program.aggregate(self.left.ty).is_some();
        let right_is_empty = matches!(&self.right.kind, ExprKind::Initializer(elements) if elements.is_empty());
        (is_equality && left_is_aggregate && right_is_empty).then_some(Quota { elements: self.left, low: 0, high: 0 })
    }
}

/// The argument of `expr`, if that is a SIZEOF.
fn counted(expr: &Expr) -> Option<&Expr> {
    if let ExprKind::BuiltIn(BuiltIn::SizeOf, arguments) = &expr.kind { arguments.first() } else { None }
}
