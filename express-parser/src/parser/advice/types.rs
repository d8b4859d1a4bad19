//! Advice on attributes, variables, and their types and bounds.

use super::{Follows, Part, Place};
use crate::foreign;
use crate::lexer::Kind;
use crate::symbol::Keyword::*;

const AGGREGATE_FORM: &str = "an aggregate is written as `LIST [1:?] OF REAL`, or `ARRAY [1:3] OF REAL`";
const OPTIONAL_FORM: &str = "an attribute is required unless it is written as `name : OPTIONAL REAL;`";
const UNIQUE_ELEMENTS: &str = "a list without repeats is written as `LIST OF UNIQUE REAL`";
const RANGE: &str = "limit a number in a rule: `TYPE digit = INTEGER; WHERE {0 <= SELF <= 9}; END_TYPE;`";

pub(super) fn advice(place: &Place) -> Option<String> {
    bounds(place).or_else(|| ty(place)).or_else(|| named_value(place)).map(str::to_owned)
}

fn bounds(place: &Place) -> Option<&'static str> {
    let opener = place.before.iter().rposition(|word| word.kind == Kind::OpenBracket)?;
    if place.bracket != Some(Kind::OpenBracket) || !place.before[..opener].last()?.is_aggregate() {
        return None;
    }
    Some(match (place.previous(), place.found()) {
        _ if place.ahead[0].starts_type() || place.back(1).starts_type() => AGGREGATE_FORM,
        (":", "*" | "]") => "an open upper bound is `?`, as in `[1:?]`",
        (_, ",") if place.wants("]") => "nest one aggregate in another: `ARRAY [1:3] OF ARRAY [1:3] OF REAL`",
        _ if place.wants(":") || place.previous() == "[" => {
            "bounds are two numbers with a colon between them, as in `[1:3]`, or `[1:?]` for no upper bound"
        }
        _ => return None,
    })
}

fn ty(place: &Place) -> Option<&'static str> {
    if place.wanted == "a type" {
        return Some(match place.found() {
            "ENUMERATION" | "SELECT" => "declare it as a TYPE of its own, and use the name of that here",
            "OPTIONAL" if place.previous() == "OF" => "only an ARRAY can have OPTIONAL elements",
            "OPTIONAL" => "only an explicit attribute is OPTIONAL; any other value may be `?` without that",
            "UNIQUE" if place.previous() == "OF" => "only a LIST or an ARRAY can say UNIQUE; a SET never has repeats",
            "UNIQUE" if place.ahead[1].is_aggregate() => UNIQUE_ELEMENTS,
            "UNIQUE" => "name the attribute in the UNIQUE clause: `UNIQUE label : name;`",
            "<" | "(" | "[" if place.previous() == "OPTIONAL" => OPTIONAL_FORM,
            "[" => AGGREGATE_FORM,
            _ if place.ahead[0].is_number() && place.next() == "." => RANGE,
            _ => return None,
        });
    }
    if place.wants("OF") && place.before.iter().any(|word| word.is_aggregate()) {
        return Some(AGGREGATE_FORM);
    }
    if place.bracket == Some(Kind::OpenParen) && place.found() == "," && place.back(3).is_simple_type() {
        return Some("the parentheses take one number: the significant digits of a REAL, or the length of a STRING");
    }
    if place.follows != Follows::Type {
        return None;
    }
    Some(match (place.previous(), place.found()) {
        ("STRING" | "BINARY", "[") if place.ahead[1].is_number() => "a width goes in parentheses: `STRING(10)`",
        ("INTEGER" | "NUMBER", "(") => "only REAL, STRING and BINARY have a size; limit a number in a WHERE rule",
        (_, "?" | "OPTIONAL" | "NULL" | "NOT" | "REQUIRED") => OPTIONAL_FORM,
        (_, "RANGE") => RANGE,
        (_, "UNIQUE") if place.has("OF") => UNIQUE_ELEMENTS,
        (_, "UNIQUE" | "PRIMARY") => "name the attribute in the UNIQUE clause: `UNIQUE label : name;`",
        (_, "|" | "OR") => "declare a type for the choice: `TYPE name = SELECT (a, b); END_TYPE;`",
        (name, "(" | "<" | "[" | "PRECISION" | "INT" | "INTEGER" | "LONG")
            if let Some(advice) = foreign::type_name(name) =>
        {
            advice
        }
        (_, "[" | "<") => AGGREGATE_FORM,
        _ => return None,
    })
}

/// Advice on the form `name : TYPE := value`, of attributes, constants and local variables.
fn named_value(place: &Place) -> Option<&'static str> {
    const FORM: &str = "the name comes first, then a colon and the type: `name : REAL;`";
    if !matches!(place.block, Some(ENTITY | LOCAL | CONSTANT)) || place.first() == "ENTITY" || place.bracket.is_some() {
        return None;
    }
    let has_value = place.has(":=");
    Some(match place.found() {
        "OPTIONAL" if place.before.is_empty() && place.next() != ":" => OPTIONAL_FORM,
        _ if place.before.is_empty() && place.ahead[0].starts_type() && place.next() != ":" => FORM,
        "?" if place.wants(":") => OPTIONAL_FORM,
        "=" if place.wants(":") && place.ahead[1].starts_type() => FORM,
        ":=" | "=" if place.wants(":") => "the type must be given: `name : REAL := 1.0;`",
        "AS" | "IS" if place.wants(":") => FORM,
        _ if place.wants(":") && place.ahead[0].is_name() && place.next() == ";" => FORM,
        _ if place.wants(":") && (place.ahead[0].starts_type() || place.back(1).starts_type()) => FORM,
        ":=" | "=" | "DEFAULT" if place.part == Part::ExplicitAttributes && place.follows == Follows::Type => {
            "an explicit attribute has no default value; one that is computed goes after DERIVE"
        }
        "=" if place.follows == Follows::Type => "the value follows `:=`",
        "," if place.wants(";") && (place.follows == Follows::Type || has_value) => "end each declaration with `;`",
        _ => return None,
    })
}
