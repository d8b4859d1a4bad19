//! Values on their way into a variable, parameter or result, whose declaration gives them their kind of aggregate,
//! their bounds, their precision and their defined type.

use std::collections::BTreeSet;

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use super::Body;
use super::fragment::{Form, Fragment, Repr};
use crate::lower::Routine;

impl Body<'_> {
    /// The value for something of the type `ty`, which Rust holds as `repr`.
    pub(super) fn converted(&mut self, value: &Expr, ty: Type, repr: Repr) -> Fragment {
        let fragment = self.expr(value);
        self.convert(fragment, value.ty, ty, repr)
    }

    pub(super) fn convert(&mut self, value: Fragment, from: Type, to: Type, repr: Repr) -> Fragment {
        let value = self.rounded(value, to);
        if repr != Repr::Operand || value.form == Form::Unset {
            return value;
        }
        let value = self.shaped(value, from, to);
        // An item has its enumeration already, and a select is no type that a value could be given.
        let takes_tag = self.plan.select(to).is_none() && self.plan.enumeration(to).is_none();
        match to {
            Type::Defined(id) if takes_tag && !self.plan.chain_contains(from, id) => match self.type_constant(id) {
                Some(tag) => value.to(repr).owned().method(repr, quote!(of_type(#tag))),
                None => value,
            },
            _ => value,
        }
    }

    /// The value with the precision of `ty`, or of its elements, if that has one (12.1).
    pub(super) fn rounded(&mut self, value: Fragment, ty: Type) -> Fragment {
        let Some(precision) = self.plan.precision(ty) else { return value };
        let digits = self.bound(precision);
        value.rounded(digits)
    }

    /// Whether a value of the type `from` may need another kind of aggregate or other bounds, at any level, to be
    /// a `to`.
    fn needs_shaping(&self, from: Type, to: Type) -> bool {
        let Some(to) = self.plan.aggregate(to) else { return false };
        let (kind, element) = self.kind_and_element(from);
        let changes_kind = to.kind != AggregateKind::Any && to.kind != kind;
        changes_kind || self.plan.visible_bounds(to).is_some() || self.needs_shaping(element, to.element)
    }

    fn kind_and_element(&self, ty: Type) -> (AggregateKind, Type) {
        self.plan.aggregate(ty).map_or((AggregateKind::Any, Type::Generic), |it| (it.kind, it.element))
    }

    fn shaped(&mut self, value: Fragment, from: Type, to: Type) -> Fragment {
        let Some(target) = self.plan.aggregate(to) else { return value };
        if !self.needs_shaping(from, to) {
            return value;
        }
        let (kind, element) = self.kind_and_element(from);
        let mut value = value.to(Repr::Operand).owned();
        if let Some(conversion) = self.conversion_to_kind(target)
            && target.kind != kind
        {
            value = value.method(Repr::Operand, conversion);
        }
        if let Some((low, high)) = self.plan.visible_bounds(target) {
            let [low, high] = [low, high].map(|bound| self.bound(bound).argument(Repr::Integer));
            value = value.method(Repr::Operand, quote!(with_bounds(#low, #high)));
        }
        if !self.needs_shaping(element, target.element) {
            return value;
        }
        self.scoped(|body| {
            let name = body.names.fresh("element");
            let inner = body.shaped(Fragment::operand(quote!(#name)), element, target.element).value(Repr::Operand);
            value.method(Repr::Operand, quote!(map_elements(|#name| #inner)))
        })
    }

    /// The call of the method that gives an operand the kind of `target`.
    fn conversion_to_kind(&mut self, target: Aggregate) -> Option<TokenStream> {
        Some(match target.kind {
            AggregateKind::Any => return None,
            AggregateKind::List => quote!(into_list()),
            AggregateKind::Set => quote!(into_set()),
            AggregateKind::Bag => quote!(into_bag()),
            AggregateKind::Array => {
                let low = target.bounds.map_or(Fragment::integer(1), |(low, _)| self.bound(low));
                let low = low.argument(Repr::Integer);
                quote!(into_array(#low))
            }
        })
    }

    /// A bound that cannot be computed here is `?`.
    pub(super) fn bound(&mut self, id: BoundId) -> Fragment {
        let bound = &self.plan[id];
        if let Some(value) = bound.value {
            return Fragment::integer(value);
        }
        if let Some(name) = self.fixed_bounds.get(&id) {
            return Fragment::new(Repr::Integer, quote!(#name));
        }
        let is_out_of_reach = bound.expr.any(&|expr| match expr.kind {
            ExprKind::Variable(id) => !self.variables.contains_key(&id) && self.plan[id].kind != VariableKind::Query,
            ExprKind::This => true,
            _ => false,
        });
        if is_out_of_reach { Fragment::unset() } else { self.without_moves(|body| body.expr(&bound.expr)) }
    }

    /// A declaration is read once, so each bound of `ty` that is no plain number is computed now and kept.
    pub(super) fn fix_bounds(&mut self, ty: Type) -> TokenStream {
        let mut declarations = TokenStream::new();
        for id in self.computed_bounds(ty) {
            // Variables that are declared together have one type.
            if !self.fixed_bounds.contains_key(&id) {
                let value = self.bound(id).value(Repr::Integer);
                let name = self.names.fresh("bound");
                declarations.extend(quote!(let #name = #value;));
                self.fixed_bounds.insert(id, name);
            }
        }
        declarations
    }

    fn computed_bounds(&self, ty: Type) -> Vec<BoundId> {
        self.plan.bounds_in(ty).into_iter().filter(|&id| self.plan[id].is_computed()).collect()
    }

    /// The computed bounds of the variables that a nested routine shares. It is given their values when it is called.
    pub(super) fn captured_bounds(&self, routine: Routine) -> BTreeSet<BoundId> {
        self.plan.calls.captures(routine).iter().flat_map(|&id| self.computed_bounds(self.plan[id].ty)).collect()
    }
}
