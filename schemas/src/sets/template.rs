//! What a file of templates says, without blanks around its names.

pub(super) struct SetTemplate {
    pub line: u64,
    pub name: String,
    pub description: String,
    pub usage: Usage,
    /// Each is `Entity`, `Entity/PREDEFINEDTYPE` or `SCHEMA/Entity`.
    pub applicable: Vec<String>,
    pub members: Vec<MemberTemplate>,
}

/// The things that may have a set themselves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Usage {
    Any,
    Occurrences,
    Types,
}

pub(super) struct MemberTemplate {
    pub line: u64,
    pub name: String,
    pub description: String,
    pub kind: Kind,
    /// The name of a defined type or, for a reference, of an entity.
    pub first_type: Option<String>,
    pub second_type: Option<String>,
    pub enumeration: Option<Enumeration>,
    /// A complex property says what it is used for.
    pub usage_name: String,
    pub parts: Vec<MemberTemplate>,
}

/// The variants have the names of those of `ifc_schema::properties::PropertyKind`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Single,
    Enumerated,
    List,
    Bounded,
    Table,
    Reference,
    Complex,
    Quantity,
}

#[derive(Clone, PartialEq)]
pub(super) struct Enumeration {
    pub name: String,
    pub items: Vec<String>,
}

/// A fault, or a doubt, about the record on a line.
pub(super) struct Note {
    pub line: u64,
    pub message: String,
}

impl MemberTemplate {
    pub fn holds_quantities(&self) -> bool {
        self.kind == Kind::Quantity || self.parts.iter().any(Self::holds_quantities)
    }
}
