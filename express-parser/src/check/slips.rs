//! Warnings on code that is legal, and surely not what its author meant.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Code, Reporter};
use crate::ir::*;

pub(super) fn report(program: &Program, reporter: &mut Reporter) {
    let mut slips = Slips { program, reporter, reads: Vec::new() };
    for item in program.items() {
        program.walk(item, &mut |expr| slips.expression(expr));
    }
    for constant in &program.constants {
        slips.initializer(&constant.value, constant.ty);
    }
    for attribute in &program.attributes {
        if let AttributeKind::Derived(value) = &attribute.kind {
            slips.initializer(value, attribute.ty);
        }
    }
    let mut assigned = FxHashSet::default();
    for algorithm in &program.algorithms {
        slips.algorithm(algorithm, &mut assigned);
    }
    slips.locals_that_are_never_set(&assigned);
}

struct Slips<'a, 'r> {
    program: &'a Program,
    reporter: &'a mut Reporter<'r>,
    /// Each place at which a local variable is named.
    reads: Vec<(VariableId, Span)>,
}

impl Slips<'_, '_> {
    fn expression(&mut self, expr: &Expr) {
        use BinaryOp::*;
        let program = self.program;
        match &expr.kind {
            ExprKind::Variable(id) if program[*id].kind == VariableKind::Local => self.reads.push((*id, expr.span)),
            ExprKind::Binary(
                Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual | Same | NotSame,
                one,
                other,
            ) => self.compared([&**one, &**other]),
            ExprKind::Interval(parts, _) => self.compared(parts.iter()),
            ExprKind::Binary(Divide | Div | Mod, _, divisor) if self.number(divisor) == Some(0.0) => {
                self.reporter.report(Code::DivisionByZero, expr.span, "this divides by zero, which gives `?`");
            }
            ExprKind::Index(base, index) => {
                if let Some(position) = self.number(index) {
                    self.index(base, position as i64, index.span);
                }
            }
            ExprKind::Slice(parts) => {
                if let Some(position) = self.number(&parts[1]) {
                    self.index(&parts[0], position as i64, parts[1].span);
                }
            }
            ExprKind::Call(function, arguments) => self.arguments(*function, arguments),
            ExprKind::Construct(parts) => {
                for (entity, values) in parts {
                    for (attribute, value) in program.own_slots(*entity).zip(values) {
                        self.initializer(value, program[attribute].ty);
                    }
                }
            }
            _ => {}
        }
    }

