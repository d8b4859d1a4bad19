//! Functions, procedures, constants, derived attributes and computed bounds.

use express_parser::ir::*;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::code::{Body, Symbols};
use crate::lower::{Plan, Routine};
use crate::print::Printer;

pub(super) fn algorithms(plan: &Plan, symbols: &mut Symbols) -> Printer {
    let functions = plan.unit.algorithms().filter(|&id| plan[id].kind != AlgorithmKind::Rule);
    symbols.in_functions = true;
    let out = routines(plan, symbols, functions.map(|id| (Item::Algorithm(id), Routine::Algorithm(id))));
    symbols.in_functions = false;
    out
}

pub(super) fn constants(plan: &Plan, symbols: &mut Symbols) -> Printer {
    let constant =
        |&item: &Item| if let Item::Constant(id) = item { Some((item, Routine::Constant(id))) } else { None };
    routines(plan, symbols, plan.unit.items.iter().filter_map(constant))
}

fn routines(plan: &Plan, symbols: &mut Symbols, routines: impl Iterator<Item = (Item, Routine)>) -> Printer {
    let out = Printer::default();
    let function = |(item, routine)| {
        // What is nested in an algorithm means nothing outside it.
        let visibility = if plan.head(item).parent.is_some() { quote!(pub(super)) } else { quote!(pub) };
        let (doc, function) = (out.doc(plan.describe(item, "super::")), Body::new(plan, symbols).function(routine));
        quote!(#doc #visibility #function)
    };
    let functions = routines.filter(|(_, routine)| plan.selection.routines.contains(routine)).map(function).collect();
    module(plan, symbols, out, functions)
}

fn module(plan: &Plan, symbols: &mut Symbols, mut out: Printer, items: Vec<TokenStream>) -> Printer {
    let imports = super::rules::imports(plan, symbols, quote!(super));
    out.items(quote!(use super::support::*; #imports));
    items.into_iter().for_each(|item| out.items(item));
    out
}

/// The function for a derived attribute, in the module `derived`. Its number keeps it apart from any namesake.
pub(super) fn derivation_name(plan: &Plan, id: AttributeId) -> Ident {
    format_ident!(
        "{}_{}_{}",
        plan.names.of_value(Item::Entity(plan[id].entity)),
        plan.names.attribute(plan, id),
        plan.attribute_number(id)
    )
}

pub(super) fn bound_name(id: BoundId) -> Ident {
    format_ident!("bound{}", id.0)
}

pub(super) fn derivations(plan: &Plan, symbols: &mut Symbols) -> Printer {
    let (out, mut functions) = (Printer::default(), Vec::new());
    for &id in plan.unit.entities().flat_map(|id| &plan[id].attributes) {
        if let (AttributeKind::Derived(value), true) =
            (&plan[id].kind, plan.selection.routines.contains(&Routine::Derivation(id)))
        {
            let (doc, name) =
                (out.doc(crate::docs::code_block(&plan.source(plan[id].span))), derivation_name(plan, id));
            let body = Body::new(plan, symbols).derivation(id, value);
            functions.push(quote!(#doc pub(super) fn #name<'m>(this: &Operand<'m>) -> Operand<'m> { #body }));
        }
    }
    let declarations = plan.unit.entities().map(Item::Entity).chain(plan.unit.types().map(Item::Type));
    for id in declarations.flat_map(|item| plan.types_in(item)).flat_map(|ty| plan.bounds_in(ty)) {
        if plan[id].is_computed() {
            let (name, body) = (bound_name(id), Body::new(plan, symbols).computed_bound(id));
            functions.push(quote!(pub(super) fn #name(this: &Operand<'_>) -> Integer { #body }));
        }
    }
    module(plan, symbols, out, functions)
}
