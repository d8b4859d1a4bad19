//! Defined types: newtypes, enumerations and selects.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use super::type_attributes;
use crate::lower::Plan;
use crate::names::{distinct, ident};
use crate::print::{Printer, number};

pub(super) fn emit(plan: &Plan) -> Printer {
    let mut out = Printer::starting_with(quote!(
        use super::support::*;
        use super::*;
    ));
    for &id in &plan.selection.types {
        let doc = out.doc(plan.describe(Item::Type(id), ""));
        let tokens = match plan[id].underlying {
            Underlying::Concrete(inner) => newtype(plan, &out, id, inner),
            Underlying::Enumeration(_) => enumeration(plan, &out, id),
            Underlying::Select(_) => select(plan, &out, id),
        };
        out.items(quote!(#doc #tokens));
    }
    out
}

fn newtype(plan: &Plan, out: &Printer, id: TypeId, inner: Type) -> TokenStream {
    let (name, base) = (plan.names.defined(id), plan.base(inner));
    let ordered = ["Clone", "Copy", "Debug", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];
    let derived: &[_] = match base {
        Type::Real(_) | Type::Number => &["Clone", "Copy", "Debug", "PartialEq", "PartialOrd"],
        Type::String(_) | Type::Binary(_) => &["Clone", "Debug", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"],
        Type::Integer | Type::Boolean | Type::Logical | Type::Entity(_) => &ordered,
        _ if plan.enumeration(base).is_some() => &ordered,
        _ => &["Clone", "Debug", "PartialEq"],
    };
    let (attributes, field) = (type_attributes(plan, out, Item::Type(id), derived, &[]), plan.owned_type(inner));
    let sources = (base != inner).then(|| plan.owned_type(base)).into_iter();
    let sources = sources.chain(matches!(base, Type::String(_)).then(|| quote!(&str)));
    let is_plain = plan.aggregate(base).is_none() && plan.select(base).is_none();
    let display = is_plain.then(|| quote!(rt::newtype!(Display for #name);));
    quote!(#attributes pub struct #name(pub #field); rt::newtype!(#name, #field #(, #sources)*); #display)
}

/// A type that other schemas can extend, or that a partial schema has, gains members in later versions.
fn openness(plan: &Plan, id: TypeId) -> Option<TokenStream> {
    let is_select = matches!(plan[id].underlying, Underlying::Select(_));
    (plan[id].extensible || (is_select && plan.options.open_entities.is_some())).then(|| quote!(#[non_exhaustive]))
}

fn enumeration(plan: &Plan, out: &Printer, id: TypeId) -> TokenStream {
    let (name, variants): (_, Vec<_>) =
        (plan.names.defined(id), plan.names.variants(id).iter().map(|it| ident(it)).collect());
    let docs =
        plan.unit.enumeration_items(id).into_iter().map(|(item, span)| out.doc(plan.describe_item(id, item, *span)));
    let derived = ["Clone", "Copy", "PartialEq", "PartialOrd", "Ord", "Hash"];
    let attributes = type_attributes(plan, out, Item::Type(id), &derived, &["Debug", "Eq"]);
    let (openness, number) = (openness(plan, id), number(plan.type_number(id)));
    quote! {
        #attributes #openness pub enum #name { #(#docs #variants),* }
        rt::enumeration!(#name = #number, [#(#variants),*]);
    }
}

/// Nested selects are opened, since a file names only the innermost type.
fn select(plan: &Plan, out: &Printer, id: TypeId) -> TokenStream {
    let leaves: Vec<_> =
        plan.unit.leaves(Type::Defined(id)).into_iter().filter_map(|leaf| Some((leaf, plan.named_in(leaf)?))).collect();
    let holds = |wanted: fn(Type) -> bool| leaves.iter().any(|&(leaf, _)| wanted(plan.base(leaf)));
    let holds_instances = holds(|ty| matches!(ty, Type::Entity(_)));
    let is_partial = plan.options.open_entities.is_some() && (leaves.is_empty() || holds_instances);
    let wanted = leaves.iter().map(|&(_, item)| plan.names.of_type(item).to_owned());
    let names = distinct(wanted.chain(is_partial.then(|| "Opaque".to_owned())), &[]);
    let (mut variants, mut entries, mut sources) = (Vec::new(), Vec::new(), Vec::new());
    for (position, variant) in names.iter().enumerate() {
        let (variant, place) = (ident(variant), number(position));
        let Some(&(leaf, item)) = leaves.get(position) else {
            let doc = out.doc("An instance of an entity that this partial schema does not declare.");
            variants.push(quote!(#doc #variant(InstanceId)));
            entries.push(quote!(#place: #variant));
            break;
        };
        let (doc, ty) = (out.doc(format!("`{}`.", plan.unit.name(item))), plan.owned_type(leaf));
        let kind = if let Item::Entity(_) = item { quote!(Entity) } else { quote!(Type) };
        let number = number(plan.number(item).unwrap_or_default());
        variants.push(quote!(#doc #variant(#ty)));
        entries.push(quote!(#place: #variant = #kind(#number)));
        sources.push(ty);
    }
    let is_nested = |&ty: &Type| plan.select(ty).is_some_and(|it| it != id) && !plan.unit.leaves(ty).is_empty();
    sources.extend(plan.unit.choices(id).into_iter().filter(is_nested).map(|ty| plan.owned_type(ty)));
    let conveniences = [
        holds(|ty| matches!(ty, Type::Integer | Type::Real(_) | Type::Number)).then(|| quote!(numbers)),
        holds(|ty| matches!(ty, Type::String(_))).then(|| quote!(texts)),
        (holds_instances || is_partial).then(|| quote!(instances)),
    ];
    let (name, openness, conveniences) = (plan.names.defined(id), openness(plan, id), conveniences.iter().flatten());
    let attributes = type_attributes(plan, out, Item::Type(id), &[], &["Clone", "Debug", "PartialEq"]);
    quote! {
        #attributes #openness pub enum #name { #(#variants),* }
        rt::impl_select!(#name, [#(#entries),*], [#(#sources),*], [#(#conveniences),*]);
    }
}
