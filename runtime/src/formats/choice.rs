//! Which schema a file is read with.

use super::ReadOptions;
use crate::base::{Error, ErrorKind, matches_pattern, printable};
use crate::schema::{Edition, NameFit, Schema};

/// The schema to read a file with.
pub(super) struct Choice {
    pub schema: &'static Schema,
    /// There is a warning if the schema is not quite the one that the file names.
    pub warning: Option<String>,
}

/// Chooses among `schemas`, of which there is at least one, for a file whose header has the names `stated`.
pub(super) fn choose_schema(
    stated: &[String],
    schemas: &[&'static Schema],
    options: &ReadOptions,
) -> Result<Choice, Error> {
    let names = bare_names(stated);
    let shown = printable(&names.join(", ")).into_owned();
    let with_fit =
        |&schema: &&'static Schema| Some((schema, names.iter().filter_map(|name| schema.fit_of(name)).min()?));
    if let Some((schema, fit)) = schemas.iter().filter_map(with_fit).min_by_key(|&(schema, fit)| (schema.partial, fit))
    {
        let warning = if is_other_edition(schema, fit, &names, &shown) {
            Some(format!("the file is for another edition, {shown}, and is read as {}", schema.name))
        } else {
            let has_stray_stop = stated.iter().any(|name| without_identifier(name).ends_with('.'));
            has_stray_stop.then(|| format!("the schema's name, {shown}, has a full stop after it"))
        };
        return Ok(Choice { schema, warning });
    }
    // Validation reports the missing name.
    if let ([], &[schema]) = (&names[..], schemas) {
        return Ok(Choice { schema, warning: None });
    }
    if !options.any_schema {
        return Err(refusal(&names, &shown, schemas));
    }
    let schema = nearest_by_name(&shown, schemas);
    Ok(Choice { schema, warning: Some(format!("the file is for `{shown}`, and is read as {}", schema.name)) })
}

/// How the schemas that a file names differ from the one that reads it.
pub(super) fn edition_of(schema: &Schema, stated: &[String]) -> Edition {
    Edition::new(schema, &bare_names(stated))
}

fn is_other_edition(schema: &Schema, fit: NameFit, names: &[&str], shown: &str) -> bool {
    match fit {
        NameFit::Exact | NameFit::Extended => false,
        NameFit::Edition | NameFit::Near => true,
        // A sibling's name may have an edition tag too.
        NameFit::Sibling => {
            let is_named = |sibling: &&str| names.iter().any(|name| name.eq_ignore_ascii_case(sibling));
            !schema.siblings.iter().any(is_named) && schema.editions.iter().any(|it| matches_pattern(it, shown))
        }
    }
}

/// The schema whose name has the longest beginning in common with `name`. Of equals it is the last, and so the latest.
fn nearest_by_name(name: &str, schemas: &[&'static Schema]) -> &'static Schema {
    let in_common = |schema: &Schema| {
        schema.name.chars().zip(name.chars()).take_while(|(one, other)| one.eq_ignore_ascii_case(other)).count()
    };
    schemas.iter().copied().max_by_key(|schema| (in_common(schema), !schema.partial)).unwrap_or(schemas[0])
}

fn refusal(names: &[&str], shown: &str, schemas: &[&'static Schema]) -> Error {
    let mut known = Vec::new();
    for schema in schemas {
        known.push(schema.name);
        known.extend_from_slice(schema.siblings);
    }
    known.sort_unstable();
    known.dedup();
    let subject = if names.is_empty() {
        "FILE_SCHEMA names no schema".to_owned()
    } else {
        format!("the file is for the schema {shown}")
    };
    let remedy = "the option `any_schema` (`--any-schema`) reads it all the same";
    Error::new(ErrorKind::WrongSchema, format!("{subject}, and these bindings read {}; {remedy}", known.join(", ")))
}

fn bare_names(stated: &[String]) -> Vec<&str> {
    stated.iter().map(|name| without_identifier(name).trim_end_matches('.')).collect()
}

/// A schema's name may be followed by its object identifier, in braces.
pub(super) fn without_identifier(stated: &str) -> &str {
    stated.split('{').next().unwrap_or(stated).trim()
}
