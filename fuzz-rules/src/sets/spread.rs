//! Deals declarations out to schemas, and gives each schema the imports that its text needs.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::{Declaration, Kind};

const SCHEMAS: [&str; 5] = ["first", "second", "third", "fourth", "top"];
const TOP: usize = SCHEMAS.len() - 1;

pub(super) fn spread(declarations: &[Declaration], rng: &mut Rng) -> String {
    let home = |rng: &mut Rng| if rng.u8(..12) == 0 { TOP } else { rng.usize(..TOP) };
    let homes: Vec<_> = declarations.iter().map(|_| home(rng)).collect();
    let mut text = String::new();
    for number in 0..SCHEMAS.len() {
        text += &Schema { number, declarations, homes: &homes, imports: BTreeMap::new(), rng }.text();
    }
    text
}

struct Schema<'a> {
    number: usize,
    declarations: &'a [Declaration],
    /// The schema of each declaration.
    homes: &'a [usize],
    /// The name here of each imported declaration, by its position.
    imports: BTreeMap<usize, String>,
    rng: &'a mut Rng,
}

impl Schema<'_> {
    fn text(mut self) -> String {
        if self.number == TOP {
            for position in 0..self.declarations.len() {
                if self.declarations[position].kind == Kind::EntityOrType && self.rng.u8(..6) == 0 {
                    self.name_of(position);
                }
            }
        }
        let (mut constants, mut others) = (String::new(), String::new());
        for (declaration, &home) in self.declarations.iter().zip(self.homes) {
            match declaration.kind {
                _ if home != self.number => {}
                Kind::Constant => constants += &format!("CONSTANT {} END_CONSTANT;\n", self.filled(&declaration.text)),
                _ => others += &(self.filled(&declaration.text) + "\n"),
            }
        }
        format!("SCHEMA {};\n{}{constants}{others}END_SCHEMA;\n\n", SCHEMAS[self.number], self.interfaces())
    }

    fn interfaces(&mut self) -> String {
        let mut text = String::new();
        for (&position, alias) in &self.imports {
            let Declaration { name, kind, .. } = &self.declarations[position];
            let verb = if *kind == Kind::EntityOrType && self.rng.u8(..4) > 0 { "USE" } else { "REFERENCE" };
            let renaming = if alias == name { String::new() } else { format!(" AS {alias}") };
            text += &format!("{verb} FROM {} ({name}{renaming});\n", SCHEMAS[self.homes[position]]);
        }
        text
    }

    /// Puts names in the place of `{name}`, and strings in the place of `<name>`.
    fn filled(&mut self, template: &str) -> String {
        let mut text = template.to_owned();
        for (position, Declaration { name, .. }) in self.declarations.iter().enumerate() {
            if text.contains(&format!("{{{name}}}")) {
                text = text.replace(&format!("{{{name}}}"), &self.name_of(position));
            }
            while text.contains(&format!("<{name}>")) {
                text = text.replacen(&format!("<{name}>"), &self.string_for(position), 1);
            }
        }
        text
    }

    /// Imports a declaration unless it is at home here, and returns its name.
    fn name_of(&mut self, position: usize) -> String {
        let name = &self.declarations[position].name;
        if self.homes[position] == self.number {
            return name.clone();
        }
        let alias = if self.rng.u8(..6) == 0 { format!("{name}_in_{}", SCHEMAS[self.number]) } else { name.clone() };
        self.imports.entry(position).or_insert(alias).clone()
    }

    /// A string imports nothing. Its prefix is that of the type's own schema, or of this one, which may not know it.
    fn string_for(&mut self, position: usize) -> String {
        let (schema, name) = match (self.rng.bool(), self.imports.get(&position)) {
            (true, _) => (self.homes[position], &self.declarations[position].name),
            (false, alias) => (self.number, alias.unwrap_or(&self.declarations[position].name)),
        };
        let joint = if self.rng.u8(..4) == 0 { "' + '" } else { "" };
        format!("'{}.{joint}{name}'", SCHEMAS[schema]).to_ascii_uppercase()
    }
}
