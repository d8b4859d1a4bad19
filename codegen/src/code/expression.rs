//! Names, literals, qualifiers, queries and calls.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use super::fragment::{Form, Fragment, Repr};
use super::{Body, This};
use crate::lower::Routine;
use crate::names::ident;

impl Body<'_> {
    /// The expression in whichever Rust type comes naturally.
    pub(super) fn expr(&mut self, expr: &Expr) -> Fragment {
        self.optimized_expr(expr).unwrap_or_else(|| self.plain_expr(expr))
    }

    pub(super) fn operand(&mut self, expr: &Expr) -> Fragment {
        self.expr(expr).to(Repr::Operand)
    }

    pub(super) fn condition(&mut self, expr: &Expr) -> Fragment {
        self.expr(expr).to(Repr::Logical)
    }

    /// Whether the condition is TRUE, as Rust's `bool`.
    pub(super) fn test(&mut self, condition: &Expr) -> Fragment {
        self.optimized_test(condition)
            .unwrap_or_else(|| self.condition(condition).method(Repr::Bool, quote!(is_true())))
    }

    pub(super) fn plain_expr(&mut self, expr: &Expr) -> Fragment {
        match &expr.kind {
            ExprKind::Literal(literal) => literal_fragment(literal),
            ExprKind::Faulty => Fragment::operand(quote!(rt::faulty())),
            ExprKind::This => {
                let form = if self.this == This::Operand { Form::Reference } else { Form::Place };
                Fragment::operand(quote!(this)).with_form(form)
            }
            ExprKind::Variable(id) => self.variable(*id),
            ExprKind::Constant(id) => self.call(Routine::Constant(*id), Vec::new(), expr.ty),
            ExprKind::Call(id, arguments) => {
                let arguments = self.arguments(*id, arguments);
                self.call(Routine::Algorithm(*id), arguments, expr.ty)
            }
            ExprKind::Item(id, item) => self.item(*id, item),
            ExprKind::Population(entity) => {
                let entity = self.entity_constant(*entity);
                Fragment::operand(quote!(rt::population(model, #entity)))
            }
            ExprKind::Attribute(base, access) => self.attribute(base, access),
            ExprKind::Group(base, entity) => {
                let entity = self.entity_constant(*entity);
                self.operand(base).method(Repr::Operand, quote!(group(#entity)))
            }
            ExprKind::Index(base, index) => self.method(base, Repr::Operand, "at", &[(index, Repr::Integer)]),
            ExprKind::Slice(parts) => {
                let [text, first, last] = &**parts;
                self.method(text, Repr::Operand, "slice", &[(first, Repr::Integer), (last, Repr::Integer)])
            }
            ExprKind::Unary(operator, operand) => self.unary(*operator, operand, expr.ty),
            ExprKind::Binary(operator, left, right) => self.binary(*operator, left, right, expr.ty),
            ExprKind::Interval(parts, operators) => self.interval(parts, *operators),
            ExprKind::Initializer(elements) => self.initializer(elements),
            ExprKind::Query(element, source, condition) => {
                let (source, test) = self.query_parts(*element, source, condition);
                source.method(Repr::Operand, quote!(query(#test)))
            }
            ExprKind::BuiltIn(function, arguments) => self.built_in(*function, arguments, expr.ty),
            ExprKind::Construct(parts) => self.construction(parts),
            ExprKind::IsA(value, ty) => self.type_test(value, *ty),
            ExprKind::CountTypes(value, types) => self.count_types(value, types),
            ExprKind::UsedIn(value, entity, attribute) => self.used_in(value, *entity, *attribute),
        }
    }

    /// The source of a query, and its condition as a closure.
    pub(super) fn query_parts(
        &mut self,
        element: VariableId,
        source: &Expr,
        condition: &Expr,
    ) -> (Fragment, TokenStream) {
        // The condition runs many times, so it must not move anything.
        self.without_moves(|body| {
            let source = body.narrowed_source(element, source, condition).unwrap_or_else(|| body.operand(source));
            (source, body.predicate(element, condition))
        })
    }

    /// The condition of a query, as a closure that takes an `element` of its source.
    pub(super) fn predicate(&mut self, element: VariableId, condition: &Expr) -> TokenStream {
        self.in_query(element, condition, |body| {
            body.closure(element, |body| body.expr(condition).value(Repr::Logical))
        })
    }

    pub(super) fn closure(
        &mut self,
        parameter: VariableId,
        value: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        self.scoped(|body| {
            let name = body.declare(parameter);
            let (prelude, value) = body.with_prelude(value);
            if prelude.is_empty() { quote!(|#name| #value) } else { quote!(|#name| { #prelude #value }) }
        })
    }

    /// Calls a method of `Operand`.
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
        let name = ident(name);
        let arguments = arguments.iter().map(|&(argument, repr)| self.expr(argument).argument(repr));
        receiver.method(result, quote!(#name(#(#arguments),*)))
    }

    /// The Rust type of a variable.
    pub(super) fn repr_of(&self, variable: VariableId) -> Repr {
        match self.plan[variable].kind {
            VariableKind::Counter => Repr::of(self.plan, self.plan[variable].ty),
            VariableKind::Query => Repr::Operand,
            _ if self.plan.inspected.at_any_remove.contains(&variable) => Repr::Operand,
            _ => Repr::of(self.plan, self.plan[variable].ty),
        }
    }

    pub(super) fn variable(&mut self, id: VariableId) -> Fragment {
        let name = &self.variables[&id];
        let repr = self.repr_of(id);
        let fragment = if self.plan.calls.is_shared(id) {
            Fragment::new(repr, quote!(#name.get()))
        } else if self.plan[id].kind == VariableKind::Query {
            Fragment::operand(quote!(#name)).with_form(Form::Reference)
        } else if repr == Repr::Operand && !self.may_move(id) {
            Fragment::operand(quote!(#name)).with_form(Form::Place)
        } else {
            Fragment::new(repr, quote!(#name))
        };
        self.tagged(fragment, self.plan[id].ty)
    }

    /// Notes the defined type of a plain number or logical, which it regains if it becomes an operand.
    pub(super) fn tagged(&mut self, mut fragment: Fragment, ty: Type) -> Fragment {
        if let Type::Defined(id) = ty
            && fragment.repr != Repr::Operand
        {
            fragment.tag = self.type_constant(id);
        }
        fragment
    }

    fn item(&mut self, enumeration: TypeId, item: &str) -> Fragment {
        // An item of an extension that this schema does not import can be in no model.
        let Some(variant) = self.plan.names.variant(enumeration, item) else {
            return Fragment::operand(quote!(#item)).with_form(Form::Literal);
        };
        self.symbols.imports.insert(enumeration);
        let name = self.plan.names.defined(enumeration);
        let variant = ident(variant);
        let path = quote!(#name::#variant);
        self.item_hole(enumeration, &path).unwrap_or_else(|| Fragment::operand(path).with_form(Form::Literal))
    }

    fn attribute(&mut self, base: &Expr, access: &Access) -> Fragment {
        match access {
            Access::Named(name) => self.operand(base).method(Repr::Operand, quote!(attribute(#name))),
            Access::Attribute(root) => match self.attribute_constant(*root) {
                Some(attribute) => self.operand(base).method(Repr::Operand, quote!(get(#attribute))),
                None => Fragment::unset(),
            },
        }
    }

    fn used_in(&mut self, value: &Expr, entity: EntityId, attribute: AttributeId) -> Fragment {
        // Asking for a constant makes it a part of the code, so neither is asked for unless both exist.
        if self.plan.has_attribute(attribute)
            && let Some(entity) = self.entity_constant(entity)
            && let Some(attribute) = self.attribute_constant(attribute)
        {
            return self.operand(value).method(Repr::Operand, quote!(used_in(#entity, #attribute)));
        }
        Fragment::operand(quote!(Operand::EMPTY.into_bag()))
    }

    fn construction(&mut self, parts: &[(EntityId, Vec<Expr>)]) -> Fragment {
        let function = self.constructor(parts.iter().map(|(entity, _)| *entity).collect());
        let plan = self.plan;
        let mut arguments = Vec::new();
        for (entity, values) in parts {
            for (attribute, value) in plan.own_slots(*entity).zip(values) {
                let value = self.expr(value);
                arguments.push(self.rounded(value, plan[attribute].ty).argument(Repr::of_argument(plan, attribute)));
            }
        }
        Fragment::operand(quote!(#function(#(#arguments),*)))
    }

    fn initializer(&mut self, elements: &[(Expr, Option<Expr>)]) -> Fragment {
        if elements.is_empty() {
            return Fragment::operand(quote!(Operand::EMPTY));
        }
        if elements.iter().all(|(_, count)| count.is_none()) {
            return Fragment::operand(self.array(elements)).with_form(Form::Literal);
        }
        let mut pairs = Vec::new();
        for (value, count) in elements {
            let value = self.expr(value).value(Repr::Operand);
            let count = count.as_ref().map_or(Fragment::integer(1), |count| self.expr(count)).value(Repr::Integer);
            pairs.push(quote!((#value, #count)));
        }
        Fragment::operand(quote!(rt::repeated(&[#(#pairs),*])))
    }

    /// The elements of an initializer, as literals if they are all of one Rust type, and otherwise as operands.
    pub(super) fn array(&mut self, elements: &[(Expr, Option<Expr>)]) -> TokenStream {
        let values = || elements.iter().map(|(value, _)| value);
        let are_literals = self.are_like_literals(values());
        let values = values().map(|value| self.expr(value));
        let values = values.map(|value| if are_literals { value.bare() } else { value.value(Repr::Operand) });
        quote!([#(#values),*])
    }

    /// Whether the values become Rust literals or enum variants of one type.
    pub(super) fn are_like_literals<'e>(&self, mut values: impl Iterator<Item = &'e Expr> + Clone) -> bool {
        let Some(first) = values.clone().next() else { return false };
        values.all(|value| match (&first.kind, &value.kind) {
            (ExprKind::Literal(Literal::Integer(_)), ExprKind::Literal(Literal::Integer(_)))
            | (ExprKind::Literal(Literal::Real(_)), ExprKind::Literal(Literal::Real(_)))
            | (ExprKind::Literal(Literal::String(_)), ExprKind::Literal(Literal::String(_))) => true,
            (ExprKind::Item(wanted, _), ExprKind::Item(enumeration, item)) => {
                wanted == enumeration && self.plan.names.variant(*enumeration, item).is_some() && !self.is_shared_body()
            }
            _ => false,
        })
    }

    pub(super) fn arguments(&mut self, algorithm: AlgorithmId, arguments: &[Expr]) -> Vec<TokenStream> {
        let mut values = Vec::new();
        for (&parameter, argument) in self.plan[algorithm].parameters.iter().zip(arguments) {
            let ty = self.plan[parameter].ty;
            let repr = self.repr_of(parameter);
            // Only the callee can compute bounds that depend on its parameters.
            let value = if self.plan.has_computed_bounds(ty) {
                self.expr(argument)
            } else {
                self.converted(argument, ty, repr)
            };
            values.push(value.value(repr));
        }
        values
    }

    /// Calls a function, procedure or constant whose result has the type `ty`.
    pub(super) fn call(&mut self, routine: Routine, mut arguments: Vec<TokenStream>, ty: Type) -> Fragment {
        for captured in self.plan.calls.captures(routine) {
            let name = &self.variables[captured];
            arguments.push(if self.plan[*captured].owner == self.algorithm { quote!(&#name) } else { quote!(#name) });
        }
        for id in self.captured_bounds(routine) {
            // A call in a declaration can come before the bound has been computed.
            arguments.push(self.fixed_bounds.get(&id).map_or_else(|| Repr::Integer.unset(), |name| quote!(#name)));
        }
        let path = self.path_of(routine);
        self.tagged(Fragment::new(Repr::of(self.plan, ty), quote!(#path(#(#arguments),*))), ty)
    }

    fn path_of(&self, routine: Routine) -> TokenStream {
        let name = self.inner_name_of(routine);
        match routine {
            Routine::Constant(_) => quote!(constants::#name),
            _ if self.symbols.in_functions => quote!(#name),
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
        Literal::String(text) => Fragment::operand(quote!(#text)).with_form(Form::Literal),
        Literal::Binary(digits) => Fragment::operand(quote!(Operand::binary(#digits))),
    }
}
