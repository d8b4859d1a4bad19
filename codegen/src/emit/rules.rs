//! A function for each WHERE rule.

use express_parser::ir::*;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rustc_hash::FxHashSet;

use super::imports;
use super::shared_rules::{self, Calls, RuleId, SharedRules};
use crate::code::{Body, Symbols, This};
use crate::lower::Plan;
use crate::names::{Names, ident};
use crate::print::{Printer, number};

/// The function that the tables call for a global rule. A label never gives a name that ends in `__`.
pub(super) const CLAUSES: &str = "clauses__";

/// The function that the tables call for a defined type's rule.
pub(super) fn on_operand(name: &str) -> Ident {
    ident(&format!("{name}__"))
}

pub(super) fn emit(plan: &Plan, symbols: &mut Symbols) -> Printer {
    let mut out = Printer::default();
    let SharedRules { functions, mut calls } = shared_rules::find(plan, symbols);
    if !functions.is_empty() {
        let imports = imports::take(plan, symbols, quote!(super::super));
        out.items(quote!(mod shared__ { use super::super::support::*; #imports #functions }));
    }
    for &item in &plan.unit.items {
        if !plan.rules(item).is_empty() && plan.selection.has_rules_of(item) {
            out.items(module(plan, symbols, &out, item, &mut calls));
        }
    }
    out
}

/// The module for the rules of one entity, type or global rule.
fn module(plan: &Plan, symbols: &mut Symbols, out: &Printer, item: Item, shared: &mut Calls) -> TokenStream {
    let rules = plan.rules(item);
    let mut functions = TokenStream::new();
    for (position, (rule, name)) in rules.iter().zip(Names::rules(rules)).enumerate() {
        let doc = out.doc(plan.describe_rule(item, rule));
        let function = match item {
            Item::Entity(entity) => entity_rule(plan, symbols, RuleId { entity, position }, &name, shared),
            Item::Type(id) => type_rule(plan, symbols, out, id, rule, &name),
            _ => global_clause(position, &name),
        };
        functions.extend(quote!(#doc #function));
    }
    let doc = if let Item::Algorithm(id) = item {
        let clauses = ident(CLAUSES);
        let body = Body::new(plan, symbols).global_rule(id);
        functions.extend(quote!(pub(in super::super) fn #clauses(model: &UntypedModel) -> Vec<Logical> { #body }));
        out.doc(plan.describe(item, "super::"))
    } else {
        out.doc(format!("The rules of `{}`.", plan.head(item).name))
    };
    let name = ident(plan.names.of_value(item));
    let imports = imports::take(plan, symbols, quote!(super::super));
    quote!(#doc pub mod #name { use super::super::support::*; #imports #functions })
}

fn entity_rule(plan: &Plan, symbols: &mut Symbols, rule: RuleId, name: &str, shared: &mut Calls) -> TokenStream {
    let body = match shared.remove(&rule) {
        Some(call) => {
            symbols.imports.extend(call.imports);
            call.tokens
        }
        None => Body::new(plan, symbols).rule(&rule.get(plan).condition, This::View),
    };
    let name = ident(name);
    let view = plan.names.entity(rule.entity);
    // Inlined rules share the tables' codegen unit. A unit for each module would cost rustc a tenth more.
    quote!(#[inline(always)] pub fn #name(this: view::#view<'_>) -> Logical { #body })
}

/// The function for one clause of a global rule. It runs the whole rule, and picks its own result.
fn global_clause(position: usize, name: &str) -> TokenStream {
    let name = ident(name);
    let clauses = ident(CLAUSES);
    let position = number(position);
    quote!(pub fn #name(model: &Model) -> Logical { rt::decide(|| #clauses(model)[#position]) })
}

/// A defined type's rule has two functions: a public one for the Rust type, and one that the tables call.
fn type_rule(
    plan: &Plan,
    symbols: &mut Symbols,
    out: &Printer,
    id: TypeId,
    rule: &DomainRule,
    name: &str,
) -> TokenStream {
    let body = Body::new(plan, symbols).rule(&rule.condition, This::Operand);
    symbols.imports.insert(id);
    let inner = on_operand(name);
    let name = ident(name);
    let ty = plan.names.defined(id);
    let label = out.aside(&plan[id].head.name);
    let number = number(plan.type_number(id));
    let needs_model = holds_references(plan, id);
    let parameter = needs_model.then(|| quote!(model: &Model,));
    let model = if needs_model { quote!(Some(model)) } else { quote!(None) };
    quote! {
        pub fn #name(#parameter value: &#ty) -> Logical {
            rt::check_value(&SCHEMA, #model, #label #number, value, #inner)
        }
        pub(in super::super) fn #inner(this: &Operand<'_>) -> Logical { #body }
    }
}

fn holds_references(plan: &Plan, id: TypeId) -> bool {
    let mut pending = vec![Type::Defined(id)];
    let mut seen = FxHashSet::default();
    while let Some(ty) = pending.pop() {
        match plan.innermost(ty) {
            Type::Entity(_) => return true,
            Type::Defined(id) if seen.insert(id) => pending.extend(plan.unit.parts_of(id)),
            _ => {}
        }
    }
    false
}
