//! Advice on separators, and on what opens and closes blocks.

use super::{Follows, Part, Place};
use crate::lexer::Kind;
use crate::parser::expression::is_binary_operator;
use crate::symbol::Keyword::*;

const REMARK: &str = "a remark is written as `(* text *)`, or `-- text`";

pub(super) fn advice(place: &Place) -> Option<String> {
    closer(place).or_else(|| semicolon(place)).or_else(|| separator(place).map(str::to_owned))
}

fn closer(place: &Place) -> Option<String> {
    let found = place.found();
    if place.wanted.starts_with("`END") && found.starts_with("END") && !place.ahead[0].is_name() {
        let block = place.block?.text();
        return Some(format!("the block that is open here is {block}, which ends with {}", place.wanted));
    }
    let ends_block = place.previous().starts_with("END") && !place.back(1).is_name();
    if ends_block && place.wants(";") && place.ahead[0].is_name() && place.next() == ";" {
        return Some(format!("no name follows `{}`; a remark can: `-- name`", place.previous()));
    }
    match found {
        "{" if place.wanted == "a declaration" => Some(REMARK.to_owned()),
        "{" if place.before.is_empty() && place.ahead[1].is_name() && place.ahead[2].kind != Kind::Colon => {
            Some(REMARK.to_owned())
        }
        "*" if place.next() == ")" => Some("no remark is open for this `*)` to close".to_owned()),
        "{" | "}" if place.bracket.is_none() && place.follows != Follows::Expression => {
            Some("a block has no braces: its head ends with `;`, and a word such as `END_ENTITY;` closes it".to_owned())
        }
        ")" | "]" if place.bracket.is_none() => Some(format!("nothing is open for this `{found}` to close")),
        _ => None,
    }
}

fn semicolon(place: &Place) -> Option<String> {
    let goes_on = match place.ahead[0].kind {
        _ if matches!(place.next(), ":" | ",") => false,
        Kind::Keyword(SUBTYPE | SUPERTYPE | ABSTRACT | BASED_ON | WITH | OF | FOR | FIXED | TO | BY | ANDOR) => true,
        Kind::Plus | Kind::Minus if place.before.is_empty() && place.ahead[2].kind == Kind::Colon => {
            return Some("remove this sign: every attribute is public".to_owned());
        }
        Kind::Assign => true,
        // In `<!--` this is the start of a remark of XML.
        Kind::Less if place.ahead[1].kind == Kind::Invalid => return Some(REMARK.to_owned()),
        other => is_binary_operator(other),
    };
    if place.previous() == ";" && goes_on {
        return Some("remove the `;` before this, which ends the declaration or statement too early".to_owned());
    }
    let next = &place.ahead[1];
    let is_surplus = match place.wanted {
        _ if place.before.is_empty() || is_binary_operator(next.kind) => true,
        "a type" => next.starts_type(),
        "a name" => next.is_name() && place.ahead[2].kind == Kind::Semicolon,
        "an expression" => next.kind == Kind::OpenParen || place.previous() == "OF",
        _ => false,
    };
    (place.found() == ";" && is_surplus).then(|| "remove this `;`".to_owned())
}

fn separator(place: &Place) -> Option<&'static str> {
    let starts_element = place.ahead[0].is_name() || place.ahead[0].is_number();
    let is_in_list = place.wants(")") && place.bracket.is_some() && place.part != Part::Signature;
    Some(match (place.previous(), place.found()) {
        (",", ")" | "]") => "remove the `,` after the last element",
        (_, ";") if (is_in_list || place.wants("]")) && !place.is_in_plain_parentheses() => {
            "the elements of this list are separated by `,`"
        }
        (_, "-") if place.wants(":") && place.gap.is_empty() => "the words of a name are joined by `_`",
        ("UNIQUE", "(") => "the attributes need no parentheses: `UNIQUE label : a, b;`",
        _ if is_in_list && starts_element && place.follows == Follows::Other => "put a `,` between the names",
        _ => return None,
    })
}
