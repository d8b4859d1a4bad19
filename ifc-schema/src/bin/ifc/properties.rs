//! `ifc properties`.

use std::collections::HashSet;
use std::io::Write;
use std::path::PathBuf;

use express_support::text::{matches_pattern, printable};
use express_terminal::{Failure, Output, note};
use ifc_schema::properties::{self, Property, PropertyKind};
use ifc_schema::vocabulary::{IfcCountMeasure, IfcQuantityCount, IfcRoot, position};
use ifc_schema::{Instance, Logical, UntypedModel, Value, structure};
use serde_json::{Value as Json, json};

use crate::table::Table;

const COLUMNS: [&str; 10] = ["id", "type", "global_id", "object", "set", "name", "value", "unit", "si", "inherited"];
/// A complex property whose name has grown this long is not opened, which bounds the output for a deep chain.
const MAX_NAME_LENGTH: usize = 1000;
const GLOBAL_ID_LENGTH: usize = 22;

#[derive(clap::Args)]
pub struct Arguments {
    pub file: PathBuf,
    /// Only instances of these entities, or of their subtypes [default: objects and types, but no materials]
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    entity: Vec<String>,
    /// Only the sets with this name, in which * and ? are wildcards; may be repeated
    #[arg(long, value_name = "NAME")]
    set: Vec<String>,
    /// Only the properties with this name, in which * and ? are wildcards; may be repeated
    #[arg(long, value_name = "NAME")]
    name: Vec<String>,
    /// Write a .csv or .xlsx file, instead of printing
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[arg(long, value_enum, default_value_t = Layout::Text)]
    format: Layout,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Layout {
    Text,
    /// One JSON object a line
    Json,
    Csv,
}

#[derive(serde::Serialize)]
struct Row<'a> {
    id: u64,
    r#type: &'a str,
    global_id: Option<&'a str>,
    set: &'a str,
    name: &'a str,
    value: Json,
    unit: Option<String>,
    si: Option<f64>,
    inherited: bool,
}

impl<'a> Row<'a> {
    fn new<'m: 'a>(thing: Instance<'m>, name: &'a str, property: &Property<'m>) -> Self {
        Row {
            id: thing.number(),
            r#type: thing.entity_name(),
            global_id: global_id(thing),
            set: property.set_name(),
            name,
            value: plain(&property.value(), property.instance().is_a(IfcQuantityCount)),
            unit: property.unit().map(|unit| unit.to_string()),
            si: property.in_si(),
            inherited: property.is_inherited(),
        }
    }
}

impl Arguments {
    pub fn run(&self, model: &UntypedModel, out: &mut Output) -> Result<(), Failure> {
        self.check_entities(model)?;
        let is_table = self.out.is_some() || self.format == Layout::Csv;
        let mut table = Vec::new();
        let mut set_names = HashSet::new();
        for (thing, found) in properties::all(model) {
            if !self.set.is_empty() {
                set_names.extend(found.iter().map(Property::set_name));
            }
            if !self.wants(thing) {
                continue;
            }
            let mut found = flattened(found);
            found.retain(|(name, property)| passes(&self.set, property.set_name()) && passes(&self.name, name));
            let rows: Vec<_> = found.iter().map(|(name, property)| Row::new(thing, name, property)).collect();
            if is_table {
                table.extend(rows.iter().map(|row| cells(thing, row)));
            }
            if self.format == Layout::Json {
                for row in &rows {
                    out.json(row)?;
                }
            } else if !is_table {
                write_text(thing, &rows, out)?;
            }
            if out.is_closed() && !is_table {
                break;
            }
        }
        if !out.is_closed() {
            crate::sets::warn_of_unmatched(&self.set, &Vec::from_iter(set_names));
        }
        let table = Table { name: "Properties", columns: &COLUMNS, rows: &table };
        match &self.out {
            Some(path) => table.save(path),
            None if is_table => Ok(out.write_all(&table.to_csv())?),
            None => Ok(()),
        }
    }

    /// Refuses a name in `--entity` that the schema lacks. The embedded schema lacks many, so it only warns.
    fn check_entities(&self, model: &UntypedModel) -> Result<(), Failure> {
        for error in self.entity.iter().filter_map(|entity| model.try_instances_of(entity).err()) {
            if !model.schema().is_partial() {
                return Err(error.into());
            }
            note(format_args!("warning: {error}"));
        }
        Ok(())
    }

