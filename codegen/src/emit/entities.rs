//! The plain struct or marker of each entity.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;

use super::attributes::{self, Traits};
use crate::lower::{Detail, Plan};
use crate::names::{Member, ident};
use crate::print::{Mark, Printer, number};

/// The runtime reads at most so many fields as one tuple.
const LONGEST_TUPLE: usize = 16;

pub(super) fn emit(plan: &Plan) -> Printer {
    let mut out = Printer::starting_with(quote!(
        use super::support::*;
        use super::*;
    ));
    let mut inherited_docs = FxHashMap::default();
    for id in plan.unit.entities().filter(|&id| plan.selection.has_type(Item::Entity(id))) {
        let declaration = if !plan.selection.entities.contains(&id) {
            left_out_marker(plan, &out, id)
        } else if plan.unit.is_abstract(id) {
            abstract_marker(plan, &out, id)
        } else {
            plain_struct(plan, &out, id, &mut inherited_docs)
        };
        let implementation = impl_entity(plan, id);
        out.items(quote!(#declaration #implementation));
    }
    out
}

/// The type of an entity that the selected ones only mention.
fn left_out_marker(plan: &Plan, out: &Printer, id: EntityId) -> TokenStream {
    let name = plan.names.entity(id);
    let doc = out.doc(format!(
        "The entity `{0}`, which these bindings leave out. Add `{0}` to `only` for its struct and view.",
        plan.unit.name(Item::Entity(id))
    ));
    quote!(#doc pub enum #name {})
}

fn abstract_marker(plan: &Plan, out: &Printer, id: EntityId) -> TokenStream {
    let name = plan.names.entity(id);
    let doc = out.doc(plan.describe(Item::Entity(id), ""));
    let constants = constants(plan, out, id);
    let implementation = (!constants.is_empty()).then(|| quote!(impl #name { #constants }));
    quote!(#doc pub enum #name {} #implementation)
}

/// The macro call that ties the type to its row in the tables, and to its supertypes.
fn impl_entity(plan: &Plan, id: EntityId) -> TokenStream {
    let name = plan.names.entity(id);
    let number = number(plan.entity_number(id));
    let deref_target = if !plan.selection.entities.contains(&id) {
        quote!(untyped)
    } else if let Some(&first) = plan[id].supertypes.first() {
        let first = plan.names.entity(first);
        quote!(#first)
    } else {
        quote!(handle::Top)
    };
    let supertypes: Vec<_> = plan[id]
        .lineage
        .iter()
        .copied()
        .filter(|&other| other != id && plan.selection.has_type(Item::Entity(other)))
        .collect();
    let names = supertypes.iter().map(|&supertype| plan.names.entity(supertype));
    let like = plan.admission.like(id).map(|first| plan.names.entity(first)).map(|first| quote!(, like #first));
    // The runtime knows the supertypes that come through the first one.
    let is_beside_first =
        |supertype: EntityId| plan[id].supertypes.first().is_some_and(|&first| !plan.is_a(first, supertype));
    let beside_first = supertypes.iter().filter(|&&it| plan.selection.entities.contains(&id) && is_beside_first(it));
    let beside_first = beside_first.map(|&supertype| plan.names.entity(supertype));
    quote! {
        rt::impl_entity!(#name, #number, #deref_target, [#(#names),*] #like);
        #(impl rt::Below<#beside_first> for #name {})*
    }
}

/// The struct of an entity. `inherited_docs` keeps the comment of each inherited field, since many subtypes repeat it.
fn plain_struct(
    plan: &Plan,
    out: &Printer,
    id: EntityId,
    inherited_docs: &mut FxHashMap<AttributeId, Mark>,
) -> TokenStream {
    let mut fields = Vec::new();
    let mut declarations = Vec::new();
    let mut parameters = Vec::new();
    let mut open_parameters = Vec::new();
    let mut arguments = Vec::new();
    let mut values = Vec::new();
    for &Member { attribute: member, ref name } in plan.names.members(id) {
        if !plan[member].is_explicit() {
            continue;
        }
        let field = ident(name);
        let ty = plan.field_type(member);
        let describe = |detail| out.doc(plan.describe_attribute(member, "", detail));
        let doc = if plan[member].entity == id {
            describe(Detail::Full)
        } else {
            *inherited_docs.entry(member).or_insert_with(|| describe(Detail::FirstParagraph))
        };
        let attributes = attributes::of_field(plan, out, id, member);
        declarations.push(quote!(#doc #attributes pub #field: #ty));
        if plan[member].is_optional() {
            values.push(quote!(#field: None));
        } else {
            parameters.push(quote!(#field: #ty));
            open_parameters.push(quote!(#field: impl rt::IntoField<#ty>));
            arguments.push(quote!(#field.into_field()));
            values.push(quote!(#field));
        }
        fields.push(field);
    }
    let name = plan.names.entity(id);
    let doc = out.doc(plan.describe(Item::Entity(id), ""));
    let attributes = attributes::of_type(plan, out, Item::Entity(id), Traits::OF_STRUCT_OR_SELECT);
    let constants = constants(plan, out, id);
    let new_doc = out.doc("Takes the required attributes, and leaves the optional ones unset.");
    let as_tuple = (fields.len() <= LONGEST_TUPLE).then(|| quote!(as tuple));
    let of_doc = out.doc("Like `new`, but it takes text, numbers, arrays and the ids of subtypes as they are.");
    quote! {
        #doc
        #attributes
        pub struct #name { #(#declarations),* }

        impl #name {
            #constants
            #new_doc
            #[inline]
            pub fn new(#(#parameters),*) -> Self {
                Self { #(#values),* }
            }
            #of_doc
            pub fn of(#(#open_parameters),*) -> Self {
                Self::new(#(#arguments),*)
            }
        }

        rt::impl_record!(#name, [#(#fields),*] #as_tuple);
    }
}

/// The typed names of the explicit attributes that the entity declares.
fn constants(plan: &Plan, out: &Printer, id: EntityId) -> TokenStream {
    let mut constants = TokenStream::new();
    for member in plan.names.members(id) {
        let attribute = &plan[member.attribute];
        if attribute.entity != id || !attribute.is_explicit() {
            continue;
        }
        let doc = out.doc(format!("`{}`, for `set`, `with` and `used_in`.", attribute.name));
        let name = ident(&member.name.to_ascii_uppercase());
        let ty = plan.field_type(member.attribute);
        let number = number(plan.attribute_number(attribute.root));
        constants.extend(quote!(#doc pub const #name: Attribute<Self, #ty> = Attribute::new(#number);));
    }
    constants
}
