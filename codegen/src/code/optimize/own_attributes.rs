//! A rule or derivation reads each stored and inverse attribute of SELF once, into a local variable.
//!
//! It is sound because nothing that a rule calls can change SELF, and because reading such an attribute runs no
//! derivation.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use crate::code::Body;
use crate::code::fragment::{Form, Fragment};

impl Body<'_> {
    /// Declares the local variables for the attributes of SELF that `expr` names.
    pub(in crate::code) fn read_own_attributes(&mut self, expr: &Expr) -> TokenStream {
        if !self.plan.optimizes() {
            return TokenStream::new();
        }
        let mut roots = Vec::new();
        expr.walk(&mut |inner| {
            if let Some(root) = attribute_of_self(inner)
                && self.plan.calls.derivations(root).is_empty()
                && !roots.contains(&root)
            {
                roots.push(root);
            }
        });
        let mut declarations = TokenStream::new();
        for root in roots {
            let Some(attribute) = self.attribute_constant(root) else { continue };
            let name = self.names.fresh(&self.plan[root].name);
            declarations.extend(quote!(let #name = this.get(#attribute);));
            self.optimizer.own_attributes.push((root, name));
        }
        declarations
    }

    pub(super) fn own_attribute(&self, expr: &Expr) -> Option<Fragment> {
        let root = attribute_of_self(expr)?;
        let (_, name) = self.optimizer.own_attributes.iter().find(|(read, _)| *read == root)?;
        Some(Fragment::operand(quote!(#name)).with_form(Form::Place))
    }
}

fn attribute_of_self(expr: &Expr) -> Option<AttributeId> {
    match &expr.kind {
        ExprKind::Attribute(base, Access::Attribute(root)) if matches!(base.kind, ExprKind::This) => Some(*root),
        _ => None,
    }
}
