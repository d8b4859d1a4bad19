//! Advice on the heads and clauses of declarations.

use express_support::suggestion::closest;

use super::{Part, Place};
use crate::lexer::Kind;
use crate::symbol::Keyword::*;

pub(super) fn advice(place: &Place) -> Option<String> {
    let plain = opening(place)
        .or_else(|| entity_head(place))
        .or_else(|| type_head(place))
        .or_else(|| signature(place))
        .or_else(|| clause(place));
    plain.map(str::to_owned).or_else(|| misspelt_keyword(place))
}

fn opening(place: &Place) -> Option<&'static str> {
    const IMPORT: &str = "import with `USE FROM other_schema;`, or `USE FROM other_schema (a, b);`";
    if matches!(place.first(), "USE" | "REFERENCE") && !place.wants(")") && place.bracket.is_none() {
        return (place.wants("FROM") || place.wants(";")).then_some(IMPORT);
    }
    if place.wants("SCHEMA") {
        return Some("all declarations stand between `SCHEMA name;` and `END_SCHEMA;`");
    }
    if place.wanted != "a declaration" {
        return None;
    }
    Some(match place.found() {
        "CLASS" | "STRUCT" | "RECORD" | "TABLE" | "CREATE" | "INTERFACE" | "MESSAGE" => {
            "declare it as `ENTITY name; ... END_ENTITY;`"
        }
        "ABSTRACT" => "ABSTRACT follows the name: `ENTITY name ABSTRACT;`",
        "ENUM" | "ENUMERATION" => "declare it as `TYPE name = ENUMERATION OF (a, b); END_TYPE;`",
        "UNION" | "SELECT" => "declare it as `TYPE name = SELECT (a, b); END_TYPE;`",
        "TYPEDEF" | "ALIAS" | "NEWTYPE" => "declare it as `TYPE name = REAL; END_TYPE;`",
        "DEF" | "FN" | "FUN" | "FUNC" | "SUB" => "declare it as `FUNCTION name(a : REAL) : REAL; ... END_FUNCTION;`",
        "CONST" | "LET" | "FINAL" | "VAR" => "declare it as `CONSTANT name : REAL := 1.0; END_CONSTANT;`",
        "IMPORT" | "INCLUDE" | "USING" | "USES" | "REQUIRE" | "FROM" | "WITH" => IMPORT,
        "PUBLIC" | "PRIVATE" | "PUB" | "EXPORT" | "STATIC" => "remove this word: any schema may import any declaration",
        _ => return None,
    })
}

fn entity_head(place: &Place) -> Option<&'static str> {
    if place.first() != "ENTITY" {
        return None;
    }
    let follows_name = place.before.len() == 2;
    Some(match (place.previous(), place.found()) {
        (_, "(") if follows_name && place.ahead[2].kind == Kind::Colon => {
            "the attributes follow the head: `ENTITY name; x : REAL; END_ENTITY;`"
        }
        ("SUBTYPE", _) if place.wants("OF") => "write `SUBTYPE OF (parent)`",
        (_, "EXTENDS" | "INHERITS" | "IMPLEMENTS" | "IS" | ":" | "<" | "(" | "SUBTYPE_OF") if follows_name => {
            "name the supertypes as in `ENTITY child SUBTYPE OF (parent);`"
        }
        ("ENTITY", "ABSTRACT") if place.ahead[1].is_name() => "ABSTRACT follows the name: `ENTITY name ABSTRACT;`",
        (_, "SUPERTYPE" | "ABSTRACT") if place.has("SUBTYPE") => "ABSTRACT and SUPERTYPE come before SUBTYPE OF",
        ("SUPERTYPE", ";" | "SUBTYPE") => "list the subtypes after `SUPERTYPE OF`, or leave SUPERTYPE out",
        (_, ",") if place.has("SUPERTYPE") && !place.has("SUBTYPE") && place.wants(")") => {
            "write `ONEOF(a, b)` if an instance is one of these at most, and otherwise `a ANDOR b`"
        }
        (_, "OR" | "XOR" | "|") if place.has("SUPERTYPE") => "subtypes are joined by `ONEOF(a, b)`, AND and ANDOR",
        ("ONE", "OF") => "ONEOF is one word",
        ("OF", _) if place.wants("(") => "the names go in parentheses: `OF (a, b)`",
        _ => return None,
    })
}

fn type_head(place: &Place) -> Option<&'static str> {
    if place.first() != "TYPE" {
        return None;
    }
    let is_enumeration = place.has("ENUMERATION");
    Some(match (place.previous(), place.found()) {
        _ if place.wants("=") => "a type is defined with `=`: `TYPE name = REAL;`",
        ("ENUM" | "ENUMERATION", _) | ("=", "(" | "{") | ("OF", "{" | "[") if place.bracket.is_none() => {
            "write the items as in `ENUMERATION OF (a, b)`"
        }
        _ if is_enumeration && (place.wants("(") || place.found() == "|") => {
            "write the items as in `ENUMERATION OF (a, b)`"
        }
        ("SELECT" | "UNION", _) | (_, "|" | "OR") => "write the choices as in `SELECT (a, b)`",
        (_, "=" | ":=") if is_enumeration => "an item of an enumeration has no value, only its name",
        _ if is_enumeration && !matches!(place.ahead[0].kind, Kind::Name(_)) && place.wanted == "a name" => {
            let is_literal = place.ahead[0].is_number() || place.found().starts_with(['\'', '"', '.']);
            return is_literal.then_some("an item of an enumeration is a plain name, which starts with a letter");
        }
        _ if place.has("SELECT") && place.wanted == "a name" && place.ahead[0].starts_type() => {
            "a SELECT lists only entities and named types: declare one such as `TYPE amount = REAL; END_TYPE;`"
        }
        _ => return None,
    })
}

