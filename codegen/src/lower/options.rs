//! The options of a `Config`, checked against the schema.

use express_parser::ir::*;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::error::Error;
use crate::settings::Settings;

pub(crate) struct Options {
    pub module_name: String,
    pub runtime: TokenStream,
    pub only: Option<Vec<EntityId>>,
    pub open_entities: Option<Vec<EntityId>>,
    pub derives: Vec<(String, TokenStream)>,
    /// `None` stands for all.
    pub type_attributes: Vec<(Option<Item>, String)>,
    pub field_attributes: Vec<(Option<(EntityId, AttributeId)>, String)>,
}

impl Options {
    pub fn new(settings: &Settings, unit: &Unit) -> Result<Self, Error> {
        let invalid = |option: &str, reason: String| Error::new(format!("option `{option}`: {reason}"));
        let entities = |option: &str, names: &Option<Vec<String>>| {
            let find = |names: &Vec<String>| {
                names.iter().map(|name| unit.find_entity(name.trim())).collect::<Result<Vec<_>, _>>()
            };
            names.as_ref().map(find).transpose().map_err(|reason| invalid(option, reason))
        };
        let path = |option: &str, text: &str| {
            path(text).ok_or_else(|| invalid(option, format!("`{text}` is not a Rust path")))
        };
        let attribute = |option: &str, text: &str| match are_attributes(text) {
            true => Ok(text.to_owned()),
            false => Err(invalid(option, format!("`{text}` is not an attribute such as `#[derive(Default)]`"))),
        };
        let type_attribute = |(name, text): &(String, String)| {
            let item = (name != "*").then(|| {
                unit.find(name).ok_or_else(|| invalid("type_attribute", format!("there is no entity or type `{name}`")))
            });
            Ok((item.transpose()?, attribute("type_attribute", text)?))
        };
        let field = |name: &str| {
            let (entity, member) =
                name.split_once('.').ok_or_else(|| format!("`{name}` is not of the form `Entity.Attribute`"))?;
            let entity = unit.find_entity(entity)?;
            let member = unit.program.member_named(entity, member).filter(|&id| unit.program[id].is_explicit());
            Ok((entity, unit.program[member.ok_or_else(|| format!("there is no explicit attribute `{name}`"))?].root))
        };
        let field_attribute = |(name, text): &(String, String)| {
            Ok((
                (name != "*").then(|| field(name)).transpose().map_err(|reason| invalid("field_attribute", reason))?,
                attribute("field_attribute", text)?,
            ))
        };

        let module_name = settings.module_name.clone().unwrap_or_else(|| unit.schema_name().to_ascii_lowercase());
        if module_name.is_empty()
            || !module_name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte))
        {
            return Err(invalid(
                "module_name",
                format!("`{module_name}` must consist of letters, digits, `_` and `-`"),
            ));
        } else if settings.only.as_ref().is_some_and(Vec::is_empty) {
            return Err(invalid("only", "it names no entity".to_owned()));
        } else if let Some((name, _)) = settings.notes.iter().find(|(name, _)| !names_rule(unit, name)) {
            return Err(invalid("rule_note", format!("there is no rule `{name}`")));
        }
        Ok(Options {
            module_name,
            runtime: path("runtime_path", settings.runtime_path.as_deref().unwrap_or("::express_runtime"))?,
            only: entities("only", &settings.only)?,
            open_entities: entities("partial", &settings.open_entities)?,
            derives: settings
                .derives
                .iter()
                .map(|name| Ok((name.clone(), path("derive", name)?)))
                .collect::<Result<_, Error>>()?,
            type_attributes: settings.type_attributes.iter().map(type_attribute).collect::<Result<_, Error>>()?,
            field_attributes: settings.field_attributes.iter().map(field_attribute).collect::<Result<_, Error>>()?,
        })
    }
}

fn names_rule(unit: &Unit, name: &str) -> bool {
    match name.split_once('.') {
        Some((owner, label)) => unit
            .find(owner)
            .is_some_and(|item| unit.program.rules(item).iter().any(|rule| rule.label.eq_ignore_ascii_case(label))),
        None => unit.algorithms().any(|id| {
            unit.program[id].kind == AlgorithmKind::Rule && unit.name(Item::Algorithm(id)).eq_ignore_ascii_case(name)
        }),
    }
}

fn path(text: &str) -> Option<TokenStream> {
    let is_name = |part: &str| {
        let tokens: Vec<_> = part.parse::<TokenStream>().into_iter().flatten().collect();
        matches!(tokens[..], [TokenTree::Ident(_)])
    };
    text.trim().strip_prefix("::").unwrap_or(text).split("::").all(is_name).then(|| text.parse().ok())?
}

fn are_attributes(text: &str) -> bool {
    let is_attribute = |pair: &[TokenTree]| {
        matches!(pair, [TokenTree::Punct(hash), TokenTree::Group(group)]
            if hash.as_char() == '#' && group.delimiter() == Delimiter::Bracket && !group.stream().is_empty())
    };
    text.parse::<TokenStream>().is_ok_and(|tokens| Vec::from_iter(tokens).chunks(2).all(is_attribute))
}
