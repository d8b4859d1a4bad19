//! Which schema a file is read with.

use super::ReadOptions;
use crate::base::{Error, ErrorKind, matches_pattern, printable};
use crate::schema::{NameFit, Schema};
use crate::store::Store;

/// The schema to read with, and a warning if that is not quite the one named.
pub(super) fn choose_schema(
    named: &[String],
    schemas: &[&'static Schema],
    options: &ReadOptions,
) -> Result<(&'static Schema, Option<String>), Error> {
    let has_stray_stop = named.iter().any(|name| name.split('{').next().is_some_and(|it| it.trim().ends_with('.')));
    let named: Vec<_> = named.iter().map(|name| bare_name(name)).collect();
    let fits =
        schemas.iter().filter_map(|&schema| Some((schema, named.iter().filter_map(|name| schema.fit_of(name)).min()?)));
    let file = printable(&named.join(", ")).into_owned();
    match fits.min_by_key(|&(schema, fit)| (schema.partial, fit)) {
        Some((schema, NameFit::Edition | NameFit::Near)) => Ok((schema, Some(other_edition(&file, schema)))),
        // A sibling's name may have an edition tag too.
        Some((schema, NameFit::Sibling))
            if !schema.siblings.iter().any(|it| named.iter().any(|name| name.eq_ignore_ascii_case(it)))
                && schema.editions.iter().any(|it| matches_pattern(it, &file)) =>
        {
            Ok((schema, Some(other_edition(&file, schema))))
        }
        Some((schema, _)) => {
            Ok((schema, has_stray_stop.then(|| format!("the schema's name, {file}, has a full stop after it"))))
        }
        // Validation reports the missing name.
        None if named.is_empty() && schemas.len() == 1 => Ok((schemas[0], None)),
        None if options.any_schema => {
            let shared = |schema: &Schema| {
                schema.name.chars().zip(file.chars()).take_while(|(one, other)| one.eq_ignore_ascii_case(other)).count()
            };
            // Of equals this is the last, and so the latest release.
            let schema =
                schemas.iter().copied().max_by_key(|schema| (shared(schema), !schema.partial)).unwrap_or(schemas[0]);
            Ok((schema, Some(format!("the file is for `{file}`, and is read as {}", schema.name))))
        }
        None => {
            let mut known = Vec::new();
            for schema in schemas {
                known.push(schema.name);
                known.extend_from_slice(schema.siblings);
            }
            known.sort_unstable();
            known.dedup();
            let subject = if named.is_empty() {
                "FILE_SCHEMA names no schema".to_owned()
            } else {
                format!("the file is for the schema {file}")
            };
            let remedy = "the option `any_schema` (`--any-schema`) reads it all the same";
            Err(Error::new(
                ErrorKind::WrongSchema,
                format!("{subject}, and these bindings read {}; {remedy}", known.join(", ")),
            ))
        }
    }
}

fn other_edition(file: &str, schema: &Schema) -> String {
    format!("the file is for another edition, {file}, and is read as {}", schema.name)
}

/// Notes whether a file for the schemas `named` is for a sibling or a near edition, and what that lacks.
pub(super) fn note_kinship(store: &mut Store, named: &[String]) {
    let (schema, named) = (store.schema, || named.iter().map(|name| bare_name(name)));
    store.is_sibling = named().filter_map(|name| schema.fit_of(name)).min() >= Some(NameFit::Sibling);
    let applies = |patterns: &[&str]| patterns.iter().any(|pattern| named().any(|name| matches_pattern(pattern, name)));
    for &name in schema.lacking.iter().filter(|(patterns, _)| applies(patterns)).flat_map(|(_, names)| *names) {
        store.lacking.0.push(name);
        let member = name
            .split_once('.')
            .and_then(|(owner, name)| schema.shape(schema.entity_named(owner)?).member_named(schema, name));
        member.into_iter().for_each(|member| _ = store.lacking.1.insert(member.root.0));
    }
}

/// A schema's name may be followed by its object identifier.
fn bare_name(file_schema: &str) -> &str {
    file_schema.split('{').next().unwrap_or(file_schema).trim().trim_end_matches('.')
}
