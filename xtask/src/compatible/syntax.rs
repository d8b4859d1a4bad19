//! The types, bounds and generics of rustdoc's JSON, as Rust text.

use std::collections::HashMap;

use serde_json::Value;

/// Why something cannot be written.
pub enum Unwritable {
    /// It names an item that is hidden or unstable, so no user could write it either.
    Hidden,
    /// A form that this program does not know.
    Unknown(String),
}

pub type Text = Result<String, Unwritable>;

/// Traits that rustdoc lists, and stable Rust cannot name.
const UNSTABLE: [&str; 4] = ["Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"];

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or("")
}

/// An enum of the JSON: its variant, and what that holds.
pub fn variant(value: &Value) -> (&str, &Value) {
    value.as_object().and_then(|it| it.iter().next()).map_or((text(value), value), |(name, inner)| (name, inner))
}

pub fn joined<'a>(
    values: impl IntoIterator<Item = &'a Value>,
    between: &str,
    write: impl FnMut(&'a Value) -> Text,
) -> Text {
    Ok(values.into_iter().map(write).collect::<Result<Vec<_>, _>>()?.join(between))
}

#[derive(Clone, Copy)]
pub struct Syntax<'a> {
    pub document: &'a Value,
    /// From the path at which an item is declared to one by which users know it.
    pub public: &'a HashMap<String, String>,
    /// What `Self` stands for.
    pub this: &'a str,
    /// What an elided lifetime stands for.
    pub elided: &'a str,
}

/// The path at which the item `id` is declared.
pub fn declared_path(document: &Value, id: &Value) -> String {
    list(&document["paths"][id.to_string()]["path"]).iter().map(text).collect::<Vec<_>>().join("::")
}

