//! Running concept templates: graphs over a schema whose matches are rows.

use std::fmt;

use super::steps::{members_of, queried_member, value_is};
use crate::base::{AttributeId, Slot};
use crate::schema::slot;
use crate::schema::tables::Domain;
use crate::store::{Cell, Instance, Instances, Kind, Store, Value};

/// A compiled concept template. Generated bindings have a typed query function for each; this is the untyped form.
pub struct Concept {
    name: &'static str,
    columns: &'static [&'static str],
    /// The root comes first. There are none if the schema lacks its entity.
    nodes: &'static [Node],
}

impl Slot for slot::Concept {
    type Contents = Concept;
}

/// The values of one type at one place in a template.
pub struct Node {
    domain: Domain,
    edges: &'static [Edge],
    /// The value must be one of these, if there are any.
    constraints: &'static [&'static str],
    /// The roots of included templates. Each applies to the values of its own type.
    includes: &'static [u32],
}

/// An attribute, and the alternative nodes that its values may be.
pub struct Edge {
    name: &'static str,
    attribute: Option<AttributeId>,
    targets: &'static [u32],
    column: Option<u32>,
    is_required: bool,
}

#[allow(missing_docs)]
impl Node {
    pub const fn new(
        domain: Domain,
        edges: &'static [Edge],
        constraints: &'static [&'static str],
        includes: &'static [u32],
    ) -> Self {
        Node { domain, edges, constraints, includes }
    }
}

#[allow(missing_docs)]
impl Edge {
    /// `attribute` is `None` where only subtypes have one of that name.
    pub const fn new(
        name: &'static str,
        attribute: Option<u32>,
        targets: &'static [u32],
        column: Option<u32>,
        is_required: bool,
    ) -> Self {
        let attribute = if let Some(attribute) = attribute { Some(AttributeId(attribute)) } else { None };
        Edge { name, attribute, targets, column, is_required }
    }
}

/// Rows in factored form: every combination of one choice from each factor. Rows are made one at a time from
/// this, since a few aggregates can multiply to more than memory holds.
#[derive(Default)]
struct Product(Vec<Vec<Choice>>);

struct Choice {
    binding: Option<(u32, Cell, Domain)>,
    rest: Product,
}

/// The current choice in each factor of a [`Product`].
struct Cursor(Vec<(usize, Cursor)>);

impl Cursor {
    fn first(product: &Product) -> Self {
        Cursor(product.0.iter().map(|factor| (0, Cursor::first(&factor[0].rest))).collect())
    }

    fn fill(&self, product: &Product, row: &mut [(Cell, Domain)]) {
        for ((position, inner), factor) in self.0.iter().zip(&product.0) {
            if let Some((column, cell, domain)) =
                factor[*position].binding.filter(|(column, ..)| row[*column as usize].0 == Cell::UNSET)
            {
                row[column as usize] = (cell, domain);
            }
            inner.fill(&factor[*position].rest, row);
        }
    }

    /// Like an odometer. False once it has gone round.
    fn advance(&mut self, product: &Product) -> bool {
        self.0.iter_mut().zip(&product.0).rev().any(|((position, inner), factor)| {
            inner.advance(&factor[*position].rest) || {
                *position = (*position + 1) % factor.len();
                *inner = Cursor::first(&factor[*position].rest);
                *position != 0
            }
        })
    }
}

/// One match: its root, and the value of each column.
pub(crate) type Row<'m> = (Instance<'m>, Vec<(Cell, Domain)>);

/// The matches of a [`Concept`]: each is its root instance and one value for each column.
pub struct Matches<'m> {
    concept: &'static Concept,
    roots: Instances<'m>,
    current: Option<(Instance<'m>, Product, Cursor)>,
}

impl Concept {
    #[doc(hidden)]
    pub const fn new(name: &'static str, columns: &'static [&'static str], nodes: &'static [Node]) -> Self {
        Concept { name, columns, nodes }
    }

    /// The template's title in lower case, with hyphens: `spatial-decomposition`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The binding names, as the template spells them.
    pub fn columns(&self) -> &'static [&'static str] {
        self.columns
    }

