//! A data model with cases, as the text of its schemas.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::code::Case;
use crate::library::LIBRARY;
use crate::population::{self, Model};
use crate::print::{Sections, Version, print};
use crate::types::Entity;
use crate::world::{FIXED_DECLARATIONS, Layout, World};

/// The schemas and models that one seed gives.
///
/// ```
/// let program = fuzz_rules::Program::new(7, 20);
/// assert!(program.schema().contains("twin_19") && program.schema() == fuzz_rules::Program::new(7, 20).schema());
/// ```
#[derive(Clone)]
pub struct Program {
    seed: u64,
    world: World,
    /// The names in the schema begin with `case_N` and `twin_N`, for the case at position N.
    pub cases: Vec<Case>,
}

/// The entities that models have instances of.
const INSTANTIATED: [&str; 6] = ["node", "leaf", "link", "point", "marked", "filler"];
const NAMED_TYPES: [&str; 6] = ["amount", "span", "rough", "label", "colour", "choice"];

impl Program {
    /// A program with this many cases. Its data model and its models depend on the seed alone.
    pub fn new(seed: u64, case_count: usize) -> Program {
        let mut rng = Rng::with_seed(seed);
        let world = World::new(&mut rng);
        let cases = crate::generate::cases(&world, &mut rng, case_count);
        Program { seed, world, cases }
    }

    /// The same data model with other cases.
    pub fn with_cases(&self, cases: Vec<Case>) -> Program {
        Program { seed: self.seed, world: self.world.clone(), cases }
    }

    /// Models of several sizes, with and without circles and damage.
    pub fn models(&self) -> Vec<Model> {
        population::models(&self.world, &mut Rng::with_seed(!self.seed))
    }

    /// Whether it has several schemas, and so a long form that differs from them.
    pub fn has_imports(&self) -> bool {
        !matches!(self.world.layout, Layout::OneSchema)
    }

    /// The text of all its schemas. The one to generate is the last.
    pub fn schema(&self) -> String {
        let mut sections = Sections::default();
        for (number, case) in self.cases.iter().enumerate() {
            print(case, number, Version::Case, &mut sections);
            print(case, number, Version::Twin, &mut sections);
        }
        let top = self.world.declaration(Entity::Trial, &sections.derived, &sections.rules) + &sections.declarations;
        let entities = [Entity::Node, Entity::Leaf, Entity::Link, Entity::Point];
        let base = FIXED_DECLARATIONS.to_owned() + &entities.map(|it| self.world.declaration(it, &[], &[])).concat();
        let (library, used) = library_for(&top);
        let library = library.replace("HOME", self.world.home());

        let words = words_of(&top);
        // Models have values of `span` in a select, which brings no member along.
        let named_types = NAMED_TYPES.into_iter().filter(|name| *name == "span" || words.contains(name));
        let types = INSTANTIATED.into_iter().chain(named_types).collect::<Vec<_>>().join(", ");
        let imports = |schema: &str| match &used[..] {
            [] => format!("USE FROM {schema} ({types});\n"),
            used => format!("USE FROM {schema} ({types});\nREFERENCE FROM {schema} ({});\n", used.join(", ")),
        };
        let schema = |name: &str, parts: &[&str]| format!("SCHEMA {name};\n{}END_SCHEMA;\n", parts.concat());
        match self.world.layout {
            Layout::OneSchema => schema("top", &[&library, &base, &top]),
            Layout::TwoSchemas => schema("base", &[&library, &base]) + &schema("top", &[&imports("base"), &top]),
            Layout::ThreeSchemas => {
                let all = format!("USE FROM base ({}, {});\n", INSTANTIATED.join(", "), NAMED_TYPES.join(", "));
                let (base, middle) = (schema("base", &[&base]), schema("middle", &[&all, &library]));
                base + &middle + &schema("top", &[&imports("middle"), &top])
            }
        }
    }
}

/// The declarations of the library that `text` needs, and the names of those that it mentions itself.
fn library_for(text: &str) -> (String, Vec<&'static str>) {
    let mut words = words_of(text);
    let mentioned = LIBRARY.iter().map(|&(name, _)| name).filter(|name| words.contains(name)).collect();
    let mut needed = Vec::new();
    // A declaration uses only those before it.
    for (name, declaration) in LIBRARY.iter().rev() {
        if words.contains(name) {
            words.extend(words_of(declaration));
            needed.insert(0, *declaration);
        }
    }
    (needed.concat(), mentioned)
}

pub(crate) fn words_of(text: &str) -> BTreeSet<&str> {
    text.split(|character: char| !character.is_ascii_alphanumeric() && character != '_').collect()
}
