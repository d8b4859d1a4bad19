//! Walks over a graph, and unions over them, as calls of the runtime.
//!
//! [`crate::lower::optimize::Gathering`] and its module say which code that is, and why it is sound. The plain code
//! stays behind each call, and runs when the runtime meets anything but instances of the model.

use express_parser::ir::*;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::code::Body;
use crate::code::fragment::{Form, Fragment, Repr};
use crate::code::statement::Position;
use crate::lower::optimize::Gathering;

/// In the loop of a gathering, `found[i]` is a parameter of a closure.
pub(super) struct Reached {
    found: VariableId,
    parameter: Ident,
}

impl Body<'_> {
    fn step_name(&self, walk: AlgorithmId) -> Ident {
        format_ident!("{}__step", self.plan.names.of_value(Item::Algorithm(walk)))
    }

    /// If the function is a walk: the statement that hands it to the runtime, and the function for one of its steps.
    pub(super) fn walk(&mut self, function: AlgorithmId) -> Option<(TokenStream, TokenStream)> {
        let step = self.plan.step_of(function)?;
        let (prelude, step) = self.with_prelude(|body| body.expr(step).value(Repr::Operand));
        let name = self.step_name(function);
        let found = self.names.fresh("found");
        let [start, visited] = [0, 1].map(|at| &self.variables[&self.plan[function].parameters[at]]);
        let shortcut = quote! {
            if let Some(#found) = rt::walk(&#start, &#visited, functions::#name) { return #found; }
        };
        Some((shortcut, quote!(pub(super) fn #name<'m>(#start: Operand<'m>) -> Operand<'m> { #prelude #step })))
    }

    pub(super) fn gathering<'s>(&mut self, statements: &'s [Statement]) -> Option<(TokenStream, &'s [Statement])> {
        let gathering = self.plan.gathering(statements)?;
        let (own, rest) = statements.split_at(2);
        let (prelude, start) = self.with_prelude(|body| body.expr(gathering.start).borrowed());
        let step = self.step_name(gathering.walk);
        let each = self.scoped(|body| body.one_pass(&gathering));
        let plain = self.block(own, Position::Inner);
        let union = self.names.fresh("union");
        let sum = &self.variables[&gathering.sum];
        let tokens = quote! {
            #prelude
            if let Some(#union) = rt::union_over_walk(#start, functions::#step, #each) {
                #sum = #sum.plus(#union);
            } else {
                #plain
            }
        };
        Some((tokens, rest))
    }

    /// A closure for what one pass of the gathering's loop adds to the sum.
    fn one_pass(&mut self, gathering: &Gathering) -> TokenStream {
        let parameter = self.names.fresh("reached");
        self.optimizer.reached = Some(Reached { found: gathering.found, parameter: parameter.clone() });
        let body = self.block(gathering.body, Position::Inner);
        self.optimizer.reached = None;
        let temporaries = gathering.temporaries.iter().map(|&it| self.binding(it, self.repr_of(it).unset()));
        let sum = &self.variables[&gathering.sum];
        quote! {
            |#parameter| {
                let mut #sum = Operand::EMPTY.into_set();
                #(#temporaries)*
                #body
                #sum
            }
        }
    }

    pub(super) fn reached_element(&self, expr: &Expr) -> Option<Fragment> {
        let Reached { found, parameter } = self.optimizer.reached.as_ref()?;
        let ExprKind::Index(base, _) = &expr.kind else { return None };
        (base.as_variable() == Some(*found)).then(|| Fragment::operand(quote!(#parameter)).with_form(Form::Place))
    }
}
