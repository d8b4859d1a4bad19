//! The options of a `Config`, checked against the schema.

use express_parser::ir::*;
use proc_macro2::TokenStream;

use super::identifier;
use super::user_code::{RustPath, check_attributes, parse_path};
use crate::error::Error;
use crate::settings::{ExtraAttribute, Settings};

pub(crate) struct Options {
    pub module_name: String,
    /// The path under which generated code finds the runtime.
    pub runtime: TokenStream,
    /// The numbers of the schema's object identifier.
    pub identifier: Option<String>,
    pub only: Option<Vec<EntityId>>,
    /// The entities with undeclared subtypes. It is `Some` if the schema is a part of a larger one.
    pub open_entities: Option<Vec<EntityId>>,
    pub derives: Vec<RustPath>,
    pub type_attributes: Vec<Targeted<Item>>,
    pub field_attributes: Vec<Targeted<Field>>,
}

/// Rust attributes that the user wrote, with the type or field that gets them.
pub(crate) struct Targeted<T> {
    /// The target is `None` if all types, or all fields, get the attributes.
    pub target: Option<T>,
    pub text: String,
}

/// The field for an explicit attribute, in the struct of `entity` and in those of its subtypes.
#[derive(Clone, Copy)]
pub(crate) struct Field {
    pub entity: EntityId,
    /// The attribute as it was first declared.
    pub root: AttributeId,
}

impl Options {
    pub fn new(settings: &Settings, unit: &Unit) -> Result<Self, Error> {
        let module_name = module_name(settings, unit)?;
        if settings.only.as_ref().is_some_and(Vec::is_empty) {
            return Err(Error::in_option("only", "it names no entity"));
        }
        if let Some(note) = settings.notes.iter().find(|note| !names_rule(unit, &note.rule)) {
            return Err(Error::in_option("rule_note", format!("there is no rule `{}`", note.rule)));
        }
        let runtime_path = settings.runtime_path.as_deref().unwrap_or("::express_runtime");
        Ok(Options {
            module_name,
            runtime: parse_path("runtime_path", runtime_path)?.tokens,
            identifier: object_identifier(settings, unit)?,
            only: find_entities("only", settings.only.as_deref(), unit)?,
            open_entities: find_entities("partial", settings.open_entities.as_deref(), unit)?,
            derives: settings.derives.iter().map(|text| parse_path("derive", text)).collect::<Result<_, _>>()?,
            type_attributes: targeted("type_attribute", &settings.type_attributes, |name| find_type(unit, name))?,
            field_attributes: targeted("field_attribute", &settings.field_attributes, |name| find_field(unit, name))?,
        })
    }

    /// Whether the schema is a part of a larger one.
    pub fn is_partial(&self) -> bool {
        self.open_entities.is_some()
    }
}

fn module_name(settings: &Settings, unit: &Unit) -> Result<String, Error> {
    let name = settings.module_name.clone().unwrap_or_else(|| unit.schema_name().to_ascii_lowercase());
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"_-".contains(&byte);
    if name.is_empty() || !name.bytes().all(is_allowed) {
        return Err(Error::in_option("module_name", format!("`{name}` must consist of letters, digits, `_` and `-`")));
    }
    Ok(name)
}

fn object_identifier(settings: &Settings, unit: &Unit) -> Result<Option<String>, Error> {
    let numbers = |text: &String| {
        let reason = || format!("`{text}` is not an identifier such as `{{ 1 0 10303 214 1 1 1 1 }}`");
        identifier::numbers(text).ok_or_else(|| Error::in_option("object_identifier", reason()))
    };
    let given = settings.identifier.as_ref().map(numbers).transpose()?;
    let usual = settings.usual_identifier.as_ref().map(numbers).transpose()?;
    Ok(given.or_else(|| identifier::stated_by(unit)).or(usual))
}

fn find_entities(option: &str, names: Option<&[String]>, unit: &Unit) -> Result<Option<Vec<EntityId>>, Error> {
    let Some(names) = names else { return Ok(None) };
    let entities: Result<_, _> = names.iter().map(|name| unit.find_entity(name.trim())).collect();
    entities.map(Some).map_err(|reason| Error::in_option(option, reason))
}

/// Checks the attributes that were given to `option`, and looks up their targets with `find`.
fn targeted<T>(
    option: &str,
    attributes: &[ExtraAttribute],
    find: impl Fn(&str) -> Result<T, String>,
) -> Result<Vec<Targeted<T>>, Error> {
    let mut checked = Vec::new();
    for ExtraAttribute { target, text } in attributes {
        let target = match target.as_str() {
            "*" => None,
            name => Some(find(name).map_err(|reason| Error::in_option(option, reason))?),
        };
        check_attributes(option, text)?;
        checked.push(Targeted { target, text: text.clone() });
    }
    Ok(checked)
}

fn find_type(unit: &Unit, name: &str) -> Result<Item, String> {
    unit.find(name).ok_or_else(|| format!("there is no entity or type `{name}`"))
}

fn find_field(unit: &Unit, name: &str) -> Result<Field, String> {
    let Some((entity, attribute)) = name.split_once('.') else {
        return Err(format!("`{name}` is not of the form `Entity.Attribute`"));
    };
    let entity = unit.find_entity(entity)?;
    match unit.program.member_named(entity, attribute) {
        Some(id) if unit.program[id].is_explicit() => Ok(Field { entity, root: unit.program[id].root }),
        _ => Err(format!("there is no explicit attribute `{name}`")),
    }
}

/// Whether `name` is `Declaration.Label` for a WHERE rule, or the name of a global rule.
fn names_rule(unit: &Unit, name: &str) -> bool {
    if let Some((owner, label)) = name.split_once('.') {
        let Some(item) = unit.find(owner) else { return false };
        return unit.program.rules(item).iter().any(|rule| rule.label.eq_ignore_ascii_case(label));
    }
    let mut global_rules = unit.algorithms().filter(|&id| unit.program[id].kind == AlgorithmKind::Rule);
    global_rules.any(|id| unit.name(Item::Algorithm(id)).eq_ignore_ascii_case(name))
}
