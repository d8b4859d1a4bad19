//! The variables whose values can reach TYPEOF. They must keep their types, and so cannot be plain numbers.

use express_parser::ir::*;
use rustc_hash::FxHashMap;

use super::Variables;

/// Something that holds a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    Variable(VariableId),
    Result(AlgorithmId),
}

#[derive(Default)]
pub(crate) struct Inspected {
    /// Those that TYPEOF names itself. Only they are operands in a public signature.
    pub directly: Variables,
    pub at_any_remove: Variables,
}

impl Inspected {
    pub fn new(unit: &Unit) -> Self {
        let (program, mut inspected, mut pending) = (unit.program, Inspected::default(), Vec::new());
        let mut flows = FxHashMap::<_, Vec<_>>::default();
        let mut flow = |to: Holder, value: &Expr| holders(value, flows.entry(to).or_default());
        let pass = |flow: &mut dyn FnMut(Holder, &Expr), callee: AlgorithmId, arguments: &[Expr]| {
            program[callee].parameters.iter().zip(arguments).for_each(|(&to, value)| flow(Holder::Variable(to), value));
        };
        for id in unit.algorithms() {
            program.walk(Item::Algorithm(id), &mut |expr| {
                let value = match &expr.kind {
                    ExprKind::IsA(value, _) | ExprKind::CountTypes(value, _) => value,
                    ExprKind::BuiltIn(BuiltIn::TypeOf, arguments) => &arguments[0],
                    ExprKind::Call(callee, arguments) => return pass(&mut flow, *callee, arguments),
                    ExprKind::Query(variable, source, _) => return flow(Holder::Variable(*variable), source),
                    _ => return,
                };
                if let ExprKind::Variable(id) = value.kind {
                    inspected.directly.insert(id);
                }
                holders(value, &mut pending);
            });
            for (local, value) in &program[id].locals {
                value.iter().for_each(|value| flow(Holder::Variable(*local), value));
            }
            Statement::walk(&program[id].body, &mut |statement| match statement {
                Statement::Assign(target, value) if !target.has_attribute_qualifier() => {
                    target.root_variable().into_iter().for_each(|to| flow(Holder::Variable(to), value));
                }
                Statement::Insert(arguments) => {
                    arguments[0].root_variable().into_iter().for_each(|to| flow(Holder::Variable(to), &arguments[1]));
                }
                Statement::Call(callee, arguments) => pass(&mut flow, *callee, arguments),
                Statement::Return(Some(value)) => flow(Holder::Result(id), value),
                _ => {}
            });
        }
        while let Some(holder) = pending.pop() {
            pending.extend(flows.remove(&holder).unwrap_or_default());
            if let Holder::Variable(id) = holder {
                inspected.at_any_remove.insert(id);
            }
        }
        inspected
    }
}

/// Where the value of `expr`, or an element of it, may come from unchanged.
fn holders(expr: &Expr, found: &mut Vec<Holder>) {
    match &expr.kind {
        ExprKind::Variable(id) => found.push(Holder::Variable(*id)),
        ExprKind::Call(id, _) => found.push(Holder::Result(*id)),
        ExprKind::Index(inner, _) | ExprKind::Query(_, inner, _) | ExprKind::Unary(UnaryOp::Element, inner) => {
            holders(inner, found)
        }
        ExprKind::BuiltIn(BuiltIn::Nvl, arguments) => arguments.iter().for_each(|it| holders(it, found)),
        ExprKind::Initializer(elements) => elements.iter().for_each(|(it, _)| holders(it, found)),
        ExprKind::Binary(_, left, right) if matches!(expr.ty, Type::Aggregate(_)) => {
            [left, right].into_iter().for_each(|it| holders(it, found))
        }
        _ => {}
    }
}
