//! The text of `concept { }` blocks.

use std::path::Path;

use express_parser::__private::{Code, Reporter, Span};

pub(super) struct Template<'a> {
    pub title: String,
    pub span: Span,
    pub statements: Vec<Statement<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

/// `node` or `node:attribute`.
#[derive(Clone, Copy)]
pub(super) struct End<'a> {
    pub node: Word<'a>,
    pub attribute: Option<Word<'a>>,
}

pub(super) enum Statement<'a> {
    Edge(End<'a>, End<'a>),
    Binding(End<'a>, &'a str),
    /// A constraint's node, and the value that it requires.
    Label(Word<'a>, &'a str),
}

/// The offsets just behind the `{` of each block.
fn openings(text: &str) -> impl Iterator<Item = usize> {
    let starts_line =
        |&at: &usize| text[..at].trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|before| before == '\n');
    let behind_brace =
        |at: usize| text[at + "concept".len()..].trim_start().strip_prefix('{').map(|rest| text.len() - rest.len());
    text.match_indices("concept").map(|(at, _)| at).filter(starts_line).filter_map(behind_brace)
}

pub(super) fn has_template(text: &str) -> bool {
    openings(text).next().is_some()
}

/// `base` is the offset of `text` among the reporter's sources.
pub(super) fn templates<'a>(file: &str, text: &'a str, base: usize, reporter: &mut Reporter) -> Vec<Template<'a>> {
    let block = |position: usize| {
        let mut parser = Parser { text, base, position };
        let (span, mut statements) = (parser.span(position - 1, position), Vec::new());
        while !parser.eat("}") {
            if parser.rest().is_empty() || parser.rest().starts_with("```") {
                reporter.report(Code::ConceptSyntax, span, "this `{` is never closed");
                break;
            }
            match parser.statement() {
                Ok(statement) => statements.push(statement),
                Err(expected) => {
                    let line = parser.rest().lines().next().unwrap_or("");
                    reporter.report(
                        Code::ConceptSyntax,
                        parser.span(parser.position, parser.position + line.len()),
                        format!("expected {expected}"),
                    );
                    parser.position += line.len();
                }
            }
        }
        Template { title: title(file, text), span, statements }
    };
    openings(text).map(block).collect()
}

/// The first heading, or else the name of the file or, for a README, of its folder.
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

    /// Only a statement, or the block's end, may start on a new line.
    fn eat(&mut self, token: &str) -> bool {
        self.skip(if token == "}" { &[' ', '\t', '\u{A0}', '\n', ';'] } else { &[' ', '\t', '\u{A0}'] });
        let found = self.rest().starts_with(token);
        self.position += if found { token.len() } else { 0 };
        found
    }

    fn word(&mut self) -> Result<Word<'a>, &'static str> {
        self.eat("");
        let rest = self.rest();
        let ends = |&(at, it): &(usize, char)| {
            !(it.is_alphanumeric() || it == '_' || (it == '-' && !rest[at..].starts_with("->")))
        };
        let (start, length) = (self.position, rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at));
        self.position += length;
        if length == 0 {
            Err("a name")
        } else {
            Ok(Word { text: &rest[..length], span: self.span(start, self.position) })
        }
    }

    fn end(&mut self) -> Result<End<'a>, &'static str> {
        Ok(End { node: self.word()?, attribute: if self.eat(":") { Some(self.word()?) } else { None } })
    }

    fn statement(&mut self) -> Result<Statement<'a>, &'static str> {
        let from = self.end()?;
        if self.eat("->") {
            return Ok(Statement::Edge(from, self.end()?));
        }
        let key = if from.attribute.is_some() { "binding" } else { "label" };
        let expected =
            if from.attribute.is_some() { "`->` or `[binding=\"Name\"]`" } else { "`->` or `[label=\"=Value\"]`" };
        if !["[", key, "=", "\""].into_iter().all(|token| self.eat(token)) {
            return Err(expected);
        }
        let (value, _) = self.rest().lines().next().and_then(|line| line.split_once('"')).ok_or("a closing `\"`")?;
        if from.attribute.is_none() && !value.starts_with('=') {
            return Err("`=` and the value that is required");
        }
        self.position += value.len() + 1;
        match from.attribute {
            _ if !self.eat("]") => Err("`]`"),
            Some(_) => Ok(Statement::Binding(from, value)),
            None => Ok(Statement::Label(from.node, value[1..].trim().trim_matches('\''))),
        }
    }
}
