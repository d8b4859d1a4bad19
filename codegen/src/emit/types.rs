//! Defined types: newtypes, enumerations and selects.

use express_parser::ir::*;
use quote::quote;

use super::printer::{Printer, doc};
use crate::lower::Plan;
use crate::names::{distinct, ident};

pub(super) fn emit(plan: &Plan) -> Printer {
    let mut out = Printer::starting_with("use super::support::*;\nuse super::*;");
    for &id in &plan.selection.types {
        match plan[id].underlying {
            Underlying::Concrete(inner) => newtype(plan, id, inner, &mut out),
            Underlying::Enumeration(_) => enumeration(plan, id, &mut out),
            Underlying::Select(_) => select(plan, id, &mut out),
        }
    }
    out
}

fn newtype(plan: &Plan, id: TypeId, inner: Type, out: &mut Printer) {
    let (name, base) = (plan.names.defined(id), plan.base(inner));
    let derived: &[_] = match base {
        Type::Real | Type::Number => &["Clone", "Copy", "Debug", "PartialEq", "PartialOrd"],
        Type::String(_) | Type::Binary(_) => &["Clone", "Debug", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"],
        Type::Integer | Type::Boolean | Type::Logical | Type::Entity(_) => {
            &["Clone", "Copy", "Debug", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"]
        }
        _ if plan.enumeration(base).is_some() => {
            &["Clone", "Copy", "Debug", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"]
        }
        _ => &["Clone", "Debug", "PartialEq"],
    };
    let (doc, attributes, field) = (
        doc(&plan.describe(Item::Type(id), "")),
        plan.type_attributes(Item::Type(id), derived, &[]),
        plan.owned_type(inner),
    );
    out.items(quote!(#doc #attributes pub struct #name(pub #field);));
    let text = |ty| plan.owned_type(ty).to_string().replace(' ', "");
    let mut sources = vec![text(inner)];
    sources.extend((base != inner).then(|| text(base)));
    sources.extend(matches!(base, Type::String(_)).then(|| "&str".to_owned()));
    out.line(format_args!("rt::newtype!({name}, {});", sources.join(", ")));
    if plan.aggregate(base).is_none() && plan.select(base).is_none() {
        out.line(format_args!("rt::newtype!(Display for {name});"));
    }
}

/// A type that other schemas can extend, or that a partial schema has, gains members in later versions.
fn openness(plan: &Plan, id: TypeId) -> Option<proc_macro2::TokenStream> {
    let is_select = matches!(plan[id].underlying, Underlying::Select(_));
    (plan[id].extensible || (is_select && plan.options.open_entities.is_some())).then(|| quote!(#[non_exhaustive]))
}

fn enumeration(plan: &Plan, id: TypeId, out: &mut Printer) {
    let (name, names) = (plan.names.defined(id), plan.names.variants(id));
    let variants = plan.unit.enumeration_items(id).into_iter().zip(names).map(|((item, span), variant)| {
        let (doc, variant) = (doc(&plan.describe_item(id, item, *span)), ident(variant));
        quote!(#doc #variant)
    });
    let attributes = plan.type_attributes(
        Item::Type(id),
        &["Clone", "Copy", "Debug", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"],
        &[],
    );
    let (doc, openness) = (doc(&plan.describe(Item::Type(id), "")), openness(plan, id));
    out.items(quote!(#doc #attributes #openness pub enum #name { #(#variants,)* }));
    out.list(&format!("rt::enumeration!({name}, {}, [", plan.type_number(id)), names, "]);");
}

/// Nested selects are opened, since a file names only the innermost type.
fn select(plan: &Plan, id: TypeId, out: &mut Printer) {
    let name = plan.names.defined(id);
    let leaves: Vec<_> =
        plan.unit.leaves(Type::Defined(id)).into_iter().filter_map(|leaf| Some((leaf, plan.named_in(leaf)?))).collect();
    let is_partial = plan.options.open_entities.is_some()
        && (leaves.is_empty() || leaves.iter().any(|&(leaf, _)| matches!(plan.base(leaf), Type::Entity(_))));
    let wanted = leaves.iter().map(|&(_, item)| plan.names.of_type(item).to_owned());
    let mut names = distinct(wanted.chain(is_partial.then(|| "Opaque".to_owned())), &[]);
    let opaque = names.pop_if(|_| is_partial).map(|opaque| ident(&opaque));
    let variants = leaves.iter().zip(&names).map(|(&(leaf, item), variant)| {
        let (doc, variant, ty) = (doc(&format!("`{}`.", plan.unit.name(item))), ident(variant), plan.owned_type(leaf));
        quote!(#doc #variant(#ty),)
    });
    let other = opaque.as_ref().map(|opaque| quote!(#[doc = " An instance of an entity that this partial schema does not declare."] #opaque(InstanceId),));
    let (doc, openness) = (doc(&plan.describe(Item::Type(id), "")), openness(plan, id));
    let attributes = plan.type_attributes(Item::Type(id), &["Clone", "Debug", "PartialEq"], &[]);
    out.items(quote!(#doc #attributes #openness pub enum #name { #(#variants)* #other }));
    let entry = |(position, (&(_, item), variant)): (usize, (&(Type, Item), &String))| {
        format!(
            "{position}: {variant} = {}({})",
            if let Item::Entity(_) = item { "Entity" } else { "Type" },
            plan.number(item).unwrap_or_default()
        )
    };
    let entries: Vec<_> = leaves.iter().zip(&names).enumerate().map(entry).collect();
    out.list(
        &format!("rt::select!({name}, ["),
        &entries,
        &opaque.map_or("]);".to_owned(), |opaque| format!("], {opaque});")),
    );
}
