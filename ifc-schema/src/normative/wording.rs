//! The pieces that messages are made of.

use std::fmt::{self, Display};

use express_support::suggestion::closest;
use express_support::text::abridged;

use crate::vocabulary::IfcRoot;
use crate::{Instance, read, structure};

/// A text from the model is cut off after this many characters.
const LONGEST_TEXT: usize = 60;
/// A message lists this many things from the model, and counts the rest.
const LONGEST_LIST: usize = 5;

/// An instance with its name, such as `#12 IfcWall 'North'`. With `{:#}` it also has its GlobalId.
pub(super) struct Named<'m>(pub Instance<'m>);

impl Display for Named<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?}", self.0)?;
        if !self.0.is_a(IfcRoot) {
            return Ok(());
        }
        if let Some(name) = structure::name(self.0).filter(|name| !name.is_empty()) {
            write!(formatter, " {}", Quoted(Some(name)))?;
        }
        match read::text(self.0, IfcRoot::GlobalId) {
            Some(id) if formatter.alternate() => write!(formatter, " (GlobalId {})", Quoted(Some(id))),
            _ => Ok(()),
        }
    }
}

/// A text from the model in quotes, or the word `unset`.
pub(super) struct Quoted<'a>(pub Option<&'a str>);

impl Display for Quoted<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some(text) => write!(formatter, "'{}'", abridged(text, LONGEST_TEXT)),
            None => formatter.write_str("unset"),
        }
    }
}

/// Any value from the model, cut off if it is long.
pub(super) fn brief(value: impl Display) -> String {
    abridged(&value.to_string(), LONGEST_TEXT).into_owned()
}

/// `A, B or C`.
pub(super) fn one_of(choices: &[impl Display]) -> String {
    joined(choices.iter().map(ToString::to_string).collect(), "or")
}

/// `A, B and C`, or for a long list `A, B, C, D, E and 7 more`.
pub(super) fn listed<T: Display>(things: impl ExactSizeIterator<Item = T>) -> String {
    let more = things.len().saturating_sub(LONGEST_LIST);
    let shown = things.take(LONGEST_LIST).map(|thing| thing.to_string());
    joined(shown.chain((more > 0).then(|| format!("{more} more"))).collect(), "and")
}

/// Like [`listed`], for instances with their names.
pub(super) fn named(instances: &[Instance]) -> String {
    listed(instances.iter().copied().map(Named))
}

fn joined(mut words: Vec<String>, conjunction: &str) -> String {
    let last = words.pop().unwrap_or_default();
    if words.is_empty() { last } else { format!("{} {conjunction} {last}", words.join(", ")) }
}

/// Says what a name must be in place of `found`: the nearest of the listed ones, or any of them.
pub(super) fn suggestion(found: &str, listed: &[&str]) -> String {
    match closest(found, listed.iter().copied()) {
        Some(near) => format!("the nearest listed one is {near}"),
        None => format!("must be {}", one_of(listed)),
    }
}
