//! Which variables a piece of code names, and which it changes.

use express_parser::ir::*;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) type Variables = FxHashSet<VariableId>;

/// A local variable with its initial value, if it has one.
type Local = (VariableId, Option<Expr>);

/// The variables that `expr` names, each as often as it does.
pub(crate) fn named_by(expr: &Expr) -> Vec<VariableId> {
    let mut named = Vec::new();
    expr.walk(&mut |inner| {
        if let Some(variable) = inner.as_variable() {
            named.push(variable);
        }
    });
    named
}

pub(crate) fn named_in(statements: &[Statement]) -> Variables {
    let mut named = Variables::default();
    Statement::walk(statements, &mut |statement| named.extend(statement.expressions().into_iter().flat_map(named_by)));
    named
}

/// The variable of each assignment, INSERT, REMOVE and VAR argument.
pub(crate) fn assigned_in(program: &Program, statements: &[Statement]) -> Vec<VariableId> {
    let mut assigned = Vec::new();
    Statement::walk(statements, &mut |statement| match statement {
        Statement::Let(variable, _) => assigned.push(*variable),
        other => assigned.extend(other.targets(program).into_iter().filter_map(Expr::root_variable)),
    });
    assigned
}

/// Whether any of `statements` itself assigns to an attribute.
pub(crate) fn assigns_to_attribute(program: &Program, statements: &[Statement]) -> bool {
    let mut does = false;
    Statement::walk(statements, &mut |statement| {
        does |= statement.targets(program).into_iter().any(Expr::has_attribute_qualifier);
    });
    does
}

/// The variables that the declaration of a local variable names, in its bounds or its initial value.
pub(crate) fn needed_by(program: &Program, (variable, value): &Local) -> Vec<VariableId> {
    let bounds = program.bounds_in(program[*variable].ty).into_iter().map(|id| &program[id].expr);
    bounds.chain(value).flat_map(named_by).collect()
}

/// The local variables, each after those that its declaration names, as far as that can be (9.5.4).
pub(crate) fn in_order_of_need<'a>(program: &Program, locals: &'a [Local]) -> Vec<&'a Local> {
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
                let Some(local) = unvisited.remove(&variable) else { continue };
                tasks.push(Task::Append(local));
                tasks.extend(needed_by(program, local).into_iter().map(Task::Visit));
            }
        }
    }
    ordered
}
