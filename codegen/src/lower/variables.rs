//! Which variables a piece of code names, and which it changes.

use express_parser::ir::*;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) type Variables = FxHashSet<VariableId>;

/// A local variable with its initial value, if it has one.
type Local = (VariableId, Option<Expr>);

/// The variables that `expr` names, each as often as it does.
pub(crate) fn named_by(expr: &Expr) -> Vec<VariableId> {
    let mut named = Vec::new();
    expr.walk(&mut |inner| named.extend(inner.as_variable()));
    named
}

pub(crate) fn named_in(statements: &[Statement]) -> Variables {
    let mut named = Variables::default();
    Statement::walk(statements, &mut |statement| named.extend(statement.expressions().into_iter().flat_map(named_by)));
    named
}

/// The variable of each statement that may change one.
pub(crate) fn assigned_in(statements: &[Statement]) -> Vec<VariableId> {
    let mut assigned = Vec::new();
    Statement::walk(statements, &mut |statement| match statement {
        Statement::Assign(target, _) | Statement::Remove(target, _) => assigned.extend(target.root_variable()),
        Statement::Insert(arguments) => assigned.extend(arguments[0].root_variable()),
        Statement::Call(_, arguments) => assigned.extend(arguments.iter().filter_map(Expr::root_variable)),
        Statement::Let(variable, _) => assigned.push(*variable),
        _ => {}
    });
    assigned
}

/// The local variables, each after those that its initial value names, as far as that can be (9.5.4).
pub(crate) fn in_order_of_need(locals: &[Local]) -> Vec<&Local> {
    enum Task<'a> {
        Visit(VariableId),
        Append(&'a Local),
    }
    let mut unvisited: FxHashMap<_, _> = locals.iter().map(|local| (local.0, local)).collect();
    let mut tasks: Vec<_> = locals.iter().rev().map(|&(variable, _)| Task::Visit(variable)).collect();
    let mut ordered = Vec::new();
    while let Some(task) = tasks.pop() {
        match task {
            Task::Append(local) => ordered.push(local),
            Task::Visit(variable) => {
                let Some(local @ (_, value)) = unvisited.remove(&variable) else { continue };
                tasks.push(Task::Append(local));
                tasks.extend(value.iter().flat_map(named_by).map(Task::Visit));
            }
        }
    }
    ordered
}
