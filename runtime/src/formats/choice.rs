//! Which schema a file is read with.

use super::ReadOptions;
use crate::base::{Error, ErrorKind, printable};
use crate::schema::{NameFit, Schema};

/// The schema to read with, and a warning if that is not quite the one named.
pub(super) fn choose_schema(
    named: &[String],
    schemas: &[&'static Schema],
    options: &ReadOptions,
) -> Result<(&'static Schema, Option<String>), Error> {
    let named: Vec<_> = named.iter().map(|name| bare_name(name)).collect();
    let fits =
        schemas.iter().filter_map(|&schema| Some((schema, named.iter().filter_map(|name| schema.fit_of(name)).min()?)));
    let file = printable(&named.join(", ")).into_owned();
    match fits.min_by_key(|&(schema, fit)| (schema.partial, fit)) {
        Some((schema, fit)) => Ok((
            schema,
            (fit == NameFit::Edition).then(|| format!("the file is for {file}, and is read as {}", schema.name)),
        )),
        // Validation reports the missing name.
        None if named.is_empty() && schemas.len() == 1 => Ok((schemas[0], None)),
        None if options.any_schema => {
            Ok((schemas[0], Some(format!("the file is for `{file}`, and is read as {}", schemas[0].name))))
        }
        None => {
            let mut known: Vec<_> = schemas
                .iter()
                .flat_map(|schema| [schema.name].into_iter().chain(schema.siblings.iter().copied()))
                .collect();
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

/// Whether a file for the schemas `named` is for a sibling of `schema`.
pub(super) fn is_sibling(named: &[String], schema: &Schema) -> bool {
    named.iter().filter_map(|name| schema.fit_of(bare_name(name))).min() == Some(NameFit::Sibling)
}

/// A schema's name may be followed by its object identifier.
fn bare_name(file_schema: &str) -> &str {
    file_schema.split('{').next().unwrap_or(file_schema).trim()
}
