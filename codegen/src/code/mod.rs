//! EXPRESS expressions and statements to Rust.

mod assignment;
mod built_ins;
mod clause;
mod condition;
mod conversion;
mod expression;
mod fragment;
mod holes;
mod operators;
mod query;
mod routine;
mod statement;
mod walk;

use std::collections::{BTreeMap, BTreeSet};

use express_parser::ir::*;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::fragment::Repr;
pub(crate) use self::holes::Hole;
use self::holes::Holes;
use crate::lower::{Flow, Plan};
use crate::names::{escaped, ident, snake};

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

/// Compiles the body of one Rust function.
pub(crate) struct Body<'a> {
    plan: &'a Plan<'a>,
    symbols: &'a mut Symbols,
    variables: FxHashMap<VariableId, Ident>,
    /// The Rust names in scope, in the order in which they came, and for searching.
    taken: (Vec<String>, FxHashSet<String>),
    /// The attributes of SELF that have been read into locals.
    hoisted: Vec<(AttributeId, Ident)>,
    this_is_reference: bool,
    algorithm: Option<AlgorithmId>,
    flow: Flow,
    loops_around: Vec<query::Loop>,
    /// What must be declared before the whole body, and before each enclosing statement or condition of a query.
    preludes: Vec<TokenStream>,
    /// In a gathering, the variable for what the walk finds, and the name for one element of it.
    gathered: Option<(VariableId, Ident)>,
    holes: Option<Holes>,
    /// The variables that the current expression reads for the last time.
    movable: Vec<VariableId>,
    /// For each enclosing REPEAT, the tokens for ESCAPE and for SKIP.
    loops: Vec<(TokenStream, TokenStream)>,
}

impl<'a> Body<'a> {
    pub fn new(plan: &'a Plan<'a>, symbols: &'a mut Symbols) -> Self {
        Body {
            plan,
            symbols,
            variables: FxHashMap::default(),
            taken: (Vec::new(), ["this", "model"].map(String::from).into_iter().collect()),
            hoisted: Vec::new(),
            this_is_reference: true,
            algorithm: None,
            flow: Flow::default(),
            loops_around: Vec::new(),
            preludes: vec![TokenStream::new()],
            gathered: None,
            holes: None,
            movable: Vec::new(),
            loops: Vec::new(),
        }
    }

    /// A local name that hides no other.
    fn fresh(&mut self, name: &str) -> Ident {
        let name = self.fresh_for_good(name);
        self.taken.0.push(name.clone());
        ident(&name)
    }

    /// One that stays taken after the current block.
    fn fresh_for_good(&mut self, name: &str) -> String {
        let stem = escaped(snake(name), &[]);
        let numbered = (2..).map(|count| format!("{}_{count}", stem.trim_end_matches('_')));
        let name =
            [stem.clone()].into_iter().chain(numbered).find(|name| !self.taken.1.contains(name)).unwrap_or_default();
        self.taken.1.insert(name.clone());
        name
    }

    fn declare(&mut self, variable: VariableId) -> Ident {
        let name = self.fresh(&self.plan[variable].name);
        self.variables.insert(variable, name.clone());
        name
    }

    /// Runs `inside`, and frees the names that it takes.
    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.taken.0.len();
        let result = inside(self);
        self.taken.0.drain(before..).for_each(|name| _ = self.taken.1.remove(&name));
        result
    }

    /// `attribute::entity::NAME`. `None` if the schema does not import its entity.
    fn attribute_constant(&mut self, root: AttributeId) -> Option<TokenStream> {
        self.plan.has_attribute(root).then(|| {
            self.symbols.attributes.insert(root);
            let module = ident(self.plan.names.of_value(Item::Entity(self.plan[root].entity)));
            let name = ident(&self.plan.names.attribute(self.plan, root).to_ascii_uppercase());
            let constant = quote!(attribute::#module::#name);
            self.hole("attribute_id", || quote!(u32), &constant).unwrap_or(constant)
        })
    }

    /// `new::NAME`, which is named after the most specific of the entities.
    fn constructor(&mut self, parts: Vec<EntityId>) -> TokenStream {
        let (plan, known) = (self.plan, &mut self.symbols.constructors);
        self.symbols.items.extend(parts.iter().map(|&id| Item::Entity(id)));
        if !known.contains_key(&parts) {
            let leaves = parts.iter().filter(|&&id| parts.iter().all(|&other| other == id || !plan.is_a(other, id)));
            let name = leaves.map(|&id| plan.names.of_value(Item::Entity(id))).collect::<Vec<_>>().join("_and_");
            let numbered = (2..).map(|count| format!("{}_{count}", name.trim_end_matches('_')));
            let name =
                [name.clone()].into_iter().chain(numbered).find(|name| known.values().all(|other| other != name));
            known.insert(parts.clone(), name.unwrap_or_default());
        }
        let name = ident(&known[&parts]);
        quote!(new::#name)
    }

    /// `entity::NAME` or `defined::NAME`. `None` if the schema does not import it.
    fn item_constant(&mut self, item: Item) -> Option<TokenStream> {
        self.plan.number(item)?;
        self.symbols.items.insert(item);
        let name = ident(&self.plan.names.of_value(item).to_ascii_uppercase());
        let Item::Entity(_) = item else { return Some(quote!(defined::#name)) };
        let constant = quote!(entity::#name);
        Some(self.hole("entity_id", || quote!(u32), &constant).unwrap_or(constant))
    }
}
