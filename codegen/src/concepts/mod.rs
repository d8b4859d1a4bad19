//! Concept templates: `concept { }` blocks, parsed and checked against the schema.

mod graph;
mod link;
mod parse;

use express_parser::__private::Reporter;
use express_parser::ir::Unit;
use express_parser::{Diagnostic, Sources};
use express_support::files::{self, files_below};
use heck::ToKebabCase;

pub(crate) use self::graph::{Concept, Edge, Node};
use self::parse::Page;
use crate::error::Error;
use crate::settings::Input;

/// The templates in `inputs`, and the warnings on them.
pub(crate) fn compile(inputs: &[Input], unit: &Unit) -> Result<(Vec<Concept>, Vec<Diagnostic>), Error> {
    let mut sources = Sources::new();
    let mut pages = Vec::new();
    for input in inputs {
        pages.extend(read(input, &mut sources)?);
    }
    let mut reporter = Reporter::new(&sources);
    let mut templates = Vec::new();
    for page in &pages {
        templates.extend(page.templates(&mut reporter));
    }
    if reporter.has_errors() {
        return Err(Error::in_input(reporter.finish()));
    }
    let mut concepts = Vec::new();
    for template in &templates {
        let name = unused_name(&template.title, &concepts);
        concepts.push(link::link(unit, &templates, template, name, &mut reporter));
    }
    Ok((concepts, reporter.finish()))
}

/// Reads the pages of one input, which must hold a template. They are also added to `sources`, for diagnostics.
fn read(input: &Input, sources: &mut Sources) -> Result<Vec<Page>, Error> {
    let mut pages = Vec::new();
    let mut add = |name: String, bytes: &[u8]| {
        let (text, base) = sources.add(&name, bytes).last();
        pages.push(Page { name, text: text.to_owned(), base });
    };
    let name = match input {
        Input::Text { name, text } => {
            add(name.clone(), text);
            name.clone()
        }
        Input::Path(path) => {
            let paths = if path.is_dir() { files_below(path, "md").map_err(Error::new)? } else { vec![path.clone()] };
            for file in paths {
                add(file.display().to_string(), &files::read(&file).map_err(Error::new)?);
            }
            path.display().to_string()
        }
    };
    if !pages.iter().any(Page::has_template) {
        return Err(Error::in_option("concepts", format!("{name} holds no `concept {{ }}` block")));
    }
    Ok(pages)
}

/// The title in lower case with hyphens, and with a number if one of `others` has that name.
fn unused_name(title: &str, others: &[Concept]) -> String {
    let stem = title.to_lowercase().to_kebab_case();
    let mut name = stem.clone();
    let mut count = 1;
    while others.iter().any(|other| other.name == name) {
        count += 1;
        name = format!("{stem}-{count}");
    }
    name
}
