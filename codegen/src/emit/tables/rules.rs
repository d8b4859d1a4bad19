//! The table rows of WHERE, UNIQUE and global rules.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use super::slices::{call_unless_empty, slice};
use crate::emit::rules::{CLAUSES, on_operand};
use crate::lower::Plan;
use crate::names::{Names, ident};
use crate::print::number;

/// The call that adds the UNIQUE rules to the row of an entity.
pub(super) fn unique_rules(plan: &Plan, id: EntityId) -> Option<TokenStream> {
    let item = Item::Entity(id);
    if !plan.selection.has_rules_of(item) {
        return None;
    }
    let rows = plan[id].unique.iter().map(|rule| {
        let label = &rule.label;
        let text = plan.source(rule.span);
        let attributes = slice(rule.attributes.iter().map(|&id| number(plan.attribute_number(id))));
        let remarks = remarks(plan, item, label, rule.span);
        quote!(Rule::unique(#label, #text, #attributes) #remarks)
    });
    call_unless_empty("unique", rows)
}

/// The call that adds the WHERE rules to the row of an entity or defined type.
pub(super) fn where_rules(plan: &Plan, item: Item) -> Option<TokenStream> {
    if !plan.selection.has_rules_of(item) {
        return None;
    }
    let rules = plan.rules(item);
    let module = ident(plan.names.of_value(item));
    let rows = rules.iter().zip(Names::rules(rules)).map(|(rule, name)| {
        let label = &rule.label;
        let text = plan.source(rule.span);
        let remarks = remarks(plan, item, label, rule.span);
        if let Item::Entity(_) = item {
            let function = ident(&name);
            quote!(Rule::entity(#label, #text, &handle::rule(rules::#module::#function)) #remarks)
        } else {
            let function = on_operand(&name);
            quote!(Rule::value(#label, #text, rules::#module::#function) #remarks)
        }
    });
    call_unless_empty("rules", rows)
}

pub(super) fn global_rules(plan: &Plan) -> Vec<TokenStream> {
    let is_compiled = |&id: &AlgorithmId| plan.selection.has_rules_of(Item::Algorithm(id));
    applicable_global_rules(plan).filter(is_compiled).map(|id| global_rule(plan, id)).collect()
}

/// The number of rules that the options leave out, which validation reports.
pub(super) fn count_left_out(plan: &Plan) -> usize {
    let entities = plan.unit.entities().map(Item::Entity);
    let types = plan.unit.types().map(Item::Type);
    let global_rules = applicable_global_rules(plan).map(Item::Algorithm);
    let mut count = 0;
    for item in entities.chain(types).chain(global_rules).filter(|&item| !plan.selection.has_rules_of(item)) {
        count += plan.rules(item).len();
        if let Item::Entity(id) = item {
            count += plan[id].unique.len();
        }
    }
    count
}

/// The global rules that hold for the schema's models, whether they are compiled or not.
fn applicable_global_rules(plan: &Plan) -> impl Iterator<Item = AlgorithmId> {
    let applies =
        |&id: &AlgorithmId| plan[id].kind == AlgorithmKind::Rule && plan.unit.is_interfaced(Item::Algorithm(id));
    plan.unit.algorithms().filter(applies)
}

fn global_rule(plan: &Plan, id: AlgorithmId) -> TokenStream {
    let item = Item::Algorithm(id);
    let rule = &plan[id];
    let clauses = slice(rule.rules.iter().map(|clause| {
        let label = &clause.label;
        let text = plan.source(clause.span);
        quote!((#label, #text))
    }));
    let name = &rule.head.name;
    let module = ident(plan.names.of_value(item));
    let function = ident(CLAUSES);
    let remarks = remarks(plan, item, "", rule.head.span);
    quote!(Rule::global(#name, "", (rules::#module::#function, #clauses)) #remarks)
}

/// The calls that add a rule's explanation and note to its row, for its findings.
fn remarks(plan: &Plan, item: Item, label: &str, span: Span) -> TokenStream {
    let explanation = plan.explanation(item, label, span).map(|text| quote!(.explained(#text)));
    let note = plan.note(item, label).map(|text| quote!(.noted(#text)));
    quote!(#explanation #note)
}
