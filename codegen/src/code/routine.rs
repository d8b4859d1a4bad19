//! Whole function bodies: rules, derivations, bounds, constants and algorithms.

use express_parser::ir::*;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rustc_hash::FxHashSet;

use super::fragment::{Form, Fragment, Repr};
use super::{Body, Hole, Holes};
use crate::lower::{Flow, Routine, in_order_of_need, named_by};
use crate::names::ident;
use crate::print::number;

impl Body<'_> {
    /// The body of a WHERE rule. `this` is a view if `takes_view`, otherwise an `&Operand`.
    pub fn rule(&mut self, condition: &Expr, takes_view: bool) -> TokenStream {
        self.this_is_reference = !takes_view;
        let (locals, verdict) = (self.hoist(condition), self.expr(condition).value(Repr::Logical));
        let locals = self.after_prelude(locals);
        let instance = if self.holes.is_some() { quote!(this) } else { quote!(this.0) };
        let this = takes_view.then(|| quote!(let this = Operand::from(#instance);));
        if self.is_unbounded(condition) {
            quote!(#this #locals rt::decide(|| #verdict))
        } else {
            quote!(#this #locals #verdict)
        }
    }

    /// The body of a rule on `this: Instance`, with parameters for those of its constants that are `open`.
    pub fn shared_rule(&mut self, condition: &Expr, open: Option<Vec<bool>>) -> (TokenStream, Vec<Hole>) {
        self.holes = Some(Holes { found: Vec::new(), open });
        (self.rule(condition, true), self.holes.take().unwrap_or_default().found)
    }

    /// Reads the stored and inverse attributes of SELF that `expr` names into locals.
    fn hoist(&mut self, expr: &Expr) -> TokenStream {
        let mut roots = Vec::new();
        expr.walk(&mut |expr| {
            if let ExprKind::Attribute(base, Access::Attribute(root)) = &expr.kind
                && matches!(base.kind, ExprKind::This)
                && self.plan.calls.derivations(*root).is_empty()
                && !roots.contains(root)
            {
                roots.push(*root);
            }
        });
        let local = |root| {
            let (attribute, name) = (self.attribute_constant(root)?, self.fresh(&self.plan[root].name));
            self.hoisted.push((root, name.clone()));
            Some(quote!(let #name = this.get(#attribute);))
        };
        roots.into_iter().filter_map(local).collect()
    }

    /// The body of a function from `this: &Operand` to the value of a derived attribute.
    pub fn derivation(&mut self, id: AttributeId, value: &Expr) -> TokenStream {
        let (locals, value) = (self.hoist(value), self.expr(value).value(Repr::Operand));
        let locals = self.after_prelude(locals);
        if self.plan.calls.is_recursive(Routine::Derivation(id)) {
            quote!(rt::recurse(::core::slice::from_ref(this), |arguments| { let this = &arguments[0]; #locals #value }))
        } else {
            quote!(#locals #value)
        }
    }

    /// The body of a function from `this: &Operand` to a bound or width.
    pub fn computed_bound(&mut self, id: BoundId) -> TokenStream {
        let value = self.expr(&self.plan[id].expr).value(Repr::Integer);
        self.after_prelude(value)
    }

    /// The body of a function from `model` to the verdicts of a global rule's clauses.
    pub fn global_rule(&mut self, id: AlgorithmId) -> TokenStream {
        self.algorithm = Some(id);
        let (locals, body) = (self.locals(id), self.statements(&self.plan[id].body, false));
        let verdicts: Vec<_> =
            self.plan[id].rules.iter().map(|rule| self.clause(&rule.condition).value(Repr::Logical)).collect();
        self.after_prelude(quote!(#locals #body Vec::from([#(rt::clause(|| #verdicts)),*])))
    }

    fn after_prelude(&mut self, code: TokenStream) -> TokenStream {
        TokenStream::from_iter([std::mem::take(&mut self.preludes[0]), code])
    }

    /// The type of a parameter in a public signature.
    fn public_repr_of(&self, id: VariableId) -> Repr {
        if self.plan.inspected.directly.contains(&id) { Repr::Operand } else { Repr::of(self.plan, self.plan[id].ty) }
    }

    /// An algorithm whose plain parameters must keep their types has a second function, which other code calls.
    pub(super) fn inner_name_of(&self, routine: Routine) -> Ident {
        match routine {
            Routine::Algorithm(id)
                if self.plan[id].head.parent.is_none()
                    && self.plan[id].parameters.iter().any(|&it| self.repr_of(it) != self.public_repr_of(it)) =>
            {
                format_ident!("{}__typed", self.name_of(routine))
            }
            _ => self.name_of(routine),
        }
    }

    /// A function, procedure or constant from `fn` on, and after it any functions that it needs.
    pub fn function(&mut self, routine: Routine) -> TokenStream {
        let (function, name, inner) =
            (self.inner_function(routine), self.name_of(routine), self.inner_name_of(routine));
        let Some(id) = self.algorithm.filter(|_| name != inner) else { return function };
        let (plan, parameters) = (self.plan, &self.plan[id].parameters);
        let (names, reprs): (Vec<_>, Vec<_>) =
            parameters.iter().map(|&it| (self.variables[&it].clone(), self.public_repr_of(it))).unzip();
        let outputs: Vec<_> = self
            .var_parameters()
            .map(|it| (self.variables[&it].clone(), self.repr_of(it), self.public_repr_of(it)))
            .collect();
        let argument = |(&it, (name, &repr)): (_, (_, _))| {
            let repr_inside = self.repr_of(it);
            self.tagged(Fragment::new(repr, quote!(#name)), plan[it].ty).value(repr_inside)
        };
        let arguments: Vec<_> = parameters.iter().zip(names.iter().zip(&reprs)).map(argument).collect();
        let (output, body) = match plan[id].result.map(|ty| Repr::of(plan, ty)) {
            Some(result) => (quote!(#result), quote!(#inner(#(#arguments),*))),
            None => {
                let (names, reprs) = (outputs.iter().map(|it| &it.0), outputs.iter().map(|it| it.2));
                let values =
                    outputs.iter().map(|(name, inside, outside)| Fragment::new(*inside, quote!(#name)).value(*outside));
                (quote!((#(#reprs,)*)), quote!(let (#(#names,)*) = #inner(#(#arguments),*); (#(#values,)*)))
            }
        };
        quote!(fn #name<'m>(#(#names: #reprs),*) -> #output { #body } pub(super) #function)
    }

    fn name_of(&self, routine: Routine) -> Ident {
        ident(match routine {
            Routine::Algorithm(id) => self.plan.names.of_value(Item::Algorithm(id)),
            Routine::Constant(id) => self.plan.names.of_value(Item::Constant(id)),
            Routine::Derivation(id) => self.plan.names.attribute(self.plan, id),
        })
    }

    fn inner_function(&mut self, routine: Routine) -> TokenStream {
        let plan = self.plan;
        self.algorithm = if let Routine::Algorithm(id) = routine { Some(id) } else { None };
        let parameters = self.algorithm.map_or(&[][..], |id| &plan[id].parameters);
        let (names, reprs): (Vec<_>, Vec<_>) =
            parameters.iter().map(|&id| (self.declare(id), self.repr_of(id))).unzip();
        let (captured, captured_reprs): (Vec<_>, Vec<_>) =
            plan.calls.captures(routine).iter().map(|&id| (self.declare(id), self.repr_of(id))).unzip();
        let walk = self.walk(routine);
        let (result, body) = match routine {
            _ if let Some((body, _)) = &walk => (Some(Repr::Operand), body.clone()),
            Routine::Algorithm(id) => (plan[id].result.map(|ty| Repr::of(plan, ty)), self.algorithm_body(id)),
            Routine::Constant(id) => (
                Some(Repr::of(plan, plan[id].ty)),
                self.converted(&plan[id].value, plan[id].ty, Repr::of(plan, plan[id].ty), true)
                    .value(Repr::of(plan, plan[id].ty)),
            ),
            Routine::Derivation(_) => (None, TokenStream::new()),
        };
        let outputs: Vec<_> = self.var_parameters().map(|id| self.repr_of(id)).collect();
        let unset: Vec<_> = outputs.iter().map(|repr| repr.unset()).collect();
        let (output, unset) = match result {
            Some(repr) => (quote!(-> #repr), repr.unset()),
            None if outputs.is_empty() => (TokenStream::new(), quote!(())),
            None => (quote!(-> (#(#outputs,)*)), quote!((#(#unset,)*))),
        };

        let lifetime = reprs
            .iter()
            .chain(&captured_reprs)
            .copied()
            .chain(result)
            .any(|repr| repr == Repr::Operand)
            .then(|| quote!(<'m>));
        let shared = captured.iter().zip(&captured_reprs).map(|(name, repr)| quote!(#name: &rt::Shared<#repr>));
        let parameters = names.iter().zip(&reprs).map(|(name, repr)| quote!(#name: #repr)).chain(shared);
        let signature = quote!(#lifetime(#(#parameters),*) #output);
        let (name, body) = (self.inner_name_of(routine), self.after_prelude(body));
        match result.filter(|_| captured.is_empty()) {
            _ if let Some((_, step)) = walk => quote!(fn #name #signature { #body } #step),
            _ if !plan.calls.is_recursive(routine) => {
                let scope = plan.calls.has_loop(routine).then(|| quote!(let _limits = rt::Scope::enter();));
                quote!(fn #name #signature { #scope #body })
            }
            None => quote!(fn #name #signature { rt::guard(|| { #body }).unwrap_or(#unset) }),
            Some(result) => {
                let inner = self.fresh("body");
                let given = names
                    .iter()
                    .zip(&reprs)
                    .map(|(name, &repr)| Fragment::new(repr, quote!(#name)).value(Repr::Operand));
                let taken = reprs.iter().enumerate().map(|(position, &repr)| {
                    let position = number(position);
                    Fragment::new(Repr::Operand, quote!(arguments[#position])).with_form(Form::Place).value(repr)
                });
                let call = Fragment::new(result, quote!(#inner(#(#taken),*))).value(Repr::Operand);
                let value =
                    Fragment::new(Repr::Operand, quote!(rt::recurse(&[#(#given),*], |arguments| #call))).value(result);
                quote!(fn #name #signature { fn #inner #signature { #body } #value })
            }
        }
    }

    fn var_parameters(&self) -> impl Iterator<Item = VariableId> + use<> {
        let parameters = self.algorithm.iter().flat_map(|&id| &self.plan[id].parameters).copied();
        parameters.filter(|&id| self.plan[id].kind == VariableKind::VarParameter).collect::<Vec<_>>().into_iter()
    }

    fn algorithm_body(&mut self, id: AlgorithmId) -> TokenStream {
        let (locals, statements) = (self.locals(id), self.statements(&self.plan[id].body, true));
        quote!(#locals #statements)
    }

    /// Makes the parameters changeable where need be, and declares the local variables.
    fn locals(&mut self, id: AlgorithmId) -> TokenStream {
        let (plan, locals, mut tokens) = (self.plan, &self.plan[id].locals, TokenStream::new());
        self.flow = Flow::new(plan, &plan.calls, id);
        let may_change_instances = Statement::may_change_instances(&plan[id].body);
        for &parameter in &plan[id].parameters {
            let (name, is_operand) = (&self.variables[&parameter], Repr::of(plan, plan[parameter].ty) == Repr::Operand);
            // The caller must not see a change to an instance that it has constructed (9.5.1).
            if may_change_instances && is_operand && plan[parameter].kind == VariableKind::Parameter {
                tokens.extend(self.binding(parameter, quote!(#name.detached())));
            } else if plan.calls.is_shared(parameter) || self.flow.changes(parameter) {
                tokens.extend(self.binding(parameter, quote!(#name)));
            }
        }
        // Initial values may name each other in a circle, or through a nested algorithm. Such a variable is still `?`.
        let (locals, mut named) = (in_order_of_need(locals), FxHashSet::default());
        for &&(local, ref value) in &locals {
            named.extend(value.iter().flat_map(named_by));
            if plan.calls.is_shared(local) || named.contains(&local) {
                self.declare(local);
                tokens.extend(self.binding(local, self.repr_of(local).unset()));
            }
        }
        for &(local, ref value) in locals {
            let repr = self.repr_of(local);
            let value = value.as_ref().map(|value| self.converted(value, plan[local].ty, repr, true).value(repr));
            let value = value.unwrap_or_else(|| repr.unset());
            let name = self.variables.get(&local).cloned().unwrap_or_else(|| self.declare(local));
            if plan.calls.is_shared(local) {
                tokens.extend(quote!(#name.set(#value);));
            } else if !self.flow.is_declared_later(local) {
                tokens.extend(self.binding(local, value));
            }
        }
        tokens
    }

    /// What RETURN gives. A function that runs off its end gives `?`.
    pub(super) fn result(&mut self, value: Option<&Expr>) -> TokenStream {
        if let Some(ty) = self.algorithm.and_then(|id| self.plan[id].result) {
            let repr = Repr::of(self.plan, ty);
            return value.map_or_else(|| repr.unset(), |value| self.converted(value, ty, repr, true).value(repr));
        }
        let values: Vec<_> = self.var_parameters().map(|id| self.variable(id).value(self.repr_of(id))).collect();
        if values.is_empty() { TokenStream::new() } else { quote!((#(#values,)*)) }
    }
}
