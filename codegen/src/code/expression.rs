//! Names, literals, qualifiers and calls.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use super::Body;
use super::fragment::{Form, Fragment, Repr};
use crate::lower::Routine;
use crate::names::ident;

impl Body<'_> {
    /// The expression in whichever Rust type comes naturally.
    pub(super) fn expr(&mut self, expr: &Expr) -> Fragment {
        self.once(expr).unwrap_or_else(|| self.uncached(expr))
    }

    pub(super) fn uncached(&mut self, expr: &Expr) -> Fragment {
        let operand = |tokens| Fragment::new(Repr::Operand, tokens);
        match &expr.kind {
            ExprKind::Literal(literal) => literal_fragment(literal),
            ExprKind::Faulty => operand(quote!(rt::faulty())),
            ExprKind::This => {
                operand(quote!(this)).with_form(if self.this_is_reference { Form::Reference } else { Form::Place })
            }
            ExprKind::Variable(id) => self.variable(*id),
            ExprKind::Constant(id) => self.call(Routine::Constant(*id), Vec::new(), expr.ty),
            ExprKind::Call(id, arguments) => {
                let arguments = self.arguments(*id, arguments);
                self.call(Routine::Algorithm(*id), arguments, expr.ty)
            }
            ExprKind::Item(id, item) => {
                // An item of an extension that this schema does not import can be in no model.
                let Some(variant) = self.plan.names.variant(*id, item) else {
                    return operand(quote!(#item)).with_form(Form::Literal);
                };
                self.symbols.imports.insert(*id);
                let (name, variant) = (self.plan.names.defined(*id), ident(variant));
                let item = quote!(#name::#variant);
                // A generic conversion would be compiled again for each rule.
                let ty = self.holes.is_some().then(|| self.item_constant(Item::Type(*id))).flatten();
                let hole = ty.map(|ty| {
                    self.hole("item", || quote!(Operand<'m>), &quote!(Operand::item(&SCHEMA, #ty, #item as usize)))
                });
                hole.flatten()
                    .map_or_else(|| operand(item).with_form(Form::Literal), |it| operand(it).with_form(Form::Place))
            }
            ExprKind::Population(entity) => {
                let entity = self.item_constant(Item::Entity(*entity));
                operand(quote!(rt::population(model, #entity)))
            }
            ExprKind::Attribute(base, access) => self.attribute(base, access),
            ExprKind::Group(base, entity) => {
                let entity = self.item_constant(Item::Entity(*entity));
                self.operand(base).method(Repr::Operand, quote!(group(#entity)))
            }
            ExprKind::Index(base, _)
                if let Some((found, name)) = &self.gathered
                    && matches!(base.kind, ExprKind::Variable(id) if id == *found) =>
            {
                operand(quote!(#name)).with_form(Form::Place)
            }
            ExprKind::Index(base, index) => self.method(base, Repr::Operand, "at", &[(index, Repr::Integer)]),
            ExprKind::Slice(parts) => self.method(
                &parts[0],
                Repr::Operand,
                "slice",
                &[(&parts[1], Repr::Integer), (&parts[2], Repr::Integer)],
            ),
            ExprKind::Unary(operator, operand) => self.unary(*operator, operand, expr.ty),
            ExprKind::Binary(operator, left, right) => self.binary(*operator, left, right, expr.ty),
            ExprKind::Initializer(elements) => self.initializer(elements),
            ExprKind::Query(variable, source, condition) => {
                self.query("query", Repr::Operand, *variable, source, condition)
            }
            ExprKind::BuiltIn(function, arguments) => self.built_in(*function, arguments, expr.ty),
            ExprKind::Construct(parts) => {
                let function = self.constructor(parts.iter().map(|(entity, _)| *entity).collect());
                let plan = self.plan;
                let values = parts.iter().flat_map(|(entity, values)| plan.own_slots(*entity).zip(values));
                let values = values.map(|(slot, value)| self.expr(value).argument(Repr::of_argument(plan, slot)));
                operand(quote!(#function(#(#values),*)))
            }
            ExprKind::IsA(value, ty) => self.type_test(value, *ty),
            ExprKind::CountTypes(value, types) => self.count_types(value, types),
            ExprKind::UsedIn(value, entity, attribute) => {
                match self.item_constant(Item::Entity(*entity)).zip(self.attribute_constant(*attribute)) {
                    Some((entity, attribute)) => {
                        self.operand(value).method(Repr::Operand, quote!(used_in(#entity, #attribute)))
                    }
                    None => operand(quote!(Operand::EMPTY.into_bag())),
                }
            }
        }
    }

    pub(super) fn operand(&mut self, expr: &Expr) -> Fragment {
        self.expr(expr).to(Repr::Operand)
    }

    pub(super) fn condition(&mut self, expr: &Expr) -> Fragment {
        self.expr(expr).to(Repr::Logical)
    }

    /// A method of `Operand`.
    pub(super) fn method(
        &mut self,
        receiver: &Expr,
        result: Repr,
        name: &str,
        arguments: &[(&Expr, Repr)],
    ) -> Fragment {
        let receiver = self.operand(receiver);
        self.method_on(receiver, result, name, arguments)
    }

    pub(super) fn method_on(
        &mut self,
        receiver: Fragment,
        result: Repr,
        name: &str,
        arguments: &[(&Expr, Repr)],
    ) -> Fragment {
        let (name, arguments): (_, Vec<_>) =
            (ident(name), arguments.iter().map(|(argument, repr)| self.expr(argument).argument(*repr)).collect());
        receiver.method(result, quote!(#name(#(#arguments),*)))
    }

    pub(super) fn repr_of(&self, variable: VariableId) -> Repr {
        match self.plan[variable].kind {
            VariableKind::Counter => Repr::of(self.plan, self.plan[variable].ty),
            VariableKind::Query => Repr::Operand,
            _ if self.plan.inspected.at_any_remove.contains(&variable) => Repr::Operand,
            _ => Repr::of(self.plan, self.plan[variable].ty),
        }
    }

    pub(super) fn variable(&mut self, id: VariableId) -> Fragment {
        let (name, repr) = (&self.variables[&id], self.repr_of(id));
        let fragment = match repr {
            _ if self.plan.calls.is_shared(id) => Fragment::new(repr, quote!(#name.get())),
            _ if self.plan[id].kind == VariableKind::Query => {
                Fragment::new(repr, quote!(#name)).with_form(Form::Reference)
            }
            Repr::Operand if self.movable.contains(&id) => Fragment::new(repr, quote!(#name)),
            Repr::Operand => Fragment::new(repr, quote!(#name)).with_form(Form::Place),
            _ => Fragment::new(repr, quote!(#name)),
        };
        self.tagged(fragment, self.plan[id].ty)
    }

    pub(super) fn tagged(&mut self, mut fragment: Fragment, ty: Type) -> Fragment {
        if let (Type::Defined(id), false) = (ty, fragment.repr == Repr::Operand) {
            fragment.tag = self.item_constant(Item::Type(id));
        }
        fragment
    }

    fn attribute(&mut self, base: &Expr, access: &Access) -> Fragment {
        let root = match access {
            Access::Named(name) => return self.operand(base).method(Repr::Operand, quote!(attribute(#name))),
            Access::Attribute(root) => *root,
        };
        if let (ExprKind::This, Some((_, local))) =
            (&base.kind, self.hoisted.iter().find(|(hoisted, _)| *hoisted == root))
        {
            return Fragment::new(Repr::Operand, quote!(#local)).with_form(Form::Place);
        }
        match self.attribute_constant(root) {
            Some(attribute) => self.operand(base).method(Repr::Operand, quote!(get(#attribute))),
            None => Fragment::unset(),
        }
    }

    fn initializer(&mut self, elements: &[(Expr, Option<Expr>)]) -> Fragment {
        if elements.is_empty() {
            return Fragment::new(Repr::Operand, quote!(Operand::EMPTY));
        } else if elements.iter().all(|(_, count)| count.is_none()) {
            return Fragment::new(Repr::Operand, self.array(elements)).with_form(Form::Literal);
        }
        let pair = |(value, count): &(Expr, Option<Expr>)| {
            let value = self.expr(value).value(Repr::Operand);
            let count = count.as_ref().map_or(Fragment::integer(1), |count| self.expr(count)).value(Repr::Integer);
            quote!((#value, #count))
        };
        let pairs: Vec<_> = elements.iter().map(pair).collect();
        Fragment::new(Repr::Operand, quote!(rt::repeated(&[#(#pairs),*])))
    }

    /// The elements of an initializer, as literals if they are all of one Rust type, and otherwise as operands.
    pub(super) fn array(&mut self, elements: &[(Expr, Option<Expr>)]) -> TokenStream {
        let are_alike = elements.iter().all(|(value, _)| self.are_like_literals(&elements[0].0, value));
        let element = |(value, _): &(Expr, _)| {
            if are_alike { self.expr(value).bare() } else { self.expr(value).value(Repr::Operand) }
        };
        let elements: Vec<_> = elements.iter().map(element).collect();
        quote!([#(#elements),*])
    }

    pub(super) fn are_like_literals(&self, one: &Expr, other: &Expr) -> bool {
        match (&one.kind, &other.kind) {
            (
                ExprKind::Literal(one @ (Literal::Integer(_) | Literal::Real(_) | Literal::String(_))),
                ExprKind::Literal(other),
            ) => std::mem::discriminant(one) == std::mem::discriminant(other),
            (ExprKind::Item(one, _), ExprKind::Item(id, item)) => {
                self.holes.is_none() && one == id && self.plan.names.variant(*id, item).is_some()
            }
            _ => false,
        }
    }

    pub(super) fn arguments(&mut self, algorithm: AlgorithmId, arguments: &[Expr]) -> Vec<TokenStream> {
        let parameters = self.plan[algorithm].parameters.iter();
        parameters
            .zip(arguments)
            .map(|(&parameter, argument)| {
                self.converted(argument, self.plan[parameter].ty, self.repr_of(parameter), false)
                    .value(self.repr_of(parameter))
            })
            .collect()
    }

    pub(super) fn call(&mut self, routine: Routine, mut arguments: Vec<TokenStream>, ty: Type) -> Fragment {
        for captured in self.plan.calls.captures(routine) {
            let name = &self.variables[captured];
            arguments.push(if self.plan[*captured].owner == self.algorithm { quote!(&#name) } else { quote!(#name) });
        }
        let path = self.path_of(routine);
        self.tagged(Fragment::new(Repr::of(self.plan, ty), quote!(#path(#(#arguments),*))), ty)
    }

    fn path_of(&self, routine: Routine) -> TokenStream {
        let name = self.inner_name_of(routine);
        match routine {
            Routine::Constant(_) => quote!(constants::#name),
            _ if self.symbols.in_functions
                && !self.taken.1.contains(&name.to_string())
                && !["arguments", "body"].iter().any(|own| name == own) =>
            {
                quote!(#name)
            }
            _ => quote!(functions::#name),
        }
    }
}

fn literal_fragment(literal: &Literal) -> Fragment {
    match literal {
        Literal::Indeterminate => Fragment::unset(),
        Literal::Logical(value) => Fragment::logical(*value),
        Literal::Integer(value) => Fragment::integer(*value),
        Literal::Real(value) => Fragment::real(*value),
        Literal::String(text) => Fragment::new(Repr::Operand, quote!(#text)).with_form(Form::Literal),
        Literal::Binary(digits) => Fragment::new(Repr::Operand, quote!(Operand::binary(#digits))),
    }
}
