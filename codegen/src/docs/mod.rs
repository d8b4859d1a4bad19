//! The documentation of generated items: from Markdown pages, else from remarks, and from the EXPRESS text.
//!
//! All outside text passes through here, and comes out as Markdown without HTML, doctests or broken links.

#[cfg(feature = "docs")]
pub(crate) mod markdown;
#[cfg(feature = "docs")]
mod pages;

use express_parser::ir::{Remarks, Unit};

use crate::error::Error;
use crate::settings::Settings;

pub(crate) struct Docs<'a> {
    pub remarks: Remarks<'a>,
    #[cfg(feature = "docs")]
    pub pages: pages::Pages,
}

impl<'a> Docs<'a> {
    #[cfg_attr(not(feature = "docs"), allow(unused_variables))]
    pub fn new(settings: &Settings, unit: &Unit<'a>) -> Result<Self, Error> {
        Ok(Docs {
            remarks: Remarks::new(unit.program),
            #[cfg(feature = "docs")]
            pages: pages::Pages::read(&settings.docs, unit)?,
        })
    }
}

/// Replaces the characters that end a comment early, or that rustc refuses because they reorder text.
pub fn safe_in_comment(text: &str) -> String {
    let safe = |character| match character {
        '\n' => '\n',
        '\t' | '\u{A0}' => ' ',
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}' => '\u{FFFD}',
        other if char::is_control(other) => '\u{FFFD}',
        other => other,
    };
    text.chars().map(safe).collect()
}

/// Markdown that shows `text` as it is. Indentation is dropped, since it would start a doctest.
pub fn escape(text: &str) -> String {
    safe_in_comment(text)
        .lines()
        .map(|line| escape_inline(line.trim(), Position::StartOfLine))
        .collect::<Vec<_>>()
        .join("\n")
}

/// Where on its line a text stands.
#[derive(Clone, Copy)]
enum Position {
    /// Here a sign, or a number with a sign, could open a list or underline a heading.
    StartOfLine,
    #[cfg_attr(not(feature = "docs"), allow(dead_code))]
    WithinLine,
}

fn escape_inline(text: &str, position: Position) -> String {
    let mut escaped = String::with_capacity(text.len() + 8);
    let first_after_digits = match position {
        Position::StartOfLine => text.find(|character: char| !character.is_ascii_digit()),
        Position::WithinLine => None,
    };
    for (at, character) in text.char_indices() {
        let block_markers = if at == 0 { "-+=:" } else { ".)" };
        let opens_block = first_after_digits == Some(at) && block_markers.contains(character);
        if opens_block || "\\`*_[]<>#|~&".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

/// A block that is neither compiled nor closed by anything in `text`.
pub(crate) fn code_block(text: &str) -> String {
    let longest = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}text\n{}\n{fence}", safe_in_comment(text).trim_end())
}
