//! The rows of the table in which generated code says how its schema is bound to XML.

/// One way in which the XML of a schema differs from the binding's defaults.
///
/// An attribute goes by `Entity.Attribute`, with the entity that declares it. In a pattern, `*` stands for any text and
/// `?` for one character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// The instances are in this namespace.
    Namespace(&'static str),
    /// The root element has this name.
    Root(&'static str),
    /// Every attribute is an element, and the document has the standard's envelope.
    TaggedLayout,
    /// The element of this attribute is itself the instance.
    AttributeTag(&'static str),
    /// The element of this attribute holds an element for each member.
    DoubleTag(&'static str),
    /// This attribute is not written, since a nested inverse says the same.
    Dropped(&'static str),
    /// The published XML Schema allows one element for this inverse, although it has no such limit.
    OnlyOnce(&'static str),
    /// The published XML Schema takes all inherited inverses from an entity that derives an inherited attribute.
    DerivationDropsInverses,
    /// A document tells its schema by its namespace. The first row that fits counts.
    Reads {
        /// A pattern for the namespace.
        namespace: &'static str,
        /// The name of the schema.
        schema: &'static str,
    },
    /// Partial bindings cannot hold every document, and tell their users what can. The first row that fits counts.
    Needs {
        /// A pattern for the name of the document's schema.
        schema: &'static str,
        /// The words that complete "that needs".
        remedy: &'static str,
    },
}
