//! The blanks in a line, and the widths of the parts into which it can be broken.

use express_parser::__private::LexemeKind;

use super::lines::Word;

/// Says for each word whether a blank goes before it.
pub(super) fn spaces(words: &[Word]) -> Vec<bool> {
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
        (_, "(") => !takes_arguments(before) || earlier.is_some_and(|word| word.lexeme.text == "FROM"),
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

pub(super) fn is_remark(word: &Word) -> bool {
    word.lexeme.kind == LexemeKind::Remark
}

/// The columns at which the words would start on one endless line, and its end. Remarks take no room.
pub(super) fn starts(words: &[Word], spaces: &[bool]) -> Vec<usize> {
    let mut starts = vec![0];
    for (at, word) in words.iter().enumerate() {
        let width = if is_remark(word) { 0 } else { word.lexeme.text.chars().count() + usize::from(spaces[at]) };
        starts.push(starts[at] + width);
    }
    starts
}

/// Gives for each word the width of the part that it starts, or 0 if the line may not break before it.
///
/// A part that starts at a place with a [`Rank`] reaches to the next place that is as good. One that starts at any
/// other blank reaches to the next blank.
pub(super) fn part_widths(words: &[Word], spaces: &[bool], starts: &[usize]) -> Vec<usize> {
    struct Place {
        rank: Rank,
        at: usize,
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
