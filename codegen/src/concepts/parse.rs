//! Parses the `concept { }` blocks of Markdown pages. Each is a concept template: a graph of entities and attributes.
//!
//! ```text
//! concept {
//!     Shelf:books -> Book
//!     Book:title[binding="Title"]
//! }
//! ```

use std::path::Path;

use express_parser::__private::{Code, Reporter, Span};

/// The characters that may stand between the words of a statement.
const BLANKS: &[char] = &[' ', '\t', '\u{A0}'];
/// The characters that may stand between statements.
const SEPARATORS: &[char] = &[' ', '\t', '\u{A0}', '\n', ';'];

/// A Markdown page, which may hold templates.
pub(super) struct Page {
    pub name: String,
    pub text: String,
    /// The offset of the text among the reporter's sources.
    pub base: usize,
}

/// One `concept { }` block.
pub(super) struct Template<'a> {
    pub title: String,
    pub span: Span,
    statements: Vec<Statement<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

/// One end of an arrow: `node` or `node:attribute`.
#[derive(Clone, Copy)]
pub(super) struct End<'a> {
    pub node: Word<'a>,
    pub attribute: Option<Word<'a>>,
}

impl End<'_> {
    /// Whether this is `node:attribute`.
    pub fn is(&self, node: &str, attribute: &str) -> bool {
        self.node.text == node && self.attribute.is_some_and(|own| own.text == attribute)
    }
}

/// The statement `from -> to`.
#[derive(Clone, Copy)]
pub(super) struct Arrow<'a> {
    pub from: End<'a>,
    pub to: End<'a>,
}

/// The statement `node:attribute[binding="name"]` makes the attribute a column of that name.
#[derive(Clone, Copy)]
pub(super) struct Binding<'a> {
    pub end: End<'a>,
    pub name: &'a str,
}

enum Statement<'a> {
    Arrow(Arrow<'a>),
    Binding(Binding<'a>),
    /// The statement `node[label="=value"]` makes the node a constraint, which requires that value.
    Label {
        node: Word<'a>,
        value: &'a str,
    },
}

impl<'a> Template<'a> {
    /// The node at which the first arrow or binding starts.
    pub fn root(&self) -> Option<Word<'a>> {
        self.statements.iter().find_map(|statement| match statement {
            Statement::Arrow(arrow) => Some(arrow.from.node),
            Statement::Binding(binding) => Some(binding.end.node),
            Statement::Label { .. } => None,
        })
    }

    /// The arrows that start at `node`, or at an attribute of it.
    pub fn arrows_from(&self, node: &str) -> impl Iterator<Item = Arrow<'a>> {
        self.statements.iter().filter_map(move |statement| match statement {
            Statement::Arrow(arrow) if arrow.from.node.text == node => Some(*arrow),
            _ => None,
        })
    }

    /// The ends of the arrows that start at `node:attribute`.
    pub fn targets_of(&self, node: &str, attribute: &str) -> Vec<End<'a>> {
        self.arrows_from(node).filter(|arrow| arrow.from.is(node, attribute)).map(|arrow| arrow.to).collect()
    }

    /// The bindings of the attributes of `node`.
    pub fn bindings_of(&self, node: &str) -> impl Iterator<Item = Binding<'a>> {
        self.statements.iter().filter_map(move |statement| match statement {
            Statement::Binding(binding) if binding.end.node.text == node => Some(*binding),
            _ => None,
        })
    }

    /// The value that `name` requires, if that node is a constraint.
    pub fn constraint(&self, name: &str) -> Option<&'a str> {
        self.statements.iter().find_map(|statement| match statement {
            Statement::Label { node, value } if node.text == name => Some(*value),
            _ => None,
        })
    }
}

impl Page {
    pub fn has_template(&self) -> bool {
        openings(&self.text).next().is_some()
    }

    pub fn templates(&self, reporter: &mut Reporter) -> Vec<Template<'_>> {
        openings(&self.text).map(|position| self.template(position, reporter)).collect()
    }

    /// Parses the block whose `{` ends at `position`. After a faulty statement it goes on with the next line.
    fn template(&self, position: usize, reporter: &mut Reporter) -> Template<'_> {
        let mut parser = Parser { text: &self.text, base: self.base, position };
        let span = parser.span(position - 1, position);
        let mut statements = Vec::new();
        loop {
            parser.skip(SEPARATORS);
            if parser.eat("}") {
                break;
            }
            if parser.rest().is_empty() || parser.rest().starts_with("```") {
                reporter.report(Code::ConceptSyntax, span, "this `{` is never closed");
                break;
            }
            match parser.statement() {
                Ok(statement) => statements.push(statement),
                Err(expected) => {
                    let line = parser.rest().lines().next().unwrap_or("");
                    let rest_of_line = parser.span(parser.position, parser.position + line.len());
                    reporter.report(Code::ConceptSyntax, rest_of_line, format!("expected {expected}"));
                    parser.position += line.len();
                }
            }
        }
        Template { title: title(&self.name, &self.text), span, statements }
    }
}

