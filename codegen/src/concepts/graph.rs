//! A concept template after linking: a graph of the schema's types and attributes.

use express_parser::ir::{AttributeId, Type};

/// A template with those that it includes, as the runtime runs it.
pub(crate) struct Concept {
    pub title: String,
    /// The title in lower case with hyphens, made unique.
    pub name: String,
    pub columns: Vec<Column>,
    /// The root comes first. There are no nodes if the schema lacks the root's entity.
    pub nodes: Vec<Node>,
}

/// A name that the template binds, with the type of its values.
pub(crate) struct Column {
    pub binding: String,
    pub ty: Type,
}

pub(crate) struct Node {
    /// The type that a value must have. It is `Generic` where any value of the attribute will do.
    pub ty: Type,
    pub edges: Vec<Edge>,
    /// The values that the template's constraints require here.
    pub constraints: Vec<String>,
    /// The root nodes of the templates that are included here.
    pub includes: Vec<usize>,
}

/// The step from an instance to the values of one of its attributes.
pub(crate) struct Edge {
    /// The name of the attribute.
    pub name: String,
    /// The attribute as it was first declared. It is `None` if only subtypes of the node's type have it.
    pub attribute: Option<AttributeId>,
    /// The nodes that the values are matched against.
    pub targets: Vec<usize>,
    /// The column that the values are bound to.
    pub column: Option<usize>,
    /// An instance does not match unless this edge leads to a match.
    pub is_required: bool,
}

impl Edge {
    /// An edge that stands for a skipped one that a match needs, so that nothing matches.
    pub(super) fn dead_end() -> Self {
        Edge { name: String::new(), attribute: None, targets: Vec::new(), column: None, is_required: true }
    }
}

impl Concept {
    pub fn root(&self) -> Option<Type> {
        self.nodes.first().map(|node| node.ty)
    }
}
