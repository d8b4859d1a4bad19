//! The queries that need not look at every element.
//!
//! A join only narrows the source of a query, and the whole condition is still computed for each element that is
//! left. So it is sound if the condition is pure, and if one operand of its ANDs is not TRUE for any element that the
//! join drops. It may run code that the plain query would not, so the runtime gives it steps of its own, and falls
//! back to the whole source if that code does not end.

use express_parser::ir::*;

use crate::lower::{Plan, Variables, assigned_in, named_by};

pub(crate) enum Join<'a> {
    /// One test compares `key`, which depends only on the element, with `wanted`, which does not depend on it. The
    /// runtime keeps an index of the source by that key.
    Keyed { operator: BinaryOp, key: &'a Expr, wanted: &'a Expr },
    /// The source is a population, and `test` only asks whether the element is, or is referred to by, other instances.
    /// The runtime runs the test once on a stand-in, the *probe*, and learns which instances those are.
    Probed { entity: EntityId, test: &'a Expr },
}

impl<'a> Plan<'_> {
    /// The join for `QUERY(element <* source | condition)`, if there is one.
    pub fn join(&self, element: VariableId, source: &Expr, condition: &'a Expr) -> Option<Join<'a>> {
        if !self.calls.is_pure(condition) {
            return None;
        }
        let tests = conjuncts(condition);
        let keyed = tests.iter().find_map(|test| self.keyed_join(element, test));
        keyed.or_else(|| tests.iter().find_map(|test| self.probed_join(element, source, test)))
    }

    fn keyed_join(&self, element: VariableId, test: &'a Expr) -> Option<Join<'a>> {
        let ExprKind::Binary(operator @ (BinaryOp::Same | BinaryOp::Equal | BinaryOp::In), left, right) = &test.kind
        else {
            return None;
        };
        let join = |key: &'a Expr, wanted: &'a Expr| {
            let (of_key, of_wanted) = (self.inputs(key)?, self.inputs(wanted)?);
            let is_key = of_key.variables.contains(&element) && !of_key.has_other_than(element);
            // A query for a constant gives the same answer each time, so an index would not pay.
            let varies = !of_wanted.variables.contains(&element) && of_wanted.has_other_than(element);
            (is_key && varies).then_some(Join::Keyed { operator: *operator, key, wanted })
        };
        let is_symmetric = *operator != BinaryOp::In;
        join(right, left).or_else(|| join(left, right).filter(|_| is_symmetric))
    }

    fn probed_join(&self, element: VariableId, source: &Expr, test: &'a Expr) -> Option<Join<'a>> {
        let Type::Entity(entity) = self[element].ty else { return None };
        if self[source.as_variable()?].kind != VariableKind::Population {
            return None;
        }
        let inputs = self.inputs(test)?;
        if !inputs.variables.contains(&element) || !inputs.has_other_than(element) {
            return None;
        }
        let mut blindness = Blindness { plan: self, entity, assumed: Variables::default() };
        blindness.of_expr(test, element).then_some(Join::Probed { entity, test })
    }
}

/// The operands of the ANDs at the top of a condition.
fn conjuncts(condition: &Expr) -> Vec<&Expr> {
    match &condition.kind {
        ExprKind::Binary(BinaryOp::And, left, right) => [conjuncts(left), conjuncts(right)].concat(),
        _ => vec![condition],
    }
}

/// Finds out whether code is *blind* to a variable: whether it does nothing with it that the probe cannot stand in for.
struct Blindness<'a> {
    plan: &'a Plan<'a>,
    /// The entity that the variable is an instance of.
    entity: EntityId,
    /// The parameters that are being looked into, so that a recursive function is looked into once.
    assumed: Variables,
}

impl Blindness<'_> {
    fn of_expr(&mut self, expr: &Expr, variable: VariableId) -> bool {
        let mut comparisons = 0;
        let mut calls = Vec::new();
        expr.walk(&mut |inner| match &inner.kind {
            ExprKind::Binary(operator, left, right) if self.only_compares(*operator, left, right, variable) => {
                comparisons += 1;
            }
            ExprKind::Call(function, arguments) => {
                let pairs = self.plan[*function].parameters.iter().zip(arguments);
                let passing: Vec<_> = pairs.filter(|(_, argument)| argument.as_variable() == Some(variable)).collect();
                if let [(&parameter, _)] = passing[..] {
                    calls.push((*function, parameter));
                }
            }
            _ => {}
        });
        let mentions = named_by(expr).into_iter().filter(|&named| named == variable).count();
        mentions == comparisons + calls.len()
            && calls.into_iter().all(|(function, parameter)| self.of_function(function, parameter))
    }

    /// Whether the operation has the variable, or an inverse attribute of it, in a place where a probe can stand.
    fn only_compares(&self, operator: BinaryOp, left: &Expr, right: &Expr, variable: VariableId) -> bool {
        let is_itself = |expr: &Expr| expr.as_variable() == Some(variable);
        let is_its_inverse = |expr: &Expr| self.is_inverse_of(expr, variable);
        let is_neither = |expr: &Expr| !is_itself(expr) && !is_its_inverse(expr);
        match operator {
            BinaryOp::Same | BinaryOp::NotSame => {
                (is_itself(left) && is_neither(right)) || (is_neither(left) && is_itself(right))
            }
            BinaryOp::In => (is_itself(left) && is_neither(right)) || (is_neither(left) && is_its_inverse(right)),
            BinaryOp::Multiply => {
                (is_its_inverse(left) && is_neither(right)) || (is_neither(left) && is_its_inverse(right))
            }
            _ => false,
        }
    }

    /// Whether `expr` is an inverse SET that every value of the variable has.
    fn is_inverse_of(&self, expr: &Expr, variable: VariableId) -> bool {
        let ExprKind::Attribute(base, Access::Attribute(root)) = &expr.kind else { return false };
        let plan = self.plan;
        let attribute = &self.plan[*root];
        base.as_variable() == Some(variable)
            && attribute.is_inverse()
            && plan.is_a(self.entity, attribute.entity)
            && plan.aggregate(attribute.ty).is_some_and(|aggregate| aggregate.kind == AggregateKind::Set)
    }

    fn of_function(&mut self, function: AlgorithmId, parameter: VariableId) -> bool {
        let plan = self.plan;
        if !self.assumed.insert(parameter) {
            return true;
        }
        if plan.calls.is_shared(parameter) || assigned_in(plan, &plan[function].body).contains(&parameter) {
            return false;
        }
        let mut expressions: Vec<_> = plan[function].locals.iter().flat_map(|(_, value)| value).collect();
        Statement::walk(&plan[function].body, &mut |statement| expressions.extend(statement.expressions()));
        let bounds = plan.types_in(Item::Algorithm(function)).into_iter().flat_map(|ty| plan.bounds_in(ty));
        expressions.extend(bounds.map(|id| &plan[id].expr));
        expressions.into_iter().all(|expr| self.of_expr(expr, parameter))
    }
}
