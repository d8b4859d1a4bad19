//! Advice on statements.

use super::{Part, Place};
use crate::parser::expression::is_binary_operator;
use crate::symbol::Keyword::*;

const COUNTING_LOOP: &str = "a loop is written as `REPEAT i := 1 TO n; ... END_REPEAT;`";
const CASE_STATEMENT: &str = "write `CASE x OF 1 : statement; OTHERWISE : statement; END_CASE;`";
const VARIABLE: &str = "declare variables before the first statement: `LOCAL name : REAL := 0.0; END_LOCAL;`";

pub(super) fn advice(place: &Place) -> Option<String> {
    if !place.is_among_statements() || place.part == Part::Signature {
        return None;
    }
    first_word(place).or_else(|| assignment(place)).or_else(|| later_word(place)).map(str::to_owned)
}

fn first_word(place: &Place) -> Option<&'static str> {
    Some(match place.first() {
        // With parentheses these pass for calls, so the error may come late.
        "ELSIF" | "ELIF" | "ELSEIF" | "ELSE_IF" => "write `ELSE IF`, and close that IF with an `END_IF;` of its own",
        "SWITCH" | "MATCH" | "WHEN" => CASE_STATEMENT,
        "FOREACH" | "FOR_EACH" => COUNTING_LOOP,
        _ if !place.is_near_start() => return None,
        "FOR" => COUNTING_LOOP,
        "WHILE" => "this loop is written as `REPEAT WHILE condition; ... END_REPEAT;`",
        "DO" | "LOOP" | "UNTIL" => "the condition stands at the top: `REPEAT UNTIL condition; ... END_REPEAT;`",
        "VAR" | "LET" | "DIM" | "DECLARE" | "CONST" => VARIABLE,
        "LOCAL" => "there is one LOCAL block, before the first statement",
        "CALL" => "call a procedure by its name alone: `name(a, b);`",
        "ELSE" if place.block == Some(CASE) => "the last action of a CASE is `OTHERWISE : statement;`",
        "RETURN" if place.wants(";") => "the value goes in parentheses: `RETURN (value);`",
        _ if place.before.is_empty() && place.ahead[0].starts_type() => VARIABLE,
        _ => return None,
    })
}

fn assignment(place: &Place) -> Option<&'static str> {
    if !place.wants(":=") {
        return None;
    }
    Some(match (place.found(), place.next()) {
        _ if place.gap.starts_with("--") => "`--` starts a remark; to count down, write `x := x - 1;`",
        ("+" | "-" | "*" | "/", "=") | ("+", "+") => "write the assignment in full, as in `x := x + 1;`",
        ("=", _) | ("<", "-") | (":", "=") => "an assignment is written with `:=`",
        (":", _) if place.block == Some(RULE) && !place.ahead[1].starts_type() => "the conditions follow `WHERE`",
        (",", _) if place.ahead[2].text == ":=" => "a statement assigns to one variable",
        (":" | ",", _) if place.block != Some(CASE) => VARIABLE,
        _ if place.back(1).starts_type() && place.ahead[0].is_name() => VARIABLE,
        _ => return None,
    })
}

fn later_word(place: &Place) -> Option<&'static str> {
    Some(match (place.first(), place.found()) {
        ("RETURN", _) if place.wants(";") && place.previous() == ")" && is_binary_operator(place.ahead[0].kind) => {
            "the whole value goes in parentheses: `RETURN ((a) + b);`"
        }
        ("RETURN", ",") if place.before.len() == 3 => "a function gives one value; a PROCEDURE can have VAR parameters",
        ("REPEAT", "DOWNTO") => "count down with a step: `REPEAT i := n TO 1 BY -1;`",
        ("REPEAT", "STEP") => "the step follows BY: `REPEAT i := 1 TO n BY 2;`",
        ("REPEAT", "DO" | "LOOP" | "BEGIN") => "end the head of the loop with `;`, and the loop with `END_REPEAT;`",
        ("REPEAT", _) if place.before.len() == 1 || place.wants("TO") => COUNTING_LOOP,
        ("CASE", "WHEN" | "IS" | "IN" | ":" | "{") if place.wants("OF") => CASE_STATEMENT,
        (_, ":=" | "(") if place.block == Some(CASE) && place.wants(":") => {
            "an action of a CASE is one statement: put several between `BEGIN` and `END;`"
        }
        (_, "CASE") if place.block == Some(CASE) && place.wanted == "an expression" => CASE_STATEMENT,
        (_, ">") if place.block == Some(CASE) && !place.has(":") => CASE_STATEMENT,
        _ if place.block == Some(CASE) && place.wants(":") => CASE_STATEMENT,
        ("IF", ":" | "{" | "DO" | "BEGIN" | "RETURN") if place.wants("THEN") => "write `IF condition THEN ... END_IF;`",
        _ => return None,
    })
}
