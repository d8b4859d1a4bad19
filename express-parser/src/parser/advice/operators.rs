//! Advice on operators and literals.

use super::{Follows, Place};
use crate::lexer::Kind;

const APOSTROPHE: &str = "an apostrophe in a string is written twice: 'it''s'";

pub(super) fn advice(place: &Place) -> Option<String> {
    number(place).or_else(|| query(place).or_else(|| operator(place)).or_else(|| operand(place)).map(str::to_owned))
}

fn number(place: &Place) -> Option<String> {
    let (previous, found) = (place.previous(), place.found());
    if found == "." && place.ahead[1].is_number() && place.wanted == "an expression" {
        return Some(format!("a real needs a digit before its point: `0.{}`", place.next()));
    }
    if place.wanted == "a name" && place.ahead[0].is_number() && place.ahead[1].is_name() {
        return Some("a name starts with a letter".to_owned());
    }
    if !place.back(1).is_number() || !place.gap.is_empty() {
        return None;
    }
    let is_exponent = found.strip_prefix('E').is_some_and(|digits| digits.bytes().all(|it| it.is_ascii_digit()));
    let is_real = place.back(1).kind == Kind::Real;
    Some(match found {
        _ if is_real && is_exponent => "an exponent needs its digits, as in `1.0E5`".to_owned(),
        _ if is_exponent => format!("a real needs a point before its exponent, as in `{previous}.0E5`"),
        "D0" | "D" => "the exponent of a real follows an `E`, as in `1.0E5`".to_owned(),
        "," if !is_real && place.ahead[1].is_number() && place.bracket.is_none() => {
            "a real has a point, as in `1.5`, and nothing groups the digits of a number".to_owned()
        }
        _ if previous == "0" && found.starts_with('X') => match i64::from_str_radix(&found[1..], 16) {
            Ok(value) => format!("an integer is written in decimal: `{value}`"),
            Err(_) => "an integer is written in decimal".to_owned(),
        },
        _ if previous == "0" && found.starts_with('B') => format!("a binary is written as `%{}`", &found[1..]),
        "." if !previous.ends_with('.') => return None,
        "." if place.bracket == Some(Kind::OpenBracket) && !place.has("IN") => {
            "a part of a string is `text[1:3]`; an aggregate lists each of its elements".to_owned()
        }
        "." => "a range is tested as in `{1 <= x <= 3}`".to_owned(),
        _ if place.ahead[0].is_name() => "a number takes no suffix or unit, and a product needs its `*`".to_owned(),
        _ => return None,
    })
}

fn query(place: &Place) -> Option<&'static str> {
    let is_in_head = place.wants("<*") || place.wants("|") || (place.previous() == "QUERY" && place.wants("("));
    is_in_head.then_some("write `QUERY(element <* aggregate | condition)`")
}

