//! The view of each entity, and the enums of subtypes.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use crate::lower::Plan;
use crate::lower::rust_types::optional;
use crate::names::ident;
use crate::print::{Printer, number};

/// The methods of the traits that views have. Such a method wins over an accessor that comes through `Deref`, so
/// subtypes repeat an accessor of that name.
const TRAIT_METHODS: &[&str] =
    &["clamp", "cmp", "eq", "ge", "gt", "hash", "le", "lt", "max", "min", "ne", "partial_cmp", "serialize"];

pub(super) fn emit(plan: &Plan) -> Printer {
    let mut out = Printer::starting_with(quote!(
        use super::support::*;
        use super::types::*;
        use super::handle;
    ));
    for &id in &plan.selection.entities {
        let (name, doc) = (plan.names.entity(id), out.doc(plan.describe_view(id)));
        // What the first supertype has comes through `Deref`, and what the others have through `upcast`.
        let is_own = |(member, name): &&(AttributeId, String)| {
            plan[*member].entity == id || TRAIT_METHODS.contains(&name.as_str())
        };
        let own = plan.names.members(id).iter().filter(is_own);
        let accessors: TokenStream = own.map(|(member, name)| accessor(plan, &out, *member, name)).collect();
        let accessors = (!accessors.is_empty()).then(|| quote!(impl<'m> #name<'m> { #accessors }));
        out.items(quote!(#doc pub type #name<'m> = handle::View<'m, super::#name>; #accessors));
    }
    super::left_out(plan, &mut out, |item| !matches!(item, Item::Entity(id) if plan.selection.entities.contains(&id)));
    out
}

fn accessor(plan: &Plan, out: &Printer, id: AttributeId, name: &str) -> TokenStream {
    let (attribute, name, doc) = (&plan[id], ident(name), out.doc(plan.describe_accessor(id)));
    let (number, here) = (number(plan.attribute_number(attribute.root)), TokenStream::new());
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
    quote!(#doc #[inline] pub fn #name(self) -> #output { #body(self.0, #number) })
}

pub(super) fn subtypes(plan: &Plan) -> Printer {
    let mut out = Printer::starting_with(quote!(
        use super::support::*;
    ));
    for &id in &plan.selection.entities {
        let subtypes: Vec<_> = plan[id].subtypes.iter().filter(|it| plan.selection.entities.contains(it)).collect();
        if subtypes.is_empty() {
            continue;
        }
        let (name, names): (_, Vec<_>) =
            (plan.names.entity(id), subtypes.iter().map(|&&it| plan.names.entity(it)).collect());
        let doc = out
            .doc(format!("What a `view::{name}` converts into. A complex instance gets the first variant that fits."));
        let docs =
            subtypes.iter().map(|&&it| out.doc(format!("`{}`, or a subtype of it.", plan.unit.name(Item::Entity(it)))));
        let (last, numbers) =
            (out.doc("None of the subtypes above."), subtypes.iter().map(|&&it| number(plan.entity_number(it))));
        let openness = plan.options.open_entities.is_some().then(|| quote!(#[non_exhaustive]));
        let tokens = quote! {
            #doc
            #[derive(Clone, Copy, Debug)]
            #openness
            pub enum #name<'m> { #(#docs #names(view::#names<'m>),)* #last #name(view::#name<'m>) }
            rt::subtypes!(#name, [#(#names = #numbers),*]);
        };
        out.items(tokens);
    }
    out
}