impl Syntax<'_> {
    fn lifetime<'l>(&'l self, value: &'l Value) -> &'l str {
        value.as_str().filter(|&name| name != "'_").unwrap_or(self.elided)
    }

    /// `more` are constraints to add to its arguments.
    pub fn path(&self, path: &Value, more: &str) -> Text {
        let declared = declared_path(self.document, &path["id"]);
        let name = match declared.split("::").collect::<Vec<_>>()[..] {
            [.., name] if UNSTABLE.contains(&name) => return Err(Unwritable::Hidden),
            ["core" | "alloc" | "std", module, .., name] => format!("std::{module}::{name}"),
            ["serde_core" | "serde", .., name] => format!("express_runtime::__private::serde::{name}"),
            _ => self.public.get(&declared).ok_or(Unwritable::Hidden)?.clone(),
        };
        Ok(name + &self.arguments(&path["args"], more)?)
    }

    fn arguments(&self, arguments: &Value, more: &str) -> Text {
        let (kind, inner) = variant(arguments);
        if kind == "parenthesized" {
            let inner_syntax = Syntax { elided: "'_", ..*self };
            let inputs = joined(list(&inner["inputs"]), ", ", |it| inner_syntax.ty(it))?;
            return Ok(format!("({inputs}) -> {}", inner_syntax.ty(&inner["output"])?));
        }
        let own = joined(list(&inner["args"]), ", ", |argument| match variant(argument) {
            ("lifetime", name) => Ok(self.lifetime(name).to_owned()),
            (_, ty) => self.ty(ty),
        })?;
        let constraints = joined(list(&inner["constraints"]), ", ", |it| {
            let name = text(&it["name"]).to_owned() + &self.arguments(&it["args"], "")?;
            Ok(match variant(&it["binding"]) {
                ("equality", term) => format!("{name} = {}", self.ty(&term["type"])?),
                (_, bounds) => format!("{name}: {}", self.bounds(bounds)?),
            })
        })?;
        let all: Vec<_> = [own.as_str(), &constraints, more].into_iter().filter(|it| !it.is_empty()).collect();
        Ok(if all.is_empty() { String::new() } else { format!("<{}>", all.join(", ")) })
    }

    pub fn ty(&self, ty: &Value) -> Text {
        Ok(match variant(ty) {
            _ if ty.is_null() => "()".to_owned(),
            ("generic", name) if name == "Self" => self.this.to_owned(),
            ("generic" | "primitive", name) => text(name).to_owned(),
            ("resolved_path", path) => self.path(path, "")?,
            ("tuple", types) => format!("({})", joined(list(types), "", |it| Ok(self.ty(it)? + ","))?),
            ("slice", element) => format!("[{}]", self.ty(element)?),
            ("array", it) => format!("[{}; {}]", self.ty(&it["type"])?, text(&it["len"])),
            ("impl_trait", bounds) => format!("impl {}", self.bounds(bounds)?),
            ("dyn_trait", it) => {
                format!("(dyn {})", joined(list(&it["traits"]), " + ", |it| self.path(&it["trait"], ""))?)
            }
            ("borrowed_ref", it) => {
                let mutability = if it["is_mutable"] == true { "mut " } else { "" };
                format!("&{} {mutability}{}", self.lifetime(&it["lifetime"]), self.ty(&it["type"])?)
            }
            ("qualified_path", it) if it["trait"]["path"] == "" && self.this == "This" => {
                format!("{}::{}{}", self.ty(&it["self_type"])?, text(&it["name"]), self.arguments(&it["args"], "")?)
            }
            ("qualified_path", it) => {
                let (owner, of) = (self.ty(&it["self_type"])?, self.path(&it["trait"], "")?);
                format!("<{owner} as {of}>::{}{}", text(&it["name"]), self.arguments(&it["args"], "")?)
            }
            (other, _) => return Err(Unwritable::Unknown(other.to_owned())),
        })
    }

    pub fn bounds(&self, bounds: &Value) -> Text {
        joined(list(bounds), " + ", |bound| match variant(bound) {
            ("trait_bound", it) => {
                let lifetimes = joined(list(&it["generic_params"]), ", ", |it| Ok(text(&it["name"]).to_owned()))?;
                let prefix = if it["modifier"] == "maybe" { "?".to_owned() } else { format!("for<{lifetimes}> ") };
                Ok(prefix + &self.path(&it["trait"], "")?)
            }
            ("use", captured) => {
                Ok(format!("use<{}>", joined(list(captured), ", ", |it| Ok(text(variant(it).1).to_owned()))?))
            }
            (_, lifetime) => Ok(self.lifetime(lifetime).to_owned()),
        })
    }

    /// The parameters of all `scopes` as one list, and their `where` clause.
    pub fn generics(&self, scopes: &[&Value]) -> Result<(String, String), Unwritable> {
        let mut parameters: Vec<_> = scopes.iter().flat_map(|scope| named_parameters(scope)).collect();
        parameters.sort_by_key(|it| variant(&it["kind"]).0 != "lifetime");
        let declared = joined(parameters, "", |parameter| {
            let name = text(&parameter["name"]);
            Ok(match variant(&parameter["kind"]) {
                ("const", constant) => format!("const {name}: {}, ", self.ty(&constant["type"])?),
                (_, other) => format!("{name}: {}, ", self.bounds(&other["bounds"])?),
            })
        })?;
        let predicates = scopes.iter().flat_map(|scope| list(&scope["where_predicates"]));
        let clause = joined(predicates, ", ", |predicate| match variant(predicate) {
            ("bound_predicate", it) => Ok(format!("{}: {}", self.ty(&it["type"])?, self.bounds(&it["bounds"])?)),
            (other, _) => Err(Unwritable::Unknown(other.to_owned())),
        })?;
        Ok((declared, clause))
    }
}

/// Without those that `impl Trait` stands for.
pub fn named_parameters(generics: &Value) -> impl Iterator<Item = &Value> {
    list(&generics["params"]).iter().filter(|it| it["kind"]["type"]["is_synthetic"] != true)
}
