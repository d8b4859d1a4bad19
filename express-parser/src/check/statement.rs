//! Statements (clause 13).

use super::Checker;
use super::compatibility::{AGGREGATE, NUMBER};
use crate::ast::{self, Name, StatementKind};
use crate::diagnostic::Code;
use crate::ir::*;
use crate::resolve::Target;

impl Checker<'_, '_> {
    pub(super) fn statements(&mut self, syntax: &[ast::Statement]) -> Vec<Statement> {
        let mut checked = Vec::with_capacity(syntax.len());
        for statement in syntax {
            let before = checked.len();
            if self.excusable(|checker| checker.statement(statement, &mut checked)).is_none() {
                checked.truncate(before);
                checked.push(Statement::If(Expr::faulty(statement.span), Vec::new(), Vec::new()));
            }
        }
        checked
    }

    fn statement(&mut self, syntax: &ast::Statement, checked: &mut Vec<Statement>) {
        let statement = match &syntax.kind {
            StatementKind::Block(body) => return checked.extend(self.statements(body)),
            StatementKind::Alias(name, target, body) => {
                let mut target = self.expr(target);
                self.fix_indices(&mut target, self.resolver.text(*name), checked);
                self.locals.push((*name, target));
                checked.extend(self.statements(body));
                self.locals.pop();
                return;
            }
            StatementKind::Assign(target, _) if self.names_function(target) => {
                self.reporter.report(Code::NotAssignable, target.span, "this is a function, and no variable");
                self.reporter.help("a function gives its value with `RETURN (value);`");
                return;
            }
            StatementKind::Assign(target, value) => {
                let target = self.expr(target);
                self.require_assignable(&target);
                let value = self.typed(value, target.ty);
                Statement::Assign(target, value)
            }
            StatementKind::If(condition, then, otherwise) => {
                let condition = self.typed(condition, Type::Logical);
                let [then, otherwise] = [(then, false), (otherwise, true)].map(|(block, skipped_if)| {
                    let stand_in = || vec![Statement::If(Expr::faulty(condition.span), Vec::new(), Vec::new())];
                    self.guarded(&condition, skipped_if, |checker| checker.statements(block)).unwrap_or_else(stand_in)
                });
                Statement::If(condition, then, otherwise)
            }
            StatementKind::Case(selector, actions, otherwise) => {
                let selector = self.expr(selector);
                let check = |(labels, action): &(Vec<ast::Expr>, ast::Statement)| {
                    (
                        labels.iter().map(|label| self.case_label(label, &selector)).collect(),
                        self.statements(std::slice::from_ref(action)),
                    )
                };
                let actions = actions.iter().map(check).collect();
                Statement::Case(
                    selector,
                    actions,
                    otherwise.as_deref().map_or(Vec::new(), |it| self.statements(std::slice::from_ref(it))),
                )
            }
            StatementKind::Repeat(repeat) => self.repeat(repeat),
            StatementKind::Escape | StatementKind::Skip => {
                let (word, statement) = if matches!(syntax.kind, StatementKind::Skip) {
                    ("SKIP", Statement::Skip)
                } else {
                    ("ESCAPE", Statement::Escape)
                };
                if self.loops == 0 {
                    self.reporter.report(
                        Code::Misplaced,
                        syntax.span,
                        format!("{word} can stand only inside a REPEAT"),
                    );
                }
                statement
            }
            StatementKind::Return(value) => self.return_statement(value.as_ref(), syntax.span),
            StatementKind::Call(name, arguments) => {
                let Some(call) = self.procedure_call(*name, arguments, checked) else { return };
                call
            }
            StatementKind::Insert(arguments) if self.has_arity("INSERT", syntax.span, arguments.len(), 3) => {
                let list = self.list_variable(&arguments[0], checked);
                let element = self.element_type(list.ty);
                Statement::Insert(Box::new([
                    list,
                    self.typed(&arguments[1], element),
                    self.typed(&arguments[2], Type::Integer),
                ]))
            }
            StatementKind::Remove(arguments) if self.has_arity("REMOVE", syntax.span, arguments.len(), 2) => {
                Statement::Remove(self.list_variable(&arguments[0], checked), self.typed(&arguments[1], Type::Integer))
            }
            StatementKind::Insert(_) | StatementKind::Remove(_) => return,
        };
        checked.push(statement);
    }

    fn case_label(&mut self, syntax: &ast::Expr, selector: &Expr) -> Expr {
        let mut label = self.typed(syntax, selector.ty);
        if self.is_from_file(selector) {
            self.keep_as_written(&mut label);
        }
        label
    }

    /// An alias or a VAR parameter stands for the element that its indices chose at first, so they are kept in
    /// variables.
    fn fix_indices(&mut self, place: &mut Expr, name: &str, checked: &mut Vec<Statement>) {
        let (base, indices): (&mut Expr, &mut [Expr]) = match &mut place.kind {
            ExprKind::Attribute(base, _) | ExprKind::Group(base, _) => (base, &mut []),
            ExprKind::Index(base, index) => (base, std::slice::from_mut(index)),
            ExprKind::Slice(parts) => {
                let [base, range @ ..] = &mut **parts;
                (base, range)
            }
            _ => return,
        };
        self.fix_indices(base, name, checked);
        for index in indices {
            let is_counter = index.as_variable().is_some_and(|id| self.program[id].kind == VariableKind::Counter);
            if is_counter || matches!(index.kind, ExprKind::Literal(_)) {
                continue;
            }
            let (ty, span, owner) = (Type::Integer, index.span, self.scopes[self.scope].algorithm);
            let variable = Variable { name: format!("{name}_index"), span, ty, kind: VariableKind::Counter, owner };
            let variable = VariableId::push(&mut self.program, variable);
            let read = Expr { kind: ExprKind::Variable(variable), ty, span };
            checked.push(Statement::Let(variable, std::mem::replace(index, read)));
        }
    }

