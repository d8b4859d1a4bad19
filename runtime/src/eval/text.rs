//! Strings and binaries: indexing, LIKE and VALUE.

use super::{Integer, Operand, Repr, Tag};
use crate::base::Logical;

impl<'m> Operand<'m> {
    fn characters(&self) -> Option<&str> {
        if let Repr::Binary(digits, _) = &self.0 { Some(digits) } else { self.as_str() }
    }

    /// The bytes of the characters `first` to `last`, counted from 1.
    fn byte_range(&self, first: Integer, last: Integer) -> Option<std::ops::Range<usize>> {
        let (text, first, last) =
            (self.characters()?, usize::try_from(first.get()?).ok()?, usize::try_from(last.get()?).ok()?);
        let mut boundaries = text.char_indices().map(|(at, _)| at).chain([text.len()]);
        Some(boundaries.nth(first.checked_sub(1)?)?..boundaries.nth(last.checked_sub(first)?)?)
    }

    fn like_self(&self, characters: &str) -> Self {
        if let Repr::Binary(..) = self.0 { Operand::binary(characters) } else { Operand::owned_text(characters) }
    }

    pub(super) fn with_slice(&self, first: Integer, last: Integer, value: &Self) -> Self {
        match (self.characters(), self.byte_range(first, last), value.characters()) {
            (Some(text), Some(range), Some(new)) if super::limits::spend((text.len() + new.len()) / 32) => {
                self.like_self(&[&text[..range.start], new, &text[range.end..]].concat())
            }
            _ => Operand::UNSET,
        }
    }
}

#[doc(hidden)]
impl<'m> Operand<'m> {
    /// Computes LENGTH and BLENGTH.
    pub fn length(&self) -> Integer {
        Integer(self.characters().map(|text| text.chars().count() as i64))
    }

    /// Computes `x[first:last]`.
    pub fn slice(&self, first: impl Into<Integer>, last: impl Into<Integer>) -> Self {
        match (&self.0, self.byte_range(first.into(), last.into())) {
            (Repr::Text(text, _), Some(range)) => Operand(Repr::Text(&text[range], Tag::NONE)),
            (_, range) => {
                self.characters().zip(range).map_or(Operand::UNSET, |(text, range)| self.like_self(&text[range]))
            }
        }
    }

    pub fn is_like(&self, pattern: impl Into<Self>) -> Logical {
        self.as_str().zip(pattern.into().as_str()).map(|(text, pattern)| like(text, pattern)).into()
    }

    /// Computes VALUE.
    pub fn to_number(&self) -> Self {
        let Some(text) = self.as_str().map(str::trim) else { return Operand::UNSET };
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        match text.parse::<i64>() {
            Ok(integer) => integer.into(),
            Err(_) if unsigned.starts_with(|first: char| first.is_ascii_digit()) && text.contains('.') => {
                text.parse::<f64>().map_or(Operand::UNSET, Operand::from)
            }
            Err(_) => Operand::UNSET,
        }
    }
}

/// Computes LIKE. It tracks every position that the pattern so far can reach, so no pattern takes
/// exponential time (12.2.5).
fn like(text: &str, pattern: &str) -> bool {
    let text: Vec<char> = text.chars().collect();
    let mut reached = vec![false; text.len() + 1];
    reached[0] = true;
    let mut pattern = pattern.chars();
    while let Some(mut symbol) = pattern.next() {
        // A prefix at the very end of the pattern stands for itself.
        let mut skip_prefix = |prefix| match pattern.clone().next() {
            Some(following) if symbol == prefix => {
                symbol = following;
                pattern.next();
                true
            }
            _ => false,
        };
        let is_negated = skip_prefix('!');
        let is_escaped = skip_prefix('\\');
        let mut next = vec![false; reached.len()];
        // A wildcard for many characters runs on from any position that has been reached.
        let mut running = false;
        for position in 0..reached.len() {
            let character = text.get(position).copied();
            running |= reached[position];
            match symbol {
                '*' if !is_escaped => next[position] = running,
                '&' if !is_escaped => next[position] = running && character.is_none(),
                // The space belongs to the word that it ends.
                '$' if !is_escaped => {
                    let ends_word = character.is_none_or(|it| it == ' ');
                    next[text.len().min(position + 1)] |= ends_word && std::mem::take(&mut running);
                }
                _ if let Some(character) = character.filter(|_| reached[position]) => {
                    let fits = match symbol {
                        '@' if !is_escaped => character.is_alphabetic(),
                        '^' if !is_escaped => character.is_uppercase(),
                        '#' if !is_escaped => character.is_ascii_digit(),
                        '?' if !is_escaped => true,
                        literal => character == literal,
                    };
                    next[position + 1] = fits != is_negated;
                }
                _ => {}
            }
        }
        reached = next;
    }
    reached[text.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_runs_to_a_space() {
        assert!(like("the quick fox", "$$fox") && like("the quick fox", "$$$") && !like("the quick fox", "$$"));
        assert!(!like(&"a".repeat(2000), &("*a".repeat(40) + "b")));
    }
}
