//! The row struct and the query of each concept template.

use express_parser::ir::{EntityId, Type};
use heck::{ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::concepts::Concept;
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
        let Some(Type::Entity(root)) = concept.root() else { continue };
        let query = Query { plan, concept, place, root, row: ident(&structs[place]), fields: field_names(concept) };
        let row_struct = query.row_struct(&out);
        let function = query.function(&out, ident(&functions[place]));
        out.items(quote!(#row_struct #function));
    }
    out
}

/// A template whose root the schema has.
struct Query<'a> {
    plan: &'a Plan<'a>,
    concept: &'a Concept,
    /// The template's position in the table `CONCEPTS`.
    place: usize,
    root: EntityId,
    /// The name of the struct for one match.
    row: Ident,
    /// That struct's field for each column.
    fields: Vec<Ident>,
}

impl Query<'_> {
    fn row_struct(&self, out: &Printer) -> TokenStream {
        let mut declarations = Vec::new();
        for (column, field) in self.concept.columns.iter().zip(&self.fields) {
            let doc = out.doc(format!("The binding \"{}\".", escape(&column.binding)));
            let ty = self.field_type(column.ty);
            declarations.push(quote!(#doc pub #field: Option<#ty>));
        }
        let title = escape(&self.concept.title);
        let doc = out.doc(format!(
            "One match of the template \"{title}\". A branch that finds nothing leaves its fields `None`."
        ));
        let name = &self.row;
        let root_doc = out.doc("The instance at which the match starts.");
        let root_type = self.field_type(Type::Entity(self.root));
        quote! {
            #doc
            #[derive(Clone, Debug)]
            #[non_exhaustive]
            pub struct #name<'m> {
                #root_doc
                pub root: #root_type,
                #(#declarations,)*
            }
        }
    }

    fn field_type(&self, ty: Type) -> TokenStream {
        match self.plan.base(ty) {
            Type::Defined(id) if self.plan.selection.types.contains(&id) => {
                let name = self.plan.names.defined(id);
                quote!(super::#name)
            }
            other => self.plan.borrowed_type(other, &quote!(view::)),
        }
    }

    fn function(&self, out: &Printer, name: Ident) -> TokenStream {
        let Query { row, fields, .. } = self;
        let doc = out.doc(format!("The matches of the template \"{}\", in file order.", escape(&self.concept.title)));
        let place = number(self.place);
        let marker = self.plan.names.entity(self.root);
        let columns = (0..fields.len()).map(number);
        let value = quote!(#row { root: row.root::<super::#marker>(), #(#fields: row.column(#columns)),* });
        quote! {
            #doc
            #[inline]
            pub fn #name(model: &Model) -> impl Iterator<Item = #row<'_>> {
                SCHEMA.concepts()[#place].matches(model).rows().map(|row| #value)
            }
        }
    }
}

/// The field for each column. None of them takes the name of the field `root`.
fn field_names(concept: &Concept) -> Vec<Ident> {
    let mut wanted = vec!["root".to_owned()];
    wanted.extend(concept.columns.iter().map(|column| snake(&identifier(&column.binding))));
    distinct(wanted, &[])[1..].iter().map(|name| ident(name)).collect()
}

/// Makes an identifier of a title or a binding's name, which are free text.
fn identifier(text: &str) -> String {
    let name = text.replace(|it: char| !it.is_ascii_alphanumeric(), "_");
    if name.trim_start_matches('_').starts_with(|first: char| first.is_ascii_alphabetic()) {
        name
    } else {
        format!("concept_{name}")
    }
}
