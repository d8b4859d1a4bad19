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
                Some(Edit::AbsentType { text, end }) => absent_type(&mut words, text, from_offset(rest, *end)),
                Some(Edit::Uncounted { end }) => drop_element(&mut words, from_offset(rest, *end)),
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
    // What is stored there is never read, and a lone `;` is a statement.
    if after_remarks(after).first().is_some_and(|next| next.text == ":=") {
        return end_of_statement;
    }
    let previous = last_token(words);
    if let Some(start) =
        last_token(&words[..previous.unwrap_or(0)]).filter(|&at| matches!(&*words[at], "INSERT" | "REMOVE"))
    {
        words.truncate(start);
        return end_of_statement;
    }
    // An ALIAS must stand for a variable, and each use of it has become `?`.
    let is_alias = previous.is_some_and(|at| words[at] == "FOR");
    words.push(if is_alias { name.text } else { "?" }.to_owned());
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

/// The position of the last word that is no remark. Only a remark is printed with a line end.
fn last_token(words: &[String]) -> Option<usize> {
    words.iter().rposition(|word| !word.ends_with('\n'))
}

/// Prints a string that names a type which the long form lacks. No value is of that type, so a test for it is FALSE.
fn absent_type<'t, 'a>(words: &mut Vec<String>, string: &str, after: Tokens<'t, 'a>) -> Tokens<'t, 'a> {
    let is_operand =
        last_token(words).is_some_and(|at| matches!(&*words[at], "+" | "-" | "*" | "AND" | "OR" | "XOR" | "NOT"));
    let after_test = after_type_test(after).filter(|_| !is_operand);
    words.push(if after_test.is_some() { "FALSE" } else { string }.to_owned());
    after_test.unwrap_or(after)
}

/// Leaves an element out of its list, with its parentheses and one comma. `after` is what follows it.
fn drop_element<'t, 'a>(words: &mut Vec<String>, after: Tokens<'t, 'a>) -> Tokens<'t, 'a> {
    let separator = words.iter().rposition(|word| word == "," || word == "[").unwrap_or(0);
    words.truncate(separator + 1);
    let end = after.iter().position(|token| matches!(token.text, "," | "]")).unwrap_or(after.len());
    if after.get(end).is_some_and(|token| token.text == ",") {
        return &after[end + 1..];
    }
    words.pop_if(|word| word == ",");
    &after[end..]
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
