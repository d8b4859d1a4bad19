//! One body for the rules that have the same shape. rustc's time goes with the number of bodies that it checks.

use std::collections::BTreeMap;

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;

use crate::code::{Body, Hole, Symbols};
use crate::lower::Plan;
use crate::names::{distinct, ident, snake};

/// Fewer rules than this keep their own bodies, which read better.
const ENOUGH: usize = 12;

#[derive(Default)]
pub(super) struct SharedRules {
    pub functions: TokenStream,
    /// For each rule that has a shared body, by its entity and position: the call, and the types that it names.
    pub calls: FxHashMap<(EntityId, usize), (TokenStream, Vec<TypeId>)>,
}

struct Member {
    place: (EntityId, usize),
    holes: Vec<Hole>,
    imports: Vec<TypeId>,
}

pub(super) fn find(plan: &Plan, symbols: &mut Symbols) -> SharedRules {
    if !plan.optimizes() {
        return SharedRules::default();
    }
    let mut alike = BTreeMap::<_, Vec<_>>::new();
    for &id in plan.selection.entities.iter().filter(|&&id| plan.selection.has_rules_of(Item::Entity(id))) {
        for (position, rule) in plan[id].rules.iter().enumerate() {
            let mut size = 0;
            rule.condition.walk(&mut |_| size += 1);
            alike.entry(size).or_default().push((id, position));
        }
    }
    let condition = |(id, position): (EntityId, usize)| &plan[id].rules[position].condition;
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for place in alike.into_values().filter(|places| places.len() >= ENOUGH).flatten() {
        let (body, holes) = Body::new(plan, symbols).shared_rule(condition(place), None);
        let imports = Vec::from_iter(std::mem::take(&mut symbols.imports));
        groups.entry(body.to_string()).or_default().push(Member { place, holes, imports });
    }
    let groups: Vec<_> = groups.into_values().filter(|members| members.len() >= ENOUGH).collect();
    let names =
        distinct(groups.iter().map(|members| snake(&plan[members[0].place.0].rules[members[0].place.1].label)), &[]);
    let mut shared = SharedRules::default();
    for (members, name) in groups.into_iter().zip(names) {
        let varies = |(at, hole): (usize, &Hole)| members.iter().any(|other| other.holes[at].key != hole.key);
        let open: Vec<_> = members[0].holes.iter().enumerate().map(varies).collect();
        let (body, holes) = Body::new(plan, symbols).shared_rule(condition(members[0].place), Some(open.clone()));
        let parameters =
            holes.iter().filter_map(|Hole { parameter, ty, .. }| parameter.as_ref().map(|name| quote!(#name: #ty)));
        let name = ident(&name);
        shared
            .functions
            .extend(quote!(pub(super) fn #name<'m>(this: Instance<'m> #(, #parameters)*) -> Logical { #body }));
        for Member { place, holes, imports } in members {
            let values = holes.iter().zip(&open).filter(|(_, is_open)| **is_open).map(|(hole, _)| &hole.value);
            shared.calls.insert(place, (quote!(super::shared__::#name(this.0 #(, #values)*)), imports));
        }
    }
    shared
}
