//! The names that declarations have in the long form, and source text under those names.

use std::collections::{BTreeSet, HashMap, HashSet};

use express_parser::__private::{Lexeme, LexemeKind, lexemes};
use express_parser::ir::*;

pub(super) struct Names<'a> {
    unit: &'a Unit<'a>,
    names: HashMap<Item, String>,
    taken: HashSet<String>,
    /// What the name at each offset stands for.
    mentions: HashMap<usize, Item>,
    /// `SCHEMA.NAME` for each entity and type, under every schema that knows it.
    qualified: HashMap<String, Item>,
}

impl<'a> Names<'a> {
    pub fn new(unit: &'a Unit<'a>, items: &BTreeSet<Item>) -> Self {
        let program = unit.program;
        let mut qualified = HashMap::new();
        for schema in unit.schemas.iter().map(|&id| &program[id]) {
            let types = schema.visible.iter().filter(|(item, _)| matches!(item, Item::Entity(_) | Item::Type(_)));
            qualified.extend(
                types.map(|&(item, name)| {
                    (format!("{}.{}", schema.name, program.text(name)).to_ascii_uppercase(), item)
                }),
            );
        }
        let mentions = program.mentions.iter().map(|&(span, item)| (span.start as usize, item)).collect();
        let mut this = Names { unit, names: HashMap::new(), taken: HashSet::new(), mentions, qualified };
        for &item in items.iter().filter(|&&item| program.head(item).parent.is_none()) {
            // Entities and types come first, and keep the names that files know them by.
            let name = match (item, unit.name(item)) {
                (Item::Entity(_) | Item::Type(_), _) => unit.name_in_files(item),
                (_, name) if !this.taken.contains(&name.to_ascii_lowercase()) => name.to_owned(),
                (_, name) => format!("{}_dot_{name}", program[program.head(item).schema].name),
            };
            let name = this.fresh(name);
            this.names.insert(item, name);
            this.mentions.insert(program.head(item).name_span.start as usize, item);
        }
        this
    }

    /// `name`, made longer until nothing else has it.
    pub fn fresh(&mut self, mut name: String) -> String {
        while !self.taken.insert(name.to_ascii_lowercase()) {
            name.push('_');
        }
        name
    }

    /// `None` if the long form lacks it.
    pub fn of(&self, item: Item) -> Option<&str> {
        self.names.get(&item).map(String::as_str)
    }

    /// What TYPEOF gives for it.
    pub fn string_for(&self, item: Item) -> Option<String> {
        Some(format!("{}.{}", self.unit.schema_name(), self.of(item)?).to_ascii_uppercase())
    }

    /// The tokens and remarks from the start of `span` to the first `;`, without that.
    pub fn clause(&self, span: Span) -> Vec<Lexeme<'a>> {
        self.from(span).take_while(|it| it.text != ";").collect()
    }

    /// The tokens and remarks of a declaration, without its last `;`.
    pub fn declaration(&self, span: Span) -> Vec<Lexeme<'a>> {
        let mut all: Vec<_> = self.from(span).take_while(|it| it.start < span.end as usize).collect();
        all.pop_if(|it| it.text == ";");
        all
    }

    fn from(&self, span: Span) -> impl Iterator<Item = Lexeme<'a>> + use<'a> {
        let rest = self.unit.program.sources.text_from(span);
        lexemes(rest).map(move |it| Lexeme { start: it.start + span.start as usize, ..it })
    }

    pub fn copy(&self, mut rest: &[Lexeme]) -> String {
        let mut words: Vec<String> = Vec::new();
        while let Some((first, after)) = rest.split_first() {
            rest = after;
            let (previous, next) = (words.last().map(String::as_str), after.first().map(|it| it.text));
            let text = first.text.strip_prefix('\'').and_then(|it| it.strip_suffix('\''));
            let is_absent = text.and_then(|it| self.qualified.get(it)).is_some_and(|&it| self.of(it).is_none());
            match text {
                // No value is of a type that the long form lacks.
                _ if is_absent
                    && previous != Some("+")
                    && let Some(after) = after_type_test(after) =>
                {
                    rest = after;
                    words.push("FALSE".to_owned());
                }
                _ if is_absent && matches!(previous, Some("[" | ",")) && next == Some(",") && is_in_list(&words) => {
                    rest = &after[1..]
                }
                _ if is_absent && matches!(previous, Some("[" | ",")) && next == Some("]") => {
                    _ = words.pop_if(|it| it == ",")
                }
                Some(text) => words.push(format!("'{}'", self.string(text, next == Some("+")))),
                None if first.kind == LexemeKind::Remark => words.push(format!("{}\n", first.text)),
                None => words
                    .push(self.mentions.get(&first.start).and_then(|&it| self.of(it)).unwrap_or(first.text).to_owned()),
            }
        }
        words.join(" ")
    }

    /// A string that names a type or a role moves to the new schema. One that named nothing still names nothing.
    fn string(&self, text: &str, is_continued: bool) -> String {
        let Some((schema, rest)) = text.split_once('.') else { return text.to_owned() };
        let (name, role) = text.split_at(schema.len() + 1 + rest.find('.').unwrap_or(rest.len()));
        let is_known = || self.unit.schemas.iter().any(|&id| self.unit.program[id].name.to_ascii_uppercase() == schema);
        match self.qualified.get(name).and_then(|&item| self.string_for(item)) {
            Some(name) => name + role,
            None if (is_continued || rest.is_empty()) && is_known() => {
                format!("{}.{rest}", self.unit.schema_name().to_ascii_uppercase())
            }
            None => text.to_owned(),
        }
    }
}

/// What follows `IN TYPEOF(...)`, if the tokens start with that and it is the whole operand.
fn after_type_test<'t, 'a>(tokens: &'t [Lexeme<'a>]) -> Option<&'t [Lexeme<'a>]> {
    tokens.iter().map(|it| it.text).take(3).eq(["IN", "TYPEOF", "("]).then_some(())?;
    let mut depth = 0;
    let end = tokens.iter().position(|it| {
        depth += i32::from(it.text == "(") - i32::from(it.text == ")");
        depth == 0 && it.text == ")"
    })?;
    Some(&tokens[end + 1..]).filter(|rest| rest.first().is_none_or(|it| !["+", "-", "*"].contains(&it.text)))
}

fn is_in_list(words: &[String]) -> bool {
    words.iter().rfind(|it| *it != "," && !it.starts_with('\'')).is_some_and(|it| it == "[")
}
