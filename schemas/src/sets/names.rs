//! The names of templates, which can be any text, as names of Rust. Generated names are API, so these rules stay.

use express_codegen::__private::{distinct, snake};
use heck::ToUpperCamelCase;

/// The generated code has these names itself, beside those from the templates.
const RESERVED: [&str; 3] = ["ALL", "CATALOGUE", "SET"];

/// `pset_wall_common`, for a set or a complex property.
pub(super) fn module(name: &str) -> String {
    identifier(snake(&words(name)))
}

/// `IS_EXTERNAL`, for a member.
pub(super) fn constant(name: &str) -> String {
    identifier(snake(&words(name)).to_uppercase())
}

/// `ElementStatus` for `PEnum_ElementStatus`.
pub(super) fn enumeration(name: &str) -> String {
    variant(name.strip_prefix("PEnum_").unwrap_or(name))
}

/// `ToFault` for `To-Fault`, and `_2wayvalve` for `2WAYVALVE`.
pub(super) fn variant(item: &str) -> String {
    identifier(words(item).to_upper_camel_case())
}

/// Makes the names of one scope distinct, and no keywords.
pub(super) fn in_one_scope(names: impl IntoIterator<Item = String>) -> Vec<String> {
    distinct(names, &RESERVED)
}

/// The name with a blank for each character that an identifier cannot have.
fn words(name: &str) -> String {
    name.replace(|character| !unicode_ident::is_xid_continue(character), " ")
}

fn identifier(name: String) -> String {
    match name.chars().next() {
        None => "Unnamed".to_owned(),
        Some(first) if unicode_ident::is_xid_start(first) => name,
        Some(_) => format!("_{name}"),
    }
}

#[test]
fn any_text_gives_a_name() {
    assert_eq!(["2WAYVALVE", "To-Fault"].map(variant), ["_2wayvalve", "ToFault"]);
    assert_eq!(enumeration("PEnum_ElementStatus"), "ElementStatus");
}
