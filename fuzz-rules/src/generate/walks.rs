//! Functions that walk a graph as ISO's schemas do. Chance alone would never write one, so they come from a mould,
//! with random changes that may make them no walks any more.

use super::{Generator, Scope};
use crate::code::*;
use crate::types::{Kind, NODE, POINT, Type};

impl Generator<'_> {
    /// A call of a new walk, or of a function that gathers something over it.
    pub(super) fn walk(&mut self) -> Expr {
        let element = if self.chance(94) { NODE } else { POINT };
        let walk = self.walk_function(&element);
        let start = self.expr(&element, 1);
        if self.chance(50) {
            let visited = self.assignable(&walk.parameters[1].ty, 1);
            return self.call_of(walk, vec![start, visited]);
        }
        let gathering = self.gathering_function(walk, element);
        self.call_of(gathering, vec![start])
    }

    fn walk_function(&mut self, element: &Type) -> Routine {
        let set = Kind::Set.of(element.clone());
        let [start, visited] = [element, &set].map(|ty| self.variable('p', ty));
        let next_type = self.kind_near(Kind::Set).of(element.clone());
        let found_type = if self.chance(90) { set.clone() } else { Kind::Bag.of(element.clone()) };
        let [found, seen, next] = [&found_type, &set, &next_type].map(|ty| self.variable('v', ty));
        let inputs = if self.chance(90) { vec![start.clone()] } else { vec![start.clone(), visited.clone()] };
        let step = self.seeing_only(inputs, |generator| generator.assignable(&next_type, 2));
        let counter = Variable::new(self.name('i'), Type::Integer, Role::ReadOnly);
        let current = Expr::pattern(element.clone(), "$0[$1]", [next.read(), counter.read()]);

        let name = self.name('f');
        let callee = Callee { name: name.clone(), is_nested: false };
        let beyond = Expr::new(found_type.clone(), Form::Call(callee), vec![current.clone(), seen.read()]);
        let sum = Expr::pattern(found_type.clone(), "$0 + $1 + $2", [found.read(), current.clone(), beyond]);
        let is_new = Expr::pattern(Type::Logical, "NOT ($0 IN $1)", [current, seen.read()]);
        let visit = Statement::new(Action::If, [is_new], [vec![Statement::assign(found.read(), sum)], Vec::new()]);
        let mut body = vec![
            Statement::assign(found.read(), Expr::pattern(found_type.clone(), "[]", [])),
            Statement::assign(seen.read(), Expr::pattern(set, "$0 + $1", [visited.read(), start.read()])),
            Statement::assign(next.read(), step),
        ];
        if self.chance(15) {
            let variables = vec![start.clone(), found.clone(), seen.clone(), next.clone()];
            body.extend(self.seeing_only(variables, |generator| generator.block(1)));
        }
        body.extend([self.over_elements(&next, counter, vec![visit]), Statement::returning(found.read())]);
        let (parameters, locals) = (vec![start, visited], vec![found, seen, next]);
        Routine { name, parameters, result: Some(found_type), locals, body, ..Routine::default() }
    }

    fn gathering_function(&mut self, walk: Routine, element: Type) -> Routine {
        let sum_type = self.kind_near(Kind::Set);
        let sum_type = if matches!(sum_type, Kind::Array(_)) { Kind::Set } else { sum_type };
        let gathered = self.pick(&[NODE, NODE, Type::Integer, POINT, Type::Choice]);
        let (start, sum) = (self.variable('p', &element), self.variable('v', &sum_type.of(gathered.clone())));
        let (all, current) = (self.variable('v', &Kind::Set.of(element.clone())), self.variable('v', &element));
        let counter = Variable::new(self.name('i'), Type::Integer, Role::ReadOnly);

        let mut inputs = vec![Variable { role: Role::ReadOnly, ..current.clone() }];
        inputs.extend(self.chance(15).then(|| self.pick(&[&start, &sum, &all, &counter]).clone()));
        let added = if self.chance(50) { gathered } else { self.pick(&[Kind::Set, Kind::List]).of(gathered) };
        let (added, condition) =
            self.seeing_only(inputs, |generator| (generator.expr(&added, 1), generator.expr(&Type::Logical, 1)));
        let mut addition = Statement::assign(sum.read(), Expr::pattern(sum.ty.clone(), "$0 + $1", [sum.read(), added]));
        if self.chance(50) {
            addition = Statement::new(Action::If, [condition], [vec![addition], Vec::new()]);
        }
        let pass = vec![
            Statement::assign(current.read(), Expr::pattern(element, "$0[$1]", [all.read(), counter.read()])),
            addition,
        ];

        let nothing = Expr::pattern(all.ty.clone(), "[]", []);
        let first = self.seeing_only(vec![start.clone()], |generator| generator.initializer(&sum.ty, 0));
        let body = vec![
            Statement::assign(sum.read(), first),
            Statement::assign(all.read(), self.call_of(walk, vec![start.read(), nothing])),
            self.over_elements(&all, counter, pass),
            Statement::returning(sum.read()),
        ];
        let (name, result) = (self.name('f'), Some(sum.ty.clone()));
        Routine { name, parameters: vec![start], result, locals: vec![sum, all, current], body, ..Routine::default() }
    }

    fn over_elements(&mut self, aggregate: &Variable, counter: Variable, body: Vec<Statement>) -> Statement {
        let controls = self.pick(&["1 TO HIINDEX($0)", "1 TO HIINDEX($0)", "1 TO SIZEOF($0)", "1 TO SIZEOF($0) BY 2"]);
        let action = Action::Repeat { counter: counter.name, controls: controls.to_owned() };
        let repeat = Statement::new(action, [aggregate.read()], [body]);
        if self.chance(60) {
            return repeat;
        }
        let has_any = Expr::pattern(Type::Logical, "SIZEOF($0) > 0", [aggregate.read()]);
        Statement::new(Action::If, [has_any], [vec![repeat], Vec::new()])
    }

    fn variable(&mut self, initial: char, ty: &Type) -> Variable {
        Variable::new(self.name(initial), ty.clone(), Role::Changeable)
    }

    /// Mostly `usual`, and otherwise any kind.
    fn kind_near(&mut self, usual: Kind) -> Kind {
        match self.rng.u8(..10) {
            0..=3 => usual,
            4..=6 => Kind::Array(self.rng.i64(-1..=1)),
            _ => Kind::random(self.rng),
        }
    }

    fn seeing_only<T>(&mut self, variables: Vec<Variable>, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.scope, Scope { variables, loops_left: 1, ..Scope::default() });
        let result = inside(self);
        self.scope = outer;
        result
    }
}
