//! The clauses of global rules, which name the instances at fault where their form tells them.

use express_parser::ir::*;
use quote::quote;

use super::Body;
use super::fragment::{Fragment, Repr};

impl Body<'_> {
    pub(super) fn clause(&mut self, condition: &Expr) -> Fragment {
        self.blaming(condition).unwrap_or_else(|| self.condition(condition))
    }

    fn blaming(&mut self, condition: &Expr) -> Option<Fragment> {
        use BinaryOp::*;
        let (condition, is_negated) = match &condition.kind {
            ExprKind::Unary(UnaryOp::Not, inner) => (&**inner, true),
            _ => (condition, false),
        };
        let ExprKind::Binary(operator, left, right) = &condition.kind else { return None };
        let (operator, left, right) = match (*operator, is_negated, &left.kind) {
            (And | Or, false, _) => {
                let (method, first) = (if *operator == And { quote!(and) } else { quote!(or) }, self.clause(left));
                let second = self.clause(right).value(Repr::Logical);
                return Some(first.method(Repr::Logical, quote!(#method(|| #second))));
            }
            (Equal, false, ExprKind::Literal(_)) => (Equal, right, left),
            (operator, false, _) => (operator, left, right),
            (NotEqual, ..) => (Equal, left, right),
            (Greater, ..) => (LessEqual, left, right),
            (GreaterEqual, ..) => (Less, left, right),
            _ => return None,
        };
        let (elements, low, high) = match (operator, counted(left), &right.kind) {
            (Equal, Some(elements), &ExprKind::Literal(Literal::Integer(count))) => (elements, count, count),
            (LessEqual, Some(elements), &ExprKind::Literal(Literal::Integer(count))) => (elements, 0, count),
            (Less, Some(elements), &ExprKind::Literal(Literal::Integer(count))) => (elements, 0, count - 1),
            (Equal | Same, None, ExprKind::Initializer(none))
                if none.is_empty() && self.plan.aggregate(left.ty).is_some() =>
            {
                (&**left, 0, 0)
            }
            (Equal | Same, ..) => {
                let (left, right) = counted(left).zip(counted(right)).unwrap_or((left, right));
                return self.blaming_the_rest(left, right).or_else(|| self.blaming_the_rest(right, left));
            }
            _ => return None,
        };
        let [low, high] = [low, high].map(|count| Fragment::integer(count).bare());
        Some(self.operand(elements).method(Repr::Logical, quote!(blame_surplus(#low, #high))))
    }

    /// For a query that must select the whole of its population.
    fn blaming_the_rest(&mut self, query: &Expr, whole: &Expr) -> Option<Fragment> {
        let ExprKind::Query(variable, source, condition) = &query.kind else { return None };
        let (&ExprKind::Variable(one), &ExprKind::Variable(other)) = (&source.kind, &whole.kind) else { return None };
        (one == other && self.plan[one].kind == VariableKind::Population).then(|| {
            let test = self.predicate(*variable, condition);
            self.operand(source).method(Repr::Logical, quote!(blame_unless(#test)))
        })
    }
}

fn counted(expr: &Expr) -> Option<&Expr> {
    if let ExprKind::BuiltIn(BuiltIn::SizeOf, arguments) = &expr.kind { arguments.first() } else { None }
}
