//! The named constants by which code refers to the rows of the tables.

use std::collections::{BTreeMap, BTreeSet};

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use super::Body;
use crate::names::ident;

/// What the code of all modules names, so that only those constants are emitted.
#[derive(Default)]
pub(crate) struct Symbols {
    pub attributes: BTreeSet<AttributeId>,
    pub items: BTreeSet<Item>,
    /// The enumerations that the current module must import.
    pub imports: BTreeSet<TypeId>,
    /// The name of the function for each list of entity constructors.
    pub constructors: BTreeMap<Vec<EntityId>, String>,
    /// The current module is `functions`, whose members name each other without a path.
    pub in_functions: bool,
}

impl Body<'_> {
    /// `attribute::entity::NAME`. `None` if the schema does not import the attribute's entity.
    pub(super) fn attribute_constant(&mut self, root: AttributeId) -> Option<TokenStream> {
        if !self.plan.has_attribute(root) {
            return None;
        }
        self.symbols.attributes.insert(root);
        let module = ident(self.plan.names.of_value(Item::Entity(self.plan[root].entity)));
        let name = ident(&self.plan.names.attribute(self.plan, root).to_ascii_uppercase());
        Some(self.number_or_hole("attribute_id", quote!(attribute::#module::#name)))
    }

    /// `entity::NAME`. `None` if the schema does not import the entity.
    pub(super) fn entity_constant(&mut self, id: EntityId) -> Option<TokenStream> {
        let name = self.constant_name(Item::Entity(id))?;
        Some(self.number_or_hole("entity_id", quote!(entity::#name)))
    }

    /// `defined::NAME`. `None` if the schema does not import the type.
    pub(super) fn type_constant(&mut self, id: TypeId) -> Option<TokenStream> {
        let name = self.constant_name(Item::Type(id))?;
        Some(quote!(defined::#name))
    }

    fn constant_name(&mut self, item: Item) -> Option<proc_macro2::Ident> {
        self.plan.number(item)?;
        self.symbols.items.insert(item);
        Some(ident(&self.plan.names.of_value(item).to_ascii_uppercase()))
    }

    /// `new::NAME`, the function for these entity constructors. It is named after the most specific of them.
    pub(super) fn constructor(&mut self, parts: Vec<EntityId>) -> TokenStream {
        let plan = self.plan;
        self.symbols.items.extend(parts.iter().map(|&id| Item::Entity(id)));
        let known = &mut self.symbols.constructors;
        if !known.contains_key(&parts) {
            let is_leaf = |&&id: &&EntityId| parts.iter().all(|&other| other == id || !plan.is_a(other, id));
            let leaves: Vec<_> =
                parts.iter().filter(is_leaf).map(|&id| plan.names.of_value(Item::Entity(id))).collect();
            let stem = leaves.join("_and_");
            let mut name = stem.clone();
            for count in 2.. {
                if known.values().all(|other| *other != name) {
                    break;
                }
                name = format!("{}_{count}", stem.trim_end_matches('_'));
            }
            known.insert(parts.clone(), name);
        }
        let name = ident(&known[&parts]);
        quote!(new::#name)
    }
}
