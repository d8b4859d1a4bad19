//! The statements that change a variable.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use super::Body;
use super::fragment::{Fragment, Repr};
use crate::lower::Routine;

impl Body<'_> {
    pub(super) fn assignment(&mut self, statement: &Statement, target: &Expr, value: &Expr) -> TokenStream {
        let fragment = self.with_moves(statement, |body| body.expr(value));
        let value = self.fitted(fragment, value.ty, target);
        match target.as_variable() {
            Some(id) if self.is_declared_by(id, statement) => self.binding(id, value.value(self.repr_of(id))),
            _ => self.store(target, value),
        }
    }

    /// A value of the type `from`, converted for `target`.
    fn fitted(&mut self, value: Fragment, from: Type, target: &Expr) -> Fragment {
        if target.has_attribute_qualifier() {
            // The runtime does the rest, by the attribute's declaration in the instance at hand.
            return self.rounded(value, target.ty);
        }
        let repr = target.as_variable().map_or(Repr::Operand, |id| self.repr_of(id));
        self.convert(value, from, target.ty, repr)
    }

    /// Whether a variable changes after its declaration.
    pub(super) fn changes(&self, variable: VariableId) -> bool {
        self.assignments.get(&variable).is_some_and(|&count| count > usize::from(self.is_declared_later(variable)))
    }

    /// `let`, for a variable that has its name.
    pub(super) fn binding(&self, variable: VariableId, value: TokenStream) -> TokenStream {
        let name = &self.variables[&variable];
        let repr = self.repr_of(variable);
        // `None` alone does not tell rustc the type.
        let needs_type = repr == Repr::MaybeLogical;
        if self.plan.calls.is_shared(variable) {
            let ty = needs_type.then(|| quote!(::<#repr>));
            return quote!(let #name = rt::Shared #ty::new(#value););
        }
        let mutability = self.changes(variable).then(|| quote!(mut));
        let ty = needs_type.then(|| quote!(: #repr));
        quote!(let #mutability #name #ty = #value;)
    }

    /// Gives a whole variable a new value.
    pub(super) fn set(&self, variable: VariableId, value: Fragment) -> TokenStream {
        let name = &self.variables[&variable];
        let value = value.value(self.repr_of(variable));
        if self.plan.calls.is_shared(variable) { quote!(#name.set(#value);) } else { quote!(#name = #value;) }
    }

    fn store(&mut self, target: &Expr, value: Fragment) -> TokenStream {
        let Some(variable) = target.root_variable() else { return TokenStream::new() };
        if target.as_variable().is_some() {
            return self.set(variable, value);
        }
        let mut steps = self.steps(target);
        if let ExprKind::Group(_, entity) = target.kind {
            steps.extend(self.entity_constant(entity).map(|entity| quote!(Step::Part(#entity))));
        }
        let places = self.give_array_its_places(variable);
        let name = &self.variables[&variable];
        let value = value.value(Repr::Operand);
        quote!(#places #name.assign(&[#(#steps),*], #value);)
    }

    /// Published functions assign to the elements of arrays that they never initialised.
    fn give_array_its_places(&mut self, variable: VariableId) -> Option<TokenStream> {
        let array = self.plan.aggregate(self.plan[variable].ty).filter(|it| it.kind == AggregateKind::Array)?;
        let (low, high) = array.bounds?;
        let [low, high] = [low, high].map(|bound| self.bound(bound).argument(Repr::Integer));
        let name = &self.variables[&variable];
        let old = if self.plan.calls.is_shared(variable) { quote!(#name.get()) } else { quote!(#name.take()) };
        Some(self.set(variable, Fragment::operand(quote!(#old.or_array(#low, #high)))))
    }

    /// The way from a variable to the part of it that `place` is.
    fn steps(&mut self, place: &Expr) -> Vec<TokenStream> {
        let (base, step) = match &place.kind {
            ExprKind::Group(base, _) => return self.steps(base),
            ExprKind::Index(base, index) => {
                let index = self.expr(index).argument(Repr::Integer);
                (&**base, quote!(Step::at(#index)))
            }
            ExprKind::Slice(parts) => {
                let [first, last] = [1, 2].map(|part| self.expr(&parts[part]).value(Repr::Integer));
                (&parts[0], quote!(Step::Slice(#first, #last)))
            }
            ExprKind::Attribute(base, Access::Named(name)) => (&**base, quote!(Step::Named(#name))),
            ExprKind::Attribute(base, Access::Attribute(root)) => match self.attribute_constant(*root) {
                Some(attribute) => (&**base, quote!(Step::Attribute(#attribute))),
                None => (&**base, quote!(Step::Named(""))),
            },
            _ => return Vec::new(),
        };
        let mut steps = self.steps(base);
        steps.push(step);
        steps
    }

    /// INSERT, or without an element REMOVE.
    pub(super) fn list_change(&mut self, list: &Expr, element: Option<&Expr>, position: &Expr) -> TokenStream {
        let element_type = self.plan.aggregate(list.ty).map_or(Type::Generic, |aggregate| aggregate.element);
        let element = element.map(|element| self.converted(element, element_type, Repr::Operand).value(Repr::Operand));
        let position = self.expr(position).argument(Repr::Integer);
        let (in_place, on_copy) = match element {
            Some(element) => (quote!(insert(#element, #position)), quote!(inserted(#element, #position))),
            None => (quote!(remove(#position)), quote!(removed(#position))),
        };
        if let Some(variable) = list.as_variable().filter(|&id| !self.plan.calls.is_shared(id)) {
            let name = &self.variables[&variable];
            return quote!(#name.#in_place;);
        }
        let changed = self.operand(list).owned().method(Repr::Operand, on_copy);
        self.store(list, changed)
    }

    /// A procedure returns the new values of its VAR parameters, and the caller stores them from left to right.
    pub(super) fn procedure_call(&mut self, procedure: AlgorithmId, arguments: &[Expr]) -> TokenStream {
        let values = self.arguments(procedure, arguments);
        let call = self.call(Routine::Algorithm(procedure), values, Type::Generic).value(Repr::Operand);
        let mut names = Vec::new();
        let mut stores = TokenStream::new();
        for (&parameter, argument) in self.plan[procedure].parameters.iter().zip(arguments) {
            let Variable { name, ty, kind: VariableKind::VarParameter, .. } = &self.plan[parameter] else { continue };
            let name = self.names.fresh(&format!("new_{name}"));
            let value = self.tagged(Fragment::new(self.repr_of(parameter), quote!(#name)), *ty);
            let value = self.fitted(value, *ty, argument);
            stores.extend(self.store(argument, value));
            names.push(name);
        }
        if names.is_empty() { quote!(#call;) } else { quote!(let (#(#names,)*) = #call; #stores) }
    }
}
