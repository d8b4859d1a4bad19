//! One difference between two schemas.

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
        ["", "Rust code", "files", "Rust code and files"][usize::from(self.code) + 2 * usize::from(self.files)]
    }
}

#[derive(PartialEq)]
pub(super) struct Change {
    /// `added`, `removed` or `changed`.
    pub change: &'static str,
    pub kind: &'static str,
    pub name: String,
    pub breaks: Breaks,
    pub message: String,
}

impl Change {
    pub fn new(change: &'static str, kind: &'static str, name: String, breaks: Breaks, detail: &str) -> Self {
        let message = format!("{kind} {change}{}{}", if detail.is_empty() { "" } else { ": " }, printable(detail));
        Change { change, kind, name, breaks, message }
    }
}

/// Pairs up what has the same name in any letter case, in name order. Either side may be missing.
pub(super) fn pair<'a, T>(
    old: impl IntoIterator<Item = (&'a str, T)>,
    new: impl IntoIterator<Item = (&'a str, T)>,
) -> Vec<(&'a str, Option<T>, Option<T>)> {
    let mut pairs = std::collections::BTreeMap::new();
    pairs.extend(old.into_iter().map(|(name, it)| (name.to_ascii_lowercase(), (name, Some(it), None))));
    for (name, it) in new {
        let entry = pairs.entry(name.to_ascii_lowercase()).or_insert((name, None, None));
        (entry.0, entry.2) = (name, Some(it));
    }
    pairs.into_values().collect()
}
