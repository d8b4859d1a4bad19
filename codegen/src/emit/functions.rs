//! Functions, procedures, constants, derived attributes and computed bounds.

use express_parser::ir::*;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::imports;
use crate::code::{Body, Symbols};
use crate::docs::code_block;
use crate::lower::{Plan, Routine};
use crate::print::Printer;

pub(super) fn algorithms(plan: &Plan, symbols: &mut Symbols) -> Printer {
    let functions = plan.unit.algorithms().filter(|&id| plan[id].kind != AlgorithmKind::Rule);
    symbols.in_functions = true;
    let out = routines(plan, symbols, functions.map(Item::Algorithm));
    symbols.in_functions = false;
    out
}

pub(super) fn constants(plan: &Plan, symbols: &mut Symbols) -> Printer {
    let constants = plan.unit.items.iter().copied().filter(|item| matches!(item, Item::Constant(_)));
    routines(plan, symbols, constants)
}

/// A module with a function for each of these algorithms or constants that the bindings include.
fn routines(plan: &Plan, symbols: &mut Symbols, items: impl Iterator<Item = Item>) -> Printer {
    let out = Printer::default();
    let mut functions = Vec::new();
    for item in items {
        let Some(routine) = Routine::of(item) else { continue };
        if !plan.selection.routines.contains(&routine) {
            continue;
        }
        // What is nested in an algorithm means nothing outside it.
        let visibility = if plan.head(item).parent.is_some() { quote!(pub(super)) } else { quote!(pub) };
        let doc = out.doc(plan.describe(item, "super::"));
        let function = Body::new(plan, symbols).function(routine);
        functions.push(quote!(#doc #visibility #function));
    }
    module(plan, symbols, out, functions)
}

/// Prints the functions after their imports, which are known only once the functions are compiled.
fn module(plan: &Plan, symbols: &mut Symbols, mut out: Printer, functions: Vec<TokenStream>) -> Printer {
    let imports = imports::take(plan, symbols, quote!(super));
    out.items(quote!(use super::support::*; #imports));
    for function in functions {
        out.items(function);
    }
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

/// The module `derived`, with a function for each derived attribute and for each computed bound.
pub(super) fn derivations(plan: &Plan, symbols: &mut Symbols) -> Printer {
    let out = Printer::default();
    let mut functions = Vec::new();
    for &id in plan.unit.entities().flat_map(|id| &plan[id].attributes) {
        if let AttributeKind::Derived(value) = &plan[id].kind
            && plan.selection.routines.contains(&Routine::Derivation(id))
        {
            let doc = out.doc(code_block(&plan.source(plan[id].span)));
            let name = derivation_name(plan, id);
            let body = Body::new(plan, symbols).derivation(id, value);
            functions.push(quote!(#doc pub(super) fn #name<'m>(this: &Operand<'m>) -> Operand<'m> { #body }));
        }
    }
    let declarations = plan.unit.entities().map(Item::Entity).chain(plan.unit.types().map(Item::Type));
    for id in declarations.flat_map(|item| plan.types_in(item)).flat_map(|ty| plan.bounds_in(ty)) {
        if plan[id].is_computed() {
            let name = bound_name(id);
            let body = Body::new(plan, symbols).computed_bound(id);
            functions.push(quote!(pub(super) fn #name(this: &Operand<'_>) -> Integer { #body }));
        }
    }
    module(plan, symbols, out, functions)
}