fn signature(place: &Place) -> Option<&'static str> {
    const PARAMETER: &str = "a parameter is written as `name : TYPE`, and `;` separates parameters";
    const RESULT: &str = "the type of the result follows a colon: `FUNCTION name(a : REAL) : REAL;`";
    let is_in_list = place.bracket == Some(Kind::OpenParen) && place.part == Part::Signature;
    if is_in_list {
        return Some(match (place.previous(), place.found()) {
            ("(", ")") => "leave the parentheses out where there are no parameters",
            (";", ")") => "remove the `;` after the last parameter",
            (_, ",") if place.wants(")") => "parameters are separated by `;`: `(a : INTEGER; b : REAL)`",
            (_, ":=" | "=") => "a parameter has no default value",
            ("OUT" | "INOUT" | "REF" | "BYREF" | "MUT", _) | (_, "IN" | "IN_OUT") => {
                "a PROCEDURE gives back a parameter that is marked `VAR`; the others need no mark"
            }
            _ if place.wants(":") || (place.wanted == "a name" && place.ahead[0].starts_type()) => PARAMETER,
            _ => return None,
        });
    }
    match (place.block, place.found()) {
        _ if place.previous() == "FUNCTION" && place.ahead[0].starts_type() && place.ahead[1].is_name() => Some(RESULT),
        _ if place.part != Part::Signature => None,
        (Some(FUNCTION), ";") if place.wants(":") => {
            Some("a FUNCTION needs the type of its result; a PROCEDURE has none")
        }
        (Some(FUNCTION), _) if place.wants(":") && place.bracket.is_none() => Some(RESULT),
        (Some(PROCEDURE), ":" | "RETURNS") => Some("a PROCEDURE has no result: make it a FUNCTION"),
        (Some(RULE), _) if place.wants("FOR") || place.wants("(") => {
            Some("name the entities as in `RULE name FOR (a, b);`")
        }
        (_, "IS" | "AS" | "BEGIN") if place.wants(";") => Some("end the head with `;`, and let the statements follow"),
        _ => None,
    }
}

fn clause(place: &Place) -> Option<&'static str> {
    if !matches!(place.block, Some(ENTITY | TYPE)) || !place.is_near_start() {
        return None;
    }
    match place.first() {
        "CHECK" | "CONSTRAINT" | "CONSTRAINTS" | "ASSERT" | "INVARIANT" | "REQUIRE" => {
            Some("a rule goes into the WHERE clause: `WHERE positive : size > 0;`")
        }
        "END_DERIVE" | "END_INVERSE" | "END_UNIQUE" => Some("a clause has no end of its own, so remove this"),
        "DERIVED" | "COMPUTED" => Some("the clause is called DERIVE"),
        "PRIMARY" | "KEY" => Some("name the attributes in the UNIQUE clause: `UNIQUE label : a, b;`"),
        _ => None,
    }
}

/// A misspelt keyword is a name to the lexer. Where a name may stand, the error comes only after it.
fn misspelt_keyword(place: &Place) -> Option<String> {
    const DECLARATIONS: &[&str] = &[
        "ENTITY",
        "TYPE",
        "FUNCTION",
        "PROCEDURE",
        "RULE",
        "CONSTANT",
        "SUBTYPE_CONSTRAINT",
        "REFERENCE",
        "END_SCHEMA",
    ];
    const CLAUSES: &[&str] = &["DERIVE", "INVERSE", "UNIQUE", "WHERE", "END_ENTITY"];
    const TYPES: &[&str] = &["OPTIONAL", "ENUMERATION", "SELECT", "EXTENSIBLE", "ARRAY", "LIST", "UNIQUE"];
    const STATEMENTS: &[&str] = &["REPEAT", "RETURN", "LOCAL", "CASE", "ALIAS", "BEGIN", "ELSE", "OTHERWISE"];
    let wanted = [place.wanted.trim_matches('`')];
    let (word, keywords) = match place.block {
        _ if place.wanted == "a declaration" => (&place.ahead[0], DECLARATIONS),
        _ if place.wanted.starts_with('`') && wanted[0].starts_with(char::is_alphabetic) => {
            (&place.ahead[0], &wanted[..])
        }
        _ if place.first() == "ENTITY" => (&place.ahead[0], &["ABSTRACT", "SUPERTYPE", "SUBTYPE", "ANDOR"][..]),
        Some(ENTITY) if place.before.len() == 1 => (place.back(1), CLAUSES),
        Some(LOCAL) if place.before.len() == 1 => (place.back(1), &["END_LOCAL"][..]),
        Some(CONSTANT) if place.before.len() == 1 => (place.back(1), &["END_CONSTANT"][..]),
        _ if place.is_among_statements() && place.before.len() == 1 => (place.back(1), STATEMENTS),
        _ if place.found() == "<" => return None,
        _ if matches!(&*place.back(2).text, ":" | "=" | "OF") && place.wants(";") => (place.back(1), TYPES),
        _ => return None,
    };
    let keyword = closest(&word.text, keywords.iter().copied()).filter(|_| word.is_name())?;
    Some(format!("did you mean `{keyword}`?"))
}
