//! The statements that change a variable.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use super::Body;
use super::fragment::{Fragment, Repr};
use crate::lower::Routine;

impl Body<'_> {
    pub(super) fn assignment(&mut self, statement: &Statement, target: &Expr, value: &Expr) -> TokenStream {
        let value = self.with_moves(statement, |body| {
            // The runtime makes a value fit the attribute that it goes into.
            if target.has_attribute_qualifier() {
                body.expr(value)
            } else {
                body.converted(value, target.ty, body.repr_of_place(target), true)
            }
        });
        match target.as_variable() {
            Some(id) if self.is_declared_by(id, statement) => self.binding(id, value.value(self.repr_of(id))),
            _ => self.assign(target, value),
        }
    }

    /// Whether a variable changes after its declaration.
    pub(super) fn changes(&self, variable: VariableId) -> bool {
        self.assignments.get(&variable).is_some_and(|&count| count > usize::from(self.is_declared_later(variable)))
    }

    /// `let`, for a variable that has its name.
    pub(super) fn binding(&self, variable: VariableId, value: TokenStream) -> TokenStream {
        let (name, repr) = (&self.variables[&variable], self.repr_of(variable));
        let annotation = (repr == Repr::MaybeLogical).then(|| quote!(: #repr));
        match (self.plan.calls.is_shared(variable), self.changes(variable)) {
            (true, _) if repr == Repr::MaybeLogical => quote!(let #name = rt::Shared::<#repr>::new(#value);),
            (true, _) => quote!(let #name = rt::Shared::new(#value);),
            (_, true) => quote!(let mut #name #annotation = #value;),
            _ => quote!(let #name #annotation = #value;),
        }
    }

    fn repr_of_place(&self, place: &Expr) -> Repr {
        if let ExprKind::Variable(id) = place.kind { self.repr_of(id) } else { Repr::Operand }
    }

    fn assign(&mut self, target: &Expr, value: Fragment) -> TokenStream {
        let Some(variable) = target.root_variable() else { return TokenStream::new() };
        let (name, is_shared) = (self.variables[&variable].clone(), self.plan.calls.is_shared(variable));
        if let ExprKind::Variable(_) = target.kind {
            let value = value.value(self.repr_of(variable));
            return if is_shared { quote!(#name.set(#value);) } else { quote!(#name = #value;) };
        }
        let (value, mut steps) = (value.value(Repr::Operand), Vec::new());
        self.steps(target, &mut steps);
        if let ExprKind::Group(_, entity) = target.kind {
            steps.extend(self.entity_constant(entity).map(|entity| quote!(Step::Part(#entity))));
        }
        let array = self.plan.aggregate(self.plan[variable].ty).filter(|it| it.kind == AggregateKind::Array);
        let bounds = array.and_then(|it| it.bounds).map(<[_; 2]>::from);
        let prepare = bounds.map(|bounds| bounds.map(|bound| self.bound(bound, true).argument(Repr::Integer)));
        let prepare = prepare.map(|[low, high]| quote!(.or_array(#low, #high)));
        if is_shared {
            let copy = self.names.fresh("changed");
            return quote!(let mut #copy = #name.get() #prepare; #copy.assign(&[#(#steps),*], #value); #name.set(#copy););
        }
        let prepare = prepare.map(|prepare| quote!(#name = #name.take() #prepare;));
        quote!(#prepare #name.assign(&[#(#steps),*], #value);)
    }

    fn steps(&mut self, place: &Expr, steps: &mut Vec<TokenStream>) {
        let (base, step) = match &place.kind {
            ExprKind::Group(base, _) => (&**base, None),
            ExprKind::Index(base, index) => {
                let index = self.expr(index).argument(Repr::Integer);
                (&**base, Some(quote!(Step::at(#index))))
            }
            ExprKind::Slice(parts) => {
                let [first, last] = [1, 2].map(|part| self.expr(&parts[part]).value(Repr::Integer));
                (&parts[0], Some(quote!(Step::Slice(#first, #last))))
            }
            ExprKind::Attribute(base, Access::Named(name)) => (&**base, Some(quote!(Step::Named(#name)))),
            ExprKind::Attribute(base, Access::Attribute(root)) => {
                let attribute = self.attribute_constant(*root);
                (&**base, Some(attribute.map_or(quote!(Step::Named("")), |it| quote!(Step::Attribute(#it)))))
            }
            _ => return,
        };
        self.steps(base, steps);
        steps.extend(step);
    }

    /// INSERT, or without an element REMOVE. A variable gives up its list, which then changes in place.
    pub(super) fn list_change(&mut self, list: &Expr, element: Option<&Expr>, position: &Expr) -> TokenStream {
        let (element, position) =
            (element.map(|it| self.expr(it).value(Repr::Operand)), self.expr(position).argument(Repr::Integer));
        let arguments = element.iter().chain([&position]);
        if let ExprKind::Variable(id) = list.kind
            && !self.plan.calls.is_shared(id)
        {
            let (name, method) =
                (&self.variables[&id], if element.is_some() { quote!(insert) } else { quote!(remove) });
            return quote!(#name.#method(#(#arguments),*););
        }
        let method = if element.is_some() { quote!(inserted) } else { quote!(removed) };
        let changed = self.operand(list).owned().method(Repr::Operand, quote!(#method(#(#arguments),*)));
        self.assign(list, changed)
    }

    /// A procedure returns the new values of its VAR parameters, and the caller stores them.
    pub(super) fn procedure_call(&mut self, procedure: AlgorithmId, arguments: &[Expr]) -> TokenStream {
        let values = self.arguments(procedure, arguments);
        let call = self.call(Routine::Algorithm(procedure), values, Type::Generic).value(Repr::Operand);
        let (mut names, mut stores) = (Vec::new(), TokenStream::new());
        for (&parameter, argument) in self.plan[procedure].parameters.iter().zip(arguments) {
            if self.plan[parameter].kind == VariableKind::VarParameter {
                let name = self.names.fresh(&format!("new_{}", self.plan[parameter].name));
                stores.extend(self.assign(argument, Fragment::new(self.repr_of(parameter), quote!(#name))));
                names.push(name);
            }
        }
        if names.is_empty() { quote!(#call;) } else { quote!(let (#(#names,)*) = #call; #stores) }
    }
}
