//! EXPRESS expressions and statements to Rust.

mod built_ins;
mod expression;
mod fragment;
mod operators;
mod routine;
mod statement;

use std::collections::BTreeSet;

use express_parser::ir::*;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rustc_hash::FxHashMap;

use crate::lower::Plan;
use crate::names::{escaped, ident, snake};

/// What the code of all modules names, so that only those constants are emitted.
#[derive(Default)]
pub(crate) struct Symbols {
    pub attributes: BTreeSet<AttributeId>,
    pub items: BTreeSet<Item>,
    /// The enumerations that the current module must import.
    pub imports: BTreeSet<TypeId>,
}

/// Compiles the body of one Rust function.
pub(crate) struct Body<'a> {
    plan: &'a Plan<'a>,
    symbols: &'a mut Symbols,
    variables: FxHashMap<VariableId, Ident>,
    /// The Rust names in scope.
    taken: Vec<String>,
    /// The attributes of SELF that have been read into locals.
    hoisted: Vec<(AttributeId, Ident)>,
    this_is_reference: bool,
    algorithm: Option<AlgorithmId>,
    /// The variable that the current assignment overwrites, and whose value may therefore be moved.
    movable: Option<VariableId>,
    /// For each enclosing REPEAT, the tokens for ESCAPE and for SKIP.
    loops: Vec<(TokenStream, TokenStream)>,
}

impl<'a> Body<'a> {
    pub fn new(plan: &'a Plan<'a>, symbols: &'a mut Symbols) -> Self {
        Body {
            plan,
            symbols,
            variables: FxHashMap::default(),
            taken: ["this", "model"].map(String::from).to_vec(),
            hoisted: Vec::new(),
            this_is_reference: true,
            algorithm: None,
            movable: None,
            loops: Vec::new(),
        }
    }

    /// A local name that hides no other.
    fn fresh(&mut self, name: &str) -> Ident {
        let stem = escaped(snake(name), &[]);
        let numbered = (2..).map(|count| format!("{}_{count}", stem.trim_end_matches('_')));
        let name =
            [stem.clone()].into_iter().chain(numbered).find(|name| !self.taken.contains(name)).unwrap_or_default();
        self.taken.push(name);
        ident(&self.taken[self.taken.len() - 1])
    }

    fn declare(&mut self, variable: VariableId) -> Ident {
        let name = self.fresh(&self.plan[variable].name);
        self.variables.insert(variable, name.clone());
        name
    }

    /// Runs `inside`, and frees the names that it takes.
    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.taken.len();
        let result = inside(self);
        self.taken.truncate(before);
        result
    }

    /// `attribute::entity::NAME`. `None` if the schema does not import its entity.
    fn attribute_constant(&mut self, root: AttributeId) -> Option<TokenStream> {
        self.plan.has_attribute(root).then(|| {
            self.symbols.attributes.insert(root);
            let module = ident(self.plan.names.of_value(Item::Entity(self.plan[root].entity)));
            let name = ident(&self.plan.names.attribute(self.plan, root).to_ascii_uppercase());
            quote!(attribute::#module::#name)
        })
    }

    /// `entity::NAME` or `defined::NAME`. `None` if the schema does not import it.
    fn item_constant(&mut self, item: Item) -> Option<TokenStream> {
        self.plan.number(item)?;
        self.symbols.items.insert(item);
        let name = ident(&self.plan.names.of_value(item).to_ascii_uppercase());
        Some(if let Item::Entity(_) = item { quote!(entity::#name) } else { quote!(defined::#name) })
    }
}
