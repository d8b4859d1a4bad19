//! One difference between two schemas, and the pairs of things in which differences are sought.

use std::collections::BTreeMap;
use std::fmt;

use express_parser::ir::Unit;
use express_support::text::printable;

/// What a change can break: Rust code written against the old bindings, and files valid under the old schema.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Breaks {
    pub code: bool,
    pub files: bool,
}

impl Breaks {
    pub const NOTHING: Breaks = Breaks { code: false, files: false };
    pub const FILES: Breaks = Breaks { code: false, files: true };
    pub const BOTH: Breaks = Breaks { code: true, files: true };

    pub fn words(self) -> &'static str {
        match self {
            Breaks { code: false, files: false } => "",
            Breaks { code: true, files: false } => "Rust code",
            Breaks { code: false, files: true } => "files",
            Breaks { code: true, files: true } => "Rust code and files",
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Action {
    Added,
    Removed,
    Changed,
}

impl fmt::Display for Action {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Action::Added => "added",
            Action::Removed => "removed",
            Action::Changed => "changed",
        })
    }
}

#[derive(PartialEq)]
pub(super) struct Change {
    pub action: Action,
    /// The kind of thing that changed, such as `entity` or `rule`.
    pub kind: &'static str,
    pub name: String,
    pub breaks: Breaks,
    pub message: String,
}

impl Change {
    pub fn added(kind: &'static str, name: &str, breaks: Breaks, detail: &str) -> Self {
        Change::new(Action::Added, kind, name, breaks, detail)
    }

    pub fn removed(kind: &'static str, name: &str, breaks: Breaks) -> Self {
        Change::new(Action::Removed, kind, name, breaks, "")
    }

    pub fn changed(kind: &'static str, name: &str, breaks: Breaks, detail: &str) -> Self {
        Change::new(Action::Changed, kind, name, breaks, detail)
    }

    fn new(action: Action, kind: &'static str, name: &str, breaks: Breaks, detail: &str) -> Self {
        let mut message = format!("{kind} {action}");
        if !detail.is_empty() {
            message += &format!(": {}", printable(detail));
        }
        Change { action, kind, name: name.to_owned(), breaks, message }
    }
}

/// A declaration, attribute or type, with the old or the new schema in which its id has a meaning.
#[derive(Clone, Copy)]
pub(super) struct Version<'a, T> {
    pub unit: &'a Unit<'a>,
    pub id: T,
}

impl<'a, T> Version<'a, T> {
    /// Turns to something else in the same schema.
    pub fn with<U>(self, id: U) -> Version<'a, U> {
        Version { unit: self.unit, id }
    }
}

/// What has one name in the old schema and in the new. Either side may be missing.
pub(super) struct Pair<'a, T> {
    /// The name is spelt as in the new schema, if it is there.
    pub name: &'a str,
    pub old: Option<T>,
    pub new: Option<T>,
}

/// Pairs up what has the same name in any letter case, in name order.
pub(super) fn pair<'a, T>(
    old: impl IntoIterator<Item = (&'a str, T)>,
    new: impl IntoIterator<Item = (&'a str, T)>,
) -> Vec<Pair<'a, T>> {
    let mut pairs = BTreeMap::new();
    for (name, value) in old {
        pairs.insert(name.to_ascii_lowercase(), Pair { name, old: Some(value), new: None });
    }
    for (name, value) in new {
        let pair = pairs.entry(name.to_ascii_lowercase()).or_insert(Pair { name, old: None, new: None });
        pair.name = name;
        pair.new = Some(value);
    }
    pairs.into_values().collect()
}

/// Whether the names that both lists have come in different orders.
pub(super) fn is_reordered(old: &[&str], new: &[&str]) -> bool {
    let shared = |own: &[&str], other: &[&str]| -> Vec<String> {
        let names = own.iter().filter(|name| other.iter().any(|other| other.eq_ignore_ascii_case(name)));
        names.map(|name| name.to_ascii_lowercase()).collect()
    };
    shared(old, new) != shared(new, old)
}
