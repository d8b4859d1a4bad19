//! Tokens to lines: one for each statement or clause, with its indentation.

use express_parser::__private::{Lexeme, LexemeKind, lexemes};

/// A statement or clause, which may be too long for one line of the output.
pub(super) struct Line<'a> {
    /// The indentation counts levels, not blanks.
    pub indent: usize,
    pub follows_blank: bool,
    pub words: Vec<Word<'a>>,
}

/// A token or remark, with its surroundings.
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub lexeme: Lexeme<'a>,
    /// How many brackets are open around the word.
    pub depth: usize,
    /// Whether the innermost of those brackets is square.
    pub in_square: bool,
    /// Whether the word is a remark that has its own line.
    pub stands_alone: bool,
}

const DECLARATIONS: [&str; 7] = ["ENTITY", "TYPE", "FUNCTION", "PROCEDURE", "RULE", "SUBTYPE_CONSTRAINT", "CONSTANT"];
const BLOCKS: [&str; 6] = ["ALIAS", "REPEAT", "LOCAL", "BEGIN", "IF", "CASE"];
/// These words divide a block, and stand as far out as its start.
const DIVIDERS: [&str; 5] = ["DERIVE", "INVERSE", "UNIQUE", "WHERE", "ELSE"];
/// A type that is narrower than this leaves room for `END_TYPE;` on its line.
const SHORT_TYPE: usize = 88;

pub(super) fn split(text: &str) -> Vec<Line<'_>> {
    let mut splitter = Splitter { is_line_complete: true, ..Splitter::default() };
    let mut previous_end = 0;
    for lexeme in lexemes(text) {
        let breaks = text[previous_end..lexeme.start].matches('\n').count();
        previous_end = lexeme.start + lexeme.text.len();
        if lexeme.kind == LexemeKind::Remark {
            splitter.add_remark(lexeme, breaks);
        } else {
            splitter.add_token(lexeme, breaks);
        }
    }
    if let Some(first) = splitter.lines.first_mut() {
        first.follows_blank = false;
    }
    splitter.lines
}

#[derive(Default)]
struct Splitter<'a> {
    lines: Vec<Line<'a>>,
    open_brackets: Vec<&'a str>,
    indent: usize,
    /// The next token starts a line.
    is_line_complete: bool,
    /// A CASE has begun, and its OF will end the line.
    awaits_of: bool,
    /// A blank line must come before the next line.
    owes_blank: bool,
    /// How many of the last lines are remarks that belong to the next statement.
    leading_remarks: usize,
}

impl<'a> Splitter<'a> {
    /// `breaks` is the number of line ends before the remark in the source.
    fn add_remark(&mut self, lexeme: Lexeme<'a>, breaks: usize) {
        let stands_alone = breaks > 0 || self.lines.is_empty();
        if self.is_line_complete && stands_alone {
            self.owes_blank |= breaks > 1;
            self.start_line(self.indent);
            self.leading_remarks += 1;
        }
        self.push(Word { stands_alone, ..self.word(lexeme) });
    }

    /// `breaks` is the number of line ends before the token in the source.
    fn add_token(&mut self, lexeme: Lexeme<'a>, breaks: usize) {
        let token = lexeme.text;
        let is_divider = self.is_line_complete && DIVIDERS.contains(&token);
        let is_end = lexeme.kind == LexemeKind::Reserved && token.starts_with("END");
        if is_end {
            self.indent = self.indent.saturating_sub(1);
        }
        if [")", "]", "}"].contains(&token) {
            self.open_brackets.pop();
        }

        let ends_short_type = token == "END_TYPE" && self.lines.last().is_some_and(is_short_type);
        if self.is_line_complete && !ends_short_type {
            // A blank line between remarks and a statement stays, since it says that they are not about the statement.
            self.owes_blank |= breaks > 1 && self.leading_remarks > 0;
            self.start_line(if is_divider { self.indent.saturating_sub(1) } else { self.indent });
            if DECLARATIONS.contains(&token) || ["SCHEMA", "END_SCHEMA"].contains(&token) {
                let first = self.lines.len() - 1 - self.leading_remarks;
                self.lines[first].follows_blank = true;
            }
            self.leading_remarks = 0;
        }
        self.push(self.word(lexeme));

        if ["(", "[", "{"].contains(&token) {
            self.open_brackets.push(token);
        }
        if DECLARATIONS.contains(&token) || BLOCKS.contains(&token) {
            self.indent += 1;
        }
        let ends_declaration = is_end && token.strip_prefix("END_").is_some_and(|kind| DECLARATIONS.contains(&kind));
        self.owes_blank |= token == "SCHEMA" || ends_declaration;
        self.awaits_of |= token == "CASE";
        self.is_line_complete = match token {
            "CONSTANT" | "LOCAL" | "BEGIN" | "THEN" => true,
            ";" => self.open_brackets.is_empty(),
            "OF" => std::mem::take(&mut self.awaits_of),
            _ => is_divider,
        };
    }

    fn start_line(&mut self, indent: usize) {
        let follows_blank = std::mem::take(&mut self.owes_blank);
        if follows_blank {
            self.leading_remarks = 0;
        }
        self.lines.push(Line { indent, follows_blank, words: Vec::new() });
    }

    fn word(&self, lexeme: Lexeme<'a>) -> Word<'a> {
        let in_square = self.open_brackets.last() == Some(&"[");
        Word { lexeme, depth: self.open_brackets.len(), in_square, stands_alone: false }
    }

    fn push(&mut self, word: Word<'a>) {
        if let Some(line) = self.lines.last_mut() {
            line.words.push(word);
        }
    }
}

/// A short type ends on its first line, so that a remark after it still describes it.
fn is_short_type(line: &Line) -> bool {
    let is_type = line.words.first().is_some_and(|word| word.lexeme.text == "TYPE");
    let has_remark = line.words.iter().any(|word| word.lexeme.kind == LexemeKind::Remark);
    let width: usize = line.words.iter().map(|word| word.lexeme.text.len() + 1).sum();
    is_type && !has_remark && width < SHORT_TYPE
}
