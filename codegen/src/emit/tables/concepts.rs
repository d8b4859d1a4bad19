//! The table row of each concept template.

use proc_macro2::TokenStream;
use quote::quote;

use super::domains::plain_domain;
use super::slices::slice;
use crate::concepts::{Concept, Edge, Node};
use crate::lower::Plan;
use crate::print::number;

pub(super) fn row(plan: &Plan, concept: &Concept) -> TokenStream {
    let runtime = &plan.options.runtime;
    let name = &concept.name;
    let columns = slice(concept.columns.iter().map(|column| &column.binding));
    let nodes = slice(concept.nodes.iter().map(|node| node_row(plan, node)));
    quote!(#runtime::Concept::new(#name, #columns, #nodes))
}

fn node_row(plan: &Plan, node: &Node) -> TokenStream {
    let domain = plain_domain(plan, node.ty);
    let edges = slice(node.edges.iter().map(|edge| edge_row(plan, edge)));
    let constraints = slice(&node.constraints);
    let includes = slice(node.includes.iter().copied().map(number));
    quote!(Node::new(#domain, #edges, #constraints, #includes))
}

fn edge_row(plan: &Plan, edge: &Edge) -> TokenStream {
    let Edge { name, is_required, .. } = edge;
    let attribute = optional_number(edge.attribute.map(|root| plan.attribute_number(root)));
    let targets = slice(edge.targets.iter().copied().map(number));
    let column = optional_number(edge.column);
    quote!(Edge::new(#name, #attribute, #targets, #column, #is_required))
}

fn optional_number(value: Option<impl TryInto<u64>>) -> TokenStream {
    match value.map(number) {
        Some(value) => quote!(Some(#value)),
        None => quote!(None),
    }
}
