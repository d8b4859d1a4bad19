//! Functions and procedures, which are made where a call needs one.

use super::{Generator, Scope, Theme};
use crate::code::*;
use crate::types::{Kind, NODE, POINT, Type};

/// What a caller must know of an algorithm.
#[derive(Clone)]
pub(super) struct Signature {
    callee: Callee,
    parameters: Vec<Variable>,
    result: Option<Type>,
    /// How deep its loops may nest.
    loops: usize,
    /// What it passes itself for its first parameter, if it is recursive.
    next: Option<Expr>,
}

impl Generator<'_> {
    /// A call of a function that gives a `ty`, new or not.
    pub(super) fn call(&mut self, ty: &Type, depth: usize) -> Option<Expr> {
        let signature = self.callee(Some(ty))?;
        let arguments = self.arguments(&signature, depth)?;
        Some(Expr::new(ty.clone(), Form::Call(signature.callee), arguments))
    }

    pub(super) fn procedure_call(&mut self) -> Option<Statement> {
        let signature = self.callee(None)?;
        let arguments = self.arguments(&signature, 1)?;
        Some(Statement::new(Action::Call(signature.callee), arguments, []))
    }

    pub(super) fn call_of_new_function(&mut self, ty: &Type, depth: usize) -> Expr {
        let mut parameters: Vec<_> = (0..self.rng.usize(1..=3)).map(|_| self.parameter()).collect();
        let crowd = self.aggregate_type();
        parameters.push(Variable::new(self.name('p'), crowd, Role::Changeable));
        let signature = self.new_routine(parameters, Some(ty.clone()), false, 5);
        let arguments = self.arguments(&signature, depth).unwrap_or_default();
        Expr::new(ty.clone(), Form::Call(signature.callee), arguments)
    }

    /// A call of a new function that relates `element` to another value.
    pub(super) fn call_of_test(&mut self, element: &Variable, depth: usize) -> Option<Expr> {
        self.routines_left = self.routines_left.checked_sub(1)?;
        let wants_node = self.chance(40);
        let other = self.path(&|ty| if wants_node { *ty == NODE } else { ty.as_aggregate().is_some() })?;
        let parameters = [&other.ty, &element.ty].map(|ty| Variable::new(self.name('p'), ty.clone(), Role::ReadOnly));
        let mut routine = Routine { name: self.name('f'), result: Some(Type::Logical), ..Routine::default() };
        let scope = Scope { variables: parameters.to_vec(), loops_left: self.scope.loops_left, ..Scope::default() };
        let outer = std::mem::replace(&mut self.scope, scope);
        let test = if other.ty == NODE {
            self.condition_on(&parameters[1], depth)
        } else {
            let query = self.query_over(parameters[0].read(), |generator, own| generator.condition_on(own, 0));
            Expr::pattern(Type::Logical, "(SIZEOF($0) > 0)", [query])
        };
        self.scope = outer;
        (routine.parameters, routine.body) = (parameters.to_vec(), vec![Statement::returning(test)]);
        Some(self.call_of(routine, vec![other, element.read()]))
    }

    /// A value of a type that nothing at hand has. The function gives an initializer its kind.
    pub(super) fn constant_function(&mut self, ty: &Type) -> Expr {
        let outer = std::mem::take(&mut self.scope);
        let routines_left = std::mem::take(&mut self.routines_left);
        let value = match ty {
            Type::Aggregate(..) => self.initializer(ty, 0),
            _ => Expr::pattern(ty.clone(), "?", []),
        };
        (self.scope, self.routines_left) = (outer, routines_left);
        let body = vec![Statement::returning(value)];
        let routine = Routine { name: self.name('f'), result: Some(ty.clone()), body, ..Routine::default() };
        self.call_of(routine, Vec::new())
    }

    /// Adds a function to the case, and calls it.
    pub(super) fn call_of(&mut self, function: Routine, arguments: Vec<Expr>) -> Expr {
        let callee = Callee { name: function.name.clone(), is_nested: false };
        let ty = function.result.clone().unwrap_or(Type::Logical);
        self.routines.push(function);
        Expr::new(ty, Form::Call(callee), arguments)
    }

    fn callee(&mut self, result: Option<&Type>) -> Option<Signature> {
        let fits =
            |signature: &&Signature| signature.result.as_ref() == result && signature.loops <= self.scope.loops_left;
        let known: Vec<_> = self.signatures.iter().chain(&self.scope.signatures).filter(fits).cloned().collect();
        if let Some(signature) = self.rng.choice(known).filter(|_| self.routines_left == 0 || self.chance(65)) {
            return Some(signature);
        }
        self.routines_left = self.routines_left.checked_sub(1)?;
        let mut parameters: Vec<_> = (0..self.rng.usize(..=2)).map(|_| self.parameter()).collect();
        if result.is_none() {
            for _ in 0..self.rng.usize(1..=2) {
                let ty = self.place(&|_| true).map_or(Type::Integer, |place| place.ty);
                parameters.push(Variable::new(self.name('p'), ty, Role::VarParameter));
            }
        }
        let is_nested = self.scope.declared.is_some() && self.chance(45);
        Some(self.new_routine(parameters, result.cloned(), is_nested, 2))
    }

    fn parameter(&mut self) -> Variable {
        let ty = self.type_at_hand();
        Variable::new(self.name('p'), ty, Role::Changeable)
    }

    fn arguments(&mut self, signature: &Signature, depth: usize) -> Option<Vec<Expr>> {
        let mut arguments: Vec<_> = signature.next.iter().cloned().collect();
        for parameter in &signature.parameters[arguments.len()..] {
            arguments.push(match parameter.role {
                Role::VarParameter => self.place(&|ty| *ty == parameter.ty)?,
                Role::ReadOnly if parameter.ty == Type::Integer => {
                    Expr::pattern(Type::Integer, self.pick(&["2", "6"]), [])
                }
                _ => self.assignable(&parameter.ty, depth.min(1)),
            });
        }
        Some(arguments)
    }

    /// Makes an algorithm with about `size` statements, and declares it.
    fn new_routine(
        &mut self,
        parameters: Vec<Variable>,
        result: Option<Type>,
        is_nested: bool,
        size: usize,
    ) -> Signature {
        let mut routine = Routine { name: self.name('f'), parameters, result: result.clone(), ..Routine::default() };
        let recursion = self.chance(20).then(|| self.recursion());
        routine.parameters.splice(..0, recursion.iter().map(|(parameter, ..)| parameter.clone()));
        let loops = if recursion.is_some() { self.scope.loops_left.min(1) } else { self.scope.loops_left };
        let callee = Callee { name: routine.name.clone(), is_nested };
        let signature = Signature { callee, parameters: routine.parameters.clone(), result, loops, next: None };

        let visible = self.scope.declared.filter(|_| is_nested).unwrap_or(0);
        let variables = [&self.scope.variables[..visible], &routine.parameters].concat();
        let scope = Scope {
            variables,
            result: routine.result.clone(),
            may_return: true,
            loops_left: loops,
            ..Scope::default()
        };
        let outer = std::mem::replace(&mut self.scope, scope);
        self.declare_locals(&mut routine);
        if let Some((_, next, is_done)) = recursion {
            let stop = vec![self.return_statement(0)];
            routine.body.push(Statement::new(Action::If, [is_done], [stop, Vec::new()]));
            self.scope.signatures.push(Signature { next: Some(next), loops: 0, ..signature.clone() });
            routine.body.extend(self.recursive_call(&signature));
        }
        routine.body.extend(self.block(size));
        if routine.result.is_some() {
            routine.body.push(self.return_statement(2));
        }
        routine.nested = std::mem::replace(&mut self.scope, outer).nested;

        if is_nested {
            self.scope.nested.push(routine);
            self.scope.signatures.push(signature.clone());
        } else {
            self.routines.push(routine);
            self.signatures.push(signature.clone());
        }
        signature
    }

    /// The parameter that makes a recursion end, the argument for the next call, and the test for the last.
    fn recursion(&mut self) -> (Variable, Expr, Expr) {
        let (ty, next, is_done) = self.pick(&[
            (Type::Integer, "($0 - 1)", "(NVL($0, 0) <= 0)"),
            (NODE, "$0.next", "(NOT EXISTS($0))"),
            (NODE, "$0.children[1]", "(NOT EXISTS($0))"),
        ]);
        let parameter = Variable::new(self.name('p'), ty.clone(), Role::ReadOnly);
        let (next, is_done) =
            (Expr::pattern(ty, next, [parameter.read()]), Expr::pattern(Type::Logical, is_done, [parameter.read()]));
        (parameter, next, is_done)
    }

    /// A statement that makes sure that a recursive algorithm calls itself.
    fn recursive_call(&mut self, own: &Signature) -> Option<Statement> {
        let signature = self.scope.signatures.last()?.clone();
        let arguments = self.arguments(&signature, 0)?;
        let Some(result) = &own.result else {
            return Some(Statement::new(Action::Call(signature.callee), arguments, []));
        };
        let call = Expr::new(result.clone(), Form::Call(signature.callee), arguments);
        Some(Statement::assign(self.place(&|ty| ty == result)?, call))
    }

    /// Gives a global rule local variables and statements.
    pub(super) fn fill_routine(&mut self, rule: &mut Routine, size: usize) {
        self.declare_locals(rule);
        rule.body = self.block(size);
    }

    fn declare_locals(&mut self, routine: &mut Routine) {
        let mut types: Vec<_> = (0..self.rng.usize(1..=3)).map(|_| self.type_at_hand()).collect();
        types.extend(routine.result.clone().filter(|ty| *ty != Type::Text));
        // Code that constructs instances, shares them and changes them needs several places for them.
        if self.theme == Theme::Points {
            types.extend([POINT, self.pick(&[Kind::List, Kind::List, Kind::Set]).of(POINT), Type::Integer]);
        }
        let initialised = if self.chance(70) { types.len() } else { self.rng.usize(..types.len()) };
        for (position, ty) in types.into_iter().enumerate() {
            if position < initialised {
                routine.initial_values.push(self.assignable(&ty, 1));
            }
            let role = if ty == Type::Real && self.chance(50) { Role::Rounded } else { Role::Changeable };
            let local = Variable::new(self.name('v'), ty, role);
            self.scope.variables.push(local.clone());
            routine.locals.push(local);
        }
        self.scope.declared = Some(self.scope.variables.len());
    }

    /// A function that gives a STRING shows all its variables, so that no statement is in vain.
    pub(super) fn return_statement(&mut self, depth: usize) -> Statement {
        match self.scope.result.clone() {
            None => Statement::new(Action::Jump("RETURN"), [], []),
            Some(Type::Text) if depth > 1 => {
                let changeable = self.scope.variables.iter().filter(|variable| variable.role != Role::ReadOnly);
                let digests = changeable.map(|variable| Expr::pattern(Type::Text, "digest($0, 2)", [variable.read()]));
                let joined = digests.reduce(|all, next| Expr::pattern(Type::Text, "($0 + ' ' + $1)", [all, next]));
                Statement::returning(joined.unwrap_or_else(|| Expr::pattern(Type::Text, "''", [])))
            }
            Some(ty) => Statement::returning(self.assignable(&ty, depth)),
        }
    }
}
