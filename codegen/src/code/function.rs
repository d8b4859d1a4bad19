//! The Rust functions for a function, procedure or constant: their signatures, and the guards on recursion.

use express_parser::ir::*;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Body;
use super::fragment::{Form, Fragment, Repr};
use crate::lower::Routine;
use crate::names::ident;
use crate::print::number;

struct Parameter {
    name: Ident,
    repr: Repr,
}

struct Signature {
    parameters: Vec<Parameter>,
    /// The variables of enclosing algorithms that the routine needs.
    captures: Vec<Parameter>,
    /// The values of the computed bounds of those variables.
    bounds: Vec<Ident>,
    output: Output,
}

enum Output {
    Value(Repr),
    /// A procedure returns the new values of its VAR parameters, as a tuple.
    Variables(Vec<Repr>),
}

impl Signature {
    /// All that stands between a function's name and its body.
    fn tokens(&self) -> TokenStream {
        let takes_operand = self.parameters.iter().chain(&self.captures).any(|it| it.repr == Repr::Operand);
        let lifetime = (takes_operand || matches!(self.output, Output::Value(Repr::Operand))).then(|| quote!(<'m>));
        let own = self.parameters.iter().map(|Parameter { name, repr }| quote!(#name: #repr));
        let shared = self.captures.iter().map(|Parameter { name, repr }| quote!(#name: &rt::Shared<#repr>));
        let parameters = own.chain(shared).chain(self.bounds.iter().map(|name| quote!(#name: Integer)));
        let output = match &self.output {
            Output::Value(repr) => quote!(-> #repr),
            Output::Variables(reprs) if reprs.is_empty() => TokenStream::new(),
            Output::Variables(reprs) => quote!(-> (#(#reprs,)*)),
        };
        quote!(#lifetime(#(#parameters),*) #output)
    }

    /// What a call gives when a limit has stopped it.
    fn unset_output(&self) -> TokenStream {
        match &self.output {
            Output::Value(repr) => repr.unset(),
            Output::Variables(reprs) => {
                let values = reprs.iter().map(|repr| repr.unset());
                quote!((#(#values,)*))
            }
        }
    }
}

impl Body<'_> {
    /// A function, procedure or constant from `fn` on, and after it any functions that it needs.
    pub fn function(&mut self, routine: Routine) -> TokenStream {
        let function = self.inner_function(routine);
        match routine {
            Routine::Algorithm(id) if self.needs_wrapper(id) => {
                let wrapper = self.wrapper(id);
                quote!(#wrapper pub(super) #function)
            }
            _ => function,
        }
    }

    /// The type of a parameter in a public signature.
    fn public_repr_of(&self, id: VariableId) -> Repr {
        if self.plan.inspected.directly.contains(&id) { Repr::Operand } else { Repr::of(self.plan, self.plan[id].ty) }
    }

    /// Whether a parameter is a plain number for users, and must keep its defined type when other code calls.
    fn needs_wrapper(&self, id: AlgorithmId) -> bool {
        let is_public = self.plan[id].head.parent.is_none();
        is_public && self.plan[id].parameters.iter().any(|&it| self.repr_of(it) != self.public_repr_of(it))
    }

    /// The name by which generated code calls a routine.
    pub(super) fn inner_name_of(&self, routine: Routine) -> Ident {
        match routine {
            Routine::Algorithm(id) if self.needs_wrapper(id) => format_ident!("{}__typed", self.name_of(routine)),
            _ => self.name_of(routine),
        }
    }

    fn name_of(&self, routine: Routine) -> Ident {
        ident(match routine {
            Routine::Algorithm(id) => self.plan.names.of_value(Item::Algorithm(id)),
            Routine::Constant(id) => self.plan.names.of_value(Item::Constant(id)),
            Routine::Derivation(id) => self.plan.names.attribute(self.plan, id),
        })
    }

    /// The public function, which only converts the arguments of the inner one and its VAR parameters.
    fn wrapper(&mut self, id: AlgorithmId) -> TokenStream {
        let plan = self.plan;
        let routine = Routine::Algorithm(id);
        let mut parameters = Vec::new();
        let mut arguments = Vec::new();
        for &parameter in &plan[id].parameters {
            let name = self.variables[&parameter].clone();
            let repr = self.public_repr_of(parameter);
            let argument = self.tagged(Fragment::new(repr, quote!(#name)), plan[parameter].ty);
            arguments.push(argument.value(self.repr_of(parameter)));
            parameters.push(quote!(#name: #repr));
        }
        let name = self.name_of(routine);
        let inner = self.inner_name_of(routine);
        let call = quote!(#inner(#(#arguments),*));
        if let Some(result) = plan[id].result {
            let result = Repr::of(plan, result);
            return quote!(fn #name<'m>(#(#parameters),*) -> #result { #call });
        }
        let mut names = Vec::new();
        let mut reprs = Vec::new();
        let mut values = Vec::new();
        for parameter in plan.var_parameters(id) {
            let name = &self.variables[&parameter];
            let repr = self.public_repr_of(parameter);
            values.push(Fragment::new(self.repr_of(parameter), quote!(#name)).value(repr));
            names.push(name);
            reprs.push(repr);
        }
        quote!(fn #name<'m>(#(#parameters),*) -> (#(#reprs,)*) { let (#(#names,)*) = #call; (#(#values,)*) })
    }

    fn inner_function(&mut self, routine: Routine) -> TokenStream {
        self.algorithm = if let Routine::Algorithm(id) = routine { Some(id) } else { None };
        let signature = self.signature(routine);
        let (shortcut, helper) = self.algorithm.and_then(|id| self.optimized_start(id)).unzip();
        let (prelude, body) = self.with_prelude(|body| match routine {
            Routine::Algorithm(id) => body.algorithm_body(id),
            Routine::Constant(id) => body.constant_body(id),
            Routine::Derivation(_) => TokenStream::new(),
        });
        let body = self.guarded(routine, &signature, quote!(#shortcut #prelude #body));
        let name = self.inner_name_of(routine);
        let signature = signature.tokens();
        quote!(fn #name #signature { #body } #helper)
    }

    fn signature(&mut self, routine: Routine) -> Signature {
        let plan = self.plan;
        let own = self.algorithm.map_or(&[][..], |id| &plan[id].parameters);
        let mut parameter = |&id: &VariableId| Parameter { name: self.declare(id), repr: self.repr_of(id) };
        let parameters = own.iter().map(&mut parameter).collect();
        let captures = plan.calls.captures(routine).iter().map(parameter).collect();
        let mut bounds = Vec::new();
        for id in self.captured_bounds(routine) {
            let name = self.names.fresh("bound");
            self.fixed_bounds.insert(id, name.clone());
            bounds.push(name);
        }
        let output = match routine {
            Routine::Algorithm(id) => match plan[id].result {
                Some(ty) => Output::Value(Repr::of(plan, ty)),
                None => Output::Variables(plan.var_parameters(id).map(|it| self.repr_of(it)).collect()),
            },
            Routine::Constant(id) => Output::Value(Repr::of(plan, plan[id].ty)),
            Routine::Derivation(_) => Output::Value(Repr::Operand),
        };
        Signature { parameters, captures, bounds, output }
    }

    /// Puts a body that may not end under the runtime's limits.
    fn guarded(&mut self, routine: Routine, signature: &Signature, body: TokenStream) -> TokenStream {
        if !self.plan.calls.is_recursive(routine) {
            let scope = self.plan.calls.has_loop(routine).then(|| quote!(let _limits = rt::Scope::enter();));
            return quote!(#scope #body);
        }
        let (&Output::Value(result), []) = (&signature.output, &signature.captures[..]) else {
            let unset = signature.unset_output();
            return quote!(rt::guard(|| { #body }).unwrap_or(#unset));
        };
        // The result depends on the arguments alone, and the runtime takes them as one slice of operands.
        let mut given = Vec::new();
        let mut taken = Vec::new();
        for (position, &Parameter { ref name, repr }) in signature.parameters.iter().enumerate() {
            let position = number(position);
            given.push(Fragment::new(repr, quote!(#name)).value(Repr::Operand));
            taken.push(Fragment::operand(quote!(arguments[#position])).with_form(Form::Place).value(repr));
        }
        let inner = self.names.fresh("body");
        let recurse = self.recursion();
        let signature = signature.tokens();
        let call = Fragment::new(result, quote!(#inner(#(#taken),*))).value(Repr::Operand);
        let value = Fragment::operand(quote!(#recurse(&[#(#given),*], |arguments| #call))).value(result);
        quote!(fn #inner #signature { #body } #value)
    }

    /// The runtime's function that makes a recursive call. The optimised one remembers results.
    pub(super) fn recursion(&self) -> TokenStream {
        if self.plan.optimizes() { quote!(rt::recurse) } else { quote!(rt::recurse_afresh) }
    }
}
