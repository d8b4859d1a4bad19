//! Defined types: newtypes, enumerations and selects.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use super::attributes::{self, Traits};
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
    let base = plan.base(inner);
    let ordered = &["Clone", "Copy", "Debug", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];
    let derived: &[_] = match base {
        Type::Real(_) | Type::Number => &["Clone", "Copy", "Debug", "PartialEq", "PartialOrd"],
        Type::String(_) | Type::Binary(_) => &["Clone", "Debug", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"],
        Type::Integer | Type::Boolean | Type::Logical | Type::Entity(_) => ordered,
        _ if plan.enumeration(base).is_some() => ordered,
        _ => &["Clone", "Debug", "PartialEq"],
    };
    let attributes = attributes::of_type(plan, out, Item::Type(id), Traits { derived, implemented: &[] });
    let name = plan.names.defined(id);
    let field = plan.owned_type(inner);
    // The newtype gets `From` for these types, besides that of its field.
    let mut sources = Vec::new();
    if base != inner {
        sources.push(plan.owned_type(base));
    }
    if let Type::String(_) = base {
        sources.push(quote!(&str));
    }
    let is_plain = plan.aggregate(base).is_none() && plan.select(base).is_none();
    let display = is_plain.then(|| quote!(rt::newtype!(Display for #name);));
    quote!(#attributes pub struct #name(pub #field); rt::newtype!(#name, #field #(, #sources)*); #display)
}

/// `#[non_exhaustive]`, for a type that can gain members: an extensible one, or a select of a partial schema.
fn openness(plan: &Plan, id: TypeId) -> Option<TokenStream> {
    let is_select = matches!(plan[id].underlying, Underlying::Select(_));
    (plan[id].extensible || (is_select && plan.options.is_partial())).then(|| quote!(#[non_exhaustive]))
}

fn enumeration(plan: &Plan, out: &Printer, id: TypeId) -> TokenStream {
    let name = plan.names.defined(id);
    let variants: Vec<_> = plan.names.variants(id).iter().map(|variant| ident(variant)).collect();
    let items = plan.unit.enumeration_items(id);
    let docs = items.into_iter().map(|(item, span)| out.doc(plan.describe_item(id, item, *span)));
    let traits =
        Traits { derived: &["Clone", "Copy", "PartialEq", "PartialOrd", "Ord", "Hash"], implemented: &["Debug", "Eq"] };
    let attributes = attributes::of_type(plan, out, Item::Type(id), traits);
    let openness = openness(plan, id);
    let number = number(plan.type_number(id));
    quote! {
        #attributes #openness pub enum #name { #(#docs #variants),* }
        rt::enumeration!(#name = #number, [#(#variants),*]);
    }
}

/// An entity or defined type that a select can hold, and that is no select itself.
struct Leaf {
    ty: Type,
    item: Item,
}

/// The enum of a select. Nested selects are opened, since a file names only the innermost type.
fn select(plan: &Plan, out: &Printer, id: TypeId) -> TokenStream {
    let leaf_types = plan.unit.leaves(Type::Defined(id));
    let leaves: Vec<_> = leaf_types.into_iter().filter_map(|ty| Some(Leaf { ty, item: plan.named_in(ty)? })).collect();
    let holds = |wanted: fn(Type) -> bool| leaves.iter().any(|leaf| wanted(plan.base(leaf.ty)));
    let holds_instances = holds(|ty| matches!(ty, Type::Entity(_)));
    let has_opaque = plan.options.is_partial() && (leaves.is_empty() || holds_instances);
    let mut wanted_names: Vec<_> = leaves.iter().map(|leaf| plan.names.of_type(leaf.item).to_owned()).collect();
    if has_opaque {
        wanted_names.push("Opaque".to_owned());
    }
    let names = distinct(wanted_names, &[]);

    // Each variant is declared in the enum, and has an entry in the call of the runtime's macro.
    let mut variants = Vec::new();
    let mut entries = Vec::new();
    for (position, leaf) in leaves.iter().enumerate() {
        let variant = ident(&names[position]);
        let doc = out.doc(format!("`{}`.", plan.unit.name(leaf.item)));
        let ty = plan.owned_type(leaf.ty);
        variants.push(quote!(#doc #variant(#ty)));
        let place = number(position);
        let kind = if let Item::Entity(_) = leaf.item { quote!(Entity) } else { quote!(Type) };
        let number = number(plan.number(leaf.item).unwrap_or_default());
        entries.push(quote!(#place: #variant = #kind(#number)));
    }
    if has_opaque {
        let variant = ident(&names[leaves.len()]);
        let doc = out.doc("An instance of an entity that this partial schema does not declare.");
        variants.push(quote!(#doc #variant(InstanceId)));
        let place = number(leaves.len());
        entries.push(quote!(#place: #variant));
    }

    // The enum gets `From` for its leaves and for the selects that it names.
    let is_nested = |&ty: &Type| plan.select(ty).is_some_and(|other| other != id) && !plan.unit.leaves(ty).is_empty();
    let nested = plan.unit.choices(id).into_iter().filter(is_nested);
    let sources = leaves.iter().map(|leaf| leaf.ty).chain(nested).map(|ty| plan.owned_type(ty));

    // The macro adds methods for each kind of value that the select can hold.
    let mut conveniences = Vec::new();
    if holds(|ty| matches!(ty, Type::Integer | Type::Real(_) | Type::Number)) {
        conveniences.push(quote!(numbers));
    }
    if holds(|ty| matches!(ty, Type::String(_))) {
        conveniences.push(quote!(texts));
    }
    if holds_instances || has_opaque {
        conveniences.push(quote!(instances));
    }

    let name = plan.names.defined(id);
    let openness = openness(plan, id);
    let attributes = attributes::of_type(plan, out, Item::Type(id), Traits::OF_STRUCT_OR_SELECT);
    let admitted: Vec<_> = plan.admission.admitted_by(id).iter().map(|&entity| plan.names.entity(entity)).collect();
    let admits = (!admitted.is_empty()).then(|| quote!(rt::admits!(#name, [#(#admitted),*]);));
    quote! {
        #attributes #openness pub enum #name { #(#variants),* }
        rt::impl_select!(#name, [#(#entries),*], [#(#sources),*], [#(#conveniences),*]);
        #admits
    }
}
