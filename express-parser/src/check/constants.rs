//! What is known before any model is: the values of bounds, and what constants depend on.

use rustc_hash::FxHashSet;

use super::Checker;
use crate::diagnostic::Code;
use crate::ir::*;

impl Checker<'_, '_> {
    pub(super) fn fold_bounds(&mut self) {
        let mut values = vec![None; self.program.constants.len()];
        for id in self.constants_in_order() {
            values[id.index()] = fold(&self.resolver.program[id].value, &values);
        }
        for bound in &mut self.program.bounds {
            bound.value = fold(&bound.expr, &values);
        }
        for aggregate in &self.resolver.program.aggregates {
            let Some((low, high)) = aggregate.bounds else { continue };
            let (low, high, is_array) =
                (&self.resolver.program[low], &self.resolver.program[high], aggregate.kind == AggregateKind::Array);
            let message = match (low.value, high.value) {
                (Some(low), Some(high)) if low > high => {
                    format!("the lower bound {low} is above the upper bound {high}")
                }
                (Some(low), _) if low < 0 && !is_array => {
                    format!("a {} cannot have {low} elements", aggregate.kind.keyword())
                }
                _ if self.resolver.sources.text(low.expr.span) == "?" => "a lower bound cannot be `?`".to_owned(),
                _ => continue,
            };
            self.resolver.reporter.report(Code::BadBounds, low.expr.span.to(high.expr.span), message);
        }
    }

    /// The constants, each after those that it names. Those on a cycle are reported and left out.
    fn constants_in_order(&mut self) -> Vec<ConstantId> {
        let program = &self.resolver.program;
        let (mut waiting, mut users) = (vec![0; program.constants.len()], vec![Vec::new(); program.constants.len()]);
        for id in ConstantId::all(program) {
            program[id].value.walk(&mut |expr| {
                if let ExprKind::Constant(used) = expr.kind {
                    waiting[id.index()] += 1;
                    users[used.index()].push(id);
                }
            });
        }
        let mut order: Vec<_> = ConstantId::all(program).filter(|id| waiting[id.index()] == 0).collect();
        let mut next = 0;
        while let Some(&id) = order.get(next) {
            for &user in &users[id.index()] {
                waiting[user.index()] -= 1;
                order.extend((waiting[user.index()] == 0).then_some(user));
            }
            next += 1;
        }
        if let Some(id) = ConstantId::all(program).find(|id| waiting[id.index()] > 0) {
            let head = &program[id].head;
            self.resolver.reporter.report(
                Code::Cycle,
                head.name_span,
                format!("the value of `{}` depends on a circle of constants", head.name),
            );
        }
        order
    }

    /// The rules and bounds of a nested entity or type run without its algorithm, so they cannot read its variables.
    pub(super) fn check_stray_variables(&mut self) {
        let program = &self.resolver.program;
        let items = EntityId::all(program).map(Item::Entity).chain(TypeId::all(program).map(Item::Type));
        for item in items.filter(|&item| program.head(item).parent.is_some()) {
            let (mut pending, mut seen) = (vec![item], FxHashSet::default());
            while let Some(current) = pending.pop() {
                program.walk(current, &mut |expr| {
                    let encloses = |owner| {
                        std::iter::successors(program.head(item).parent, |&id| program[id].head.parent)
                            .any(|id| id == owner)
                    };
                    if let ExprKind::Variable(id) = expr.kind
                        && program[id].kind != VariableKind::Query
                        && program[id].owner.is_some_and(|owner| encloses(owner) && current != Item::Algorithm(owner))
                    {
                        let message = format!(
                            "`{}` cannot depend on the variable `{}`",
                            program.head(item).name,
                            program[id].name
                        );
                        self.resolver
                            .reporter
                            .report(Code::Misplaced, expr.span, message)
                            .help("use a constant or an attribute");
                    }
                });
                let is_nested_code = |used: &Item| {
                    matches!(used, Item::Algorithm(_) | Item::Constant(_)) && program.head(*used).parent.is_some()
                };
                pending.extend(
                    program.used_by_code(current).into_iter().filter(|used| is_nested_code(used) && seen.insert(*used)),
                );
            }
        }
    }
}

fn fold(expr: &Expr, constants: &[Option<i64>]) -> Option<i64> {
    match &expr.kind {
        ExprKind::Literal(Literal::Integer(value)) => Some(*value),
        ExprKind::Constant(id) => constants[id.index()],
        ExprKind::Unary(UnaryOp::Minus, operand) => fold(operand, constants)?.checked_neg(),
        ExprKind::Binary(operator, left, right) => {
            let (left, right) = (fold(left, constants)?, fold(right, constants)?);
            match operator {
                BinaryOp::Add => left.checked_add(right),
                BinaryOp::Subtract => left.checked_sub(right),
                BinaryOp::Multiply => left.checked_mul(right),
                _ => None,
            }
        }
        _ => None,
    }
}
