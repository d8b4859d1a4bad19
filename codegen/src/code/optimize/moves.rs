//! A variable is declared where it is first assigned, and is moved where it is read for the last time. `s := s + x`
//! then adds to the set in place, and a loop of such statements is not quadratic.
//!
//! It is sound because rustc refuses code that reads a variable before its declaration or after its move.

use express_parser::ir::*;

use crate::code::Body;
use crate::lower::optimize::Liveness;

#[derive(Default)]
pub(super) struct Moves {
    liveness: Liveness,
    /// The variables that the current statement reads for the last time.
    movable: Vec<VariableId>,
}

impl Body<'_> {
    pub(in crate::code) fn find_last_uses(&mut self, algorithm: AlgorithmId) {
        if self.plan.optimizes() {
            self.optimizer.moves.liveness = Liveness::new(self.plan, &self.plan.calls, algorithm);
        }
    }

    /// Compiles the value of an assignment or a RETURN.
    pub(in crate::code) fn with_moves<T>(&mut self, statement: &Statement, inside: impl FnOnce(&mut Self) -> T) -> T {
        let movable = self.optimizer.moves.liveness.last_uses(statement);
        self.with_movable(movable, inside)
    }

    /// Compiles code that may run more than once for its statement.
    pub(in crate::code) fn without_moves<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.with_movable(Vec::new(), inside)
    }

    fn with_movable<T>(&mut self, movable: Vec<VariableId>, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.optimizer.moves.movable, movable);
        let result = inside(self);
        self.optimizer.moves.movable = outer;
        result
    }

    pub(in crate::code) fn may_move(&self, variable: VariableId) -> bool {
        self.optimizer.moves.movable.contains(&variable)
    }

    /// Whether an assignment declares the local variable, and not the head of its algorithm.
    pub(in crate::code) fn is_declared_later(&self, variable: VariableId) -> bool {
        self.optimizer.moves.liveness.is_declared_later(variable)
    }

    pub(in crate::code) fn is_declared_by(&self, variable: VariableId, statement: &Statement) -> bool {
        self.optimizer.moves.liveness.is_declared_by(variable, statement)
    }
}
