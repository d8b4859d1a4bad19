//! Walks over a graph, and unions over them, as calls of the runtime.

use express_parser::ir::*;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Body;
use super::fragment::Repr;
use crate::lower::{Gathering, Routine};

impl Body<'_> {
    fn step_name(&self, walk: AlgorithmId) -> Ident {
        format_ident!("{}__step", self.plan.names.of_value(Item::Algorithm(walk)))
    }

    /// The body of a function that is a walk, and the function for one of its steps.
    pub(super) fn walk(&mut self, routine: Routine) -> Option<(TokenStream, TokenStream)> {
        let Routine::Algorithm(id) = routine else { return None };
        let (step, name) = (self.plan.step_of(id)?, self.step_name(id));
        self.plan[id].parameters.iter().all(|&it| self.repr_of(it) == Repr::Operand).then_some(())?;
        let (prelude, step) = self.with_prelude(|body| body.expr(step).value(Repr::Operand));
        let [start, visited] = [0, 1].map(|at| &self.variables[&self.plan[id].parameters[at]]);
        let function = quote!(pub(super) fn #name<'m>(#start: Operand<'m>) -> Operand<'m> { #prelude #step });
        Some((quote!(rt::reachable(#start, #visited, #name)), function))
    }

    /// `None` if the runtime cannot take it over.
    pub(super) fn gather(&mut self, statements: &[Statement]) -> Option<TokenStream> {
        let Gathering { walk, start, found, sum, temporaries, body } = self.plan.gathering(statements)?;
        self.plan[walk].parameters.iter().all(|&it| self.repr_of(it) == Repr::Operand).then_some(())?;
        let (prelude, start) = self.with_prelude(|body| body.expr(start).borrowed());
        let (step, name) = (self.step_name(walk), self.fresh("reached"));
        self.gathered = Some((found, name.clone()));
        let temporaries: TokenStream =
            temporaries.iter().map(|&it| self.binding(it, self.repr_of(it).unset())).collect();
        let body = self.statements(body, false);
        self.gathered = None;
        let sum = &self.variables[&sum];
        Some(quote! {
            #prelude
            #sum = #sum.plus(rt::gather(#start, functions::#step, |#name| {
                let mut #sum = Operand::EMPTY.into_set();
                #temporaries
                #body
                #sum
            }));
        })
    }
}
