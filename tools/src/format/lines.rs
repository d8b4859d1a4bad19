//! Tokens to lines: one for each statement or clause, with its indentation.

use express_parser::__private::{Lexeme, LexemeKind, lexemes};

#[derive(Default)]
pub(super) struct Line<'a> {
    pub indent: usize,
    pub follows_blank: bool,
    pub words: Vec<Word<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub lexeme: Lexeme<'a>,
    /// How many brackets are open around it.
    pub depth: usize,
    /// Whether the innermost of them is square.
    pub in_square: bool,
    /// A remark that has its own line.
    pub stands_alone: bool,
}

const DECLARATIONS: [&str; 7] = ["ENTITY", "TYPE", "FUNCTION", "PROCEDURE", "RULE", "SUBTYPE_CONSTRAINT", "CONSTANT"];
const BLOCKS: [&str; 6] = ["ALIAS", "REPEAT", "LOCAL", "BEGIN", "IF", "CASE"];
/// These divide a block, and stand as far out as its start.
const DIVIDERS: [&str; 5] = ["DERIVE", "INVERSE", "UNIQUE", "WHERE", "ELSE"];

/// Such a type ends on its first line, so that a remark after it still describes it.
fn is_short_type(line: &Line) -> bool {
    let mut lexemes = line.words.iter().map(|word| word.lexeme);
    lexemes.clone().map(|it| it.text.len() + 1).sum::<usize>() < 88
        && lexemes.next().is_some_and(|it| it.text == "TYPE")
        && lexemes.all(|it| it.kind != LexemeKind::Remark)
}

pub(super) fn split(text: &str) -> Vec<Line<'_>> {
    let (mut lines, mut brackets) = (Vec::<Line>::new(), Vec::new());
    let (mut indent, mut end, mut is_done, mut awaits_of, mut owes_blank) = (0_usize, 0, true, false, false);
    // The lines of remarks just before the next statement, which belong to it.
    let mut leading = 0;
    for lexeme in lexemes(text) {
        let breaks = text[end..lexeme.start].matches('\n').count();
        end = lexeme.start + lexeme.text.len();
        let (token, is_remark) = (lexeme.text, lexeme.kind == LexemeKind::Remark);
        if [")", "]", "}"].contains(&token) {
            brackets.pop();
        }
        let stands_alone = is_remark && (breaks > 0 || lines.is_empty());
        let is_divider = is_done && DIVIDERS.contains(&token);
        let is_end = lexeme.kind == LexemeKind::Reserved && token.starts_with("END");
        indent = indent.saturating_sub(usize::from(is_end));
        let joins = token == "END_TYPE" && lines.last().is_some_and(is_short_type);
        if is_done && !joins && (stands_alone || !is_remark) {
            let keeps_blank = breaks > 1 && (is_remark || leading > 0);
            let follows_blank = std::mem::take(&mut owes_blank) || keeps_blank;
            leading *= usize::from(!follows_blank);
            lines.push(Line {
                indent: indent.saturating_sub(usize::from(is_divider)),
                follows_blank,
                words: Vec::new(),
            });
            let first = lines.len() - 1 - leading;
            lines[first].follows_blank |= DECLARATIONS.contains(&token) || ["SCHEMA", "END_SCHEMA"].contains(&token);
            leading = if is_remark { leading + 1 } else { 0 };
        }
        let word = Word { lexeme, depth: brackets.len(), in_square: brackets.last() == Some(&"["), stands_alone };
        lines.last_mut().into_iter().for_each(|line| line.words.push(word));
        if is_remark {
            continue;
        }
        if ["(", "[", "{"].contains(&token) {
            brackets.push(token);
        }
        indent += usize::from(DECLARATIONS.contains(&token) || BLOCKS.contains(&token));
        owes_blank |=
            token == "SCHEMA" || (is_end && token.strip_prefix("END_").is_some_and(|it| DECLARATIONS.contains(&it)));
        is_done = is_divider
            || ["CONSTANT", "LOCAL", "BEGIN", "THEN"].contains(&token)
            || (token == ";" && brackets.is_empty())
            || (token == "OF" && std::mem::take(&mut awaits_of));
        awaits_of |= token == "CASE";
    }
    lines.iter_mut().take(1).for_each(|line| line.follows_blank = false);
    lines
}
