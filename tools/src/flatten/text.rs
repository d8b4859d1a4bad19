//! The names that declarations have in the long form, and source text under those names.

use std::collections::{BTreeSet, HashMap, HashSet};

use express_parser::__private::{Lexeme, LexemeKind, lexemes};
use express_parser::ir::*;

pub(super) struct Names<'a> {
    unit: &'a Unit<'a>,
    names: HashMap<Item, String>,
    /// The names that are in use, in lower case.
    taken: HashSet<String>,
    /// The item that the name at each offset of the sources stands for.
    mentions: HashMap<usize, Item>,
    /// The entity or type that each string `SCHEMA.NAME` stands for, under every schema that knows it.
    qualified: HashMap<String, Item>,
}

impl<'a> Names<'a> {
    pub fn new(unit: &'a Unit<'a>, items: &BTreeSet<Item>) -> Self {
        let program = unit.program;
        let mut qualified = HashMap::new();
        for schema in unit.schemas.iter().map(|&id| &program[id]) {
            for &(item, name) in &schema.visible {
                if matches!(item, Item::Entity(_) | Item::Type(_)) {
                    qualified.insert(format!("{}.{}", schema.name, program.text(name)).to_ascii_uppercase(), item);
                }
            }
        }
        let mentions = program.mentions.iter().map(|&(span, item)| (span.start as usize, item)).collect();
        let mut names = Names { unit, names: HashMap::new(), taken: HashSet::new(), mentions, qualified };
        for &item in items.iter().filter(|&&item| program.head(item).parent.is_none()) {
            names.declare(item);
        }
        names
    }

    fn declare(&mut self, item: Item) {
        let program = self.unit.program;
        let head = program.head(item);
        let name = self.unit.name(item);
        let wanted = match item {
            // Entities and types are declared first, and keep the names that files know them by.
            Item::Entity(_) | Item::Type(_) => self.unit.name_in_files(item),
            _ if self.taken.contains(&name.to_ascii_lowercase()) => format!("{}_dot_{name}", program[head.schema].name),
            _ => name.to_owned(),
        };
        let name = self.fresh(wanted);
        self.names.insert(item, name);
        self.mentions.insert(head.name_span.start as usize, item);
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

    /// The string that TYPEOF gives for an entity or type.
    pub fn string_for(&self, item: Item) -> Option<String> {
        Some(format!("{}.{}", self.unit.schema_name(), self.of(item)?).to_ascii_uppercase())
    }

    /// The tokens and remarks from the start of `span` to the first `;`, without that.
    pub fn clause(&self, span: Span) -> Vec<Lexeme<'a>> {
        self.lexemes_from(span).take_while(|it| it.text != ";").collect()
    }

    /// The tokens and remarks of a declaration, without its last `;`.
    pub fn declaration(&self, span: Span) -> Vec<Lexeme<'a>> {
        let mut all: Vec<_> = self.lexemes_from(span).take_while(|it| it.start < span.end as usize).collect();
        all.pop_if(|it| it.text == ";");
        all
    }

    fn lexemes_from(&self, span: Span) -> impl Iterator<Item = Lexeme<'a>> + use<'a> {
        let rest = self.unit.program.sources.text_from(span);
        lexemes(rest).map(move |it| Lexeme { start: it.start + span.start as usize, ..it })
    }

    /// Prints tokens under the new names, without the strings that name a type which the long form lacks.
    pub fn copy(&self, tokens: &[Lexeme]) -> String {
        let mut words: Vec<String> = Vec::new();
        let mut rest = tokens;
        while let Some((token, after)) = rest.split_first() {
            rest = after;
            let Some(string) = token.text.strip_prefix('\'').and_then(|text| text.strip_suffix('\'')) else {
                words.push(self.copy_word(token));
                continue;
            };
            let names_absent_type = self.qualified.get(string).is_some_and(|&item| self.of(item).is_none());
            if names_absent_type && let Some(after) = drop_type_string(&mut words, after) {
                rest = after;
                continue;
            }
            let is_continued = after.first().is_some_and(|next| next.text == "+");
            words.push(format!("'{}'", self.copy_string(string, is_continued)));
        }
        words.join(" ")
    }

    fn copy_word(&self, token: &Lexeme) -> String {
        if token.kind == LexemeKind::Remark {
            return format!("{}\n", token.text);
        }
        let new_name = self.mentions.get(&token.start).and_then(|&item| self.of(item));
        new_name.unwrap_or(token.text).to_owned()
    }

    /// A string that names a type or a role moves to the new schema. One that named nothing still names nothing.
    ///
    /// A string `is_continued` if `+` follows it. It may then hold only the start of a name.
    fn copy_string(&self, text: &str, is_continued: bool) -> String {
        let Some((schema, rest)) = text.split_once('.') else { return text.to_owned() };
        let (name, role) = text.split_at(schema.len() + 1 + rest.find('.').unwrap_or(rest.len()));
        if let Some(new_name) = self.qualified.get(name).and_then(|&item| self.string_for(item)) {
            return new_name + role;
        }
        let is_incomplete = is_continued || rest.is_empty();
        if is_incomplete && self.is_source_schema(schema) {
            return format!("{}.{rest}", self.unit.schema_name().to_ascii_uppercase());
        }
        text.to_owned()
    }

    fn is_source_schema(&self, name_in_capitals: &str) -> bool {
        self.unit.schemas.iter().any(|&id| self.unit.program[id].name.to_ascii_uppercase() == name_in_capitals)
    }
}

/// Gets rid of a string that names a type which the long form lacks, if it is in a type test or in a list.
///
/// `words` are what is printed before the string, and `after` is what follows it. Returns the tokens to go on with, or
/// `None` if the string must stay.
fn drop_type_string<'t, 'a>(words: &mut Vec<String>, after: &'t [Lexeme<'a>]) -> Option<&'t [Lexeme<'a>]> {
    let previous = words.last().map(String::as_str);
    if previous != Some("+")
        && let Some(rest) = after_type_test(after)
    {
        // No value is of that type.
        words.push("FALSE".to_owned());
        return Some(rest);
    }
    match (previous?, after.first()?.text) {
        ("[" | ",", ",") if is_in_list(words) => Some(&after[1..]),
        ("[" | ",", "]") => {
            words.pop_if(|word| word == ",");
            Some(after)
        }
        _ => None,
    }
}

/// Returns what follows `IN TYPEOF(...)`, if the tokens start with that and it is the whole operand.
fn after_type_test<'t, 'a>(tokens: &'t [Lexeme<'a>]) -> Option<&'t [Lexeme<'a>]> {
    let start = ["IN", "TYPEOF", "("];
    if !tokens.iter().map(|token| token.text).take(start.len()).eq(start) {
        return None;
    }
    let mut rest = &tokens[start.len()..];
    let mut depth = 1;
    while depth > 0 {
        match rest.split_off_first()?.text {
            "(" => depth += 1,
            ")" => depth -= 1,
            _ => {}
        }
    }
    let operand_goes_on = rest.first().is_some_and(|next| ["+", "-", "*"].contains(&next.text));
    if operand_goes_on { None } else { Some(rest) }
}

/// Whether the words end in `[`, with only strings and commas after it.
fn is_in_list(words: &[String]) -> bool {
    words.iter().rfind(|word| *word != "," && !word.starts_with('\'')).is_some_and(|word| word == "[")
}
