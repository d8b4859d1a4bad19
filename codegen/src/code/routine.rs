//! Whole bodies: of rules, derivations, bounds and algorithms.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashSet;

use super::Body;
use super::fragment::Repr;
use super::statement::Position;
use crate::lower::{Routine, assigned_in, in_order_of_need, named_by};

/// The Rust type in which a function is given SELF, as its parameter `this`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum This {
    /// `&Operand`.
    Operand,
    View,
    Instance,
}

impl Body<'_> {
    /// The body of a WHERE rule.
    pub fn rule(&mut self, condition: &Expr, this: This) -> TokenStream {
        self.this = this;
        let this = match this {
            This::Operand => None,
            This::View => Some(quote!(let this = Operand::from(this.0);)),
            This::Instance => Some(quote!(let this = Operand::from(this);)),
        };
        let (locals, verdict) = self.on_this(condition, |body| body.expr(condition).value(Repr::Logical));
        if self.plan.calls.can_halt(condition) {
            quote!(#this #locals rt::decide(|| #verdict))
        } else {
            quote!(#this #locals #verdict)
        }
    }

    /// The body of a function from `this: &Operand` to the value of a derived attribute.
    pub fn derivation(&mut self, id: AttributeId, value: &Expr) -> TokenStream {
        let (locals, value) = self.on_this(value, |body| body.expr(value).value(Repr::Operand));
        if !self.plan.calls.is_recursive(Routine::Derivation(id)) {
            return quote!(#locals #value);
        }
        let recurse = self.recursion();
        quote!(#recurse(::core::slice::from_ref(this), |arguments| { let this = &arguments[0]; #locals #value }))
    }

    /// What `compile` makes of an expression about SELF, after the local variables that this needs.
    fn on_this(&mut self, expr: &Expr, compile: impl FnOnce(&mut Self) -> TokenStream) -> (TokenStream, TokenStream) {
        let attributes = self.read_own_attributes(expr);
        let (prelude, value) = self.with_prelude(compile);
        (quote!(#prelude #attributes), value)
    }

    /// The body of a function from `this: &Operand` to a bound or width.
    pub fn computed_bound(&mut self, id: BoundId) -> TokenStream {
        let (prelude, value) = self.with_prelude(|body| body.expr(&body.plan[id].expr).value(Repr::Integer));
        quote!(#prelude #value)
    }

    /// The body of a function from `model` to the verdicts of a global rule's clauses.
    pub fn global_rule(&mut self, id: AlgorithmId) -> TokenStream {
        self.algorithm = Some(id);
        let rule = &self.plan[id];
        let (prelude, code) = self.with_prelude(|body| {
            let variables = body.variables_of(id);
            let statements = body.block(&rule.body, Position::Inner);
            let verdicts = rule.rules.iter().map(|clause| body.clause(&clause.condition).value(Repr::Logical));
            quote!(#variables #statements Vec::from([#(rt::clause(|| #verdicts)),*]))
        });
        quote!(#prelude #code)
    }

    /// The body of a function or procedure, whose parameters have their names.
    pub(super) fn algorithm_body(&mut self, id: AlgorithmId) -> TokenStream {
        let variables = self.variables_of(id);
        let statements = self.block(&self.plan[id].body, Position::Tail);
        quote!(#variables #statements)
    }

    /// Makes the parameters changeable where need be, and declares the local variables.
    fn variables_of(&mut self, id: AlgorithmId) -> TokenStream {
        for variable in assigned_in(&self.plan[id].body) {
            *self.assignments.entry(variable).or_default() += 1;
        }
        self.find_last_uses(id);
        let (parameters, locals) = (self.parameters_of(id), self.locals_of(id));
        quote!(#parameters #locals)
    }

    fn parameters_of(&mut self, id: AlgorithmId) -> TokenStream {
        let (plan, mut tokens) = (self.plan, TokenStream::new());
        let may_change_instances = Statement::may_change_instances(&plan[id].body);
        for &parameter in &plan[id].parameters {
            let (name, is_operand) = (&self.variables[&parameter], Repr::of(plan, plan[parameter].ty) == Repr::Operand);
            // The caller must not see a change to an instance that it has constructed (9.5.1).
            if may_change_instances && is_operand && plan[parameter].kind == VariableKind::Parameter {
                tokens.extend(self.binding(parameter, quote!(#name.detached())));
            } else if plan.calls.is_shared(parameter) || self.changes(parameter) {
                tokens.extend(self.binding(parameter, quote!(#name)));
            }
        }
        tokens
    }

    fn locals_of(&mut self, id: AlgorithmId) -> TokenStream {
        let (plan, mut tokens) = (self.plan, TokenStream::new());
        let locals = in_order_of_need(&plan[id].locals);
        // Initial values may name each other in a circle, or through a nested algorithm. Such a variable is still `?`.
        let mut named_so_far = FxHashSet::default();
        for &&(local, ref value) in &locals {
            named_so_far.extend(value.iter().flat_map(named_by));
            if plan.calls.is_shared(local) || named_so_far.contains(&local) {
                self.declare(local);
                tokens.extend(self.binding(local, self.repr_of(local).unset()));
            }
        }
        for &(local, ref value) in locals {
            let repr = self.repr_of(local);
            let value = match value {
                Some(value) => self.converted(value, plan[local].ty, repr, true).value(repr),
                None => repr.unset(),
            };
            let name = self.variables.get(&local).cloned().unwrap_or_else(|| self.declare(local));
            if plan.calls.is_shared(local) {
                tokens.extend(quote!(#name.set(#value);));
            } else if !self.is_declared_later(local) {
                tokens.extend(self.binding(local, value));
            }
        }
        tokens
    }

    /// What RETURN gives: a function's value, or a procedure's VAR parameters. A function without a value gives `?`.
    pub(super) fn result(&mut self, value: Option<&Expr>) -> TokenStream {
        let Some(id) = self.algorithm else { return TokenStream::new() };
        if let Some(ty) = self.plan[id].result {
            let repr = Repr::of(self.plan, ty);
            return value.map_or_else(|| repr.unset(), |value| self.converted(value, ty, repr, true).value(repr));
        }
        let parameters = self.plan.var_parameters(id);
        let values: Vec<_> =
            parameters.map(|parameter| self.variable(parameter).value(self.repr_of(parameter))).collect();
        if values.is_empty() { TokenStream::new() } else { quote!((#(#values,)*)) }
    }
}
