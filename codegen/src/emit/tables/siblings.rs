//! The table rows of the other schemas whose files the bindings read.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::slices::slice;
use crate::lower::{Plan, Sibling, Translation};
use crate::print::number;

pub(super) fn row(plan: &Plan, sibling: &Sibling) -> TokenStream {
    let name = &sibling.name;
    let entities = slice(sibling.entities.iter().map(|translation| translated(plan, translation)));
    let types = slice(sibling.types.iter().map(|(name, id)| {
        let number = number(plan.type_number(*id));
        quote!((#name, #number))
    }));
    quote!(Sibling::new(#name, #entities, #types))
}

fn translated(plan: &Plan, translation: &Translation) -> TokenStream {
    let name = &translation.name;
    let entities = slice(translation.entities.iter().map(|&id| number(plan.entity_number(id))));
    let slots = slice(translation.slots.iter().map(|slot| match *slot {
        Some(attribute) => number(plan.attribute_number(attribute)).into_token_stream(),
        None => quote!(NO_PLACE),
    }));
    let own = number(translation.own);
    quote!(Translation::new(#name, #entities, #slots, #own))
}
