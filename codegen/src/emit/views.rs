//! The view of each entity.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use super::printer::{Printer, doc};
use crate::lower::Plan;
use crate::lower::rust_types::optional;
use crate::names::ident;

pub(super) fn emit(plan: &Plan) -> Printer {
    let mut out = Printer::starting_with("use super::support::*;\nuse super::types::*;");
    for &id in &plan.selection.entities {
        let (name, first) = (plan.names.entity(id), plan[id].supertypes.first().copied());
        let inner = first.map_or(ident("Instance"), |first| plan.names.entity(first));
        // What the first supertype has comes through `Deref`, and what the others have through `upcast`.
        let own = plan.names.members(id).iter().filter(|(member, _)| plan[*member].entity == id);
        let accessors: Vec<_> = own.map(|(member, name)| accessor(plan, *member, name)).collect();
        let accessors = (!accessors.is_empty()).then(|| quote!(impl<'m> #name<'m> { #(#accessors)* }));
        let doc = doc(&format!("An instance of [`{name}`](super::{name}), or of a subtype."));
        out.items(quote!(#doc #[derive(Clone, Copy)] pub struct #name<'m>(pub(super) #inner<'m>); #accessors));
        out.line(if first.is_some() { format!("rt::view!({name}, {inner});") } else { format!("rt::view!({name});") });
    }
    out
}

fn accessor(plan: &Plan, id: AttributeId, name: &str) -> TokenStream {
    let (attribute, name, doc) = (&plan[id], ident(name), doc(&plan.describe_attribute(id, "super::", true)));
    let (number, here) = (syn::Index::from(plan.attribute_number(attribute.root) as usize), TokenStream::new());
    let (output, body) = match attribute.kind {
        AttributeKind::Inverse { entity, .. } => {
            let (marker, view) = (plan.names.entity(entity), plan.borrowed_type(Type::Entity(entity), &here));
            match attribute.ty {
                Type::Aggregate(_) => (quote!(impl Iterator<Item = #view>), quote!(rt::inverse::<super::#marker>)),
                _ => (quote!(Result<#view, AttributeError>), quote!(rt::single_inverse::<super::#marker>)),
            }
        }
        // A derivation may give `?` on a valid file.
        _ => {
            let ty = optional(
                attribute.is_optional() || attribute.is_derived(),
                plan.borrowed_type(plan.stored_type(id), &here),
            );
            (quote!(Result<#ty, AttributeError>), quote!(rt::read))
        }
    };
    quote!(#doc #[inline] pub fn #name(self) -> #output { #body(self.as_instance(), #number) })
}
