//! Turns many schemas into one (ISO 10303-11, annex G), or one schema into a part of itself.
//!
//! `selection` decides what is kept, from the `needs` of each declaration, and `names` what it is called. `copy`
//! copies code with the `edits` that it needs, `declarations` prints the rest, and `verify` checks the result.

mod copy;
mod declarations;
mod dependence;
mod edits;
mod names;
mod needs;
mod selection;
mod subtypes;
mod verify;

use express_parser::Checked;
use express_parser::ir::Unit;

use crate::error::Error;
use selection::Selection;

/// Which schema to flatten, and how much of it.
#[derive(Clone, Debug, Default)]
pub struct FlattenOptions {
    schema: Option<String>,
    only: Vec<String>,
}

impl FlattenOptions {
    /// By default, all of the last schema that was read is flattened.
    pub fn new() -> Self {
        Self::default()
    }

    /// The schema whose imports are resolved.
    pub fn schema(&mut self, name: impl Into<String>) -> &mut Self {
        self.schema = Some(name.into());
        self
    }

    /// Keeps only these entities, and what an instance of them cannot do without. An optional attribute that would
    /// need more keeps its place, with a type that stands for nothing.
    pub fn only(&mut self, entities: impl IntoIterator<Item = impl Into<String>>) -> &mut Self {
        self.only.extend(entities.into_iter().map(Into::into));
        self
    }
}

/// A schema that imports nothing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LongForm {
    /// The schema, laid out as [`format`](crate::format) does.
    pub text: String,
    /// The rules of the kept declarations that could not be kept, as `Entity.Label`.
    pub rules_left_out: Vec<String>,
}

/// Writes a schema with all that it imports as one long form.
///
/// ```
/// let mut sources = express_parser::Sources::new();
/// sources.add("parts.exp", "SCHEMA parts; ENTITY bolt; END_ENTITY; ENTITY nut; END_ENTITY; END_SCHEMA;");
/// sources.add("shop.exp", "SCHEMA shop; USE FROM parts (bolt); END_SCHEMA;");
/// let checked = express_parser::check(&sources).unwrap();
/// let long = express_tools::flatten(&checked, &express_tools::FlattenOptions::new())?;
/// assert!(long.text.contains("ENTITY bolt;") && !long.text.contains("nut"));
/// # Ok::<(), express_tools::Error>(())
/// ```
///
/// # Errors
/// An option names no schema or entity, or the result would not check.
pub fn flatten(checked: &Checked, options: &FlattenOptions) -> Result<LongForm, Error> {
    express_parser::__private::with_large_stack(|| {
        let unit = Unit::select(checked.program(), options.schema.as_deref()).map_err(Error::new)?;
        let only = options.only.iter().map(|name| unit.find_entity(name.trim()));
        let only = only.collect::<Result<Vec<_>, _>>().map_err(Error::new)?;
        let mut selection = if only.is_empty() { Selection::whole(&unit) } else { Selection::part(&unit, &only) };
        loop {
            let printed = declarations::schema(&unit, &selection);
            let faults = verify::faults(checked, &printed);
            let faulty: Vec<_> = faults.keys().flatten().copied().collect();
            if !verify::mend(&unit, &mut selection, &faulty) {
                verify::refusal(&unit, &faults)?;
                let text = crate::format::lay_out(&printed.text);
                return Ok(LongForm { text, rules_left_out: printed.rules_left_out });
            }
        }
    })
}
