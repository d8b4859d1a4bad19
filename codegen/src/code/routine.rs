//! Whole bodies: of rules, derivations, bounds and algorithms.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashSet;

use super::Body;
use super::fragment::{Form, Fragment, Repr};
use super::statement::Position;
use crate::lower::{Routine, assigned_in, in_order_of_need, needed_by};
use crate::print::number;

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
        let (locals, value) = self.on_this(value, |body| {
            let mut value = body.expr(value);
            // The precision may depend on SELF, so it is computed like the value.
            if let Some(precision) = body.plan.precision(body.plan[id].ty) {
                value = value.rounded(body.expr(&body.plan[precision].expr));
            }
            value.value(Repr::Operand)
        });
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

    pub(super) fn constant_body(&mut self, id: ConstantId) -> TokenStream {
        let Constant { ty, value, .. } = &self.plan[id];
        let repr = Repr::of(self.plan, *ty);
        let value = self.converted(value, *ty, repr).value(repr);
        // A constant that reads the variables around it has another value in each call.
        if !self.plan.may_hold_instance(*ty) || !self.plan.calls.captures(Routine::Constant(id)).is_empty() {
            return value;
        }
        let number = number(id.0);
        quote!(rt::constant(#number, #value))
    }

    /// The body of a function or procedure, whose parameters have their names.
    pub(super) fn algorithm_body(&mut self, id: AlgorithmId) -> TokenStream {
        let variables = self.variables_of(id);
        let statements = self.block(&self.plan[id].body, Position::Tail);
        quote!(#variables #statements)
    }

    /// Prepares the parameters, and declares the local variables.
    fn variables_of(&mut self, id: AlgorithmId) -> TokenStream {
        let algorithm = &self.plan[id];
        let converted_here = algorithm.parameters.iter().filter(|&&it| self.plan.has_computed_bounds(self.plan[it].ty));
        let converted_here: Vec<_> = converted_here.copied().collect();
        for &variable in assigned_in(self.plan, &algorithm.body).iter().chain(&converted_here) {
            *self.assignments.entry(variable).or_default() += 1;
        }
        self.find_last_uses(id);
        let mut tokens = self.parameters_of(id);
        tokens.extend(self.early_locals_of(id));
        for ty in algorithm.parameters.iter().map(|&parameter| self.plan[parameter].ty).chain(algorithm.result) {
            tokens.extend(self.fix_bounds(ty));
        }
        for parameter in converted_here {
            let given = self.variable(parameter);
            let converted = self.convert(given, Type::Generic, self.plan[parameter].ty, self.repr_of(parameter));
            tokens.extend(self.set(parameter, converted));
        }
        tokens.extend(self.locals_of(id));
        tokens
    }

    /// Copies the constructed instances among the arguments (9.5.1), and makes the parameters changeable where need be.
    fn parameters_of(&mut self, id: AlgorithmId) -> TokenStream {
        let plan = self.plan;
        let mut tokens = TokenStream::new();
        let is_copied =
            |id: VariableId| plan[id].kind == VariableKind::Parameter && plan.may_hold_instance(plan[id].ty);
        if plan[id].parameters.iter().any(|&parameter| is_copied(parameter)) && !self.may_share_arguments(id) {
            let captures = plan.calls.captures(Routine::Algorithm(id)).iter();
            let shared = captures.filter(|&&it| plan.may_hold_instance(plan[it].ty)).map(|it| &self.variables[it]);
            let copies = self.names.fresh("copies");
            tokens.extend(quote!(let mut #copies = rt::Copies::new(&[#(#shared),*]);));
            for parameter in plan.var_parameters(id).filter(|&it| plan.may_hold_instance(plan[it].ty)) {
                let name = &self.variables[&parameter];
                tokens.extend(quote!(#copies.note_var(&#name);));
            }
            self.copies = Some(copies);
        }
        for &parameter in &plan[id].parameters {
            let name = &self.variables[&parameter];
            if let Some(copies) = &self.copies
                && is_copied(parameter)
            {
                tokens.extend(self.binding(parameter, quote!(#copies.argument(#name))));
            } else if plan.calls.is_shared(parameter) || self.changes(parameter) {
                tokens.extend(self.binding(parameter, quote!(#name)));
            }
        }
        tokens
    }

    /// Declares the local variables that may be read before they have their initial values, and are then still `?`.
    /// Initial values can name each other in a circle, or through a nested algorithm.
    fn early_locals_of(&mut self, id: AlgorithmId) -> TokenStream {
        let plan = self.plan;
        let mut tokens = TokenStream::new();
        let mut needed_so_far = FxHashSet::default();
        for declaration @ &(local, _) in in_order_of_need(plan, &plan[id].locals) {
            needed_so_far.extend(needed_by(plan, declaration));
            if plan.calls.is_shared(local) || needed_so_far.contains(&local) {
                self.declare(local);
                tokens.extend(self.binding(local, self.repr_of(local).unset()));
            }
        }
        tokens
    }

    fn locals_of(&mut self, id: AlgorithmId) -> TokenStream {
        let plan = self.plan;
        let mut tokens = TokenStream::new();
        for &(local, ref value) in in_order_of_need(plan, &plan[id].locals) {
            let ty = plan[local].ty;
            let repr = self.repr_of(local);
            tokens.extend(self.fix_bounds(ty));
            let value =
                value.as_ref().map_or_else(|| repr.unset(), |value| self.converted(value, ty, repr).value(repr));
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
            let Some(value) = value else { return repr.unset() };
            let value = self.converted(value, ty, repr);
            return self.given_back(value, ty).value(repr);
        }
        let mut values = Vec::new();
        for parameter in self.plan.var_parameters(id) {
            let value = self.variable(parameter);
            values.push(self.given_back(value, self.plan[parameter].ty).value(self.repr_of(parameter)));
        }
        if values.is_empty() { TokenStream::new() } else { quote!((#(#values,)*)) }
    }

    /// A value that leaves the algorithm, with the caller's instances in the place of unchanged copies.
    fn given_back(&self, value: Fragment, ty: Type) -> Fragment {
        match &self.copies {
            Some(copies) if self.plan.may_hold_instance(ty) && value.form != Form::Unset => {
                let value = value.value(Repr::Operand);
                Fragment::operand(quote!(#copies.give_back(#value)))
            }
            _ => value,
        }
    }
}
