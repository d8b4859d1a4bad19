//! The static tables that drive the runtime's reader, writer and validator.

mod concepts;
mod declarations;
mod domains;
mod rules;
mod schema;
mod siblings;
mod slices;

use proc_macro2::TokenStream;
use quote::quote;

use self::declarations::Declarations;
pub(super) use self::schema::FORMAT;
use self::slices::slice;
use crate::concepts::Concept;
use crate::lower::Plan;
use crate::names::ident;
use crate::print::Printer;

pub(super) fn emit(plan: &Plan, concepts: &[Concept]) -> Printer {
    let mut out = Printer::starting_with(quote! {
        use super::support::rt::tables::{AggregateKind as Kind, Bound::*, Domain as D, *};
        use super::support::rt::{Edge, Node};
        use super::{derived, handle, rules};
    });
    out.items(schema::description(plan, &out));

    let mut declarations = Declarations::new(plan);
    table(&mut out, "ENTITIES", quote!(Entity), declarations.entities());
    table(&mut out, "ATTRIBUTES", quote!(Attribute), declarations.attributes());
    table(&mut out, "TYPES", quote!(DefinedType), declarations.defined_types());

    let domains = declarations.domains;
    table(&mut out, "AGGREGATES", quote!(Aggregate), domains.aggregates.rows);
    table(&mut out, "WIDTHS", quote!(Width), domains.widths.rows);
    table(&mut out, "GLOBAL_RULES", quote!(GlobalRule), rules::global_rules(plan));

    if !plan.siblings.is_empty() {
        table(&mut out, "SIBLINGS", quote!(Sibling), plan.siblings.iter().map(|it| siblings::row(plan, it)).collect());
    }

    let runtime = &plan.options.runtime;
    let concepts = concepts.iter().map(|concept| concepts::row(plan, concept)).collect();
    table(&mut out, "CONCEPTS", quote!(#runtime::Concept), concepts);

    let items = slice(domains.items.rows);
    out.items(quote!(static ITEMS: &[&str] = #items;));
    out
}

/// Prints a table. A comment gives the position of each row, since rows refer to each other by position.
fn table(out: &mut Printer, name: &str, row_type: TokenStream, rows: Vec<TokenStream>) {
    let name = ident(name);
    let positions = (0..rows.len()).map(|position| out.aside(position));
    let table = quote!(static #name: &[#row_type] = &[#(#positions #rows,)*];);
    out.items(table);
}
