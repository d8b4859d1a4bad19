//! Hints for a user who names an entity that `Config::only` has left out.

use express_parser::ir::{EntityId, Item};
use proc_macro2::TokenStream;
use quote::quote;

use crate::lower::Plan;
use crate::print::Printer;

/// Prints a struct that is configured out for each missing entity. rustc shows its line to whoever names it.
pub(super) fn emit_stubs(plan: &Plan, out: &mut Printer, is_missing: impl Fn(EntityId) -> bool) {
    let mut stubs = TokenStream::new();
    for id in plan.unit.entities().filter(|&id| is_missing(id)) {
        let name = plan.names.entity(id);
        let hint = out.aside(format!("add {} to `only`", plan.unit.name(Item::Entity(id))));
        stubs.extend(quote!(#[cfg(false)] pub struct #name #hint;));
    }
    out.items(stubs);
}
