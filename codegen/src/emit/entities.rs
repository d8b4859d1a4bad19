//! The plain struct or marker of each entity.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;

use super::printer::{Printer, doc};
use crate::lower::Plan;
use crate::lower::rust_types::optional;
use crate::names::ident;

pub(super) fn emit(plan: &Plan) -> Printer {
    let mut out = Printer::starting_with("use super::support::*;\nuse super::*;");
    let mut inherited_docs = FxHashMap::default();
    for id in plan.unit.entities().filter(|&id| plan.selection.has_type(Item::Entity(id))) {
        let (name, is_selected) = (plan.names.entity(id), plan.selection.entities.contains(&id));
        let fields: Vec<_> = plan.names.members(id).iter().filter(|(member, _)| plan[*member].is_explicit()).collect();
        let has_struct = is_selected && !plan.unit.is_abstract(id);
        if has_struct {
            out.items(plain_struct(plan, id, &fields, &mut inherited_docs));
        } else {
            let text = if is_selected {
                plan.describe(Item::Entity(id), "")
            } else {
                format!("The entity `{}`, which these bindings leave out.", plan[id].head.name)
            };
            let (doc, constants) = (doc(&text), if is_selected { constants(plan, id) } else { TokenStream::new() });
            let constants = (!constants.is_empty()).then(|| quote!(impl #name { #constants }));
            out.items(quote!(#doc pub enum #name {} #constants));
        }
        let supertypes = plan[id]
            .lineage
            .iter()
            .map(|&it| Item::Entity(it))
            .filter(|&it| it != Item::Entity(id) && plan.selection.has_type(it));
        let supertypes: Vec<_> = supertypes.map(|item| plan.names.of_type(item)).collect();
        let view = match plan[id].supertypes.first() {
            _ if !is_selected => "untyped, ".to_owned(),
            Some(&first) => format!("{}, ", plan.names.entity(first)),
            None => String::new(),
        };
        out.list(&format!("rt::entity!({name}, {}, {view}[", plan.entity_number(id)), &supertypes, "]);");
        if has_struct {
            out.list(
                &format!("rt::record!({name}, ["),
                &fields.iter().map(|(_, field)| field).collect::<Vec<_>>(),
                "]);",
            );
        }
    }
    out
}

fn field_type(plan: &Plan, id: AttributeId) -> TokenStream {
    optional(plan[id].is_optional(), plan.owned_type(plan.stored_type(id)))
}

fn plain_struct(
    plan: &Plan,
    id: EntityId,
    fields: &[&(AttributeId, String)],
    inherited_docs: &mut FxHashMap<AttributeId, TokenStream>,
) -> TokenStream {
    let (mut declarations, mut parameters, mut values) = (Vec::new(), Vec::new(), Vec::new());
    for (member, field) in fields {
        let (field, ty) = (ident(field), field_type(plan, *member));
        let doc = match plan[*member].entity == id {
            true => doc(&plan.describe_attribute(*member, "", true)),
            false => inherited_docs
                .entry(*member)
                .or_insert_with(|| doc(&plan.describe_attribute(*member, "", false)))
                .clone(),
        };
        let applies = |target: &Option<(EntityId, AttributeId)>| {
            target.is_none_or(|(entity, root)| root == plan[*member].root && plan.is_a(id, entity))
        };
        let attributes =
            plan.options.field_attributes.iter().filter(|(target, _)| applies(target)).map(|(_, tokens)| tokens);
        declarations.push(quote!(#doc #(#attributes)* pub #field: #ty));
        if plan[*member].is_optional() {
            values.push(quote!(#field: None));
        } else {
            parameters.push(quote!(#field: #ty));
            values.push(quote!(#field));
        }
    }
    let (name, doc, constants) =
        (plan.names.entity(id), doc(&plan.describe(Item::Entity(id), "")), constants(plan, id));
    let attributes = plan.type_attributes(Item::Entity(id), &["Clone"], &["Debug", "PartialEq"]);
    quote! {
        #doc
        #attributes
        pub struct #name { #(#declarations,)* }

        impl #name {
            #constants
            #[doc = " Takes the required attributes, and leaves the optional ones unset."]
            #[inline]
            pub fn new(#(#parameters),*) -> Self {
                Self { #(#values),* }
            }
        }
    }
}

/// The typed names of the explicit attributes that the entity declares, for `Model::set`.
fn constants(plan: &Plan, id: EntityId) -> TokenStream {
    let own =
        plan.names.members(id).iter().filter(|(member, _)| plan[*member].entity == id && plan[*member].is_explicit());
    own.map(|(member, name)| {
        let (doc, name) =
            (doc(&format!("`{}`, for `Model::set`.", plan[*member].name)), ident(&name.to_ascii_uppercase()));
        let (ty, number) =
            (field_type(plan, *member), syn::Index::from(plan.attribute_number(plan[*member].root) as usize));
        quote!(#doc pub const #name: Attribute<Self, #ty> = Attribute::new(#number);)
    })
    .collect()
}
