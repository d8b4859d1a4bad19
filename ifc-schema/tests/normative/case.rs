//! Reads the cases. Each is a small model in two forms, one that keeps a rule and one that breaks it.
//!
//! ```text
//! == CODE release [the description in the header]
//! #1 Entity Attribute=value ...      both forms have this record; its other attributes are unset
//! + #2 ...                           only the form that passes has this one
//! - #2 ...                           only the form that fails has this one
//! ! #1 words                         the instance and the start of the message of each finding, in order
//! ```
//!
//! A value is written as in a file, without blanks outside of strings.

use std::fmt::Write;

use express_runtime::Schema;
use ifc_schema::{AnyModel, ReadOptions};

pub struct Case {
    pub code: String,
    release: String,
    description: String,
    lines: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Passing,
    Failing,
}

pub fn all() -> Vec<Case> {
    let mut files: Vec<_> = std::fs::read_dir("tests/normative/cases").unwrap().map(|it| it.unwrap().path()).collect();
    files.sort();
    let mut cases: Vec<Case> = Vec::new();
    for file in files {
        for line in std::fs::read_to_string(file).unwrap().lines().filter(|line| !line.is_empty()) {
            let Some(heading) = line.strip_prefix("== ") else {
                cases.last_mut().unwrap().lines.push(line.to_owned());
                continue;
            };
            let mut words = heading.splitn(3, ' ').map(str::to_owned);
            let [code, release, description] = [(); 3].map(|()| words.next().unwrap_or_default());
            cases.push(Case { code, release, description, lines: Vec::new() });
        }
    }
    cases
}

impl Case {
    /// The official schema of its release.
    pub fn schema(&self) -> &'static Schema {
        let (_, name) = AnyModel::RELEASES.iter().find(|(feature, _)| *feature == self.release).unwrap();
        AnyModel::SCHEMAS.iter().copied().find(|schema| !schema.is_partial() && schema.name() == *name).unwrap()
    }

    pub fn findings(&self) -> Vec<&str> {
        self.lines.iter().filter_map(|line| line.strip_prefix("! ")).collect()
    }

    /// The line `FILE_SCHEMA name` gives the header another name than that of the schema.
    pub fn text(&self, schema: &'static Schema, form: Form) -> String {
        let (mut name, mut data) = (schema.name(), String::new());
        for line in &self.lines {
            let own = line.strip_prefix(if form == Form::Passing { "+ " } else { "- " }).unwrap_or(line);
            if let Some(other) = own.strip_prefix("FILE_SCHEMA ") {
                name = other;
            } else if own.starts_with('#') {
                writeln!(data, "{}", record(schema, own)).unwrap();
            }
        }
        format!(
            "ISO-10303-21;HEADER;FILE_DESCRIPTION(('{}'),'2;1');FILE_NAME('','',(''),(''),'','','');\
             FILE_SCHEMA(('{name}'));ENDSEC;DATA;\n{data}ENDSEC;END-ISO-10303-21;",
            self.description
        )
    }
}

pub fn open(text: &str) -> AnyModel {
    AnyModel::from_bytes(text, ReadOptions::new().any_schema(true)).unwrap()
}

fn record(schema: &'static Schema, line: &str) -> String {
    let mut is_in_string = false;
    let mut words = line.split(|character| {
        is_in_string ^= character == '\'';
        character == ' ' && !is_in_string
    });
    let (number, entity) = (words.next().unwrap(), words.next().unwrap());
    let entity = schema.find_entity(entity).unwrap_or_else(|| panic!("no such entity: {line}"));
    let mut values = vec!["$"; entity.attributes().filter_map(|attribute| attribute.position()).count()];
    for (name, value) in words.map(|word| word.split_once('=').unwrap()) {
        let position = entity.find_attribute(name).and_then(|attribute| attribute.position());
        values[position.unwrap_or_else(|| panic!("no attribute {name}: {line}"))] = value;
    }
    format!("{number}={}({});", entity.name().to_uppercase(), values.join(","))
}
