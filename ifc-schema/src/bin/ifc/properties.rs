//! `ifc properties`.

use std::io::Write;
use std::path::PathBuf;

use express_support::text::{matches_pattern, printable};
use express_terminal::{Failure, Output, note};
use ifc_schema::properties::{self, Property, PropertyKind};
use ifc_schema::{Instance, Logical, UntypedModel, Value, structure};
use serde_json::{Value as Json, json};

use crate::table::Table;

const COLUMNS: [&str; 10] = ["id", "type", "global_id", "object", "set", "name", "value", "unit", "si", "inherited"];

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
    set: &'a str,
    name: &'a str,
    value: Json,
    unit: Option<String>,
    si: Option<f64>,
    inherited: bool,
}

impl Arguments {
    pub fn run(&self, model: &UntypedModel, out: &mut Output) -> Result<(), Failure> {
        for error in self.entity.iter().filter_map(|entity| model.try_instances_of(entity).err()) {
            if model.schema().is_partial() { note(format_args!("warning: {error}")) } else { return Err(error.into()) }
        }
        let is_of =
            |thing: Instance, entity: &String| thing.is_a(entity) || thing.entity_name().eq_ignore_ascii_case(entity);
        let is_wanted = |thing: Instance| match self.entity.is_empty() {
            true => global_id(thing).is_some() || thing.is_a("IfcRoot"),
            false => self.entity.iter().any(|name| is_of(thing, name)),
        };
        let passes = |patterns: &[String], name: &str| {
            patterns.is_empty() || patterns.iter().any(|it| matches_pattern(it, name))
        };
        let (is_table, mut table) = (self.out.is_some() || self.format == Layout::Csv, Vec::new());
        for (thing, found) in properties::all(model).filter(|(it, _)| is_wanted(*it)) {
            let found = flattened(found)
                .into_iter()
                .filter(|(name, it)| passes(&self.set, it.set_name()) && passes(&self.name, name));
            for (order, (name, property)) in found.enumerate() {
                let (id, r#type, set, inherited) =
                    (thing.number(), thing.entity_name(), property.set_name(), property.is_inherited());
                let (value, unit) = (
                    plain(&property.value(), property.instance().entity_name() == "IfcQuantityCount"),
                    property.unit().map(|unit| unit.to_string()),
                );
                let row = Row { id, r#type, set, name: &name, value, unit, si: property.in_si(), inherited };
                table.extend(is_table.then(|| cells(thing, &row)));
                match self.format {
                    Layout::Json => out.json(&row)?,
                    Layout::Text if !is_table => write_line(order == 0, thing, &row, out)?,
                    _ => {}
                }
            }
            if out.is_closed() && !is_table {
                break;
            }
        }
        let table = Table { name: "Properties", columns: &COLUMNS, rows: &table };
        match &self.out {
            Some(path) => table.save(path),
            None if is_table => Ok(out.write_all(&table.to_csv())?),
            None => Ok(()),
        }
    }
}

/// The parts of a complex property go by `Whole.Part`. One that is met again is not opened again.
fn flattened(found: Vec<Property<'_>>) -> Vec<(String, Property<'_>)> {
    let mut pending: Vec<_> = found.into_iter().rev().map(|it| (it.name().to_owned(), it)).collect();
    let (mut flat, mut opened) = (Vec::new(), std::collections::HashSet::new());
    while let Some((name, property)) = pending.pop() {
        if property.kind() == PropertyKind::Complex
            && name.len() < 1000
            && opened.insert((property.set_name(), property.instance()))
        {
            pending.extend(property.parts().into_iter().rev().map(|part| (format!("{name}.{}", part.name()), part)));
        } else {
            flat.push((name, property));
        }
    }
    flat
}

/// Without the names of types. An instance stands as its number and entity.
fn plain(value: &Value, is_count: bool) -> Json {
    // A count is a real in the files of the earlier releases, and an integer in those of the later.
    let is_count = is_count || matches!(value, Value::Typed("IfcCountMeasure", _));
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

fn global_id(thing: Instance<'_>) -> Option<&str> {
    thing
        .values()
        .next()?
        .1
        .as_str()
        .filter(|it| it.len() == 22 && thing.entity_info().is_none_or(|it| it.is_a("IfcRoot")))
}

fn cells(thing: Instance, row: &Row) -> Vec<String> {
    let text = |value: &Json| {
        value.as_str().map_or_else(|| if value.is_null() { String::new() } else { value.to_string() }, str::to_owned)
    };
    let first = thing.values().next().and_then(|(_, value)| value.as_str());
    let (global_id, name) = if global_id(thing).is_some() { (first, structure::name(thing)) } else { (None, first) };
    let fixed = [json!(row.id), json!(row.r#type), json!(global_id), json!(name), json!(row.set), json!(row.name)];
    fixed.iter().chain([&row.value, &json!(row.unit), &json!(row.si), &json!(row.inherited)]).map(text).collect()
}

fn write_line(is_first: bool, thing: Instance, row: &Row, out: &mut Output) -> std::io::Result<()> {
    if is_first {
        writeln!(out, "{}", crate::tree::label(thing))?;
    }
    let unit = row.unit.as_ref().map_or(String::new(), |unit| format!(" {unit}"));
    let line =
        format!("{}.{}: {}{unit}{}", row.set, row.name, row.value, if row.inherited { "  (of its type)" } else { "" });
    writeln!(out, "  {}", printable(&line))
}
