//! The module `prelude`, and the traits through which it gives subtypes the constants of inherited attributes.

use express_parser::ir::*;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::lower::Plan;
use crate::names::ident;
use crate::print::{Printer, number};

#[rustfmt::skip]
const RUNTIME_TYPES: &[&str] = &[
    "AttributeError", "Binary", "Complex", "Error", "ErrorKind", "Id", "Instance", "InstanceId", "List", "Logical",
    "ReadOptions", "Selected", "ValidateOptions",
];
const RUNTIME_TRAITS: &[&str] = &["IntoField", "UsedIn", "View"];

pub(super) fn emit(plan: &Plan) -> Printer {
    let runtime = &plan.options.runtime;
    let mut out = Printer::starting_with(quote! {
        pub use super::{Model, Schema, entities::*, rules, subtypes, types::*, view};
    });
    // A name that the schema gives to a declaration stays with that.
    let generated = plan.unit.items.iter().filter(|&&item| plan.selection.has_type(item));
    let taken: Vec<_> = generated.map(|&item| plan.names.of_type(item)).collect();
    let is_free = |name: &&&str| !taken.contains(name);
    let types = RUNTIME_TYPES.iter().filter(is_free).map(|name| ident(name));
    let traits = RUNTIME_TRAITS.iter().map(|name| {
        let path = ident(name);
        if is_free(&name) { quote!(#path) } else { quote!(#path as _) }
    });
    let inherited = plan.selection.entities.iter().filter(|&&id| !bequeathed(plan, id).is_empty());
    let inherited = inherited.map(|&id| trait_name(plan, id));
    let result_doc = out.doc("The result of anything that reads or edits a model, unless another error is given.");
    out.items(quote! {
        pub use #runtime::{#(#types,)* #(#traits,)* match_entity};
        #[doc(hidden)]
        pub use super::inherited::{#(#inherited as _),*};

        #result_doc
        pub type Result<T, E = #runtime::Error> = ::core::result::Result<T, E>;
    });
    out
}

/// A trait for each supertype gives all its subtypes its constants. They would otherwise grow with the product of
/// entities and attributes.
pub(super) fn inherited(plan: &Plan) -> Printer {
    let mut out = Printer::starting_with(quote!(
        use super::support::*;
        use super::*;
    ));
    let runtime = &plan.options.runtime;
    for &id in &plan.selection.entities {
        let constants: TokenStream =
            bequeathed(plan, id).into_iter().map(|attribute| constant(plan, attribute)).collect();
        if !constants.is_empty() {
            let (name, entity) = (trait_name(plan, id), plan.names.entity(id));
            out.items(quote! {
                #[doc(hidden)]
                pub trait #name: Sized { #constants }
                impl<_E: #runtime::SubtypeOf<#entity>> #name for _E {}
            });
        }
    }
    out
}

/// The explicit attributes that the subtypes of an entity get from it under a new name.
fn bequeathed(plan: &Plan, entity: EntityId) -> Vec<AttributeId> {
    if plan[entity].subtypes.is_empty() {
        return Vec::new();
    }
    let is_new =
        |&id: &AttributeId| plan[id].root == id || !plan[id].name.eq_ignore_ascii_case(&plan[plan[id].root].name);
    plan[entity].attributes.iter().copied().filter(|&id| plan[id].is_explicit()).filter(is_new).collect()
}

/// No type has an underscore before a letter, so the trait hides none.
fn trait_name(plan: &Plan, entity: EntityId) -> Ident {
    ident(&format!("Of_{}", plan.names.entity(entity)))
}

fn constant(plan: &Plan, attribute: AttributeId) -> TokenStream {
    let name = ident(&plan.names.attribute(plan, attribute).to_ascii_uppercase());
    let ty = plan.field_type(attribute);
    let number = number(plan.attribute_number(plan[attribute].root));
    quote!(const #name: Attribute<Self, #ty> = Attribute::new(#number);)
}
