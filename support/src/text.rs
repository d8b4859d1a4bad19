//! Text for messages.

use std::borrow::Cow;
use std::fmt::Display;
use std::str::Chars;

/// Escapes the control characters of `text`, so that it cannot break a line of a report, or command a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return text.into();
    }
    text.chars().map(|it| if it.is_control() { it.escape_default().to_string() } else { it.to_string() }).collect()
}

/// Cuts `text` off after `length` characters, and makes it [`printable`].
pub fn abridged(text: &str, length: usize) -> Cow<'_, str> {
    match text.char_indices().nth(length) {
        Some((end, _)) => format!("{}...", printable(&text[..end])).into(),
        None => printable(text),
    }
}

/// Puts a number before a noun, as in `1 rule` and `2 rules`.
pub fn counted(count: impl Display, noun: &str) -> String {
    format!("{count} {noun}{}", if count.to_string() == "1" { "" } else { "s" })
}

/// Whether `text` fits `pattern` in any letter case, where `*` stands for any text and `?` for one character.
pub fn matches_pattern(pattern: &str, text: &str) -> bool {
    /// What is still to be compared.
    #[derive(Clone)]
    struct Rest<'a> {
        pattern: Chars<'a>,
        text: Chars<'a>,
    }
    let mut rest = Rest { pattern: pattern.chars(), text: text.chars() };
    let mut after_star = None;
    loop {
        match (rest.pattern.next(), rest.text.clone().next()) {
            (Some('*'), _) => after_star = Some(rest.clone()),
            (Some(wanted), Some(found)) if wanted == '?' || wanted.eq_ignore_ascii_case(&found) => {
                rest.text.next();
            }
            (None, None) => return true,
            // The last `*` takes one more character, and the comparison starts again from there.
            _ => {
                let Some(retry) = &mut after_star else { return false };
                if retry.text.next().is_none() {
                    return false;
                }
                rest = retry.clone();
            }
        }
    }
}

#[test]
fn patterns() {
    assert!(matches_pattern("a*.W?1", "abc.x.wr1") && matches_pattern("*", "") && matches_pattern("ab", "AB"));
    assert!(!matches_pattern("a*b", "abc") && !matches_pattern("a?", "a") && !matches_pattern("", "a"));
}
