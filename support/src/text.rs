//! Text for messages.

use std::borrow::Cow;
use std::fmt::Display;

/// `text` with its control characters escaped, so that it cannot break a line of a report, or command a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return text.into();
    }
    text.chars().map(|it| if it.is_control() { it.escape_default().to_string() } else { it.to_string() }).collect()
}

/// The first `length` characters of `text`, printable.
pub fn abridged(text: &str, length: usize) -> Cow<'_, str> {
    match text.char_indices().nth(length) {
        Some((end, _)) => format!("{}...", printable(&text[..end])).into(),
        None => printable(text),
    }
}

/// `1 rule`, `2 rules`.
pub fn counted(count: impl Display, noun: &str) -> String {
    format!("{count} {noun}{}", if count.to_string() == "1" { "" } else { "s" })
}

/// Whether `text` fits `pattern` in any letter case, where `*` stands for any text and `?` for one character.
pub fn matches_pattern(pattern: &str, text: &str) -> bool {
    let (mut rest, mut retry) = ((pattern.chars(), text.chars()), None);
    loop {
        match (rest.0.next(), rest.1.clone().next()) {
            (Some('*'), _) => retry = Some(rest.clone()),
            (Some(wanted), Some(found)) if wanted == '?' || wanted.eq_ignore_ascii_case(&found) => _ = rest.1.next(),
            (None, None) => return true,
            _ => match &mut retry {
                Some(after_star) if after_star.1.clone().next().is_some() => {
                    after_star.1.next();
                    rest = after_star.clone();
                }
                _ => return false,
            },
        }
    }
}

#[test]
fn patterns() {
    assert!(matches_pattern("a*.W?1", "abc.x.wr1") && matches_pattern("*", "") && matches_pattern("ab", "AB"));
    assert!(!matches_pattern("a*b", "abc") && !matches_pattern("a?", "a") && !matches_pattern("", "a"));
}
