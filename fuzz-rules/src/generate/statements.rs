//! Statements.

use super::{Generator, Theme};
use crate::code::*;
use crate::types::{Kind, POINT, Type};

impl Generator<'_> {
    /// About `size` statements. The blocks inside them are smaller.
    pub(super) fn block(&mut self, size: usize) -> Vec<Statement> {
        let mut statements = Vec::new();
        for _ in 0..self.rng.usize(size.div_ceil(2)..=size) {
            let Some(mut statement) = self.statement(size) else { continue };
            statement.in_twin = match self.rng.u8(..10) {
                0..=2 => Rewrite::Respell,
                3 => Rewrite::MoveToNestedProcedure,
                _ => Rewrite::Keep,
            };
            statements.push(statement);
        }
        statements
    }

    fn statement(&mut self, size: usize) -> Option<Statement> {
        let inner = (size - 1).min(3);
        let may_loop = inner > 0 && self.scope.loops_left > 0;
        match self.rng.u8(..100) {
            0..=14 if may_loop && self.theme == Theme::Points => self.searches_and_changes(),
            0..=29 if may_loop => Some(self.repeat(inner + 1)),
            30..=39 if inner > 0 => {
                let condition = self.expr(&Type::Logical, 2);
                let (then, otherwise) =
                    (self.block(inner), if self.chance(40) { self.block(inner) } else { Vec::new() });
                Some(Statement::new(Action::If, [condition], [then, otherwise]))
            }
            40..=42 if inner > 0 => Some(self.case()),
            43..=44 if inner > 0 => {
                let place = self.place(&|_| true)?;
                let alias = Variable::new(self.name('w'), place.ty.clone(), Role::Changeable);
                let body = self.with_variable(&alias, |generator| generator.block(inner));
                Some(Statement::new(Action::Alias(alias.name), [place], [body]))
            }
            45..=52 => self.procedure_call(),
            53..=56 => self.list_change(),
            57..=60 => self.jump(),
            61..=70 if self.theme == Theme::Points => self.change_of_point(),
            71..=80 if self.theme == Theme::Points => self.count_of_points(),
            61..=88 => self.accumulation(),
            _ => {
                let target = self.place(&|_| true)?;
                let value = self.assignable(&target.ty, 3);
                Some(Statement::assign(target, value))
            }
        }
    }

    /// `x := x + y`, by which each pass of a loop leaves its mark.
    fn accumulation(&mut self) -> Option<Statement> {
        let can_grow = |ty: &Type| match ty {
            Type::Aggregate(kind, _) => !matches!(kind, Kind::Array(_)),
            other => *other == Type::Integer,
        };
        let target = self.place(&can_grow)?;
        let added = target.ty.as_aggregate().map_or(Type::Integer, |(_, element)| element.clone());
        let text = if added == POINT && self.chance(30) { "($0 + [$1])" } else { "($0 + $1)" };
        let sum = Expr::pattern(target.ty.clone(), text, [target.clone(), self.expr(&added, 2)]);
        Some(Statement::assign(target, sum))
    }

    fn repeat(&mut self, size: usize) -> Statement {
        let counter = Variable::new(self.name('i'), Type::Integer, Role::ReadOnly);
        let range = match self.rng.u8(..10) {
            0..=4 => None,
            5 => Some(("1 TO 13", Vec::new())),
            6 => Some(("3 TO 1 BY -1", Vec::new())),
            _ => self.path(&|ty| ty.as_aggregate().is_some()).map(|it| ("LOINDEX($0) TO HIINDEX($0)", vec![it])),
        };
        let was_in_repeat = std::mem::replace(&mut self.scope.is_in_repeat, true);
        let name = counter.name.clone();
        let statement = self.in_loop(&counter, |generator| {
            let Some((controls, mut operands)) = range else {
                let count = generator.rng.usize(2..=3);
                return Statement::new(Action::Times { counter: name, count }, [], [generator.block(size.min(3))]);
            };
            let mut controls = controls.to_owned();
            for keyword in ["WHILE", "UNTIL"] {
                if generator.chance(15) {
                    controls += &format!(" {keyword} ${}", operands.len());
                    operands.push(generator.expr(&Type::Logical, 2));
                }
            }
            Statement::new(Action::Repeat { counter: name, controls }, operands, [generator.block(size.min(3))])
        });
        self.scope.is_in_repeat = was_in_repeat;
        statement
    }

    fn case(&mut self) -> Statement {
        let (ty, labels) = self.pick(&[
            (Type::Integer, ["0", "1", "2", "-1"]),
            (Type::Text, ["''", "'a'", "'ab'", "'b'"]),
            (Type::Colour, ["colour.red", "colour.green", "colour.blue", "colour.red"]),
            (Type::Choice, ["colour.red", "colour.green", "colour.blue", "colour.red"]),
            (Type::Choice, ["1", "2", "0", "3"]),
            (Type::Logical, ["TRUE", "FALSE", "UNKNOWN", "TRUE"]),
        ]);
        let selector = self.expr(&ty, 1);
        let labels: Vec<Vec<_>> =
            (1..=2).map(|count| (0..count).map(|_| self.pick(&labels).to_owned()).collect()).collect();
        let blocks: Vec<_> = (0..=labels.len()).map(|_| self.block(1)).collect();
        Statement::new(Action::Case(labels), [selector], blocks)
    }

    fn list_change(&mut self) -> Option<Statement> {
        let list = self.place(&|ty| ty.as_aggregate().is_some_and(|(kind, _)| kind.is_list()))?;
        let index = self.index();
        if self.chance(40) {
            return Some(Statement::new(Action::BuiltIn("REMOVE($0, $1)"), [list, index], []));
        }
        let element = self.assignable(list.ty.as_aggregate()?.1, 1);
        Some(Statement::new(Action::BuiltIn("INSERT($0, $1, $2)"), [list, element, index], []))
    }

    fn jump(&mut self) -> Option<Statement> {
        let jump = if self.scope.is_in_repeat && self.chance(80) {
            Statement::new(Action::Jump(self.pick(&["ESCAPE", "SKIP"])), [], [])
        } else {
            self.scope.may_return.then(|| self.return_statement(1))?
        };
        Some(Statement::new(Action::If, [self.expr(&Type::Logical, 2)], [vec![jump], Vec::new()]))
    }
}
