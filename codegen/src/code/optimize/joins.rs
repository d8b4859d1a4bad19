//! Joins: a query that is run again and again looks only at the elements that may pass.
//!
//! [`crate::lower::optimize::Join`] says which queries those are, and why it is sound.

use express_parser::ir::*;
use quote::quote;

use crate::code::Body;
use crate::code::fragment::{Fragment, Repr};
use crate::lower::optimize::Join;

impl Body<'_> {
    pub(super) fn joined(&mut self, element: VariableId, source: &Expr, condition: &Expr) -> Option<Fragment> {
        // An index pays only for a source that is searched again.
        let is_searched_once = is_made_for_this_query(source) && !self.is_in_loop();
        // The key is a function pointer, which could not take the parameters of a shared body.
        if is_searched_once || self.is_shared_body() {
            return None;
        }
        let join = self.plan.join(element, source, condition)?;
        let elements = self.operand(source);
        let narrowing = match join {
            // The key must capture nothing, so no value may be hoisted out of it.
            Join::Keyed { operator, key, wanted } => self.outside_loops(|body| {
                // The index must see both sides as the comparison does.
                let repr = body.compared_as(key.ty, wanted.ty);
                let wanted = body.expr(wanted).to(repr).value(Repr::Operand);
                let key = body.closure(element, |body| body.expr(key).to(repr).value(Repr::Operand));
                let method = match operator {
                    BinaryOp::Same => quote!(with_same),
                    BinaryOp::Equal => quote!(with_equal),
                    _ => quote!(with_member),
                };
                quote!(#method(#key, || #wanted))
            }),
            Join::Probed { entity, test } => {
                let entity = self.entity_constant(entity);
                let test = self.predicate(element, test);
                quote!(candidates(#entity, #test))
            }
        };
        Some(elements.method(Repr::Operand, narrowing))
    }
}

fn is_made_for_this_query(source: &Expr) -> bool {
    match &source.kind {
        ExprKind::Attribute(base, _) | ExprKind::UsedIn(base, ..) => matches!(base.kind, ExprKind::This),
        other => matches!(other, ExprKind::Query(..)),
    }
}
