//! The blanks in a line, and where a long one is broken.

use express_parser::__private::LexemeKind;

use super::lines::{Line, Word};

const WIDTH: usize = 100;
const STEP: usize = 2;

/// Whether an operand can end with this word.
fn ends_operand(word: &Word) -> bool {
    let values = [")", "]", "}", "?", "SELF", "PI", "CONST_E", "TRUE", "FALSE", "UNKNOWN"];
    matches!(word.lexeme.kind, LexemeKind::Name | LexemeKind::Literal) || values.contains(&word.lexeme.text)
}

fn is_remark(word: &Word) -> bool {
    word.lexeme.kind == LexemeKind::Remark
}

/// `earlier` is the token before `before`.
fn is_spaced(earlier: Option<&Word>, before: &Word, word: &Word) -> bool {
    let calls = ["STRING", "BINARY", "REAL", "QUERY", "ONEOF", "INSERT", "REMOVE"];
    match (before.lexeme.text, word.lexeme.text) {
        _ if is_remark(word) => true,
        (_, "," | ";" | ")" | "]" | "}" | "." | "\\") | ("(" | "[" | "{" | "." | "\\", _) => false,
        // Together they would start a remark.
        ("-", "-") => true,
        ("-" | "+", _) => earlier.is_some_and(ends_operand),
        (":", _) => !before.in_square,
        (_, ":") => !word.in_square,
        (name, "(") => !(matches!(before.lexeme.kind, LexemeKind::Name | LexemeKind::BuiltIn) || calls.contains(&name)),
        (_, "[") => !ends_operand(before),
        _ => true,
    }
}

/// How well a break before `word` reads. The lowest rank is the best.
fn rank(before: &Word, word: &Word) -> Option<(usize, u8)> {
    let binding = match (before.lexeme.text, word.lexeme.text) {
        _ if is_remark(word) => return None,
        (";" | "|", _) | (_, "ABSTRACT" | "SUBTYPE") => 0,
        (previous, "SUPERTYPE") if previous != "ABSTRACT" => 0,
        (",", _) => 1,
        (_, "OR" | "XOR" | "ANDOR") => 2,
        (_, "AND") => 3,
        (_, "||") => 4,
        (_, "+" | "*") if ends_operand(before) => 4,
        _ => return None,
    };
    Some((word.depth, binding))
}

/// A line is broken before a part that does not fit as a whole.
pub(super) fn write(line: &Line, out: &mut String) {
    let words = &line.words;
    let earlier = |at: usize| words[..at - 1].iter().rfind(|word| !is_remark(word));
    let spaces: Vec<_> =
        (0..words.len()).map(|at| at > 0 && is_spaced(earlier(at), &words[at - 1], &words[at])).collect();
    let mut starts = vec![0];
    for (word, &space) in words.iter().zip(&spaces) {
        let width = if is_remark(word) { 0 } else { word.lexeme.text.chars().count() + usize::from(space) };
        starts.push(starts[starts.len() - 1] + width);
    }
    // For each place where the line may break, the width up to the next place that is as good.
    let (mut parts, mut later) = (vec![0; words.len()], Vec::<((usize, u8), usize)>::new());
    let mut next_space = words.len();
    for at in (1..words.len()).rev() {
        if let Some(rank) = rank(&words[at - 1], &words[at]) {
            later.truncate(later.iter().rposition(|&(other, _)| other <= rank).map_or(0, |kept| kept + 1));
            parts[at] = starts[later.last().map_or(words.len(), |&(_, end)| end)] - starts[at];
            later.push((rank, at));
        } else if spaces[at] && !is_remark(&words[at]) {
            parts[at] = starts[next_space] - starts[at];
        }
        next_space = if spaces[at] { at } else { next_space };
    }
    out.push_str(if line.follows_blank { "\n" } else { "" });
    let mut column = line.indent * STEP;
    out.extend(std::iter::repeat_n(' ', column));
    let mut is_ended = false;
    for (at, word) in words.iter().enumerate() {
        let margin = ((line.indent + 2 + word.depth.saturating_sub(1)) * STEP).min(WIDTH / 2);
        let overflows = parts[at] > 0 && column + parts[at] > WIDTH && column > margin + 4 * STEP;
        if at > 0 && (overflows || word.stands_alone || (is_ended && !is_remark(word))) {
            out.push('\n');
            out.extend(std::iter::repeat_n(' ', margin));
            (column, is_ended) = (margin, false);
        } else if spaces[at] {
            out.push(' ');
            column += 1;
        }
        let is_tail = word.lexeme.text.starts_with("--");
        let text = if is_tail { word.lexeme.text.trim_end_matches([' ', '\t']) } else { word.lexeme.text };
        out.push_str(text);
        column = text.rsplit_once('\n').map_or(column + text.chars().count(), |(_, last)| last.chars().count());
        is_ended |= is_tail || word.stands_alone;
    }
    out.push('\n');
}
