//! `ifc sets`.

use std::io::Write;

use express_runtime::Schema;
use express_support::suggestion::missing;
use express_support::text::matches_pattern;
use express_terminal::{Failure, Format, Output, note};
use ifc_schema::AnyModel;
use ifc_schema::sets::{Catalogue, MemberTemplate, SetTemplate};

#[derive(clap::Args)]
pub struct Arguments {
    /// Only the sets that apply to this entity, for any of its predefined types
    #[arg(long, value_name = "NAME")]
    entity: Option<String>,
    /// Only the sets with this name, in which * and ? are wildcards; may be repeated
    #[arg(long, value_name = "PATTERN")]
    set: Vec<String>,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(serde::Serialize)]
struct Row {
    set: &'static str,
    name: String,
    kind: String,
    r#type: Option<&'static str>,
    defined_type: Option<&'static str>,
    items: &'static [&'static str],
}

impl Arguments {
    /// Without a `release`, it prints the sets of the latest that is built in.
    pub fn run(&self, release: Option<&'static Schema>, out: &mut Output) -> Result<(), Failure> {
        let catalogue = match release {
            Some(schema) => Catalogue::standard(schema),
            None => AnyModel::SCHEMAS.iter().rev().find_map(|schema| Catalogue::standard(schema)),
        };
        let advice = "they come with the feature `sets` for an official release, such as `ifc4x3`";
        let whose = release.map_or(String::new(), |schema| format!(" of {}", crate::name_of(schema)));
        let catalogue = catalogue.ok_or_else(|| Failure(format!("no standard sets{whose} are built in; {advice}")))?;
        let mut sets: Vec<_> = match &self.entity {
            Some(entity) => catalogue.for_entity(entity)?.collect(),
            None => catalogue.sets().collect(),
        };
        warn_of_unmatched(&self.set, &Vec::from_iter(catalogue.sets().map(SetTemplate::name)));
        sets.retain(|set| self.set.is_empty() || self.set.iter().any(|pattern| matches_pattern(pattern, set.name())));
        for set in sets {
            let mut rows = Vec::new();
            add_rows(set, "", set.members(), &mut rows);
            match self.format {
                Format::Json => rows.iter().try_for_each(|row| out.json(row))?,
                Format::Text => write_text(set, &rows, out)?,
            }
        }
        Ok(())
    }
}

/// Tells of each pattern that matches none of the names of some sets, and suggests the nearest.
pub fn warn_of_unmatched(patterns: &[String], names: &[&str]) {
    for pattern in patterns.iter().filter(|pattern| !names.iter().any(|name| matches_pattern(pattern, name))) {
        note(format_args!("warning: {}", missing("set", pattern, names.iter().copied())));
    }
}

/// The parts of a complex member follow it, as `Whole.Part`.
fn add_rows(set: &SetTemplate, prefix: &str, members: &[MemberTemplate], rows: &mut Vec<Row>) {
    for member in members {
        let name = format!("{prefix}{}", member.name());
        rows.push(Row {
            set: set.name(),
            name: name.clone(),
            kind: format!("{:?}", member.kind()).to_lowercase(),
            r#type: member.value_type(),
            defined_type: member.defined_type(),
            items: member.items(),
        });
        add_rows(set, &format!("{name}."), member.parts(), rows);
    }
}

fn write_text(set: &SetTemplate, rows: &[Row], out: &mut Output) -> std::io::Result<()> {
    let places = set.applicability().iter().map(|it| match it.predefined_type() {
        Some(predefined_type) => format!("{}/{predefined_type}", it.entity()),
        None => it.entity().to_owned(),
    });
    let places =
        if set.applicability().is_empty() { "any object".to_owned() } else { places.collect::<Vec<_>>().join(", ") };
    writeln!(out, "{}, for {places}", set.name())?;
    for row in rows {
        let types: Vec<_> = row.r#type.into_iter().chain(row.defined_type).collect();
        let items = if row.items.is_empty() { String::new() } else { format!(" ({})", row.items.join(", ")) };
        writeln!(out, "  {}: {}{items}", row.name, format!("{} {}", row.kind, types.join(" to ")).trim_end())?;
    }
    Ok(())
}