    fn require_assignable(&mut self, target: &Expr) {
        let kind = target.root_variable().map(|id| self.program[id].kind);
        let message = match kind {
            Some(VariableKind::Parameter | VariableKind::VarParameter | VariableKind::Local) => return,
            None if target.is_indeterminate() && self.reporter.has_errors() => return,
            Some(VariableKind::Counter) => "the variable of a REPEAT cannot be changed",
            _ => "only a local variable or a parameter can be changed",
        };
        self.reporter.report(Code::NotAssignable, target.span, message);
    }

    fn names_function(&mut self, syntax: &ast::Expr) -> bool {
        let ast::ExprKind::Name(name) = syntax.kind else { return false };
        let target = self.find(self.scope, name.symbol, |_| true);
        matches!(target, Some(Target::Item(Item::Algorithm(_)))) && !self.names_local_or_attribute(name)
    }

    fn list_variable(&mut self, syntax: &ast::Expr, checked: &mut Vec<Statement>) -> Expr {
        let mut list = self.of_class(syntax, AGGREGATE, "a list");
        self.require_assignable(&list);
        self.fix_indices(&mut list, "list", checked);
        list
    }

    fn repeat(&mut self, syntax: &ast::Repeat) -> Statement {
        let inside = |checker: &mut Self| {
            let while_ = syntax.while_.as_ref().map(|condition| checker.typed(condition, Type::Logical));
            let until = syntax.until.as_ref().map(|condition| checker.typed(condition, Type::Logical));
            checker.loops += 1;
            let body = checker.statements(&syntax.body);
            checker.loops -= 1;
            Repeat { counter: None, while_, until, body }
        };
        let Some((name, first, last, step)) = &syntax.counter else { return Statement::Repeat(Box::new(inside(self))) };
        let mut number = |syntax| self.of_class(syntax, NUMBER, "a number");
        let one = Expr { kind: ExprKind::Literal(Literal::Integer(1)), ty: Type::Integer, span: name.span };
        let range = [number(first), number(last), step.as_ref().map_or(one, number)];
        let ty = match self.numeric_result(range[0].ty, range[2].ty) {
            Type::Integer if self.program.base(range[1].ty) != Type::Integer => Type::Number,
            ty => ty,
        };
        let (variable, repeat) = self.with_variable(*name, ty, VariableKind::Counter, inside);
        Statement::Repeat(Box::new(Repeat { counter: Some((variable, range)), ..repeat }))
    }

    /// Every way through a function must end in RETURN (9.5.1).
    pub(super) fn check_returns(&mut self, id: AlgorithmId) {
        let function = &self.resolver.program[id];
        let mut is_excused = false;
        Statement::walk(&function.body, &mut |statement| {
            is_excused |= matches!(statement, Statement::If(Expr { kind: ExprKind::Faulty, .. }, ..));
        });
        let may_not_end = |statement: &Statement| {
            let Statement::Repeat(repeat) = statement else { return false };
            repeat.counter.is_none() && repeat.while_.is_none() && repeat.until.is_none()
        };
        if function.result.is_some()
            && !is_excused
            && !self.resolver.reporter.has_errors()
            && !function.body.iter().any(|it| it.always_returns() || may_not_end(it))
        {
            let message = format!("`{}` can reach its end without RETURN", function.head.name);
            self.resolver.reporter.report(Code::Forbidden, function.head.name_span, message).help("it then gives `?`");
        }
    }

    fn return_statement(&mut self, value: Option<&ast::Expr>, span: Span) -> Statement {
        let algorithm = self.scopes[self.scope].algorithm.map(|id| (self.program[id].kind, self.program[id].result));
        let message = match (algorithm, value) {
            (Some((_, Some(result))), Some(value)) => return Statement::Return(Some(self.typed(value, result))),
            (Some((AlgorithmKind::Procedure, _)), None) => return Statement::Return(None),
            (Some((AlgorithmKind::Function, _)), _) => "a function must RETURN a value",
            (Some((AlgorithmKind::Procedure, _)), _) => "a procedure cannot RETURN a value",
            _ => "RETURN cannot stand in a RULE",
        };
        self.reporter.report(Code::Misplaced, span, message);
        Statement::Return(None)
    }

    fn procedure_call(
        &mut self,
        name: Name,
        arguments: &[ast::Expr],
        checked: &mut Vec<Statement>,
    ) -> Option<Statement> {
        let target = self
            .resolver
            .require(self.scope, name, "a procedure", |it| matches!(it, Target::Item(Item::Algorithm(_))))?;
        let Target::Item(Item::Algorithm(id)) = target else { return None };
        if self.program[id].kind != AlgorithmKind::Procedure {
            let message = format!("`{}` is {}, not a procedure", self.text(name), self.describe(target));
            self.reporter.report(Code::WrongKind, name.span, message);
            return None;
        }
        let mut arguments = self.algorithm_arguments(name, id, arguments)?;
        for (position, argument) in arguments.iter_mut().enumerate() {
            let parameter = &self.program[self.program[id].parameters[position]];
            if parameter.kind == VariableKind::VarParameter {
                let name = parameter.name.clone();
                self.require_assignable(argument);
                self.fix_indices(argument, &name, checked);
            }
        }
        Some(Statement::Call(id, arguments))
    }
}
