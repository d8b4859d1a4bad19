//! The row struct, the query and the table row of each concept template.

use express_parser::ir::Type;
use heck::{ToSnakeCase, ToUpperCamelCase};
use quote::quote;

use super::printer::{Printer, doc};
use crate::concepts::Concept;
use crate::docs::escape;
use crate::lower::Plan;
use crate::names::{distinct, ident, snake, type_names};

pub(super) fn emit(plan: &Plan, concepts: &[Concept]) -> Printer {
    let mut out = Printer::starting_with("use super::support::*;");
    let structs = type_names(concepts.iter().map(|concept| identifier(&concept.name).to_upper_camel_case()));
    let functions = distinct(concepts.iter().map(|concept| identifier(&concept.name).to_snake_case()), &[]);
    for (number, concept) in concepts.iter().enumerate() {
        let Some(root @ Type::Entity(entity)) = concept.root() else { continue };
        let (name, function, number) = (ident(&structs[number]), ident(&functions[number]), syn::Index::from(number));
        let fields = distinct(
            ["root".to_owned()]
                .into_iter()
                .chain(concept.columns.iter().map(|(binding, _)| snake(&identifier(binding)))),
            &[],
        );
        let (mut declarations, mut values) = (Vec::new(), Vec::new());
        for (position, ((binding, ty), field)) in concept.columns.iter().zip(&fields[1..]).enumerate() {
            let (doc, field, position) =
                (doc(&format!("The binding \"{}\".", escape(binding))), ident(field), syn::Index::from(position));
            let ty = match plan.base(*ty) {
                Type::Defined(id) if plan.selection.types.contains(&id) => {
                    let name = plan.names.defined(id);
                    quote!(super::#name)
                }
                other => plan.borrowed_type(other, &quote!(view::)),
            };
            declarations.push(quote!(#doc pub #field: Option<#ty>));
            values.push(quote!(#field: row.column(#position)));
        }
        let (root, marker) = (plan.borrowed_type(root, &quote!(view::)), plan.names.entity(entity));
        let row_doc = doc(&format!(
            "One match of the template \"{}\". A branch that finds nothing leaves its fields `None`.",
            escape(&concept.title)
        ));
        let query_doc = doc(&format!("The matches of the template \"{}\", in file order.", escape(&concept.title)));
        out.items(quote! {
            #row_doc
            #[derive(Clone, Debug)]
            #[non_exhaustive]
            pub struct #name<'m> {
                #[doc = " The instance at which the match starts."]
                pub root: #root,
                #(#declarations,)*
            }

            #query_doc
            #[inline]
            pub fn #function(model: &Model) -> impl Iterator<Item = #name<'_>> {
                SCHEMA.concepts()[#number].matches(model).rows().map(|row| #name { root: row.root::<super::#marker>(), #(#values),* })
            }
        });
    }
    out
}

/// Titles and binding names are free text.
fn identifier(text: &str) -> String {
    let name = text.replace(|it: char| !it.is_ascii_alphanumeric(), "_");
    if name.trim_start_matches('_').starts_with(|first: char| first.is_ascii_alphabetic()) {
        name
    } else {
        format!("concept_{name}")
    }
}
