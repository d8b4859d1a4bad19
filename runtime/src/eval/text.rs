//! Strings and binaries: indexing, LIKE, FORMAT and VALUE.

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
            (Some(text), Some(range), Some(new)) if super::scope::spend((text.len() + new.len()) / 32) => {
                self.like_self(&[&text[..range.start], new, &text[range.end..]].concat())
            }
            _ => Operand::UNSET,
        }
    }
}

#[doc(hidden)]
impl<'m> Operand<'m> {
    /// LENGTH and BLENGTH.
    pub fn length(&self) -> Integer {
        Integer(self.characters().map(|text| text.chars().count() as i64))
    }

    /// `x[first:last]`.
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

    /// VALUE.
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

    /// FORMAT.
    pub fn formatted(&self, format: impl Into<Self>) -> Self {
        let format = format.into();
        let Some((value, format)) = self.real().get().zip(format.as_str()) else { return Operand::UNSET };
        let exact = if let Repr::Integer(value, _) = self.0 { Some(value) } else { None };
        let text = match format {
            "" => symbolic(value, exact, if exact.is_some() { "7I" } else { "10.3E" }),
            _ if format.contains('#') => Some(picture(value, format)),
            _ => symbolic(value, exact, format),
        };
        text.map_or(Operand::UNSET, Operand::owned_text)
    }
}

/// Tracks every position that the pattern so far can reach, so no pattern takes exponential time (12.2.5).
fn like(text: &str, pattern: &str) -> bool {
    let text: Vec<char> = text.chars().collect();
    let mut reached = vec![false; text.len() + 1];
    reached[0] = true;
    let mut pattern = pattern.chars();
    while let Some(mut symbol) = pattern.next() {
        let is_negated = symbol == '!' && pattern.next().map(|next| symbol = next).is_some();
        let is_escaped = symbol == '\\' && pattern.next().map(|next| symbol = next).is_some();
        let mut next = vec![false; reached.len()];
        let mut running = false;
        for position in 0..reached.len() {
            let character = text.get(position).copied();
            running |= reached[position];
            match symbol {
                '*' if !is_escaped => next[position] = running,
                '&' if !is_escaped => next[position] = running && character.is_none(),
                '$' if !is_escaped => {
                    next[position] = character.is_none_or(|it| it == ' ') && std::mem::take(&mut running)
                }
                _ if let Some(character) = character.filter(|_| reached[position]) => {
                    next[position + 1] = is_negated
                        != match symbol {
                            '@' if !is_escaped => character.is_alphabetic(),
                            '^' if !is_escaped => character.is_uppercase(),
                            '#' if !is_escaped => character.is_ascii_digit(),
                            '?' if !is_escaped => true,
                            literal => character == literal,
                        };
                }
                _ => {}
            }
        }
        reached = next;
    }
    reached[text.len()]
}

/// `[sign]width[.decimals]I`, `F` or `E` (15.9.1).
fn symbolic(value: f64, exact: Option<i64>, format: &str) -> Option<String> {
    let (layout, kind) = format.split_at_checked(format.len().checked_sub(1)?)?;
    let size = layout.strip_prefix(['+', '-']).unwrap_or(layout);
    let (width, decimals) = size.split_once('.').map_or((size, None), |(width, decimals)| (width, Some(decimals)));
    let number = |digits: &str| if digits.is_empty() { Some(0) } else { digits.parse::<u8>().ok().map(usize::from) };
    let decimals = decimals.map_or(Some(2), number)?;
    let digits = match (kind, exact) {
        ("I", Some(exact)) => exact.unsigned_abs().to_string(),
        ("I", None) => format!("{:.0}", value.abs().round()),
        ("F", _) => format!("{:.decimals$}", value.abs()),
        ("E", _) => {
            let text = format!("{:.decimals$E}", value.abs());
            let (mantissa, exponent) = text.split_once('E')?;
            format!("{mantissa}E{:+03}", exponent.parse::<i32>().ok()?)
        }
        _ => return None,
    };
    let sign = if value < 0.0 {
        "-"
    } else if layout.starts_with('+') {
        "+"
    } else {
        ""
    };
    let padding = number(width)?.saturating_sub(sign.len() + digits.len());
    Some(if width.starts_with('0') {
        format!("{sign}{}{digits}", "0".repeat(padding))
    } else {
        format!("{}{sign}{digits}", " ".repeat(padding))
    })
}

/// `#` stands for a digit. Of `.` and `,`, the one that comes last is the decimal mark (15.9.2).
fn picture(value: f64, format: &str) -> String {
    let is_mark = |&at: &usize| format[at..].starts_with('.') || format[..at].contains('.');
    let mark = format.rfind(['.', ',']).filter(is_mark).unwrap_or(format.len());
    let decimals = format[mark..].matches('#').count().min(255);
    let text = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    let sign = |symbol| match symbol {
        '+' | '-' if value < 0.0 => '-',
        '(' | ')' | '-' if value >= 0.0 => ' ',
        other => other,
    };
    let (mut whole, mut fraction) = (whole.chars().rev().peekable(), fraction.chars());
    let place = |symbol| match symbol {
        '#' => whole.next().unwrap_or(' '),
        '.' | ',' if whole.peek().is_none() => ' ',
        other => sign(other),
    };
    let mut left: Vec<char> = format[..mark].chars().rev().map(place).collect();
    left.extend(whole);
    if value < 0.0 && !format.contains(['+', '-', '(']) {
        match left.iter().position(|&it| it == ' ') {
            Some(free) => left[free] = '-',
            None => left.push('-'),
        }
    }
    let right =
        format[mark..].chars().map(|symbol| if symbol == '#' { fraction.next().unwrap_or('0') } else { sign(symbol) });
    left.into_iter().rev().chain(right).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formats() {
        for (value, format, expected) in [
            (10.0, "10.3E", " 1.000E+01"),
            (-123.456, "8.2F", " -123.46"),
            (32.777, "6I", "    33"),
            (10.0, "##.##", "10.00"),
            (7123.456, "###,###.##", "  7,123.46"),
            (7123.456, "###.###,##", "  7.123,46"),
            (-10.0, "(###)", "( 10)"),
            (-10.0, "####", " -10"),
        ] {
            assert_eq!(Operand::from(value).formatted(format).as_str(), Some(expected), "{format}");
        }
    }

    #[test]
    fn a_word_runs_to_a_space() {
        assert!(like("the quick fox", "$ $ fox") && !like("the quick fox", "$ fox"));
        assert!(!like(&"a".repeat(2000), &("*a".repeat(40) + "b")));
    }
}
