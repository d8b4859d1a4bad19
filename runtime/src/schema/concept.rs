//! The tables of concept templates, which `query` runs.

use std::fmt;

use super::tables::Domain;
use crate::base::AttributeId;

/// A compiled concept template. Generated bindings have a typed query function for each; this is the untyped form.
pub struct Concept {
    pub(crate) name: &'static str,
    pub(crate) columns: &'static [&'static str],
    /// The root comes first. There are no nodes if the schema lacks its entity.
    pub(crate) nodes: &'static [Node],
}

/// The values of one type at one place in a template.
pub struct Node {
    pub(crate) domain: Domain,
    pub(crate) edges: &'static [Edge],
    /// The value must be one of these, if there are any.
    pub(crate) constraints: &'static [&'static str],
    /// The roots of included templates. Each applies to the values of its own type.
    pub(crate) includes: &'static [u32],
}

/// An attribute, and the alternative nodes that its values may be.
pub struct Edge {
    pub(crate) name: &'static str,
    pub(crate) attribute: Option<AttributeId>,
    pub(crate) targets: &'static [u32],
    pub(crate) column: Option<u32>,
    pub(crate) is_required: bool,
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
