//! The Rust attributes of the plain data types and of their fields.

use express_parser::ir::{AttributeId, EntityId, Item};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use crate::lower::Plan;
use crate::names::ident;
use crate::print::Printer;
use crate::settings::Serde;

/// The standard traits that a type has whatever the options are. A user's derive must not repeat them.
#[derive(Clone, Copy)]
pub(super) struct Traits {
    pub derived: &'static [&'static str],
    /// A macro of the runtime implements these traits.
    pub implemented: &'static [&'static str],
}

impl Traits {
    pub const OF_STRUCT_OR_SELECT: Traits = Traits { derived: &[], implemented: &["Clone", "Debug", "PartialEq"] };

    fn contains(self, name: &str) -> bool {
        self.derived.contains(&name) || self.implemented.contains(&name)
    }
}

/// The derives and the user's attributes for the Rust type of `item`.
pub(super) fn of_type(plan: &Plan, out: &Printer, item: Item, traits: Traits) -> TokenStream {
    let mut derives: Vec<_> = traits.derived.iter().map(|name| ident(name).into_token_stream()).collect();
    for path in &plan.options.derives {
        if !traits.contains(&path.last_segment) {
            derives.push(path.tokens.clone());
        }
    }
    let mut tokens = TokenStream::new();
    if !derives.is_empty() {
        tokens.extend(quote!(#[derive(#(#derives),*)]));
    }
    tokens.extend(serde(&plan.settings.serde));
    for attribute in &plan.options.type_attributes {
        if attribute.target.is_none_or(|target| target == item) {
            out.verbatim(&attribute.text).to_tokens(&mut tokens);
        }
    }
    tokens
}

/// The user's attributes for the field `member` in the struct of `entity`.
pub(super) fn of_field(plan: &Plan, out: &Printer, entity: EntityId, member: AttributeId) -> TokenStream {
    let mut tokens = TokenStream::new();
    for attribute in &plan.options.field_attributes {
        if attribute.target.is_none_or(|field| field.root == plan[member].root && plan.is_a(entity, field.entity)) {
            out.verbatim(&attribute.text).to_tokens(&mut tokens);
        }
    }
    tokens
}

fn serde(serde: &Serde) -> TokenStream {
    let derive = quote!(derive(rt::serde::Serialize, rt::serde::Deserialize));
    let path = quote!(serde(crate = "rt::serde"));
    match serde {
        Serde::Never => TokenStream::new(),
        Serde::Always => quote!(#[#derive] #[#path]),
        Serde::WithFeature(feature) => quote!(#[cfg_attr(feature = #feature, #derive, #path)]),
    }
}
