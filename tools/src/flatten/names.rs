//! The names that declarations have in the long form.

use std::collections::{BTreeSet, HashMap, HashSet};

use express_parser::ir::*;

pub(super) struct Names<'a> {
    unit: &'a Unit<'a>,
    names: HashMap<Item, String>,
    /// The names that are in use, in lower case.
    taken: HashSet<String>,
}

impl<'a> Names<'a> {
    pub fn new(unit: &'a Unit<'a>, items: &BTreeSet<Item>) -> Self {
        let program = unit.program;
        let hidden = hidden_by_inner_names(unit);
        let mut names = Names { unit, names: HashMap::new(), taken: HashSet::new() };
        for &item in items.iter().filter(|&&item| program.head(item).parent.is_none()) {
            let name = unit.name(item);
            let wanted = match item {
                // Entities and types are declared first, and keep the names that files know them by.
                Item::Entity(_) | Item::Type(_) => unit.name_in_files(item),
                _ if names.is_taken(name) || hidden.contains(&item) => {
                    format!("{}_dot_{name}", program[program.head(item).schema].name)
                }
                _ => name.to_owned(),
            };
            let name = names.fresh(wanted);
            names.names.insert(item, name);
        }
        names
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(&name.to_ascii_lowercase())
    }

    /// Reserves `name`, which it makes longer until nothing else has it.
    pub fn fresh(&mut self, mut name: String) -> String {
        while !self.taken.insert(name.to_ascii_lowercase()) {
            name.push('_');
        }
        name
    }

    /// The name of an item, or `None` if the long form lacks the item.
    pub fn of(&self, item: Item) -> Option<&str> {
        self.names.get(&item).map(String::as_str)
    }

    pub fn has(&self, item: Item) -> bool {
        self.names.contains_key(&item)
    }

    /// The string that TYPEOF gives for an entity or type.
    pub fn string_for(&self, item: Item) -> Option<String> {
        Some(format!("{}.{}", self.unit.schema_name(), self.of(item)?).to_ascii_uppercase())
    }
}

/// The declarations that some code knows by another name, and whose own name a variable or attribute could hide there.
fn hidden_by_inner_names(unit: &Unit) -> HashSet<Item> {
    let program = unit.program;
    let variables = program.variables.iter().map(|variable| &variable.name);
    let attributes = program.attributes.iter().map(|attribute| &attribute.name);
    let nested = program.items().map(|item| program.head(item)).filter(|head| head.parent.is_some());
    let inner_names: HashSet<_> = variables
        .chain(attributes)
        .chain(nested.map(|head| &head.name))
        .map(|name| name.to_ascii_lowercase())
        .collect();
    let mut hidden = HashSet::new();
    for &(span, item) in &program.mentions {
        let name = unit.name(item);
        if !program.text(span).eq_ignore_ascii_case(name) && inner_names.contains(&name.to_ascii_lowercase()) {
            hidden.insert(item);
        }
    }
    hidden
}
