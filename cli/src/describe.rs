//! `expressc describe`.

use std::io::Write;
use std::path::PathBuf;

use express_parser::ir::*;
use express_terminal::{Failure, Format, Output, Status};
use serde_json::{Map, Value, json};

use crate::input;

#[derive(clap::Args)]
pub struct Describe {
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// The schema to describe [default: the last one read]
    #[arg(long, value_name = "NAME")]
    schema: Option<String>,
    /// Describe this entity in full, and no other
    #[arg(long, value_name = "NAME")]
    entity: Option<String>,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

impl Describe {
    pub fn run(&self, is_lenient: bool, out: &mut Output) -> Result<Status, Failure> {
        let Some(checked) = input::checked(&self.files, self.schema.as_deref(), is_lenient, self.format, out)? else {
            return Ok(Status::Errors);
        };
        let unit = input::unit(&checked, self.schema.as_deref())?;
        let entity = self.entity.as_deref().map(|name| unit.find_entity(name)).transpose().map_err(Failure)?;
        match (self.format, entity) {
            (Format::Json, _) => out.json(&schema_json(&unit, entity))?,
            (Format::Text, Some(entity)) => write_entity(&unit, entity, out)?,
            (Format::Text, None) => write_schema(&schema_json(&unit, None), out)?,
        }
        Ok(Status::Fine)
    }
}

fn sorted<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let mut names = Vec::from_iter(names);
    names.sort_unstable();
    names
}

/// The name under which the schema offers an item. There is none if the item is nested in an algorithm, or has lost
/// its name to another.
fn offered_name<'a>(unit: &Unit<'a>, item: Item) -> Option<&'a str> {
    let name = unit.name(item);
    let is_nested = unit.program.head(item).parent.is_some();
    (!is_nested && unit.find(name) == Some(item)).then_some(name)
}

/// Describes the schema, with all its entities or with `only` one.
fn schema_json(unit: &Unit, only: Option<EntityId>) -> Value {
    let program = unit.program;
    let mut enumerations = Map::new();
    let mut selects = Map::new();
    let mut defined = Vec::new();
    for id in unit.types() {
        let Some(name) = offered_name(unit, Item::Type(id)) else { continue };
        match program[id].underlying {
            Underlying::Concrete(_) => defined.push(name),
            Underlying::Enumeration(_) => {
                let items = unit.enumeration_items(id).iter().map(|(item, _)| item.as_str()).collect();
                enumerations.insert(name.to_owned(), items);
            }
            Underlying::Select(_) => {
                let members = unit.choices(id).into_iter().filter_map(|member| program.named_in(member));
                selects.insert(name.to_owned(), json!(sorted(members.map(|member| unit.name(member)))));
            }
        }
    }
    let mut entities = Map::new();
    for id in unit.entities().filter(|&id| only.is_none_or(|only| only == id)) {
        if let Some(name) = offered_name(unit, Item::Entity(id)) {
            entities.insert(name.to_owned(), entity_json(unit, id));
        }
    }
    let algorithms = |kind| {
        let ids = unit.algorithms().filter(|&id| program[id].kind == kind && program[id].head.parent.is_none());
        sorted(ids.map(|id| unit.name(Item::Algorithm(id))))
    };
    let rule_owners = unit.items.iter().filter(|item| !matches!(item, Item::Algorithm(_)));
    let where_rule_count: usize = rule_owners.map(|&item| program.rules(item).len()).sum();
    json!({
        "schema": unit.schema_name(),
        "entities": entities,
        "enumerations": enumerations,
        "selects": selects,
        "defined_types": sorted(defined),
        "functions": algorithms(AlgorithmKind::Function),
        "procedures": algorithms(AlgorithmKind::Procedure),
        "global_rules": algorithms(AlgorithmKind::Rule),
        "where_rule_count": where_rule_count,
    })
}

