//! Queries that need not look at every element, since an index can tell which ones may pass.

use express_parser::ir::*;

use super::flow::{Variables, assigned_in, named_by};
use super::{Plan, Routine};

pub(crate) enum Join<'a> {
    /// A conjunct compares `key`, which depends only on the element, with `wanted`, which does not depend on it.
    Keyed { operator: BinaryOp, key: &'a Expr, wanted: &'a Expr },
    /// A conjunct asks only whether the element is, or is referred to by, instances that it finds without it.
    Probed { entity: EntityId, test: &'a Expr },
}

impl<'a> Plan<'_> {
    /// For `QUERY(element <* source | condition)`.
    pub fn join(&self, element: VariableId, source: &Expr, condition: &'a Expr) -> Option<Join<'a>> {
        let mut tests = Vec::new();
        conjuncts(condition, &mut tests);
        let keyed = tests.iter().find_map(|test| {
            let ExprKind::Binary(operator @ (BinaryOp::Same | BinaryOp::Equal | BinaryOp::In), left, right) =
                &test.kind
            else {
                return None;
            };
            let sides = [(&**right, &**left), (left, right)];
            let is_key =
                |key| self.inputs(key).is_some_and(|it| !it.is_empty() && it.iter().all(|&it| it == Some(element)));
            let varies = |wanted| self.inputs(wanted).is_some_and(|it| !it.is_empty() && !it.contains(&Some(element)));
            let mut sides = sides.into_iter().take(if *operator == BinaryOp::In { 1 } else { 2 });
            sides.find(|&(key, wanted)| is_key(key) && varies(wanted)).map(|(key, wanted)| Join::Keyed {
                operator: *operator,
                key,
                wanted,
            })
        });
        keyed.or_else(|| {
            let ExprKind::Variable(population) = source.kind else { return None };
            let (VariableKind::Population, Type::Entity(entity)) = (self[population].kind, self[element].ty) else {
                return None;
            };
            let joins = |test: &&Expr| {
                self.inputs(test)
                    .is_some_and(|it| it.contains(&Some(element)) && it.iter().any(|&it| it != Some(element)))
            };
            let is_blind = |test: &&Expr| self.asks_only_identity(test, element, entity, &mut Variables::default());
            tests.into_iter().filter(joins).find(is_blind).map(|test| Join::Probed { entity, test })
        })
    }

    /// The variables that the value of `expr` depends on, with `None` for SELF. Nothing is known if it calls an
    /// algorithm that shares variables.
    pub fn inputs(&self, expr: &Expr) -> Option<Vec<Option<VariableId>>> {
        let (mut inputs, mut bound, mut is_known) = (Vec::new(), Vec::new(), true);
        expr.walk(&mut |expr| match expr.kind {
            ExprKind::This => inputs.push(None),
            ExprKind::Variable(id) if !bound.contains(&id) => inputs.push(Some(id)),
            ExprKind::Query(id, ..) => bound.push(id),
            ExprKind::Call(id, _) => is_known &= self.calls.captures(Routine::Algorithm(id)).is_empty(),
            ExprKind::Constant(id) => is_known &= self.calls.captures(Routine::Constant(id)).is_empty(),
            ExprKind::Population(_) => is_known = false,
            _ => {}
        });
        is_known.then_some(inputs)
    }

    /// Whether `expr` does nothing with `variable`, an `entity`, that the runtime's probe cannot stand in for.
    fn asks_only_identity(&self, expr: &Expr, variable: VariableId, entity: EntityId, assumed: &mut Variables) -> bool {
        let is_it = |expr: &Expr| matches!(expr.kind, ExprKind::Variable(id) if id == variable);
        let is_its_inverse = |expr: &Expr| {
            matches!(&expr.kind, ExprKind::Attribute(base, Access::Attribute(root)) if is_it(base)
                && self[*root].is_inverse()
                && self.is_a(entity, self[*root].entity)
                && self.aggregate(self[*root].ty).is_some_and(|it| it.kind == AggregateKind::Set))
        };
        let (mut harmless, mut parameters) = (0, Vec::new());
        expr.walk(&mut |expr| match &expr.kind {
            ExprKind::Binary(operator, left, right) => {
                let fits = |own: &Expr, other: &Expr, is_left: bool| {
                    let is_known = match operator {
                        BinaryOp::Same | BinaryOp::NotSame => is_it(own),
                        BinaryOp::In => {
                            if is_left {
                                is_it(own)
                            } else {
                                is_its_inverse(own)
                            }
                        }
                        _ => *operator == BinaryOp::Multiply && is_its_inverse(own),
                    };
                    is_known && !is_it(other) && !is_its_inverse(other)
                };
                harmless += usize::from(fits(left, right, true) || fits(right, left, false));
            }
            ExprKind::Call(callee, arguments) => {
                let passed: Vec<_> =
                    self[*callee].parameters.iter().zip(arguments).filter(|(_, it)| is_it(it)).collect();
                if let [(&parameter, _)] = passed[..] {
                    parameters.push((*callee, parameter));
                }
            }
            _ => {}
        });
        harmless + parameters.len() == named_by(expr).into_iter().filter(|&it| it == variable).count()
            && parameters
                .into_iter()
                .all(|(callee, it)| !assumed.insert(it) || self.is_blind_to(callee, it, entity, assumed))
    }

    fn is_blind_to(
        &self,
        function: AlgorithmId,
        parameter: VariableId,
        entity: EntityId,
        assumed: &mut Variables,
    ) -> bool {
        let mut expressions: Vec<_> = self[function].locals.iter().flat_map(|(_, value)| value).collect();
        Statement::walk(&self[function].body, &mut |statement| expressions.extend(statement.expressions()));
        let bounds = self.types_in(Item::Algorithm(function)).into_iter().flat_map(|ty| self.bounds_in(ty));
        expressions.extend(bounds.map(|id| &self[id].expr));
        !self.calls.is_shared(parameter)
            && !assigned_in(&self[function].body).contains(&parameter)
            && expressions.into_iter().all(|expr| self.asks_only_identity(expr, parameter, entity, assumed))
    }
}

fn conjuncts<'a>(condition: &'a Expr, found: &mut Vec<&'a Expr>) {
    match &condition.kind {
        ExprKind::Binary(BinaryOp::And, left, right) => [left, right].into_iter().for_each(|it| conjuncts(it, found)),
        _ => found.push(condition),
    }
}
