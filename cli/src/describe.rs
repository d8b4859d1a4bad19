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

fn schema_json(unit: &Unit, only: Option<EntityId>) -> Value {
    let program = unit.program;
    // What is nested in an algorithm, or has lost its name to another, is not part of the schema's vocabulary.
    let name = |item| {
        Some(unit.name(item)).filter(|&name| unit.find(name) == Some(item) && program.head(item).parent.is_none())
    };
    let (mut enumerations, mut selects, mut defined) = (Map::new(), Map::new(), Vec::new());
    for (id, name) in unit.types().filter_map(|id| Some((id, name(Item::Type(id))?))) {
        match program[id].underlying {
            Underlying::Concrete(_) => defined.push(name),
            Underlying::Enumeration(_) => {
                drop(enumerations.insert(
                    name.to_owned(),
                    unit.enumeration_items(id).iter().map(|(item, _)| item.as_str()).collect(),
                ))
            }
            Underlying::Select(_) => {
                let members = unit.choices(id).into_iter().filter_map(|member| program.named_in(member));
                selects.insert(name.to_owned(), json!(sorted(members.map(|member| unit.name(member)))));
            }
        }
    }
    let entities = unit.entities().filter(|&id| only.is_none_or(|only| only == id));
    let entities: Map<_, _> =
        entities.filter_map(|id| Some((name(Item::Entity(id))?.to_owned(), entity_json(unit, id)))).collect();
    let algorithms = |kind| {
        sorted(
            unit.algorithms()
                .filter(|&id| program[id].kind == kind && program[id].head.parent.is_none())
                .map(|id| unit.name(Item::Algorithm(id))),
        )
    };
    json!({
        "schema": unit.schema_name(),
        "entities": entities,
        "enumerations": enumerations,
        "selects": selects,
        "defined_types": sorted(defined),
        "functions": algorithms(AlgorithmKind::Function),
        "procedures": algorithms(AlgorithmKind::Procedure),
        "global_rules": algorithms(AlgorithmKind::Rule),
        "where_rule_count": unit.items.iter().filter(|item| !matches!(item, Item::Algorithm(_))).map(|&item| program.rules(item).len()).sum::<usize>(),
    })
}

fn entity_json(unit: &Unit, id: EntityId) -> Value {
    let (program, slots, members) = (unit.program, unit.program.slots(id), unit.program.members(id));
    let names = |ids: &[AttributeId], wanted: &dyn Fn(&Attribute) -> bool| {
        ids.iter().map(|&id| &program[id]).filter(|it| wanted(it)).map(|it| it.name.as_str()).collect::<Vec<_>>()
    };
    json!({
        "abstract": unit.is_abstract(id),
        "supertypes": program[id].supertypes.iter().map(|&id| unit.name(Item::Entity(id))).collect::<Vec<_>>(),
        "attributes": names(&slots, &|_| true),
        "optional": names(&slots, &|it| if it.is_derived() { program[it.root].is_optional() } else { it.is_optional() }),
        "inverses": sorted(names(&members, &Attribute::is_inverse)),
        "derived": names(&members, &Attribute::is_derived),
        "rules": program[id].rules.iter().map(|rule| &rule.label).collect::<Vec<_>>(),
    })
}

fn write_schema(schema: &Value, out: &mut Output) -> std::io::Result<()> {
    writeln!(
        out,
        "SCHEMA {}, with {} WHERE rules",
        schema["schema"].as_str().unwrap_or(""),
        schema["where_rule_count"]
    )?;
    for part in ["entities", "enumerations", "selects", "defined_types", "functions", "procedures", "global_rules"] {
        let keys = schema[part].as_object().into_iter().flat_map(|object| object.keys().map(String::as_str));
        let names = sorted(keys.chain(schema[part].as_array().into_iter().flatten().filter_map(Value::as_str)));
        if !names.is_empty() {
            writeln!(out, "\n{} ({})\n  {}", part.replace('_', " "), names.len(), names.join("\n  "))?;
        }
    }
    Ok(())
}

fn write_entity(unit: &Unit, id: EntityId, out: &mut Output) -> std::io::Result<()> {
    let (program, entity, slots) = (unit.program, &unit.program[id], unit.program.slots(id));
    let name = |id: EntityId| unit.name(Item::Entity(id));
    writeln!(out, "{}ENTITY {}", if unit.is_abstract(id) { "ABSTRACT " } else { "" }, name(id))?;
    for (title, related) in
        [("supertypes", &entity.lineage[..entity.lineage.len() - 1]), ("subtypes", &entity.subtypes)]
    {
        let names: Vec<_> = related.iter().filter(|&&id| unit.contains(Item::Entity(id))).map(|&id| name(id)).collect();
        if !names.is_empty() {
            writeln!(out, "{title}: {}", names.join(", "))?;
        }
    }
    writeln!(out)?;
    let others =
        program.members(id).into_iter().filter(|member| !slots.contains(member)).map(|member| (String::new(), member));
    for (position, member) in
        slots.iter().zip(1..).map(|(&member, position)| (position.to_string(), member)).chain(others)
    {
        writeln!(
            out,
            "{position:>3} {} : {}  ({})",
            program[member].name,
            program.declaration_of(member),
            name(program[member].entity)
        )?;
    }
    for &owner in &entity.lineage {
        for span in
            program[owner].unique.iter().map(|rule| rule.span).chain(program[owner].rules.iter().map(|rule| rule.span))
        {
            let text = program.text(span).split_whitespace().collect::<Vec<_>>().join(" ");
            writeln!(out, "\n{}.{}", name(owner), express_support::text::printable(&text))?;
        }
    }
    Ok(())
}
