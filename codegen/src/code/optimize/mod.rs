//! The optimisations of the generator. Each has a module, which says why it is sound.
//!
//! An optimisation may spare work, and so may reach a verdict where the plain code runs into a limit. Where the plain
//! code reaches a verdict, it must give the same one. `cargo xtask fuzz-rules` tests that.
//!
//! An expression is *pure* if it calls no nested algorithm that shares variables with the one around it. Only such a
//! call can change a variable or a constructed instance, since a function cannot change what it is passed (9.5.1).

mod conditions;
mod folding;
mod hoisting;
mod joins;
mod matches;
mod moves;
mod own_attributes;
mod shared_bodies;
mod sharing;
mod shortcuts;
mod walks;

use express_parser::ir::*;
use proc_macro2::{Ident, TokenStream};

pub(crate) use self::shared_bodies::Hole;
use super::Body;
use super::fragment::Fragment;
use super::statement::Position;

/// What the optimisations keep in mind while one body is compiled.
#[derive(Default)]
pub(super) struct Optimizer {
    loops: hoisting::Loops,
    moves: moves::Moves,
    /// The attributes of SELF that have been read into local variables.
    own_attributes: Vec<(AttributeId, Ident)>,
    /// It is set while a shared body is compiled.
    holes: Option<shared_bodies::Holes>,
    /// It is set while the loop of a gathering is compiled.
    reached: Option<walks::Reached>,
}

/// Each of these gives `None` to leave the construct to the plain translation.
impl Body<'_> {
    pub(super) fn optimized_expr(&mut self, expr: &Expr) -> Option<Fragment> {
        if !self.plan.optimizes() {
            return None;
        }
        self.folded(expr).or_else(|| self.hoisted(expr)).or_else(|| self.rewritten(expr))
    }

    /// The optimisations that leave an expression in its place.
    fn rewritten(&mut self, expr: &Expr) -> Option<Fragment> {
        self.own_attribute(expr)
            .or_else(|| self.reached_element(expr))
            .or_else(|| self.reordered(expr))
            .or_else(|| self.shortcut(expr))
    }

    /// Whether a condition is TRUE, as a `bool`.
    pub(super) fn optimized_test(&mut self, condition: &Expr) -> Option<Fragment> {
        self.plan.optimizes().then(|| self.has_verdict(condition, true))
    }

    /// The source of a query, without elements that are known to fail its condition.
    pub(super) fn narrowed_source(&mut self, element: VariableId, source: &Expr, condition: &Expr) -> Option<Fragment> {
        if self.plan.optimizes() { self.joined(element, source, condition) } else { None }
    }

    pub(super) fn optimized_statement(&mut self, statement: &Statement, position: Position) -> Option<TokenStream> {
        match statement {
            _ if !self.plan.optimizes() => None,
            Statement::If(condition, then, otherwise) => self.folded_if(condition, then, otherwise, position),
            Statement::Case(selector, actions, otherwise) => self.case_as_match(selector, actions, otherwise, position),
            _ => None,
        }
    }

    /// The code for the first few of `statements`, and those that are left.
    pub(super) fn optimized_statements<'s>(
        &mut self,
        statements: &'s [Statement],
        position: Position,
    ) -> Option<(TokenStream, &'s [Statement])> {
        if self.plan.optimizes() && position == Position::Tail { self.gathering(statements) } else { None }
    }

    /// A statement that may return a function's result before its body runs, and a function that the statement needs.
    pub(super) fn optimized_start(&mut self, function: AlgorithmId) -> Option<(TokenStream, TokenStream)> {
        if self.plan.optimizes() { self.walk(function) } else { None }
    }
}
