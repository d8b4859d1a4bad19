//! The view of each entity, and the enums of subtypes.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use super::left_out;
use crate::lower::rust_types::optional;
use crate::lower::{Accessor, Plan, Reading};
use crate::names::ident;
use crate::print::{Printer, number};

pub(super) fn emit(plan: &Plan) -> Printer {
    let mut out = Printer::starting_with(quote!(
        use super::support::*;
        use super::types::*;
        use super::handle;
    ));
    for &id in &plan.selection.entities {
        let name = plan.names.entity(id);
        let doc = out.doc(plan.describe_view(id));
        let accessors: TokenStream = plan.accessors(id).iter().map(|it| accessor(plan, &out, it)).collect();
        let accessors = (!accessors.is_empty()).then(|| quote!(impl<'m> #name<'m> { #accessors }));
        out.items(quote!(#doc pub type #name<'m> = handle::View<'m, super::#name>; #accessors));
    }
    left_out::emit_stubs(plan, &mut out, |id| !plan.selection.entities.contains(&id));
    out
}

fn accessor(plan: &Plan, out: &Printer, accessor: &Accessor) -> TokenStream {
    let id = accessor.attribute;
    let attribute = &plan[id];
    let path_to_views = TokenStream::new();
    let (output, function) = if let AttributeKind::Inverse { entity, .. } = attribute.kind {
        let marker = plan.names.entity(entity);
        let view = plan.borrowed_type(Type::Entity(entity), &path_to_views);
        match attribute.ty {
            Type::Aggregate(_) => (quote!(impl Iterator<Item = #view>), quote!(rt::inverse::<super::#marker>)),
            _ => (quote!(Result<#view, AttributeError>), quote!(rt::single_inverse::<super::#marker>)),
        }
    } else {
        // A derivation may give `?` on a valid file.
        let may_be_unset = attribute.is_optional() || attribute.is_derived();
        let (ty, function) = match accessor.reading {
            Reading::Owned => (plan.borrowed_type(plan.stored_type(id), &path_to_views), quote!(rt::read)),
            Reading::Lent { .. } => (plan.lent_type(plan.stored_type(id)), quote!(rt::lend)),
        };
        let ty = optional(may_be_unset, ty);
        (quote!(Result<#ty, AttributeError>), function)
    };
    let name = ident(&accessor.name);
    let doc = out.doc(match &accessor.reading {
        Reading::Owned => plan.describe_accessor(id),
        Reading::Lent { twin } => format!("Like `{twin}`, but the value stays in the model, and leads on to views."),
    });
    // A comment names the number, since a constant for each attribute would cost rustc time.
    let root = &plan[attribute.root];
    let label = out.aside(format!("{}.{}", plan[root.entity].head.name, root.name));
    let number = number(plan.attribute_number(attribute.root));
    quote!(#doc #[inline] pub fn #name(self) -> #output { #function(self.0, #label #number) })
}

pub(super) fn subtypes(plan: &Plan) -> Printer {
    let mut out = Printer::starting_with(quote!(
        use super::support::*;
    ));
    for &id in &plan.selection.entities {
        let is_selected = |subtype: &EntityId| plan.selection.entities.contains(subtype);
        let subtypes: Vec<_> = plan[id].subtypes.iter().copied().filter(is_selected).collect();
        if !subtypes.is_empty() {
            out.items(subtype_enum(plan, &out, id, &subtypes));
        }
    }
    out
}

fn subtype_enum(plan: &Plan, out: &Printer, id: EntityId, subtypes: &[EntityId]) -> TokenStream {
    let mut variants = Vec::new();
    let mut entries = Vec::new();
    for &subtype in subtypes {
        let variant = plan.names.entity(subtype);
        let doc = out.doc(format!("`{}`, or a subtype of it.", plan.unit.name(Item::Entity(subtype))));
        let number = number(plan.entity_number(subtype));
        variants.push(quote!(#doc #variant(view::#variant<'m>)));
        entries.push(quote!(#variant = #number));
    }
    let name = plan.names.entity(id);
    let doc =
        out.doc(format!("What a `view::{name}` converts into. A complex instance gets the first variant that fits."));
    let last_doc = out.doc(if subtypes.len() < plan[id].subtypes.len() && plan.options.only.is_some() {
        "None of the subtypes above. It may be one that `only` leaves out, which `is_left_out` tells."
    } else {
        "None of the subtypes above."
    });
    let openness = plan.options.is_partial().then(|| quote!(#[non_exhaustive]));
    quote! {
        #doc
        #[derive(Clone, Copy, Debug)]
        #openness
        pub enum #name<'m> { #(#variants,)* #last_doc #name(view::#name<'m>) }
        rt::subtypes!(#name, [#(#entries),*]);
    }
}
