//! Makes random cases that are well typed and nearly always end.

mod conditions;
mod expressions;
mod paths;
mod points;
mod routines;
mod statements;
mod walks;

use fastrand::Rng;

use self::routines::Signature;
use crate::code::*;
use crate::types::{Entity, Kind, NODE, POINT, Type};
use crate::world::World;

/// Loops and queries nest no deeper than this, through all calls. The runtime does not limit the passes of a query.
const MAX_LOOPS: usize = 3;
/// The optimiser lets rules share a body from twelve of one shape on.
const LOOKALIKES: usize = 13;

pub(crate) fn cases(world: &World, rng: &mut Rng, count: usize) -> Vec<Case> {
    let lookalikes = if count >= 3 * LOOKALIKES { LOOKALIKES } else { 0 };
    let case = |position| {
        let mut generator = Generator::new(world, rng);
        let subject = if position < lookalikes { generator.lookalike() } else { generator.subject() };
        Case { subject, routines: generator.routines }
    };
    (0..count).map(case).collect()
}

/// Makes one case.
struct Generator<'a> {
    world: &'a World,
    rng: &'a mut Rng,
    /// The functions and procedures that stand beside the case.
    routines: Vec<Routine>,
    signatures: Vec<Signature>,
    /// How many more algorithms the case may get.
    routines_left: usize,
    names_given: usize,
    scope: Scope,
    theme: Theme,
}

/// Most faults need several statements about the same values, so many cases keep to a few types.
#[derive(Clone, Copy, PartialEq)]
enum Theme {
    Anything,
    /// Instances that are constructed, shared and changed.
    Points,
    Numbers,
    Graph,
}

/// What the code that is being made can see and do.
#[derive(Clone, Default)]
struct Scope {
    /// The innermost come last.
    variables: Vec<Variable>,
    /// How many of them a nested algorithm can see. `None` where none can be declared.
    declared: Option<usize>,
    nested: Vec<Routine>,
    /// The algorithms that only this code can call: the nested ones, and itself if it is recursive.
    signatures: Vec<Signature>,
    /// The type that RETURN must give.
    result: Option<Type>,
    may_return: bool,
    is_in_repeat: bool,
    /// How many more loops or queries may be nested here.
    loops_left: usize,
}

impl<'a> Generator<'a> {
    fn new(world: &'a World, rng: &'a mut Rng) -> Self {
        let scope = Scope { loops_left: MAX_LOOPS, ..Scope::default() };
        let theme = [Theme::Anything, Theme::Anything, Theme::Points, Theme::Points, Theme::Numbers, Theme::Graph]
            [rng.usize(..6)];
        Generator {
            world,
            rng,
            routines: Vec::new(),
            signatures: Vec::new(),
            routines_left: 3,
            names_given: 0,
            scope,
            theme,
        }
    }

    /// A type that suits the case's theme.
    fn any_type(&mut self) -> Type {
        let element = match self.theme {
            Theme::Anything => return Type::random(self.rng),
            Theme::Points => POINT,
            Theme::Numbers => Type::Integer,
            Theme::Graph => NODE,
        };
        match self.rng.u8(..8) {
            0..=2 => element,
            3 | 4 => Kind::List.of(element),
            5 => Kind::random(self.rng).of(element),
            _ => Type::Integer,
        }
    }

    fn subject(&mut self) -> Subject {
        let kind = self.rng.u8(..10);
        if kind < 3 {
            return self.global_rule();
        }
        self.scope.variables.push(Variable::new("SELF", Type::Entity(Entity::Trial), Role::ReadOnly));
        Subject::OfTrial(match kind {
            3 => self.expr(&Type::Logical, 4),
            4 => {
                let ty = self.any_type();
                self.expr(&ty, 4)
            }
            5 => self.walk(),
            _ => self.call_of_new_function(&Type::Text, 1),
        })
    }

    /// A WHERE rule that differs from the others of its kind only in the names that it has.
    fn lookalike(&mut self) -> Subject {
        let (item, home) = (self.pick(&["red", "green", "blue"]), self.world.home());
        let (attribute, entity) = (self.pick(&["crowd", "queue"]), self.pick(&["LEAF", "LINK"]));
        let text = format!("($0.subject.tint = colour.{item}) OR ('{home}.{entity}' IN TYPEOF($0.{attribute}[1]))");
        let this = Variable::new("SELF", Type::Entity(Entity::Trial), Role::ReadOnly);
        Subject::OfTrial(Expr::pattern(Type::Logical, text, [this.read()]))
    }

    fn global_rule(&mut self) -> Subject {
        // The name of a population hides its entity, so it cannot be one that the rule constructs.
        let population =
            |entity: Entity| Variable::new(entity.name(), Kind::Set.of(Type::Entity(entity)), Role::ReadOnly);
        let populations = vec![population(Entity::Link), population(Entity::Node)];
        let mut rule = Routine { parameters: populations.clone(), ..Routine::default() };
        self.scope.variables = populations;
        if self.chance(30) {
            self.fill_routine(&mut rule, 2);
        }
        let clauses = (0..self.rng.usize(1..=3)).map(|_| self.clause(&rule.parameters)).collect();
        rule.nested = std::mem::take(&mut self.scope.nested);
        Subject::GlobalRule(rule, clauses)
    }

    fn clause(&mut self, populations: &[Variable]) -> Expr {
        let population = populations[if self.chance(80) { 1 } else { 0 }].read();
        let query = self.query_over(population.clone(), |generator, element| {
            if generator.chance(70) { generator.inner_search() } else { generator.condition_on(element, 3) }
        });
        match self.rng.u8(..8) {
            0 => Expr::pattern(Type::Logical, "(SIZEOF($0) = SIZEOF($1))", [query, population]),
            1 => Expr::pattern(Type::Logical, "ODD(SIZEOF($0))", [query]),
            2 => Expr::pattern(Type::Logical, "{1 <= SIZEOF($0) <= 3}", [query]),
            3 => Expr::pattern(
                Type::Logical,
                "(($1 :=: $2) OR ($0 = []))",
                [query, self.expr(&NODE, 1), self.expr(&NODE, 1)],
            ),
            _ => Expr::pattern(Type::Logical, "(SIZEOF($0) = 0)", [query]),
        }
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    /// A name that nothing else in the case has.
    fn name(&mut self, initial: char) -> String {
        self.names_given += 1;
        format!("{initial}{}", self.names_given)
    }

    /// Makes code that is run again and again, with `variable` in scope.
    fn in_loop<T>(&mut self, variable: &Variable, inside: impl FnOnce(&mut Self) -> T) -> T {
        let loops_left = self.scope.loops_left;
        self.scope.loops_left = loops_left.saturating_sub(1);
        let result = self.with_variable(variable, inside);
        self.scope.loops_left = loops_left;
        result
    }

    fn with_variable<T>(&mut self, variable: &Variable, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.scope.variables.push(variable.clone());
        let result = inside(self);
        self.scope.variables.pop();
        result
    }
}
