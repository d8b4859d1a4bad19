//! QUERY, and the values that a loop needs to compute only once.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use super::Body;
use super::fragment::{Fragment, Repr};
use crate::lower::Join;
use crate::names::ident;

/// A QUERY or REPEAT around the current expression.
pub(super) struct Loop {
    /// The variables that differ from pass to pass. `None` if anything may.
    varying: Option<Vec<VariableId>>,
    /// Which of the preludes comes before it.
    prelude: usize,
}

impl Body<'_> {
    pub(super) fn query(
        &mut self,
        method: &str,
        result: Repr,
        variable: VariableId,
        source: &Expr,
        condition: &Expr,
    ) -> Fragment {
        // The condition runs many times, so it must not move anything.
        let movable = std::mem::take(&mut self.movable);
        let (elements, method) = (self.narrowed(variable, source, condition), ident(method));
        let test = self.closure(variable, condition, Repr::Logical);
        self.movable = movable;
        elements.method(result, quote!(#method(#test)))
    }

    /// The source of a query, without elements that an index shows to fail.
    fn narrowed(&mut self, variable: VariableId, source: &Expr, condition: &Expr) -> Fragment {
        let is_own = match &source.kind {
            ExprKind::Attribute(base, _) | ExprKind::UsedIn(base, ..) => matches!(base.kind, ExprKind::This),
            other => matches!(other, ExprKind::Query(..)),
        };
        // An index pays only for a source that is searched again.
        let join =
            (!is_own || !self.loops_around.is_empty()).then(|| self.plan.join(variable, source, condition)).flatten();
        let elements = self.operand(source);
        match join.filter(|_| self.holes.is_none()) {
            Some(Join::Keyed { operator, key, wanted }) => {
                let outer = (std::mem::take(&mut self.loops_around), self.expr(wanted).value(Repr::Operand));
                let (key, wanted) = (self.closure(variable, key, Repr::Operand), outer.1);
                self.loops_around = outer.0;
                let method = match operator {
                    BinaryOp::Same => quote!(with_same),
                    BinaryOp::Equal => quote!(with_equal),
                    _ => quote!(with_member),
                };
                elements.method(Repr::Operand, quote!(#method(#key, || #wanted)))
            }
            Some(Join::Probed { entity, test }) => {
                let (entity, test) =
                    (self.item_constant(Item::Entity(entity)), self.closure(variable, test, Repr::Logical));
                elements.method(Repr::Operand, quote!(candidates(#entity, #test)))
            }
            None => elements,
        }
    }

    pub(super) fn closure(&mut self, variable: VariableId, value: &Expr, repr: Repr) -> TokenStream {
        self.in_loop(Some(vec![variable]), |body| {
            let name = body.declare(variable);
            let (prelude, value) = body.with_prelude(|body| body.expr(value).value(repr));
            if prelude.is_empty() { quote!(|#name| #value) } else { quote!(|#name| { #prelude #value }) }
        })
    }

    pub(super) fn in_loop<T>(&mut self, varying: Option<Vec<VariableId>>, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.loops_around.push(Loop { varying, prelude: self.preludes.len() - 1 });
        let result = self.scoped(inside);
        self.loops_around.pop();
        result
    }

    /// The declarations that must come before what `inside` compiles, and that.
    pub(super) fn with_prelude<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> (TokenStream, T) {
        self.preludes.push(TokenStream::new());
        let result = inside(self);
        (self.preludes.pop().unwrap_or_default(), result)
    }

    /// `None` unless the expression takes work, and is the same in each pass of the innermost loop.
    pub(super) fn once(&mut self, expr: &Expr) -> Option<Fragment> {
        if self.loops_around.is_empty() || matches!(expr.kind, ExprKind::Construct(_)) || !self.takes_work(expr) {
            return None;
        }
        let inputs = self.plan.inputs(expr)?;
        let is_steady =
            |it: &&Loop| it.varying.as_ref().is_some_and(|it| it.iter().all(|&it| !inputs.contains(&Some(it))));
        let steady = self.loops_around.iter().rev().take_while(is_steady).count();
        let is_shared = inputs.iter().flatten().any(|&it| self.plan.calls.is_shared(it));
        let left = self.loops_around.split_off(self.loops_around.len() - steady);
        let Some(outermost) = left.first().filter(|_| !is_shared) else {
            self.loops_around.extend(left);
            return None;
        };
        // The value is computed when it is first needed, since the loop may never need it.
        let (name, movable) = (ident(&self.fresh_for_good("once")), std::mem::take(&mut self.movable));
        self.preludes[outermost.prelude].extend(quote!(let #name = rt::Once::new();));
        let mut value = self.uncached(expr);
        self.loops_around.extend(left);
        self.movable = movable;
        let (repr, tag) = (value.repr, value.tag.take());
        let value = value.value(repr);
        let mut cached = Fragment::new(repr, quote!(#name.get(|| #value)));
        cached.tag = tag;
        Some(cached)
    }
}
