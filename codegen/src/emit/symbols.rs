//! The module `support`: what the other modules import, names for the numbers in the tables, and constructors.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use crate::code::{Repr, Symbols};
use crate::lower::Plan;
use crate::names::{distinct, ident, snake};
use crate::print::{Printer, number};

pub(super) fn emit(plan: &Plan, symbols: &Symbols) -> Printer {
    let runtime = &plan.options.runtime;
    let mut out = Printer::starting_with(quote! {
        pub(super) use #runtime::__private::{self as rt, Step};
        pub(super) use #runtime::{
            Attribute, AttributeError, Binary, Id, Instance, InstanceId, Integer, Logical, Operand, OwnedValue, Real,
            UntypedModel, Value
        };
        pub(super) use super::{Model, SCHEMA, constants, functions, view};
    });
    let constants = |is_entity: bool, ty: TokenStream| -> TokenStream {
        let items = symbols.items.iter().filter(|item| matches!(item, Item::Entity(_)) == is_entity);
        items.map(|&item| constant(plan.names.of_value(item), &ty, plan.number(item).unwrap_or_default())).collect()
    };
    let (entities, types) = (constants(true, quote!(u32)), constants(false, quote!(u16)));
    let attributes = Vec::from_iter(symbols.attributes.iter().copied());
    let attributes = attributes.chunk_by(|&one, &other| plan[one].entity == plan[other].entity).map(|own| {
        let module = ident(plan.names.of_value(Item::Entity(plan[own[0]].entity)));
        let own =
            own.iter().map(|&id| constant(plan.names.attribute(plan, id), &quote!(u32), plan.attribute_number(id)));
        quote!(pub mod #module { #(#own)* })
    });
    let constructors = symbols.constructors.iter().map(|(parts, name)| constructor(plan, parts, name));
    out.items(quote! {
        pub(super) mod entity { #entities }
        pub(super) mod defined { #types }
        pub(super) mod attribute { #(#attributes)* }
        pub(super) mod new { use super::*; #(#constructors)* }
    });
    out
}

fn constant(name: &str, ty: &TokenStream, value: u32) -> TokenStream {
    let (name, value) = (ident(&name.to_ascii_uppercase()), number(value));
    quote!(pub const #name: #ty = #value;)
}

/// A function for entity constructors that `||` joins.
fn constructor(plan: &Plan, parts: &[EntityId], name: &str) -> TokenStream {
    let slots = || parts.iter().flat_map(|&entity| plan.own_slots(entity));
    let types: Vec<_> = slots().map(|id| Repr::of_argument(plan, id)).collect();
    let parameters: Vec<_> =
        distinct(slots().map(|id| snake(&plan[id].name)), &[]).iter().map(|it| ident(it)).collect();
    let value = |(name, ty): (_, &Repr)| {
        if *ty == Repr::Operand { quote!(#name.into()) } else { quote!(Operand::from(#name.into())) }
    };
    let mut remaining = parameters.iter().zip(&types).map(value);
    let parts = parts.iter().map(|&id| {
        let entity = ident(&plan.names.of_value(Item::Entity(id)).to_ascii_uppercase());
        let values = remaining.by_ref().take(plan.own_slots(id).count());
        quote!((entity::#entity, &[#(#values),*]))
    });
    let name = ident(name);
    quote! {
        pub fn #name<'m>(#(#parameters: impl Into<#types>),*) -> Operand<'m> {
            rt::construct(&SCHEMA, &[#(#parts),*])
        }
    }
}
