//! The row struct, the query and the table row of each concept template.

use express_parser::ir::Type;
use heck::{ToSnakeCase, ToUpperCamelCase};
use proc_macro2::TokenStream;
use quote::quote;

use super::tables::{plain_domain, slice};
use crate::concepts::{Concept, Edge, Node};
use crate::docs::escape;
use crate::lower::Plan;
use crate::names::{distinct, ident, snake, type_names};
use crate::print::{Printer, number};

pub(super) fn emit(plan: &Plan, concepts: &[Concept]) -> Printer {
    let mut out = Printer::starting_with(quote!(
        use super::support::*;
    ));
    let structs = type_names(concepts.iter().map(|concept| identifier(&concept.name).to_upper_camel_case()));
    let functions = distinct(concepts.iter().map(|concept| identifier(&concept.name).to_snake_case()), &[]);
    for (place, concept) in concepts.iter().enumerate() {
        let Some(root @ Type::Entity(entity)) = concept.root() else { continue };
        let (name, function, place) = (ident(&structs[place]), ident(&functions[place]), number(place));
        let fields = distinct(
            ["root".to_owned()]
                .into_iter()
                .chain(concept.columns.iter().map(|(binding, _)| snake(&identifier(binding)))),
            &[],
        );
        let (mut declarations, mut values) = (Vec::new(), Vec::new());
        for (position, ((binding, ty), field)) in concept.columns.iter().zip(&fields[1..]).enumerate() {
            let (doc, field, position) =
                (out.doc(format!("The binding \"{}\".", escape(binding))), ident(field), number(position));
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
        let row_doc = out.doc(format!(
            "One match of the template \"{}\". A branch that finds nothing leaves its fields `None`.",
            escape(&concept.title)
        ));
        let query_doc = out.doc(format!("The matches of the template \"{}\", in file order.", escape(&concept.title)));
        let root_doc = out.doc("The instance at which the match starts.");
        out.items(quote! {
            #row_doc
            #[derive(Clone, Debug)]
            #[non_exhaustive]
            pub struct #name<'m> {
                #root_doc
                pub root: #root,
                #(#declarations,)*
            }

            #query_doc
            #[inline]
            pub fn #function(model: &Model) -> impl Iterator<Item = #name<'_>> {
                SCHEMA.concepts()[#place].matches(model).rows().map(|row| #name { root: row.root::<super::#marker>(), #(#values),* })
            }
        });
    }
    out
}

pub(super) fn table_row(plan: &Plan, concept: &Concept) -> TokenStream {
    let numbers = |values: &[usize]| slice(values.iter().copied().map(number));
    let option = |value: Option<_>| value.map_or(quote!(None), |value| quote!(Some(#value)));
    let edge = |Edge { name, attribute, targets, column, is_required }: &Edge| {
        let attribute = option(attribute.map(|root| number(plan.attribute_number(root))));
        let (targets, column) = (numbers(targets), option(column.map(number)));
        quote!(Edge::new(#name, #attribute, #targets, #column, #is_required))
    };
    let node = |node: &Node| {
        let (domain, edges) = (plain_domain(plan, node.ty), slice(node.edges.iter().map(edge)));
        let (constraints, includes) = (slice(&node.constraints), numbers(&node.includes));
        quote!(Node::new(#domain, #edges, #constraints, #includes))
    };
    let (runtime, name, nodes) = (&plan.options.runtime, &concept.name, slice(concept.nodes.iter().map(node)));
    let columns = slice(concept.columns.iter().map(|(binding, _)| binding));
    quote!(#runtime::Concept::new(#name, #columns, #nodes))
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
