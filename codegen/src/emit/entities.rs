//! The plain struct or marker of each entity.

use express_parser::ir::*;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rustc_hash::FxHashMap;

use super::type_attributes;
use crate::lower::Plan;
use crate::lower::rust_types::optional;
use crate::names::ident;
use crate::print::{Mark, Printer, number};

pub(super) fn emit(plan: &Plan) -> Printer {
    let mut out = Printer::starting_with(quote!(
        use super::support::*;
        use super::*;
    ));
    let mut inherited_docs = FxHashMap::default();
    for id in plan.unit.entities().filter(|&id| plan.selection.has_type(Item::Entity(id))) {
        let (name, is_selected) = (plan.names.entity(id), plan.selection.entities.contains(&id));
        let mut tokens = if !is_selected {
            let doc = out.doc(format!(
                "The entity `{0}`, which these bindings leave out. Add `{0}` to `only` for its struct and view.",
                plan.unit.name(Item::Entity(id))
            ));
            quote!(#doc pub enum #name {})
        } else if plan.unit.is_abstract(id) {
            let (doc, constants) = (out.doc(plan.describe(Item::Entity(id), "")), constants(plan, &out, id));
            let constants = (!constants.is_empty()).then(|| quote!(impl #name { #constants }));
            quote!(#doc pub enum #name {} #constants)
        } else {
            plain_struct(plan, &out, id, &mut inherited_docs)
        };
        let supertypes = plan[id].lineage.iter().filter(|&&it| it != id && plan.selection.has_type(Item::Entity(it)));
        let supertypes = supertypes.map(|&it| plan.names.entity(it));
        let first = match plan[id].supertypes.first().map(|&first| plan.names.entity(first)) {
            _ if !is_selected => quote!(untyped),
            Some(first) => quote!(#first),
            None => quote!(handle::Top),
        };
        let number = number(plan.entity_number(id));
        tokens.extend(quote!(rt::impl_entity!(#name, #number, #first, [#(#supertypes),*]);));
        out.items(tokens);
    }
    out
}

fn field_type(plan: &Plan, id: AttributeId) -> TokenStream {
    optional(plan[id].is_optional(), plan.owned_type(plan.stored_type(id)))
}

fn plain_struct(
    plan: &Plan,
    out: &Printer,
    id: EntityId,
    inherited_docs: &mut FxHashMap<AttributeId, Mark>,
) -> TokenStream {
    let (mut declarations, mut parameters, mut values) = (Vec::new(), Vec::new(), Vec::new());
    let mut fields: Vec<Ident> = Vec::new();
    for &(member, ref field) in plan.names.members(id).iter().filter(|(member, _)| plan[*member].is_explicit()) {
        let (field, ty) = (ident(field), field_type(plan, member));
        let doc = match plan[member].entity == id {
            true => out.doc(plan.describe_attribute(member, "", true)),
            false => {
                *inherited_docs.entry(member).or_insert_with(|| out.doc(plan.describe_attribute(member, "", false)))
            }
        };
        let applies = |target: &Option<(EntityId, AttributeId)>| {
            target.is_none_or(|(entity, root)| root == plan[member].root && plan.is_a(id, entity))
        };
        let attributes = plan.options.field_attributes.iter().filter(|(target, _)| applies(target));
        let attributes = attributes.map(|(_, text)| out.verbatim(text));
        declarations.push(quote!(#doc #(#attributes)* pub #field: #ty));
        if plan[member].is_optional() {
            values.push(quote!(#field: None));
        } else {
            parameters.push(quote!(#field: #ty));
            values.push(quote!(#field));
        }
        fields.push(field);
    }
    let (name, doc) = (plan.names.entity(id), out.doc(plan.describe(Item::Entity(id), "")));
    let attributes = type_attributes(plan, out, Item::Entity(id), &[], &["Clone", "Debug", "PartialEq"]);
    let (constants, new) =
        (constants(plan, out, id), out.doc("Takes the required attributes, and leaves the optional ones unset."));
    quote! {
        #doc
        #attributes
        pub struct #name { #(#declarations),* }

        impl #name {
            #constants
            #new
            #[inline]
            pub fn new(#(#parameters),*) -> Self {
                Self { #(#values),* }
            }
        }

        rt::impl_record!(#name, [#(#fields),*]);
    }
}

/// The typed names of the explicit attributes that the entity declares, for `Model::set`.
fn constants(plan: &Plan, out: &Printer, id: EntityId) -> TokenStream {
    let own =
        plan.names.members(id).iter().filter(|(member, _)| plan[*member].entity == id && plan[*member].is_explicit());
    own.map(|(member, name)| {
        let (doc, name) =
            (out.doc(format!("`{}`, for `Model::set`.", plan[*member].name)), ident(&name.to_ascii_uppercase()));
        let (ty, number) = (field_type(plan, *member), number(plan.attribute_number(plan[*member].root)));
        quote!(#doc pub const #name: Attribute<Self, #ty> = Attribute::new(#number);)
    })
    .collect()
}
