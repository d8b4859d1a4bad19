//! Hoisting: a value that each pass of a REPEAT or QUERY would compute again is computed when it is first needed, and
//! then kept until the loop ends.
//!
//! It is sound if the expression is pure, the loop assigns to none of the variables that it reads, and the loop cannot
//! change a constructed instance, which any variable might share. Each pass must also construct instances of its own,
//! so the runtime's `Once` does not keep a value that holds one.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use crate::code::Body;
use crate::code::fragment::Fragment;
use crate::lower::optimize::Inputs;
use crate::lower::{Variables, assigned_in, assigns_to_attribute};

#[derive(Default)]
pub(super) struct Loops {
    /// The loops around the current expression, with the innermost last.
    around: Vec<Loop>,
    /// What must be declared before the body, and before each enclosing statement and condition of a query.
    preludes: Vec<TokenStream>,
}

struct Loop {
    varying: Varying,
    /// The place in `preludes` of the one that comes just before this loop.
    prelude: usize,
}

/// What may differ from one pass of a loop to the next.
enum Varying {
    Only(Variables),
    Anything,
}

impl Loop {
    fn leaves_alone(&self, inputs: &Inputs) -> bool {
        matches!(&self.varying, Varying::Only(variables) if variables.is_disjoint(&inputs.variables))
    }
}

impl Body<'_> {
    /// Gives the declarations that must come before what `inside` compiles, and its result.
    pub(in crate::code) fn with_prelude<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> (TokenStream, T) {
        self.optimizer.loops.preludes.push(TokenStream::new());
        let result = inside(self);
        (self.optimizer.loops.preludes.pop().unwrap_or_default(), result)
    }

    /// Compiles `value`, which is computed for each `element` of a query's source.
    pub(in crate::code) fn in_query<T>(
        &mut self,
        element: VariableId,
        value: &Expr,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let is_pure = self.plan.calls.is_pure(value);
        self.in_loop(if is_pure { Varying::Only(Variables::from_iter([element])) } else { Varying::Anything }, inside)
    }

    /// Compiles the conditions and the body of a REPEAT.
    pub(in crate::code) fn in_repeat<T>(&mut self, repeat: &Repeat, inside: impl FnOnce(&mut Self) -> T) -> T {
        if self.may_change_instances(repeat) {
            return self.in_loop(Varying::Anything, inside);
        }
        let mut varying = Variables::from_iter(assigned_in(self.plan, &repeat.body));
        // The counters of inner loops need no mention, since nothing is hoisted past a loop whose counter it reads.
        varying.extend(repeat.counter.as_ref().map(|(counter, _)| *counter));
        self.in_loop(Varying::Only(varying), inside)
    }

    fn may_change_instances(&self, repeat: &Repeat) -> bool {
        let mut expressions: Vec<_> = repeat.while_.iter().chain(&repeat.until).collect();
        let mut calls_procedure = false;
        Statement::walk(&repeat.body, &mut |statement| {
            calls_procedure |= matches!(statement, Statement::Call(..));
            expressions.extend(statement.expressions());
        });
        let is_pure = expressions.into_iter().all(|expr| self.plan.calls.is_pure(expr));
        calls_procedure || !is_pure || assigns_to_attribute(self.plan, &repeat.body)
    }

    fn in_loop<T>(&mut self, varying: Varying, inside: impl FnOnce(&mut Self) -> T) -> T {
        let loops = &mut self.optimizer.loops;
        loops.around.push(Loop { varying, prelude: loops.preludes.len() - 1 });
        let result = self.scoped(inside);
        self.optimizer.loops.around.pop();
        result
    }

    /// Compiles code from which nothing is to be hoisted out of the loops around it.
    pub(in crate::code) fn outside_loops<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let around = std::mem::take(&mut self.optimizer.loops.around);
        let result = inside(self);
        self.optimizer.loops.around = around;
        result
    }

    pub(super) fn is_in_loop(&self) -> bool {
        !self.optimizer.loops.around.is_empty()
    }

    pub(super) fn hoisted(&mut self, expr: &Expr) -> Option<Fragment> {
        let is_worthwhile = !matches!(expr.kind, ExprKind::Construct(_)) && self.plan.calls.takes_work(expr);
        if !self.is_in_loop() || !is_worthwhile {
            return None;
        }
        let inputs = self.plan.inputs(expr)?;
        if inputs.variables.iter().any(|&variable| self.plan.calls.is_shared(variable)) {
            return None;
        }
        let loops = &mut self.optimizer.loops;
        let steady = loops.around.iter().rev().take_while(|it| it.leaves_alone(&inputs)).count();
        let left_behind = loops.around.split_off(loops.around.len() - steady);
        let outermost = left_behind.first()?;
        let name = self.names.lasting("once");
        loops.preludes[outermost.prelude].extend(quote!(let #name = rt::Once::new();));
        let mut value = self.without_moves(|body| body.rewritten(expr).unwrap_or_else(|| body.plain_expr(expr)));
        self.optimizer.loops.around.extend(left_behind);
        let repr = value.repr;
        let tag = value.tag.take();
        let value = value.value(repr);
        let mut kept = Fragment::new(repr, quote!(#name.get(|| #value)));
        kept.tag = tag;
        Some(kept)
    }
}
