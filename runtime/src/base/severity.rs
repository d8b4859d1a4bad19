//! How grave a finding is, and what it is about.

use std::fmt;

/// How much a [`Finding`](crate::Finding) matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The model is not valid, or cannot be shown to be.
    Error,
    /// The model departs from the standard or from good practice, and its meaning is still plain.
    Warning,
}

/// What a [`Finding`](crate::Finding) is about. `Display` gives the name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// The text of the file.
    Syntax,
    /// The header section.
    Header,
    /// An abstract entity, or a combination of entities that the schema forbids.
    Supertype,
    /// A value outside its attribute's type, bounds or width, a wrong number of values, or an unknown entity.
    Attribute,
    /// An inverse attribute out of bounds.
    Inverse,
    /// A WHERE rule of an entity or defined type is FALSE.
    Where,
    /// A UNIQUE rule is broken.
    Unique,
    /// A global RULE is FALSE.
    Rule,
    /// A rule could not be evaluated, because of cyclic data or a limit.
    Undecided,
    /// A fault in the spatial structure of a building model.
    Spatial,
    /// One of the user's own checks fails.
    Check,
    /// A rule is broken that the publisher of a schema states outside it.
    Normative,
}

impl fmt::Display for Severity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(if *self == Severity::Error { "error" } else { "warning" })
    }
}

impl fmt::Display for FindingKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = [
            "syntax",
            "header",
            "supertype",
            "attribute",
            "inverse",
            "where",
            "unique",
            "rule",
            "undecided",
            "spatial",
            "check",
            "normative",
        ];
        formatter.pad(names[*self as usize])
    }
}
