//! Running concept templates: graphs over a schema whose matches are rows.

use std::fmt;

use super::steps::{members_of, queried_member, value_is};
use crate::schema::tables::Domain;
use crate::schema::{Concept, Edge, Node};
use crate::store::{Cell, Instance, Instances, Kind, Store, Value};

/// Rows in factored form: every combination of one choice from each factor. Rows are made one at a time from
/// this, since a few aggregates can multiply to more than memory holds.
#[derive(Default)]
struct Product {
    factors: Vec<Vec<Choice>>,
}

/// One value of an attribute, and the rows that follow from it.
struct Choice {
    /// The column that shows the value, if any does.
    column: Option<u32>,
    value: Entry,
    rest: Product,
}

/// A stored value, with the domain that it is declared in.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub cell: Cell,
    pub domain: Domain,
}

/// The current choice in each factor of a [`Product`], with a cursor for the rest of that choice.
struct Cursor(Vec<(usize, Cursor)>);

impl Cursor {
    fn first(product: &Product) -> Self {
        Cursor(product.factors.iter().map(|factor| (0, Cursor::first(&factor[0].rest))).collect())
    }

    /// Puts the chosen values into their columns. A column keeps the first value that it gets.
    fn fill(&self, product: &Product, row: &mut [Entry]) {
        for ((position, inner), factor) in self.0.iter().zip(&product.factors) {
            let choice = &factor[*position];
            if let Some(column) = choice.column
                && row[column as usize].cell == Cell::UNSET
            {
                row[column as usize] = choice.value;
            }
            inner.fill(&choice.rest, row);
        }
    }

    /// Moves on as an odometer does. Returns false once it has gone round.
    fn advance(&mut self, product: &Product) -> bool {
        for ((position, inner), factor) in self.0.iter_mut().zip(&product.factors).rev() {
            if inner.advance(&factor[*position].rest) {
                return true;
            }
            *position = (*position + 1) % factor.len();
            *inner = Cursor::first(&factor[*position].rest);
            if *position != 0 {
                return true;
            }
        }
        false
    }
}

/// One match of a template.
pub(crate) struct Match<'m> {
    pub root: Instance<'m>,
    pub columns: Vec<Entry>,
}

/// The matches of a [`Concept`]: each is its root instance and one value for each column.
pub struct Matches<'m> {
    concept: &'static Concept,
    roots: Instances<'m>,
    current: Option<RowsOfRoot<'m>>,
}

struct RowsOfRoot<'m> {
    root: Instance<'m>,
    rows: Product,
    next: Cursor,
}

impl<'m> Matches<'m> {
    pub(crate) fn new(concept: &'static Concept, store: &'m Store) -> Self {
        let is_of_this_schema = store.schema.concepts.as_ptr_range().contains(&std::ptr::from_ref(concept));
        let roots = match concept.nodes.first() {
            Some(&Node { domain: Domain::Entity(root), .. }) if is_of_this_schema => store.population(root),
            _ => store.of_shapes(&|_| false),
        };
        Matches { concept, roots, current: None }
    }

    pub(crate) fn next_match(&mut self) -> Option<Match<'m>> {
        while self.current.is_none() {
            let root = self.roots.next()?;
            let mut search = Search { nodes: self.concept.nodes, store: root.store, path: Vec::new() };
            let value = Entry { cell: Cell::new(Kind::Reference(root.index)), domain: Domain::Generic };
            self.current = search.expand(0, value).map(|rows| RowsOfRoot { root, next: Cursor::first(&rows), rows });
        }
        let RowsOfRoot { root, rows, next } = self.current.as_mut()?;
        let unset = Entry { cell: Cell::UNSET, domain: Domain::Generic };
        let mut found = Match { root: *root, columns: vec![unset; self.concept.columns.len()] };
        next.fill(rows, &mut found.columns);
        if !next.advance(rows) {
            self.current = None;
        }
        Some(found)
    }
}

/// Follows a template from one root.
struct Search<'m> {
    nodes: &'static [Node],
    store: &'m Store,
    /// The nodes above the current one, so that a cyclic template ends.
    path: Vec<u32>,
}

impl Search<'_> {
    /// The rows that a node finds from a value. `None` if the value fails a constraint or lacks a required attribute.
    fn expand(&mut self, id: u32, value: Entry) -> Option<Product> {
        let node = &self.nodes[id as usize];
        let is_wanted = |wanted: &&str| satisfies(&self.store.value(value.cell, value.domain), wanted);
        if !node.constraints.is_empty() && !node.constraints.iter().any(is_wanted) {
            return None;
        }
        let Some(index) = value.cell.as_reference().filter(|_| !self.path.contains(&id)) else {
            return Some(Product::default());
        };
        self.path.push(id);
        let product = self.expand_instance(node, self.store.at(index), value);
        self.path.pop();
        product
    }

    fn expand_instance(&mut self, node: &Node, instance: Instance, value: Entry) -> Option<Product> {
        let mut product = Product::default();
        for edge in node.edges {
            let choices = self.follow(edge, instance);
            if !choices.is_empty() {
                product.factors.push(choices);
            } else if edge.is_required {
                return None;
            }
        }
        if let Some(included) = self.alternatives(node.includes, value) {
            product.factors.extend(included.factors);
        }
        Some(product)
    }

    fn follow(&mut self, edge: &Edge, instance: Instance) -> Vec<Choice> {
        let Some(member) = queried_member(instance, edge.name, edge.attribute) else { return Vec::new() };
        let Ok((cells, domain)) = members_of(instance, member, None) else { return Vec::new() };
        let mut choices = Vec::new();
        for cell in cells {
            let value = Entry { cell, domain };
            let rest = match edge.targets {
                [] => value_is(self.store, cell, domain, Domain::Generic).then(Product::default),
                targets => self.alternatives(targets, value),
            };
            if let Some(rest) = rest {
                choices.push(Choice { column: edge.column, value, rest });
            }
        }
        choices
    }

    /// What all the nodes that the value matches find together. `None` if it matches none.
    fn alternatives(&mut self, nodes: &[u32], value: Entry) -> Option<Product> {
        let mut all: Option<Product> = None;
        for &id in nodes {
            if value_is(self.store, value.cell, value.domain, self.nodes[id as usize].domain)
                && let Some(found) = self.expand(id, value)
            {
                all.get_or_insert_default().factors.extend(found.factors);
            }
        }
        all
    }
}

fn satisfies(value: &Value, wanted: &str) -> bool {
    match value.untyped() {
        Value::Text(text) => *text == wanted,
        Value::Enumeration(item) => item.eq_ignore_ascii_case(wanted.trim_matches('.')),
        Value::Logical(value) => value.to_string().eq_ignore_ascii_case(wanted),
        other => other.as_f64().is_some_and(|number| wanted.parse() == Ok(number)),
    }
}

impl<'m> Iterator for Matches<'m> {
    type Item = (Instance<'m>, Vec<Value<'m>>);

    fn next(&mut self) -> Option<Self::Item> {
        let Match { root, columns } = self.next_match()?;
        Some((root, columns.into_iter().map(|entry| root.store.value(entry.cell, entry.domain)).collect()))
    }
}

impl fmt::Debug for Matches<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Matches").field(self.concept).finish()
    }
}
