//! One body for the rules that have the same shape. rustc's time goes with the number of bodies that it checks.

use std::collections::BTreeMap;

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;

use crate::code::{Body, Hole, Symbols};
use crate::lower::Plan;
use crate::names::{distinct, ident, snake};

/// It takes this many rules to share a body. Fewer keep their own bodies, which read better.
const ENOUGH: usize = 12;

#[derive(Default)]
pub(super) struct SharedRules {
    pub functions: TokenStream,
    pub calls: Calls,
}

/// The call for each rule that has a shared body.
pub(super) type Calls = FxHashMap<RuleId, Call>;

pub(super) struct Call {
    pub tokens: TokenStream,
    /// The defined types that the call names.
    pub imports: Vec<TypeId>,
}

/// A WHERE rule of an entity.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct RuleId {
    pub entity: EntityId,
    pub position: usize,
}

impl RuleId {
    pub fn get(self, program: &Program) -> &DomainRule {
        &program[self.entity].rules[self.position]
    }
}

/// One rule of a group whose bodies differ only in their constants.
struct Member {
    rule: RuleId,
    /// The constants of the rule, in the order in which its body has them.
    holes: Vec<Hole>,
    imports: Vec<TypeId>,
}

pub(super) fn find(plan: &Plan, symbols: &mut Symbols) -> SharedRules {
    let mut shared = SharedRules::default();
    if !plan.optimizes() {
        return shared;
    }
    let groups = groups(plan, symbols);
    let names = distinct(groups.iter().map(|members| snake(&members[0].rule.get(plan).label)), &[]);
    for (members, name) in groups.into_iter().zip(names) {
        shared.add_group(plan, symbols, members, &name);
    }
    shared
}

/// The rules that have as many expressions as enough others. Only they are worth compiling for a comparison.
fn candidates(plan: &Plan) -> Vec<RuleId> {
    let mut by_size = BTreeMap::<usize, Vec<RuleId>>::new();
    for &entity in plan.selection.entities.iter().filter(|&&id| plan.selection.has_rules_of(Item::Entity(id))) {
        for (position, rule) in plan[entity].rules.iter().enumerate() {
            let mut size = 0;
            rule.condition.walk(&mut |_| size += 1);
            by_size.entry(size).or_default().push(RuleId { entity, position });
        }
    }
    by_size.into_values().filter(|rules| rules.len() >= ENOUGH).flatten().collect()
}

/// The groups of rules that compile to the same text once every constant is a parameter.
fn groups(plan: &Plan, symbols: &mut Symbols) -> Vec<Vec<Member>> {
    let mut by_body = BTreeMap::<String, Vec<Member>>::new();
    for rule in candidates(plan) {
        let (body, holes) = Body::new(plan, symbols).shared_rule(&rule.get(plan).condition, None);
        let imports = Vec::from_iter(std::mem::take(&mut symbols.imports));
        by_body.entry(body.to_string()).or_default().push(Member { rule, holes, imports });
    }
    by_body.into_values().filter(|members| members.len() >= ENOUGH).collect()
}

impl SharedRules {
    /// Adds the function of a group, with a parameter for each constant in which the members differ, and its calls.
    fn add_group(&mut self, plan: &Plan, symbols: &mut Symbols, members: Vec<Member>, name: &str) {
        let first = &members[0];
        let varies = |at: usize| members.iter().any(|other| other.holes[at].key != first.holes[at].key);
        let is_parameter: Vec<bool> = (0..first.holes.len()).map(varies).collect();

        let condition = &first.rule.get(plan).condition;
        let (body, holes) = Body::new(plan, symbols).shared_rule(condition, Some(is_parameter.clone()));
        let mut parameters = vec![quote!(this: Instance<'m>)];
        for Hole { parameter, ty, .. } in holes {
            if let Some(parameter) = parameter {
                parameters.push(quote!(#parameter: #ty));
            }
        }
        let name = ident(name);
        self.functions.extend(quote!(pub(super) fn #name<'m>(#(#parameters),*) -> Logical { #body }));

        for Member { rule, holes, imports } in members {
            let arguments = (0..holes.len()).filter(|&at| is_parameter[at]).map(|at| &holes[at].value);
            let tokens = quote!(super::shared__::#name(this.0 #(, #arguments)*));
            self.calls.insert(rule, Call { tokens, imports });
        }
    }
}