    fn compared<'e>(&mut self, operands: impl IntoIterator<Item = &'e Expr>) {
        // The checker makes a `?` of other things too, such as the HIBOUND of an open list.
        let is_question_mark = |expr: &&Expr| expr.is_indeterminate() && self.program.text(expr.span) == "?";
        if let Some(operand) = operands.into_iter().find(is_question_mark) {
            let message = "a comparison with `?` is always UNKNOWN";
            self.reporter.report(Code::ComparedWithIndeterminate, operand.span, message);
            self.reporter.help("`EXISTS(x)` asks whether there is a value");
        }
    }

    /// The value of a number that is written out, or of a constant that is one.
    fn number(&self, expr: &Expr) -> Option<f64> {
        let written = if let ExprKind::Constant(id) = expr.kind { &self.program[id].value } else { expr };
        match written.kind {
            ExprKind::Literal(Literal::Integer(value)) => Some(value as f64),
            ExprKind::Literal(Literal::Real(value)) => Some(value),
            _ => None,
        }
    }

    fn index(&mut self, base: &Expr, position: i64, span: Span) {
        let program = self.program;
        let (kind, low, high) = match program.base(base.ty) {
            Type::String(_) => ("a STRING", Some(1), None),
            Type::Binary(_) => ("a BINARY", Some(1), None),
            Type::Aggregate(id) => match (program[id].kind, self.bounds(program[id])) {
                (AggregateKind::Any, _) => return,
                (AggregateKind::Array, (low, high)) => ("this ARRAY", low, high),
                (AggregateKind::List, _) => ("a LIST", Some(1), None),
                (AggregateKind::Set, _) => ("a SET", Some(1), None),
                (AggregateKind::Bag, _) => ("a BAG", Some(1), None),
            },
            _ => return,
        };
        let help = match (low, high) {
            (Some(low), _) if position < low => format!("the first index of {kind} is {low}"),
            (_, Some(high)) if position > high => format!("the last index of {kind} is {high}"),
            _ => return,
        };
        self.reporter.report(Code::IndexOutside, span, format!("the index {position} gives `?`")).help(help);
    }

    fn bounds(&self, aggregate: Aggregate) -> (Option<i64>, Option<i64>) {
        aggregate.bounds.map_or((None, None), |(low, high)| (self.program[low].value, self.program[high].value))
    }

    fn arguments(&mut self, algorithm: AlgorithmId, arguments: &[Expr]) {
        for (&parameter, argument) in self.program[algorithm].parameters.iter().zip(arguments) {
            self.initializer(argument, self.program[parameter].ty);
        }
    }

    /// Checks the size of `value`, if that is an initializer for something of the type `ty`.
    fn initializer(&mut self, value: &Expr, ty: Type) {
        let (ExprKind::Initializer(elements), Some(aggregate)) = (&value.kind, self.program.aggregate(ty)) else {
            return;
        };
        for (element, _) in elements {
            self.initializer(element, aggregate.element);
        }
        let counts = elements.iter().map(|(_, count)| count.as_ref().map_or(Some(1.0), |count| self.number(count)));
        let (Some(count), (Some(low), Some(high))) = (counts.sum::<Option<f64>>(), self.bounds(aggregate)) else {
            return;
        };
        let room = match aggregate.kind {
            AggregateKind::Array if count != high as f64 - low as f64 + 1.0 => {
                format!("has {}", i128::from(high) - i128::from(low) + 1)
            }
            AggregateKind::List | AggregateKind::Bag if count > high as f64 => format!("has at most {high}"),
            _ => return,
        };
        let found = express_support::text::counted(count as i64, "element");
        let message = format!("this has {found}, and `{}` {room}", self.program.display(ty));
        self.reporter.report(Code::InitializerSize, value.span, message);
    }

    fn algorithm(&mut self, algorithm: &Algorithm, assigned: &mut FxHashSet<VariableId>) {
        let program = self.program;
        for (local, value) in &algorithm.locals {
            if let Some(value) = value {
                assigned.insert(*local);
                self.initializer(value, program[*local].ty);
            }
        }
        Statement::walk(&algorithm.body, &mut |statement| {
            if !matches!(statement, Statement::Assign(target, value) if builds_on(value, target)) {
                assigned.extend(statement.targets(program).into_iter().filter_map(Expr::root_variable));
            }
            match statement {
                Statement::Assign(target, value) => self.initializer(value, target.ty),
                Statement::Return(Some(value)) => self.initializer(value, algorithm.result.unwrap_or(Type::Generic)),
                Statement::Call(procedure, arguments) => self.arguments(*procedure, arguments),
                Statement::Repeat(repeat) => self.outer_passes(repeat),
                Statement::Case(_, actions, _) => self.compared(actions.iter().flat_map(|(labels, _)| labels)),
                Statement::Remove(list, place) if let Some(position) = self.number(place) => {
                    self.index(list, position as i64, place.span);
                }
                // Faulty code that has been let pass may set any variable.
                Statement::If(Expr { kind: ExprKind::Faulty, .. }, ..) => {
                    assigned.extend(algorithm.locals.iter().map(|(local, _)| local));
                }
                _ => {}
            }
        });
    }

    /// Checks the indices for which a loop uses its variable, with the first and the last value of that.
    fn outer_passes(&mut self, repeat: &Repeat) {
        let (Some((counter, [first, last, step])), None) = (&repeat.counter, &repeat.while_) else { return };
        // A statement inside another, or after one that can jump, may not run in a pass.
        let branch = repeat.body.iter().position(|it| !it.blocks().is_empty());
        let reaches_last = branch.is_none() && repeat.until.is_none() && self.number(step).map(f64::abs) == Some(1.0);
        let positions = [self.number(first), self.number(last).filter(|_| reaches_last)];
        let is_guard = |expr: &Expr| {
            matches!(
                expr.kind,
                ExprKind::Binary(BinaryOp::And | BinaryOp::Or, ..)
                    | ExprKind::BuiltIn(BuiltIn::Nvl | BuiltIn::Exists, _)
            )
        };
        let certain = &repeat.body[..branch.map_or(repeat.body.len(), |at| at + 1)];
        for expr in certain.iter().flat_map(Statement::expressions).filter(|expr| !expr.any(&is_guard)) {
            expr.walk(&mut |inner| {
                if let ExprKind::Index(base, index) = &inner.kind
                    && index.as_variable() == Some(*counter)
                {
                    for position in positions.into_iter().flatten() {
                        self.index(base, position as i64, index.span);
                    }
                }
            });
        }
    }

    fn locals_that_are_never_set(&mut self, assigned: &FxHashSet<VariableId>) {
        self.reads.retain(|(variable, _)| !assigned.contains(variable));
        self.reads.sort_unstable();
        self.reads.dedup_by_key(|(variable, _)| *variable);
        for &(variable, span) in &self.reads {
            let variable = &self.program[variable];
            let message = format!("`{}` is read, and never given a first value, so it is `?`", variable.name);
            self.reporter.report(Code::NeverSet, span, message).related(variable.span, "declared here");
        }
    }
}

/// Whether `value` is arithmetic on the variable `target`, as in `n := n + 1`. That leaves a `?` as it is.
fn builds_on(value: &Expr, target: &Expr) -> bool {
    use BinaryOp::*;
    match &value.kind {
        ExprKind::Binary(Add | Subtract | Multiply | Divide, left, right) => {
            builds_on(left, target) || builds_on(right, target)
        }
        ExprKind::Variable(variable) => target.as_variable() == Some(*variable),
        _ => false,
    }
}
