//! The blanks in a line, and where a long one is broken.

use express_parser::__private::LexemeKind;

use super::lines::{Line, Word};

const WIDTH: usize = 100;
/// One level of indentation has this many blanks.
const STEP: usize = 2;

/// Appends a line to `out`, and breaks it before each part that does not fit as a whole.
pub(super) fn write(line: &Line, out: &mut String) {
    let spaces = spaces(&line.words);
    let part_widths = part_widths(&line.words, &spaces);
    if line.follows_blank {
        out.push('\n');
    }
    let mut column = line.indent * STEP;
    out.extend(std::iter::repeat_n(' ', column));
    // Only further remarks may follow a tail remark, or a remark that has its own line.
    let mut is_closed_by_remark = false;
    for (at, word) in line.words.iter().enumerate() {
        let margin = ((line.indent + 2 + word.depth.saturating_sub(1)) * STEP).min(WIDTH / 2);
        let overflows = part_widths[at] > 0 && column + part_widths[at] > WIDTH;
        let gains_room = column > margin + 4 * STEP;
        let must_break = word.stands_alone || (is_closed_by_remark && !is_remark(word));
        if at > 0 && (must_break || (overflows && gains_room)) {
            out.push('\n');
            out.extend(std::iter::repeat_n(' ', margin));
            column = margin;
            is_closed_by_remark = false;
        } else if spaces[at] {
            out.push(' ');
            column += 1;
        }
        let is_tail_remark = word.lexeme.text.starts_with("--");
        let text = if is_tail_remark { word.lexeme.text.trim_end_matches([' ', '\t']) } else { word.lexeme.text };
        out.push_str(text);
        column = match text.rsplit_once('\n') {
            Some((_, last_line)) => last_line.chars().count(),
            None => column + text.chars().count(),
        };
        is_closed_by_remark |= is_tail_remark || word.stands_alone;
    }
    out.push('\n');
}

/// Says for each word whether a blank goes before it.
fn spaces(words: &[Word]) -> Vec<bool> {
    let mut spaces = vec![false; words.len()];
    for at in 1..words.len() {
        let earlier = words[..at - 1].iter().rfind(|word| !is_remark(word));
        spaces[at] = is_spaced(earlier, &words[at - 1], &words[at]);
    }
    spaces
}

/// Whether a blank goes between `before` and `word`. `earlier` is the token in front of both.
fn is_spaced(earlier: Option<&Word>, before: &Word, word: &Word) -> bool {
    match (before.lexeme.text, word.lexeme.text) {
        _ if is_remark(word) => true,
        (_, "," | ";" | ")" | "]" | "}" | "." | "\\") | ("(" | "[" | "{" | "." | "\\", _) => false,
        // Two minus signs together would start a remark.
        ("-", "-") => true,
        // A sign stays with its operand, and a binary operator does not.
        ("-" | "+", _) => earlier.is_some_and(ends_operand),
        (":", _) => !before.in_square,
        (_, ":") => !word.in_square,
        (_, "(") => !takes_arguments(before),
        (_, "[") => !ends_operand(before),
        _ => true,
    }
}

fn takes_arguments(word: &Word) -> bool {
    let keywords = ["STRING", "BINARY", "REAL", "QUERY", "ONEOF", "INSERT", "REMOVE"];
    matches!(word.lexeme.kind, LexemeKind::Name | LexemeKind::BuiltIn) || keywords.contains(&word.lexeme.text)
}

/// Whether an operand can end with this word.
fn ends_operand(word: &Word) -> bool {
    let values = [")", "]", "}", "?", "SELF", "PI", "CONST_E", "TRUE", "FALSE", "UNKNOWN"];
    matches!(word.lexeme.kind, LexemeKind::Name | LexemeKind::Literal) || values.contains(&word.lexeme.text)
}

fn is_remark(word: &Word) -> bool {
    word.lexeme.kind == LexemeKind::Remark
}

/// Gives for each word the width of the part that it starts, or 0 if the line may not break before it.
///
/// A part that starts at a place with a [`Rank`] reaches to the next place that is as good. One that starts at any
/// other blank reaches to the next blank.
fn part_widths(words: &[Word], spaces: &[bool]) -> Vec<usize> {
    struct Place {
        rank: Rank,
        at: usize,
    }
    // These are the columns at which the words would start on one endless line. Remarks take no room.
    let mut starts = vec![0];
    for (at, word) in words.iter().enumerate() {
        let width = if is_remark(word) { 0 } else { word.lexeme.text.chars().count() + usize::from(spaces[at]) };
        starts.push(starts[at] + width);
    }
    let mut widths = vec![0; words.len()];
    let mut later_places: Vec<Place> = Vec::new();
    let mut next_space = words.len();
    for at in (1..words.len()).rev() {
        if let Some(rank) = rank(&words[at - 1], &words[at]) {
            while later_places.last().is_some_and(|place| place.rank > rank) {
                later_places.pop();
            }
            let end = later_places.last().map_or(words.len(), |place| place.at);
            widths[at] = starts[end] - starts[at];
            later_places.push(Place { rank, at });
        } else if spaces[at] && !is_remark(&words[at]) {
            widths[at] = starts[next_space] - starts[at];
        }
        if spaces[at] {
            next_space = at;
        }
    }
    widths
}

/// How well a line break reads. The lowest rank is the best: in the fewest brackets, and then at the loosest joint.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    depth: usize,
    joint: Joint,
}

/// What joins two parts of a line, from the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Joint {
    Clause,
    Comma,
    Or,
    And,
    Operator,
}

/// Ranks a break between `before` and `word`, if they meet at a joint.
fn rank(before: &Word, word: &Word) -> Option<Rank> {
    let joint = match (before.lexeme.text, word.lexeme.text) {
        _ if is_remark(word) => return None,
        (";" | "|", _) | (_, "ABSTRACT" | "SUBTYPE") => Joint::Clause,
        (previous, "SUPERTYPE") if previous != "ABSTRACT" => Joint::Clause,
        (",", _) => Joint::Comma,
        (_, "OR" | "XOR" | "ANDOR") => Joint::Or,
        (_, "AND") => Joint::And,
        (_, "||") => Joint::Operator,
        (_, "+" | "*") if ends_operand(before) => Joint::Operator,
        _ => return None,
    };
    Some(Rank { depth: word.depth, joint })
}
