//! Concept templates: `concept { }` blocks, parsed and checked against the schema.

mod link;
mod parse;

use express_parser::__private::Reporter;
use express_parser::ir::{AttributeId, Type, Unit};
use express_parser::{Diagnostic, Sources};
use express_support::files::{self, files_below};
use heck::ToKebabCase;

use crate::error::Error;
use crate::settings::Input;

/// A template with those that it includes, as the runtime runs it.
pub(crate) struct Concept {
    pub title: String,
    /// The title in lower case with hyphens, made unique.
    pub name: String,
    /// Each binding name with the type of its values.
    pub columns: Vec<(String, Type)>,
    /// The root comes first. There are none if the schema lacks its entity.
    pub nodes: Vec<Node>,
}

pub(crate) struct Node {
    /// `Generic` where any value of the attribute will do.
    pub ty: Type,
    pub edges: Vec<Edge>,
    pub constraints: Vec<String>,
    pub includes: Vec<usize>,
}

pub(crate) struct Edge {
    pub name: String,
    /// The root attribute, unless only subtypes have it.
    pub attribute: Option<AttributeId>,
    pub targets: Vec<usize>,
    pub column: Option<usize>,
    pub is_required: bool,
}

impl Edge {
    /// Stands for a skipped edge that a match needs, so that nothing matches.
    fn dead_end() -> Self {
        Edge { name: String::new(), attribute: None, targets: Vec::new(), column: None, is_required: true }
    }
}

impl Concept {
    pub fn root(&self) -> Option<Type> {
        self.nodes.first().map(|node| node.ty)
    }
}

/// The templates in `inputs`, and the warnings on them.
pub(crate) fn compile(inputs: &[Input], unit: &Unit) -> Result<(Vec<Concept>, Vec<Diagnostic>), Error> {
    let (mut sources, mut pages) = (Sources::new(), Vec::new());
    let mut add = |name: String, bytes: &[u8]| {
        let (text, base) = sources.add(&name, bytes).last();
        pages.push((name, text.to_owned(), base));
        parse::has_template(text)
    };
    for input in inputs {
        let (name, found) = match input {
            Input::Text(name, text) => (name.clone(), add(name.clone(), text)),
            Input::Path(path) => {
                let mut found = false;
                for file in
                    if path.is_dir() { files_below(path, "md").map_err(Error::new)? } else { vec![path.clone()] }
                {
                    let bytes = files::read(&file).map_err(Error::new)?;
                    found |= add(file.display().to_string(), &bytes);
                }
                (path.display().to_string(), found)
            }
        };
        if !found {
            return Err(Error::new(format!("option `concepts`: {name} holds no `concept {{ }}` block")));
        }
    }
    let mut reporter = Reporter::new(&sources);
    let templates: Vec<_> =
        pages.iter().flat_map(|(name, text, base)| parse::templates(name, text, *base, &mut reporter)).collect();
    if reporter.has_errors() {
        return Err(Error::in_input(reporter.finish()));
    }
    let mut concepts: Vec<Concept> = Vec::new();
    for template in &templates {
        let stem = template.title.to_lowercase().to_kebab_case();
        let numbered = (2..).map(|count| format!("{stem}-{count}"));
        let name = [stem.clone()]
            .into_iter()
            .chain(numbered)
            .find(|name| concepts.iter().all(|other| other.name != *name))
            .unwrap_or_default();
        concepts.push(link::link(unit, &templates, template, name, &mut reporter));
    }
    Ok((concepts, reporter.finish()))
}
