//! Copies the text of the sources, with the edits that the long form needs.

use std::collections::HashMap;

use express_parser::__private::{Lexeme, LexemeKind, lexemes};
use express_parser::ir::*;

use super::edits::Edit;

type Tokens<'t, 'a> = &'t [Lexeme<'a>];

pub(super) struct Copier<'a> {
    pub program: &'a Program,
    /// The edits by the offsets at which they start.
    pub edits: HashMap<usize, Edit>,
}

impl<'a> Copier<'a> {
    /// The tokens and remarks from the start of `span` to the first `;`, without that.
    pub fn clause(&self, span: Span) -> Vec<Lexeme<'a>> {
        self.lexemes_from(span).take_while(|it| it.text != ";").collect()
    }

    /// The tokens and remarks of a declaration, without its last `;`.
    pub fn declaration(&self, span: Span) -> Vec<Lexeme<'a>> {
        let mut all: Vec<_> = self.lexemes_from(span).take_while(|it| it.start < span.end as usize).collect();
        all.pop_if(|it| it.text == ";");
        all
    }

    fn lexemes_from(&self, span: Span) -> impl Iterator<Item = Lexeme<'a>> + use<'a> {
        let rest = self.program.sources.text_from(span);
        lexemes(rest).map(move |it| Lexeme { start: it.start + span.start as usize, ..it })
    }

    pub fn copy(&self, mut rest: Tokens) -> String {
        let mut words: Vec<String> = Vec::new();
        while let Some((token, after)) = rest.split_first() {
            rest = match self.edits.get(&token.start) {
                None => {
                    let line_end = if token.kind == LexemeKind::Remark { "\n" } else { "" };
                    words.push(format!("{}{line_end}", token.text));
                    after
                }
                Some(Edit::Replace { text, end }) => {
                    words.push(text.clone());
                    from_offset(rest, *end)
                }
                Some(Edit::AbsentType { text, end }) => drop_type_string(&mut words, from_offset(rest, *end))
                    .unwrap_or_else(|| {
                        words.push(text.clone());
                        from_offset(rest, *end)
                    }),
                Some(Edit::AbsentAttribute) => drop_reference(&mut words, token, after_qualifiers(after)),
            };
        }
        words.join(" ")
    }
}

fn from_offset<'t, 'a>(tokens: Tokens<'t, 'a>, offset: usize) -> Tokens<'t, 'a> {
    &tokens[tokens.partition_point(|token| token.start < offset)..]
}

/// Gets rid of a name with qualifiers that lead to no attribute. `after` is what follows them.
fn drop_reference<'t, 'a>(words: &mut Vec<String>, name: &Lexeme, after: Tokens<'t, 'a>) -> Tokens<'t, 'a> {
    let end_of_statement = &after[after.iter().position(|token| token.text == ";").unwrap_or(after.len())..];
    match &words[..] {
        // What is stored there is never read, and a lone `;` is a statement.
        _ if after.first().is_some_and(|next| next.text == ":=") => return end_of_statement,
        [.., procedure, _] if matches!(&**procedure, "INSERT" | "REMOVE") => {
            words.truncate(words.len() - 2);
            return end_of_statement;
        }
        // An ALIAS must stand for a variable, and each use of it has become `?`.
        [.., keyword] if keyword == "FOR" => words.push(name.text.to_owned()),
        _ => words.push("?".to_owned()),
    }
    after
}

/// What follows the arguments and qualifiers with which the tokens start.
fn after_qualifiers<'t, 'a>(mut tokens: Tokens<'t, 'a>) -> Tokens<'t, 'a> {
    loop {
        let next = after_remarks(tokens);
        tokens = match next.first().map(|token| token.text) {
            Some("(" | "[") => after_brackets(next),
            Some("." | "\\") => after_remarks(&next[1..]).get(1..).unwrap_or_default(),
            _ => return tokens,
        };
    }
}

fn after_remarks<'t, 'a>(tokens: Tokens<'t, 'a>) -> Tokens<'t, 'a> {
    &tokens[tokens.iter().take_while(|token| token.kind == LexemeKind::Remark).count()..]
}

/// What follows the closer of the bracket with which the tokens start.
fn after_brackets<'t, 'a>(mut tokens: Tokens<'t, 'a>) -> Tokens<'t, 'a> {
    let mut depth = 0;
    while let Some(token) = tokens.split_off_first() {
        match token.text {
            "(" | "[" => depth += 1,
            ")" | "]" => depth -= 1,
            _ => {}
        }
        if depth == 0 {
            break;
        }
    }
    tokens
}

/// Gets rid of a string that names a type which the long form lacks, if it is in a type test or in a list.
///
/// `words` are what is printed before the string, and `after` is what follows it. Returns the tokens to go on with, or
/// `None` if the string must stay.
fn drop_type_string<'t, 'a>(words: &mut Vec<String>, after: Tokens<'t, 'a>) -> Option<Tokens<'t, 'a>> {
    let previous = words.last().map(String::as_str);
    let is_operand = matches!(previous, Some("+" | "-" | "*" | "AND" | "OR" | "XOR" | "NOT"));
    if !is_operand && let Some(rest) = after_type_test(after) {
        // No value is of that type.
        words.push("FALSE".to_owned());
        return Some(rest);
    }
    match (previous?, after.first()?.text) {
        ("[" | ",", ",") if is_in_list(words) => Some(&after[1..]),
        ("[" | ",", "]") if is_in_list(words) => {
            words.pop_if(|word| word == ",");
            Some(after)
        }
        _ => None,
    }
}

/// Returns what follows `IN TYPEOF(...)`, if the tokens start with that and it is the whole operand.
fn after_type_test<'t, 'a>(tokens: Tokens<'t, 'a>) -> Option<Tokens<'t, 'a>> {
    if !tokens.iter().map(|token| token.text).take(3).eq(["IN", "TYPEOF", "("]) {
        return None;
    }
    let rest = after_brackets(&tokens[2..]);
    let operand_goes_on = after_remarks(rest).first().is_some_and(|next| ["+", "-", "*"].contains(&next.text));
    if operand_goes_on { None } else { Some(rest) }
}

/// Whether the words end in `[`, with only strings and commas after it.
fn is_in_list(words: &[String]) -> bool {
    words.iter().rfind(|word| *word != "," && !word.starts_with('\'')).is_some_and(|word| word == "[")
}
