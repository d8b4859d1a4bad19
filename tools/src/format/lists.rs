//! The lists of a declaration, whose items get a line each if they do not fit on one.

use express_parser::__private::LexemeKind;

use super::lines::Word;

/// The position of the `)` that closes the list which the word at `at` opens, if it opens one with several items.
pub(super) fn closer(words: &[Word], at: usize) -> Option<usize> {
    if words[at].lexeme.text != "(" {
        return None;
    }
    let mut earlier = words[..at].iter().filter(|word| word.lexeme.kind != LexemeKind::Remark).map(|it| it.lexeme.text);
    let is_in_list_statement = matches!(earlier.next()?, "USE" | "REFERENCE" | "RULE" | "TOTAL_OVER" | "ONEOF");
    let follows_list_keyword = matches!(
        (earlier.next_back(), earlier.next_back()),
        (Some("SELECT" | "WITH" | "ONEOF"), _) | (Some("OF"), Some("ENUMERATION" | "SUBTYPE"))
    );
    if !is_in_list_statement && !follows_list_keyword {
        return None;
    }
    let depth = words[at].depth;
    let inside = words[at + 1..].iter().take_while(|word| word.depth > depth);
    let has_several = inside.clone().any(|word| word.lexeme.text == "," && word.depth == depth + 1);
    has_several.then(|| at + 1 + inside.count())
}