fn operator(place: &Place) -> Option<&'static str> {
    const UNEQUAL: &str = "\"not equal\" is `<>`";
    Some(match (place.previous(), place.found()) {
        ("=", "=") => "equality is one `=`; `:=:` asks whether two instances are the same",
        ("/", "=") | (">", "<") => UNEQUAL,
        ("=", ">") if place.gap.is_empty() => "\"at least\" is `>=`; for \"implies\", write `NOT (a) OR (b)`",
        ("=", "<") => "\"at most\" is `<=`",
        ("<" | ">", "=") | ("<", ">") => "an operator has no blank inside it",
        ("<", "<") | (">", ">") => "there is no shift: multiply or divide by `2 ** n`",
        ("-", ">") => "an attribute is read as `a.b`; for \"implies\", write `NOT (a) OR (b)`",
        (_, ":") if place.next() == ":" => "an item is named as `enumeration.item`",
        (":", ":") if place.wanted == "a type" => "one colon stands before the type",
        (":", ":") => "an item is named as `enumeration.item`",
        _ if place.follows != Follows::Expression => return None,
        (_, "NOT") if place.next() == "IN" => "write `NOT (x IN aggregate)`",
        (_, "NOT") if place.next() == "LIKE" => "write `NOT (text LIKE pattern)`",
        (_, "NOT") if place.next() == "=" => UNEQUAL,
        (_, "IS" | "ISNULL" | "NOTNULL") if matches!(place.next(), "NULL" | "NONE" | "NOT" | "NIL" | "?" | ";") => {
            "ask with `EXISTS(x)`, or `NOT EXISTS(x)`"
        }
        (_, "IS" | "ISA" | "INSTANCEOF") => "ask for a type with `'SCHEMA.ENTITY' IN TYPEOF(x)`, or compare with `=`",
        (_, "BETWEEN") => "write an interval: `{low <= x <= high}`",
        (_, "IMPLIES") => "write `NOT (a) OR (b)`",
        (_, "REM" | "MODULO") => "the remainder is `a MOD b`",
        (_, "EQ" | "NE" | "LT" | "LE" | "GT" | "GE") => "the comparisons are `=`, `<>`, `<`, `<=`, `>` and `>=`",
        (_, "|") => "\"or\" is `OR`, with each comparison in parentheses: `(a = 1) OR (b = 2)`",
        (_, ":=") if place.back(2).text == "(" && place.back(3).is_name() => "arguments are given by position only",
        (_, ":=") => "a comparison is written with `=`",
        (_, "?" | "IF") => {
            "there is no conditional expression: write a FUNCTION with IF, or `NVL(a, b)` for a missing value"
        }
        _ if place.ahead[0].kind == Kind::Binary => "the remainder is `a MOD b`",
        _ => return None,
    })
}

fn operand(place: &Place) -> Option<&'static str> {
    let wants_operand = place.wanted == "an expression";
    let opens_operand = place.back(2).text == "(" && matches!(&*place.back(3).text, "IN" | ":=" | "=");
    Some(match (place.previous(), place.found()) {
        _ if wants_operand && place.gap.trim_start_matches(' ').starts_with("--") => {
            "`--` starts a remark, which hides the rest of its line"
        }
        ("NOT" | "-" | "+", "NOT" | "-" | "+") if wants_operand => "put the second sign in parentheses, as in `-(-x)`",
        _ if place.back(1).kind == Kind::String && place.gap.is_empty() && place.ahead[0].is_name() => APOSTROPHE,
        (text, _) if text.ends_with("\\'") => APOSTROPHE,
        (_, ".") if wants_operand && place.ahead[2].kind == Kind::Dot => {
            "the dots belong in files; here write TRUE, FALSE, or an item's plain name"
        }
        (_, "IF" | "CASE") if wants_operand && place.is_among_statements() => {
            "IF and CASE are statements, and give no value: assign to a variable in each branch"
        }
        (_, "IF" | "CASE") if wants_operand => "IF and CASE are statements, so move this into a FUNCTION",
        (_, "INTEGER" | "REAL" | "STRING") if wants_operand && place.next() == "(" => {
            "there are no casts: numbers convert by themselves, `VALUE` reads a string, and `FORMAT` makes one"
        }
        (_, ",") if place.bracket == Some(Kind::OpenBrace) || opens_operand => {
            "the elements of an aggregate go in square brackets: `[1, 2]`"
        }
        (_, ",") if place.bracket == Some(Kind::OpenBracket) => "each index has its own brackets: `a[i][j]`",
        (_, ">" | ">=") if place.bracket == Some(Kind::OpenBrace) => "turn it round: `{low < x < high}`",
        (_, "(") if place.back(2).text == "." => "there are no methods; the size of an aggregate is `SIZEOF(x)`",
        (".", "LENGTH") => "write `SIZEOF(x)` for an aggregate, or `LENGTH(x)` for a string",
        (")", "." | "[" | "\\") => "a qualifier follows only a name or a call, so keep this value in a variable first",
        (_, _) if place.wants("(") && matches!(place.back(1).kind, Kind::BuiltIn(_)) => {
            "this is a built-in function, whose arguments go in parentheses"
        }
        _ => return None,
    })
}