    fn wants(&self, thing: Instance) -> bool {
        if self.entity.is_empty() {
            return global_id(thing).is_some() || thing.is_a(IfcRoot);
        }
        self.entity.iter().any(|entity| thing.is_a(entity) || thing.entity_name().eq_ignore_ascii_case(entity))
    }
}

/// Whether a name matches one of the patterns, or there are none.
fn passes(patterns: &[String], name: &str) -> bool {
    patterns.is_empty() || patterns.iter().any(|pattern| matches_pattern(pattern, name))
}

/// The parts of a complex property go by `Whole.Part`. One that is met again is not opened again.
fn flattened(found: Vec<Property<'_>>) -> Vec<(String, Property<'_>)> {
    let mut pending: Vec<_> = found.into_iter().rev().map(|it| (it.name().to_owned(), it)).collect();
    let mut flat = Vec::new();
    let mut opened = HashSet::new();
    while let Some((name, property)) = pending.pop() {
        let can_open = property.kind() == PropertyKind::Complex && name.len() < MAX_NAME_LENGTH;
        if can_open && opened.insert((property.set_name(), property.instance())) {
            pending.extend(property.parts().into_iter().rev().map(|part| (format!("{name}.{}", part.name()), part)));
        } else {
            flat.push((name, property));
        }
    }
    flat
}

/// A value as JSON, without the names of types. An instance stands as its number and entity.
fn plain(value: &Value, is_count: bool) -> Json {
    // A count is a real in the files of the earlier releases, and an integer in those of the later.
    let is_count = is_count || matches!(value, Value::Typed(name, _) if *name == IfcCountMeasure);
    match value.untyped() {
        Value::Integer(number) => json!(number),
        Value::Real(number) if is_count && number.fract() == 0.0 && number.abs() < 9e15 => json!(*number as i64),
        Value::Real(number) => json!(number),
        Value::Logical(Logical::Unknown) => json!("UNKNOWN"),
        Value::Logical(verdict) => json!(verdict.is_true()),
        Value::Text(text) | Value::Enumeration(text) => json!(text),
        Value::List(elements) => elements.iter().map(|it| plain(it, is_count)).collect(),
        Value::Instance(instance) => json!(format!("{instance:?}")),
        Value::Binary(bits) => json!(bits.to_string()),
        _ => Json::Null,
    }
}

fn text_at(thing: Instance<'_>, position: usize) -> Option<&str> {
    let (_, value) = thing.values().nth(position)?;
    value.as_str()
}

fn global_id(thing: Instance<'_>) -> Option<&str> {
    // No schema says whether an opaque instance has a GlobalId, so the length of the text must.
    let may_have_one = thing.entity_info().is_none_or(|entity| entity.is_a(IfcRoot));
    text_at(thing, position::GLOBAL_ID).filter(|text| may_have_one && text.len() == GLOBAL_ID_LENGTH)
}

/// The cells of a row, in the order of `COLUMNS`.
fn cells(thing: Instance, row: &Row) -> Vec<String> {
    let text = |value: &Json| match value {
        Json::Null => String::new(),
        Json::String(text) => text.clone(),
        other => other.to_string(),
    };
    let global_id = row.global_id;
    let name = if global_id.is_some() { structure::name(thing) } else { text_at(thing, position::MATERIAL_NAME) };
    let fixed = [json!(row.id), json!(row.r#type), json!(global_id), json!(name), json!(row.set), json!(row.name)];
    fixed.iter().chain([&row.value, &json!(row.unit), &json!(row.si), &json!(row.inherited)]).map(text).collect()
}

fn write_text(thing: Instance, rows: &[Row], out: &mut Output) -> std::io::Result<()> {
    if !rows.is_empty() {
        writeln!(out, "{}", crate::tree::label(thing))?;
    }
    for row in rows {
        let unit = row.unit.as_ref().map_or(String::new(), |unit| format!(" {unit}"));
        let origin = if row.inherited { "  (of its type)" } else { "" };
        let line = format!("{}.{}: {}{unit}{origin}", row.set, row.name, row.value);
        writeln!(out, "  {}", printable(&line))?;
    }
    Ok(())
}
