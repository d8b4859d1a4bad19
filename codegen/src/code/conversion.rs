//! Values on their way into a variable, parameter or result: its kind of aggregate, and its defined type.

use express_parser::ir::*;
use quote::quote;

use super::Body;
use super::fragment::{Form, Fragment, Repr};

impl Body<'_> {
    /// The value for a variable, parameter or result of type `ty`: of its kind of aggregate and its defined type.
    /// The bounds of `ty` can be computed here only if `is_own`.
    pub(super) fn converted(&mut self, value: &Expr, ty: Type, repr: Repr, is_own: bool) -> Fragment {
        let mut fragment = self.expr(value);
        if repr == Repr::Operand && fragment.form != Form::Unset {
            fragment = self.shaped(fragment, value.ty, ty, is_own);
            if let Type::Defined(id) = ty
                && !self.plan.chain_contains(value.ty, id)
                && self.plan.select(ty).is_none()
                && self.plan.enumeration(ty).is_none()
                && let Some(tag) = self.type_constant(id)
            {
                fragment = fragment.to(repr).owned().method(repr, quote!(of_type(#tag)));
            }
        }
        fragment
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
            let name = body.names.fresh("element");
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
        match bound.value {
            Some(value) => Fragment::integer(value),
            None if is_computable => self.without_moves(|body| body.expr(&bound.expr)),
            None => Fragment::unset(),
        }
    }
}
