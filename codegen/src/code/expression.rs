//! Names, literals, qualifiers, calls and queries.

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
        let operand = |tokens| Fragment::new(Repr::Operand, tokens);
        match &expr.kind {
            ExprKind::Literal(literal) => literal_fragment(literal),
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
                let position = self
                    .plan
                    .unit
                    .enumeration_items(*id)
                    .iter()
                    .position(|(other, _)| other.eq_ignore_ascii_case(item));
                // An item of an extension that this schema does not import can be in no model.
                let Some(position) = position else { return operand(quote!(#item)).with_form(Form::Literal) };
                self.symbols.imports.insert(*id);
                let (name, variant) = (self.plan.names.defined(*id), ident(&self.plan.names.variants(*id)[position]));
                operand(quote!(#name::#variant)).with_form(Form::Literal)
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
            ExprKind::Index(base, index) => self.method(base, Repr::Operand, "at", &[(index, Repr::Integer)]),
            ExprKind::Slice(parts) => self.method(
                &parts[0],
                Repr::Operand,
                "slice",
                &[(&parts[1], Repr::Integer), (&parts[2], Repr::Integer)],
            ),
            ExprKind::Unary(operator, operand) => self.unary(*operator, operand, expr.ty),
            ExprKind::Binary(operator, left, right) => self.binary(*operator, left, right, expr.ty),
            ExprKind::Initializer(elements) => operand(self.initializer(elements)),
            ExprKind::Query(variable, source, condition) => {
                self.query("query", Repr::Operand, *variable, source, condition)
            }
            ExprKind::BuiltIn(function, arguments) => self.built_in(*function, arguments, expr.ty),
            ExprKind::Construct(parts) => {
                let part = |(entity, arguments): &(EntityId, Vec<Expr>)| {
                    let (entity, arguments) = (self.item_constant(Item::Entity(*entity)), self.operands(arguments));
                    quote!((#entity, #arguments))
                };
                let parts: Vec<_> = parts.iter().map(part).collect();
                operand(quote!(rt::construct(&SCHEMA, &[#(#parts),*])))
            }
            ExprKind::IsA(value, ty) => self.type_test(value, *ty),
            ExprKind::CountTypes(value, types) => self.count_types(value, types),
            ExprKind::UsedIn(value, entity, attribute) => {
                match self.item_constant(Item::Entity(*entity)).zip(self.attribute_constant(*attribute)) {
                    Some((entity, attribute)) => {
                        self.operand(value).method(Repr::Operand, quote!(used_in(#entity, #attribute)))
                    }
                    None => operand(quote!(rt::initializer(&[]).into_bag())),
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

    /// `&[a, b]`.
    pub(super) fn operands<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> TokenStream {
        let values: Vec<_> = exprs.into_iter().map(|expr| self.expr(expr).value(Repr::Operand)).collect();
        quote!(&[#(#values),*])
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
            _ if self.plan.calls.is_inspected(variable) => Repr::Operand,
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
            Repr::Operand if self.movable == Some(id) => Fragment::new(repr, quote!(#name.take())),
            Repr::Operand => Fragment::new(repr, quote!(#name)).with_form(Form::Place),
            _ => Fragment::new(repr, quote!(#name)),
        };
        self.tagged(fragment, self.plan[id].ty)
    }

    fn tagged(&mut self, mut fragment: Fragment, ty: Type) -> Fragment {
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

    fn initializer(&mut self, elements: &[(Expr, Option<Expr>)]) -> TokenStream {
        if elements.iter().all(|(_, count)| count.is_none()) {
            let elements = self.operands(elements.iter().map(|(value, _)| value));
            return quote!(rt::initializer(#elements));
        }
        let pair = |(value, count): &(Expr, Option<Expr>)| {
            let value = self.expr(value).value(Repr::Operand);
            let count = count.as_ref().map_or(Fragment::integer(1), |count| self.expr(count)).value(Repr::Integer);
            quote!((#value, #count))
        };
        let pairs: Vec<_> = elements.iter().map(pair).collect();
        quote!(rt::repeated(&[#(#pairs),*]))
    }

    pub(super) fn query(
        &mut self,
        method: &str,
        result: Repr,
        variable: VariableId,
        source: &Expr,
        condition: &Expr,
    ) -> Fragment {
        let (source, method) = (self.operand(source), ident(method));
        // The condition runs many times, so it must not move anything.
        let movable = self.movable.take();
        let (name, condition) = self.scoped(|body| (body.declare(variable), body.expr(condition).value(Repr::Logical)));
        self.movable = movable;
        source.method(result, quote!(#method(|#name| #condition)))
    }

    pub(super) fn arguments(&mut self, algorithm: AlgorithmId, arguments: &[Expr]) -> Vec<TokenStream> {
        let parameters = self.plan[algorithm].parameters.iter();
        parameters
            .zip(arguments)
            .map(|(&parameter, argument)| {
                self.converted(argument, self.plan[parameter].ty, self.repr_of(parameter), false)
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
        let name = self.name_of(routine);
        if let Routine::Constant(_) = routine { quote!(constants::#name) } else { quote!(functions::#name) }
    }

    /// The value for a variable, parameter or result of type `ty`: of its kind of aggregate and its defined type.
    /// The bounds of `ty` can be computed here only if `is_own`.
    pub(super) fn converted(&mut self, value: &Expr, ty: Type, repr: Repr, is_own: bool) -> TokenStream {
        let mut fragment = self.expr(value);
        if repr == Repr::Operand && fragment.form != Form::Unset {
            fragment = self.shaped(fragment, value.ty, ty, is_own);
            if let Type::Defined(id) = ty
                && !self.plan.chain_contains(value.ty, id)
                && self.plan.select(ty).is_none()
                && self.plan.enumeration(ty).is_none()
                && let Some(tag) = self.item_constant(Item::Type(id))
            {
                fragment = fragment.to(repr).owned().method(repr, quote!(of_type(#tag)));
            }
        }
        fragment.value(repr)
    }

    /// Whether a value of the type `from` may have to change its kind of aggregate, at any level, to be a `to`.
    fn needs_shaping(&self, from: Type, to: Type) -> bool {
        let (from, Some(to)) = (self.plan.aggregate(from), self.plan.aggregate(to)) else { return false };
        (to.kind != AggregateKind::Any && from.is_none_or(|from| from.kind != to.kind))
            || self.needs_shaping(from.map_or(Type::Generic, |it| it.element), to.element)
    }

    fn shaped(&mut self, value: Fragment, from: Type, to: Type, is_own: bool) -> Fragment {
        let Some(target) = self.plan.aggregate(to).filter(|_| self.needs_shaping(from, to)) else { return value };
        let mut value = value.to(Repr::Operand).owned();
        let (kind, element) =
            self.plan.aggregate(from).map_or((AggregateKind::Any, Type::Generic), |it| (it.kind, it.element));
        value = match target.kind {
            wanted if wanted == kind => value,
            AggregateKind::Any => value,
            AggregateKind::List => value.method(Repr::Operand, quote!(into_list())),
            AggregateKind::Set => value.method(Repr::Operand, quote!(into_set())),
            AggregateKind::Bag => value.method(Repr::Operand, quote!(into_bag())),
            AggregateKind::Array => {
                let low = target
                    .bounds
                    .map_or(Fragment::integer(1), |(low, _)| self.bound(low, is_own))
                    .argument(Repr::Integer);
                value.method(Repr::Operand, quote!(into_array(#low)))
            }
        };
        if !self.needs_shaping(element, target.element) {
            return value;
        }
        self.scoped(|body| {
            let name = body.fresh("element");
            let inner = body
                .shaped(Fragment::new(Repr::Operand, quote!(#name)), element, target.element, is_own)
                .value(Repr::Operand);
            value.method(Repr::Operand, quote!(map_elements(|#name| #inner)))
        })
    }

    /// A bound that cannot be computed here is `?`.
    pub(super) fn bound(&mut self, id: BoundId, is_own: bool) -> Fragment {
        let (bound, mut is_computable) = (&self.plan[id], is_own);
        bound.expr.walk(&mut |expr| match expr.kind {
            ExprKind::Variable(id) => {
                is_computable &= self.variables.contains_key(&id) || self.plan[id].kind == VariableKind::Query
            }
            ExprKind::This => is_computable = false,
            _ => {}
        });
        let movable = self.movable.take();
        let fragment = bound.value.map(Fragment::integer).or_else(|| is_computable.then(|| self.expr(&bound.expr)));
        self.movable = movable;
        fragment.unwrap_or_else(Fragment::unset)
    }
}

fn literal_fragment(literal: &Literal) -> Fragment {
    match literal {
        Literal::Indeterminate => Fragment::unset(),
        Literal::Logical(Some(true)) => Fragment::new(Repr::Logical, quote!(Logical::True)),
        Literal::Logical(Some(false)) => Fragment::new(Repr::Logical, quote!(Logical::False)),
        Literal::Logical(None) => Fragment::new(Repr::Logical, quote!(Logical::Unknown)),
        Literal::Integer(value) => Fragment::integer(*value),
        Literal::Real(value) => Fragment::real(*value),
        Literal::String(text) => Fragment::new(Repr::Operand, quote!(#text)).with_form(Form::Literal),
        Literal::Binary(digits) => Fragment::new(Repr::Operand, quote!(Operand::binary(#digits))),
    }
}
