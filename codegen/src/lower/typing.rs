//! The variables whose values can reach TYPEOF. They must keep their types, and so cannot be plain numbers.

use express_parser::ir::*;
use rustc_hash::FxHashMap;

use super::variables::Variables;

#[derive(Default)]
pub(crate) struct Inspected {
    /// The variables that TYPEOF names itself. Only they are operands in a public signature.
    pub directly: Variables,
    /// The variables whose values can reach TYPEOF, also through other variables and calls.
    pub at_any_remove: Variables,
}

/// Something that holds a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    Variable(VariableId),
    Result(AlgorithmId),
}

/// How values pass from holder to holder unchanged.
struct Flows<'a> {
    program: &'a Program,
    /// Where the value of each holder may come from.
    sources: FxHashMap<Holder, Vec<Holder>>,
    /// The holders whose types are asked for.
    asked: Vec<Holder>,
    asked_directly: Variables,
}

impl Inspected {
    pub fn new(unit: &Unit) -> Self {
        let program = unit.program;
        let mut flows =
            Flows { program, sources: FxHashMap::default(), asked: Vec::new(), asked_directly: Variables::default() };
        for &item in &unit.items {
            program.walk(item, &mut |expr| flows.add_expr(expr));
        }
        for &id in unit.entities().flat_map(|entity| &program[entity].attributes) {
            if let AttributeKind::Derived(value) = &program[id].kind {
                flows.add_attribute_value(program[id].ty, value);
            }
        }
        for id in unit.algorithms() {
            for (local, value) in &program[id].locals {
                if let Some(value) = value {
                    flows.add(Holder::Variable(*local), value);
                }
            }
            Statement::walk(&program[id].body, &mut |statement| flows.add_statement(id, statement));
        }
        let mut at_any_remove = Variables::default();
        while let Some(holder) = flows.asked.pop() {
            flows.asked.extend(flows.sources.remove(&holder).unwrap_or_default());
            if let Holder::Variable(id) = holder {
                at_any_remove.insert(id);
            }
        }
        Inspected { directly: flows.asked_directly, at_any_remove }
    }
}

impl Flows<'_> {
    fn add(&mut self, holder: Holder, value: &Expr) {
        holders(value, self.sources.entry(holder).or_default());
    }

    fn add_expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::IsA(value, _) | ExprKind::CountTypes(value, _) => self.ask(value),
            ExprKind::BuiltIn(BuiltIn::TypeOf, arguments) => self.ask(&arguments[0]),
            ExprKind::Call(function, arguments) => self.add_call(*function, arguments),
            ExprKind::Query(element, source, _) => self.add(Holder::Variable(*element), source),
            ExprKind::Construct(parts) => {
                for (entity, values) in parts {
                    for (attribute, value) in self.program.own_slots(*entity).zip(values) {
                        self.add_attribute_value(self.program[attribute].ty, value);
                    }
                }
            }
            _ => {}
        }
    }

    fn add_statement(&mut self, algorithm: AlgorithmId, statement: &Statement) {
        match statement {
            Statement::Assign(target, value) => self.add_assignment(target, value),
            Statement::Insert(arguments) => self.add_assignment(&arguments[0], &arguments[1]),
            Statement::Call(procedure, arguments) => self.add_call(*procedure, arguments),
            Statement::Return(Some(value)) => self.add(Holder::Result(algorithm), value),
            _ => {}
        }
    }

    fn add_assignment(&mut self, target: &Expr, value: &Expr) {
        if target.has_attribute_qualifier() {
            self.add_attribute_value(target.ty, value);
        } else if let Some(variable) = target.root_variable() {
            self.add(Holder::Variable(variable), value);
        }
    }

    fn add_call(&mut self, algorithm: AlgorithmId, arguments: &[Expr]) {
        for (&parameter, argument) in self.program[algorithm].parameters.iter().zip(arguments) {
            self.add(Holder::Variable(parameter), argument);
            if self.program[parameter].kind == VariableKind::VarParameter
                && !argument.has_attribute_qualifier()
                && let Some(target) = argument.root_variable()
            {
                self.sources.entry(Holder::Variable(target)).or_default().push(Holder::Variable(parameter));
            }
        }
    }

    fn ask(&mut self, value: &Expr) {
        if let Some(variable) = value.as_variable() {
            self.asked_directly.insert(variable);
        }
        holders(value, &mut self.asked);
    }

    /// Anything may ask for the type of an attribute's value, and only a select leaves that to the value.
    fn add_attribute_value(&mut self, ty: Type, value: &Expr) {
        if self.program.select(self.program.innermost(self.program.base(ty))).is_some() {
            holders(value, &mut self.asked);
        }
    }
}

/// Adds the holders from which the value of `expr`, or an element of it, may come unchanged.
fn holders(expr: &Expr, found: &mut Vec<Holder>) {
    match &expr.kind {
        ExprKind::Variable(id) => found.push(Holder::Variable(*id)),
        ExprKind::Call(id, _) => found.push(Holder::Result(*id)),
        ExprKind::Index(inner, _) | ExprKind::Query(_, inner, _) | ExprKind::Unary(UnaryOp::Element, inner) => {
            holders(inner, found);
        }
        ExprKind::BuiltIn(BuiltIn::Nvl, arguments) => {
            for argument in arguments {
                holders(argument, found);
            }
        }
        ExprKind::Initializer(elements) => {
            for (value, _) in elements {
                holders(value, found);
            }
        }
        ExprKind::Binary(_, left, right) if matches!(expr.ty, Type::Aggregate(_)) => {
            holders(left, found);
            holders(right, found);
        }
        _ => {}
    }
}