fn entity_json(unit: &Unit, id: EntityId) -> Value {
    let program = unit.program;
    let slots = program.slots(id);
    let members = program.members(id);
    let names = |ids: &[AttributeId], is_wanted: &dyn Fn(&Attribute) -> bool| -> Vec<&str> {
        let attributes = ids.iter().map(|&id| &program[id]);
        attributes.filter(|attribute| is_wanted(attribute)).map(|attribute| attribute.name.as_str()).collect()
    };
    // An attribute that a subtype derives counts as optional if it was declared so.
    let is_optional = |attribute: &Attribute| {
        if attribute.is_derived() { program[attribute.root].is_optional() } else { attribute.is_optional() }
    };
    json!({
        "abstract": unit.is_abstract(id),
        "supertypes": program[id].supertypes.iter().map(|&id| unit.name(Item::Entity(id))).collect::<Vec<_>>(),
        "attributes": names(&slots, &|_| true),
        "optional": names(&slots, &is_optional),
        "inverses": sorted(names(&members, &Attribute::is_inverse)),
        "derived": names(&members, &Attribute::is_derived),
        "rules": program[id].rules.iter().map(|rule| &rule.label).collect::<Vec<_>>(),
    })
}

/// Lists the names in what [`schema_json`] gives.
fn write_schema(schema: &Value, out: &mut Output) -> std::io::Result<()> {
    let name = schema["schema"].as_str().unwrap_or("");
    writeln!(out, "SCHEMA {name}, with {} WHERE rules", schema["where_rule_count"])?;
    for part in ["entities", "enumerations", "selects", "defined_types", "functions", "procedures", "global_rules"] {
        let names = match &schema[part] {
            Value::Object(by_name) => sorted(by_name.keys().map(String::as_str)),
            Value::Array(names) => sorted(names.iter().filter_map(Value::as_str)),
            _ => Vec::new(),
        };
        if !names.is_empty() {
            writeln!(out, "\n{} ({})\n  {}", part.replace('_', " "), names.len(), names.join("\n  "))?;
        }
    }
    Ok(())
}

fn write_entity(unit: &Unit, id: EntityId, out: &mut Output) -> std::io::Result<()> {
    let program = unit.program;
    let entity = &program[id];
    let name = |id: EntityId| unit.name(Item::Entity(id));
    writeln!(out, "{}ENTITY {}", if unit.is_abstract(id) { "ABSTRACT " } else { "" }, name(id))?;

    // A lineage ends with the entity itself.
    let supertypes = &entity.lineage[..entity.lineage.len() - 1];
    for (title, related) in [("supertypes", supertypes), ("subtypes", &entity.subtypes)] {
        let names: Vec<_> = related.iter().filter(|&&id| unit.contains(Item::Entity(id))).map(|&id| name(id)).collect();
        if !names.is_empty() {
            writeln!(out, "{title}: {}", names.join(", "))?;
        }
    }
    writeln!(out)?;

    // The attributes that have a position in a file come first.
    let declaration = |member: AttributeId| {
        let attribute = &program[member];
        format!("{} : {}  ({})", attribute.name, program.declaration_of(member), name(attribute.entity))
    };
    let slots = program.slots(id);
    for (position, &member) in (1..).zip(&slots) {
        writeln!(out, "{position:>3} {}", declaration(member))?;
    }
    for member in program.members(id).into_iter().filter(|member| !slots.contains(member)) {
        writeln!(out, "    {}", declaration(member))?;
    }

    for &owner in &entity.lineage {
        let unique_rules = program[owner].unique.iter().map(|rule| rule.span);
        let domain_rules = program[owner].rules.iter().map(|rule| rule.span);
        for span in unique_rules.chain(domain_rules) {
            let text = program.text(span).split_whitespace().collect::<Vec<_>>().join(" ");
            writeln!(out, "\n{}.{}", name(owner), express_support::text::printable(&text))?;
        }
    }
    Ok(())
}