    pub(crate) fn run<'m>(&'static self, store: &'m Store) -> Matches<'m> {
        let is_own = store.schema.concepts.as_ptr_range().contains(&std::ptr::from_ref(self));
        let roots = match self.nodes.first() {
            Some(&Node { domain: Domain::Entity(root), .. }) if is_own => store.population(root),
            _ => store.of_shapes(&|_| false),
        };
        Matches { concept: self, roots, current: None }
    }

    /// `None` if the value fails a constraint. `path` holds the nodes above, so that a cyclic template ends.
    fn expand(&self, id: u32, context: Instance, cell: Cell, domain: Domain, path: &mut Vec<u32>) -> Option<Product> {
        let (node, store) = (&self.nodes[id as usize], context.store);
        if !node.constraints.is_empty()
            && !node.constraints.iter().any(|wanted| satisfies(&store.value(cell, domain), wanted))
        {
            return None;
        }
        let mut product = Product::default();
        let (Kind::Reference(index), false) = (cell.kind(), path.contains(&id)) else { return Some(product) };
        let (instance, first) = (store.at(index), path.len());
        path.push(id);
        for edge in node.edges {
            let choices = self.follow(edge, instance, path);
            if !choices.is_empty() {
                product.0.push(choices);
            } else if edge.is_required {
                path.truncate(first);
                return None;
            }
        }
        product.0.extend(self.alternatives(node.includes, instance, cell, domain, path).unwrap_or_default().0);
        path.truncate(first);
        Some(product)
    }

    fn follow(&self, edge: &Edge, instance: Instance, path: &mut Vec<u32>) -> Vec<Choice> {
        let members = queried_member(instance, edge.name, edge.attribute)
            .and_then(|member| members_of(instance, member, None).ok());
        let (cells, domain) = members.unwrap_or((Vec::new(), Domain::Generic));
        let choice = |cell| {
            let rest = match edge.targets {
                [] => value_is(instance.store, cell, domain, Domain::Generic).then(Product::default),
                targets => self.alternatives(targets, instance, cell, domain, path),
            };
            Some(Choice { binding: edge.column.map(|column| (column, cell, domain)), rest: rest? })
        };
        cells.into_iter().filter_map(choice).collect()
    }

    /// What all the nodes that the value matches find together. `None` if it matches none.
    fn alternatives(
        &self,
        nodes: &[u32],
        context: Instance,
        cell: Cell,
        domain: Domain,
        path: &mut Vec<u32>,
    ) -> Option<Product> {
        let fitting = nodes.iter().filter(|&&id| value_is(context.store, cell, domain, self.nodes[id as usize].domain));
        fitting.filter_map(|&id| self.expand(id, context, cell, domain, path)).reduce(|mut all, next| {
            all.0.extend(next.0);
            all
        })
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

impl<'m> Matches<'m> {
    pub(crate) fn next_row(&mut self) -> Option<Row<'m>> {
        while self.current.is_none() {
            let root = self.roots.next()?;
            let product =
                self.concept.expand(0, root, Cell::new(Kind::Reference(root.index)), Domain::Generic, &mut Vec::new());
            self.current = product
                .map(|product| (Cursor::first(&product), product))
                .map(|(cursor, product)| (root, product, cursor));
        }
        let (root, product, cursor) = self.current.as_mut()?;
        let mut row = (*root, vec![(Cell::UNSET, Domain::Generic); self.concept.columns.len()]);
        cursor.fill(product, &mut row.1);
        if !cursor.advance(product) {
            self.current = None;
        }
        Some(row)
    }
}

impl<'m> Iterator for Matches<'m> {
    type Item = (Instance<'m>, Vec<Value<'m>>);

    fn next(&mut self) -> Option<Self::Item> {
        let (root, cells) = self.next_row()?;
        Some((root, cells.into_iter().map(|(cell, domain)| root.store.value(cell, domain)).collect()))
    }
}

impl fmt::Debug for Concept {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Concept")
            .field("name", &self.name)
            .field("columns", &self.columns)
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for Matches<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Matches").field(self.concept).finish()
    }
}
