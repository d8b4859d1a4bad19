//! Writes a line, and breaks it where it is too long.

use super::lines::Line;
use super::lists;
use super::measure::{is_remark, part_widths, spaces, starts};

const WIDTH: usize = 100;
/// One level of indentation has this many blanks.
const STEP: usize = 2;

/// Appends a line to `out`, and breaks it before each part that does not fit as a whole.
pub(super) fn write(line: &Line, out: &mut String) {
    if line.follows_blank {
        out.push('\n');
    }
    let spaces = spaces(&line.words);
    let starts = starts(&line.words, &spaces);
    let mut writer = Writer {
        line,
        part_widths: part_widths(&line.words, &spaces, &starts),
        spaces,
        starts,
        out,
        indentation: 0,
        column: 0,
        open_lists: Vec::new(),
        awaits_item: false,
        is_closed_by_remark: false,
    };
    writer.indent(line.indent * STEP);
    for at in 0..line.words.len() {
        writer.word(at);
    }
    out.push('\n');
}

struct Writer<'a> {
    line: &'a Line<'a>,
    spaces: Vec<bool>,
    starts: Vec<usize>,
    part_widths: Vec<usize>,
    out: &'a mut String,
    /// The number of blanks with which the current line of the output starts.
    indentation: usize,
    column: usize,
    /// The lists around the current word whose items have a line each, with the innermost last.
    open_lists: Vec<OpenList>,
    /// The next token starts an item of such a list.
    awaits_item: bool,
    /// Only further remarks may follow a tail remark, or a remark that has its own line.
    is_closed_by_remark: bool,
}

#[derive(Clone, Copy)]
struct OpenList {
    /// The position of its `)`.
    closer: usize,
    /// The indentation of the line on which it opens.
    indentation: usize,
    /// The depth of its items.
    depth: usize,
}

impl Writer<'_> {
    fn word(&mut self, at: usize) {
        let word = &self.line.words[at];
        let margin = self.margin_of_break(at).filter(|_| at > 0);
        match margin {
            Some(margin) => {
                self.out.push('\n');
                self.indent(margin);
            }
            None if self.spaces[at] => self.push(" "),
            None => {}
        }
        let is_tail_remark = word.lexeme.text.starts_with("--");
        self.push(if is_tail_remark { word.lexeme.text.trim_end_matches([' ', '\t']) } else { word.lexeme.text });
        self.is_closed_by_remark |= is_tail_remark || word.stands_alone;
        if is_remark(word) {
            return;
        }
        self.open_lists.pop_if(|list| list.closer == at);
        // A remark can put a comma at the start of a line, and its item then stays beside it.
        let is_separator = word.lexeme.text == "," && margin.is_none();
        self.awaits_item = is_separator && self.open_lists.last().is_some_and(|list| list.depth == word.depth);
        if let Some(closer) = lists::closer(&self.line.words, at).filter(|&closer| !self.fits(at, closer)) {
            self.open_lists.push(OpenList { closer, indentation: self.indentation, depth: word.depth + 1 });
            self.awaits_item = true;
        }
    }

    /// The indentation of the new line that the word at `at` starts, if it starts one.
    fn margin_of_break(&self, at: usize) -> Option<usize> {
        let word = &self.line.words[at];
        let must_break = word.stands_alone || (self.is_closed_by_remark && !is_remark(word));
        let margin = match self.open_lists.last() {
            Some(list) if list.closer == at => return Some(list.indentation),
            Some(list) if self.awaits_item && !is_remark(word) => return Some(list.indentation + STEP),
            Some(list) if must_break && word.depth == list.depth => return Some(list.indentation + STEP),
            Some(list) => list.indentation + (2 + word.depth - list.depth) * STEP,
            None if self.starts_clause_of_head(at) => return Some((self.line.indent + 1) * STEP),
            None => (self.line.indent + 2 + word.depth.saturating_sub(1)) * STEP,
        };
        let margin = margin.min(WIDTH / 2);
        let may_break = self.part_widths[at] > 0 && lists::closer(&self.line.words, at).is_none();
        let overflows = may_break && self.column + self.part_widths[at] > WIDTH;
        let gains_room = self.column > margin + 4 * STEP;
        (must_break || (overflows && gains_room)).then_some(margin)
    }

    /// Whether the word starts what an entity says of its subtypes, or of its supertypes.
    fn starts_clause_of_head(&self, at: usize) -> bool {
        let words = &self.line.words;
        match words[at].lexeme.text {
            "ABSTRACT" | "SUBTYPE" => true,
            "SUPERTYPE" => words[..at].iter().all(|earlier| earlier.lexeme.text != "ABSTRACT"),
            _ => false,
        }
    }

    /// Whether a list that has just been opened has no remarks, and ends on this line with the marks that follow it.
    fn fits(&self, opener: usize, closer: usize) -> bool {
        let words = &self.line.words;
        let marks = words[closer..].iter().take_while(|word| matches!(word.lexeme.text, ")" | "," | ";")).count();
        let width = self.starts[closer + marks] - self.starts[opener + 1];
        self.column + width <= WIDTH && !words[opener..closer].iter().any(is_remark)
    }

    fn indent(&mut self, blanks: usize) {
        self.out.extend(std::iter::repeat_n(' ', blanks));
        (self.indentation, self.column, self.is_closed_by_remark) = (blanks, blanks, false);
    }

    fn push(&mut self, text: &str) {
        self.out.push_str(text);
        self.column = match text.rsplit_once('\n') {
            Some((_, last_line)) => last_line.chars().count(),
            None => self.column + text.chars().count(),
        };
    }
}