/// The offsets just behind the `{` of each block.
fn openings(text: &str) -> impl Iterator<Item = usize> {
    let starts_line =
        |&at: &usize| text[..at].trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|before| before == '\n');
    let behind_brace =
        |at: usize| text[at + "concept".len()..].trim_start().strip_prefix('{').map(|rest| text.len() - rest.len());
    text.match_indices("concept").map(|(at, _)| at).filter(starts_line).filter_map(behind_brace)
}

/// A template's title is the first heading, or else the name of the file or, for a README, of its folder.
fn title(file: &str, text: &str) -> String {
    let mut pairs = text.lines().zip(text.lines().skip(1));
    let heading = pairs.find_map(|(line, next)| line.strip_prefix("# ").or(next.starts_with("===").then_some(line)));
    let path = Path::new(file);
    let named = if path.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case("readme")) {
        path.parent().and_then(Path::file_name)
    } else {
        path.file_stem()
    };
    heading.or_else(|| named?.to_str()).unwrap_or("concept").trim().to_owned()
}

/// What the parser expected in the place where it failed.
type Expected = &'static str;

struct Parser<'a> {
    text: &'a str,
    base: usize,
    position: usize,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn span(&self, start: usize, end: usize) -> Span {
        Span { start: (self.base + start) as u32, end: (self.base + end) as u32 }
    }

    fn skip(&mut self, blanks: &[char]) {
        self.position = self.text.len() - self.rest().trim_start_matches(blanks).len();
    }

    /// Skips blanks, and then `token` if it comes next. Returns whether it did.
    fn eat(&mut self, token: &str) -> bool {
        self.skip(BLANKS);
        let is_next = self.rest().starts_with(token);
        if is_next {
            self.position += token.len();
        }
        is_next
    }

    fn expect(&mut self, token: &str, expected: Expected) -> Result<(), Expected> {
        if self.eat(token) { Ok(()) } else { Err(expected) }
    }

    fn word(&mut self) -> Result<Word<'a>, Expected> {
        self.skip(BLANKS);
        let rest = self.rest();
        let is_in_word = |at: usize, character: char| match character {
            '-' => !rest[at..].starts_with("->"),
            other => other.is_alphanumeric() || other == '_',
        };
        let end = rest.char_indices().find(|&(at, character)| !is_in_word(at, character));
        let length = end.map_or(rest.len(), |(at, _)| at);
        if length == 0 {
            return Err("a name");
        }
        let span = self.span(self.position, self.position + length);
        self.position += length;
        Ok(Word { text: &rest[..length], span })
    }

    fn arrow_end(&mut self) -> Result<End<'a>, Expected> {
        let node = self.word()?;
        let attribute = if self.eat(":") { Some(self.word()?) } else { None };
        Ok(End { node, attribute })
    }

    fn statement(&mut self) -> Result<Statement<'a>, Expected> {
        let from = self.arrow_end()?;
        if self.eat("->") {
            Ok(Statement::Arrow(Arrow { from, to: self.arrow_end()? }))
        } else if from.attribute.is_some() {
            let name = self.open_property("binding", "`->` or `[binding=\"Name\"]`")?;
            self.close_property(name)?;
            Ok(Statement::Binding(Binding { end: from, name }))
        } else {
            let label = self.open_property("label", "`->` or `[label=\"=Value\"]`")?;
            let value = label.strip_prefix('=').ok_or("`=` and the value that is required")?;
            self.close_property(label)?;
            Ok(Statement::Label { node: from.node, value: value.trim().trim_matches('\'') })
        }
    }

    /// Reads `[key="` and returns the value. The parser stays before the value, so that an error can point at it.
    fn open_property(&mut self, key: &str, expected: Expected) -> Result<&'a str, Expected> {
        for token in ["[", key, "=", "\""] {
            self.expect(token, expected)?;
        }
        let line = self.rest().lines().next().unwrap_or("");
        let (value, _) = line.split_once('"').ok_or("a closing `\"`")?;
        Ok(value)
    }

    /// Reads the `value"]` that is left after `open_property`.
    fn close_property(&mut self, value: &str) -> Result<(), Expected> {
        self.position += value.len() + 1;
        self.expect("]", "`]`")
    }
}
