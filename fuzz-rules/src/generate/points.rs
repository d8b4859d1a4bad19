//! Statements that change a constructed instance while other variables and aggregates share it.

use super::Generator;
use crate::code::*;
use crate::types::{POINT, Type};

impl Generator<'_> {
    /// `p.x := p.x + 1`, which shows through all that shares the point.
    pub(super) fn change_of_point(&mut self) -> Option<Statement> {
        self.place(&|ty| *ty == POINT).map(increment)
    }

    /// Adds what a search or a function finds to a number.
    pub(super) fn count_of_points(&mut self) -> Option<Statement> {
        let total = self.place(&|ty| *ty == Type::Integer)?;
        let found = match self.path(&is_list_of_points) {
            Some(points) if self.chance(60) => self.search_in(points),
            _ => self.call(&Type::Integer, 0)?,
        };
        Some(addition(total, found))
    }

    /// Fills a list with a point, and then searches it and changes the point in turn. An alias holds those together.
    pub(super) fn searches_and_changes(&mut self) -> Option<Statement> {
        let visible = self.scope.declared?;
        let mut whole = |wanted: &dyn Fn(&Type) -> bool| {
            let variables =
                self.scope.variables[..visible].iter().filter(|it| it.role != Role::ReadOnly && wanted(&it.ty));
            self.rng.choice(variables.collect::<Vec<_>>()).map(Variable::read)
        };
        let (point, total) = (whole(&|ty| *ty == POINT)?, whole(&|ty| *ty == Type::Integer)?);
        let list = whole(&is_list_of_points)?;
        let new = Expr::pattern(POINT, "point($0, [], ?, ?)", [self.index()]);
        let filling = Expr::pattern(list.ty.clone(), self.pick(&["[$0 : 13]", "[$0 : 13]", "[$0]"]), [point.clone()]);

        let counter = Variable::new(self.name('i'), Type::Integer, Role::ReadOnly);
        let search = self.in_loop(&counter, |generator| generator.search_in(list.clone()));
        let mut change = increment(point.clone());
        if self.chance(50) {
            let body = vec![change, Statement::returning(Expr::pattern(Type::Integer, "0", []))];
            let function = Routine { name: self.name('f'), result: Some(Type::Integer), body, ..Routine::default() };
            let callee = Callee { name: function.name.clone(), is_nested: true };
            self.scope.nested.push(function);
            change = addition(total.clone(), Expr::new(Type::Integer, Form::Call(callee), Vec::new()));
        }
        let repeat = Statement::new(
            Action::Times { counter: counter.name, count: 4 },
            [],
            [vec![addition(total, search), change]],
        );
        let body = vec![Statement::assign(point.clone(), new), Statement::assign(list, filling), repeat];
        Some(Statement::new(Action::Alias(self.name('w')), [point], [body]))
    }

    fn search_in(&mut self, points: Expr) -> Expr {
        let query = self.query_over(points, |generator, element| {
            if generator.chance(50) {
                return generator.condition_on(element, 0);
            }
            let wanted = generator.path(&|ty| *ty == Type::Integer).filter(|_| generator.chance(30));
            Expr::pattern(Type::Logical, "($0.x = $1)", [element.read(), wanted.unwrap_or_else(|| generator.index())])
        });
        Expr::pattern(Type::Integer, "SIZEOF($0)", [query])
    }
}

fn is_list_of_points(ty: &Type) -> bool {
    ty.as_aggregate().is_some_and(|(kind, element)| kind.is_list() && *element == POINT)
}

fn increment(point: Expr) -> Statement {
    let x = Expr::pattern(Type::Integer, "$0.x", [point]);
    Statement::assign(x.clone(), Expr::pattern(Type::Integer, "($0 + 1)", [x]))
}

fn addition(total: Expr, more: Expr) -> Statement {
    Statement::assign(total.clone(), Expr::pattern(Type::Integer, "(NVL($0, 0) + NVL($1, 7))", [total, more]))
}
