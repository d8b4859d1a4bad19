//! A function for each WHERE rule.

use express_parser::ir::*;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::shared_rules::SharedRules;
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
    let (mut out, SharedRules { functions, mut calls }) =
        (Printer::default(), super::shared_rules::find(plan, symbols));
    if !functions.is_empty() {
        let imports = imports(plan, symbols, quote!(super::super));
        out.items(quote!(mod shared__ { use super::super::support::*; #imports #functions }));
    }
    for &item in
        plan.unit.items.iter().filter(|&&item| !plan.rules(item).is_empty() && plan.selection.has_rules_of(item))
    {
        let (rules, mut functions) = (plan.rules(item), TokenStream::new());
        for (position, (rule, name)) in rules.iter().zip(Names::rules(rules)).enumerate() {
            let doc = out.doc(plan.describe_rule(item, rule));
            let function = match item {
                Item::Entity(id) => {
                    let own = || (Body::new(plan, symbols).rule(&rule.condition, This::View), Vec::new());
                    let (name, view, (body, imports)) =
                        (ident(&name), plan.names.entity(id), calls.remove(&(id, position)).unwrap_or_else(own));
                    symbols.imports.extend(imports);
                    // Inlined rules share the tables' codegen unit. One for each module costs rustc a tenth more.
                    quote!(#[inline(always)] pub fn #name(this: view::#view<'_>) -> Logical { #body })
                }
                Item::Type(id) => type_rule(plan, symbols, id, rule, &name),
                _ => {
                    let (name, clauses, position) = (ident(&name), ident(CLAUSES), number(position));
                    quote!(pub fn #name(model: &Model) -> Logical { rt::decide(|| #clauses(model)[#position]) })
                }
            };
            functions.extend(quote!(#doc #function));
        }
        let mut summary = format!("The rules of `{}`.", plan.head(item).name);
        if let Item::Algorithm(id) = item {
            let (clauses, body) = (ident(CLAUSES), Body::new(plan, symbols).global_rule(id));
            functions.extend(quote!(pub(in super::super) fn #clauses(model: &UntypedModel) -> Vec<Logical> { #body }));
            summary = plan.describe(item, "super::");
        }
        let (doc, module, imports) =
            (out.doc(summary), ident(plan.names.of_value(item)), imports(plan, symbols, quote!(super::super)));
        out.items(quote!(#doc pub mod #module { use super::super::support::*; #imports #functions }));
    }
    out
}

/// The `use` for the defined types that code has named since the last call.
pub(super) fn imports(plan: &Plan, symbols: &mut Symbols, root: TokenStream) -> TokenStream {
    let names: Vec<_> = std::mem::take(&mut symbols.imports).into_iter().map(|id| plan.names.defined(id)).collect();
    match &names[..] {
        [] => TokenStream::new(),
        [name] => quote!(use #root::#name;),
        _ => quote!(use #root::{#(#names),*};),
    }
}

fn type_rule(plan: &Plan, symbols: &mut Symbols, id: TypeId, rule: &DomainRule, name: &str) -> TokenStream {
    let body = Body::new(plan, symbols).rule(&rule.condition, This::Operand);
    symbols.imports.insert(id);
    let (inner, name, ty, number) =
        (on_operand(name), ident(name), plan.names.defined(id), number(plan.type_number(id)));
    let (parameter, model) = if holds_references(plan, id) {
        (quote!(model: &Model,), quote!(Some(model)))
    } else {
        (quote!(), quote!(None))
    };
    quote! {
        pub fn #name(#parameter value: &#ty) -> Logical { rt::check_value(&SCHEMA, #model, #number, value, #inner) }
        pub(in super::super) fn #inner(this: &Operand<'_>) -> Logical { #body }
    }
}

fn holds_references(plan: &Plan, id: TypeId) -> bool {
    let (mut pending, mut seen) = (vec![Type::Defined(id)], rustc_hash::FxHashSet::default());
    while let Some(ty) = pending.pop() {
        match plan.innermost(ty) {
            Type::Entity(_) => return true,
            Type::Defined(id) if seen.insert(id) => pending.extend(plan.unit.parts_of(id)),
            _ => {}
        }
    }
    false
}
