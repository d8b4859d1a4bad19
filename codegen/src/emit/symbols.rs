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
    let mut entities = TokenStream::new();
    let mut types = TokenStream::new();
    for &item in &symbols.items {
        let name = plan.names.of_value(item);
        let number = plan.number(item).unwrap_or_default();
        match item {
            Item::Entity(_) => entities.extend(constant(name, &quote!(u32), number)),
            _ => types.extend(constant(name, &quote!(u16), number)),
        }
    }
    let attributes = Vec::from_iter(symbols.attributes.iter().copied());
    let by_entity = attributes.chunk_by(|&one, &other| plan[one].entity == plan[other].entity);
    let attributes = by_entity.map(|own| attribute_module(plan, own));
    let constructors = symbols.constructors.iter().map(|(parts, name)| constructor(plan, parts, name));
    out.items(quote! {
        pub(super) mod entity { #entities }
        pub(super) mod defined { #types }
        pub(super) mod attribute { #(#attributes)* }
        pub(super) mod new { use super::*; #(#constructors)* }
    });
    out
}

/// The module with the numbers of some attributes, which one entity declares.
fn attribute_module(plan: &Plan, attributes: &[AttributeId]) -> TokenStream {
    let module = ident(plan.names.of_value(Item::Entity(plan[attributes[0]].entity)));
    let mut constants = TokenStream::new();
    for &id in attributes {
        constants.extend(constant(plan.names.attribute(plan, id), &quote!(u32), plan.attribute_number(id)));
    }
    quote!(pub mod #module { #constants })
}

fn constant(name: &str, ty: &TokenStream, value: u32) -> TokenStream {
    let name = ident(&name.to_ascii_uppercase());
    let value = number(value);
    quote!(pub const #name: #ty = #value;)
}

/// A function for entity constructors that `||` joins.
fn constructor(plan: &Plan, parts: &[EntityId], name: &str) -> TokenStream {
    let slots = || parts.iter().flat_map(|&entity| plan.own_slots(entity));
    let types: Vec<_> = slots().map(|id| Repr::of_argument(plan, id)).collect();
    let names = distinct(slots().map(|id| snake(&plan[id].name)), &[]);
    let parameters: Vec<_> = names.iter().map(|name| ident(name)).collect();
    let mut operands = parameters.iter().zip(&types).map(|(parameter, ty)| match ty {
        Repr::Operand => quote!(#parameter.into()),
        _ => quote!(Operand::from(#parameter.into())),
    });
    let mut records = Vec::new();
    for &part in parts {
        let entity = ident(&plan.names.of_value(Item::Entity(part)).to_ascii_uppercase());
        let values = operands.by_ref().take(plan.own_slots(part).count());
        records.push(quote!((entity::#entity, &[#(#values),*])));
    }
    let name = ident(name);
    quote! {
        pub fn #name<'m>(#(#parameters: impl Into<#types>),*) -> Operand<'m> {
            rt::construct(&SCHEMA, &[#(#records),*])
        }
    }
}
