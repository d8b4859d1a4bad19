//! Runs the stages in turn.

use crate::diagnostic::{Code, Diagnostic, Reporter};
use crate::source::Sources;
use crate::stack::with_large_stack;
use crate::{ast, check, ir, parser, resolve};

/// Schemas in which every name is resolved and every expression has a type.
#[derive(Debug)]
pub struct Checked {
    program: ir::Program,
    warnings: Vec<Diagnostic>,
}

impl Checked {
    /// What is doubtful in the schemas, in source order.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The names of the schemas, in the order read.
    pub fn schema_names(&self) -> impl Iterator<Item = &str> {
        self.program.schemas.iter().map(|schema| schema.name.as_str())
    }

    #[doc(hidden)]
    pub fn program(&self) -> &ir::Program {
        &self.program
    }
}

/// Which faults stop a check.
#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    /// A fault in the code of a rule or algorithm is only a warning.
    pub is_lenient: bool,
    /// Only one schema is wanted, with all that it imports: the one named, or else the last.
    pub wanted: Option<Option<&'a str>>,
}

/// Parses, resolves and type-checks.
pub fn check_with(sources: &Sources, options: Options) -> Result<Checked, Vec<Diagnostic>> {
    let run = |wanted: Option<Option<&str>>| {
        let mut reporter = Reporter::new(sources);
        let mut parsed = parser::parse(sources, &mut reporter);
        if wanted.is_some_and(|name| !drop_unrelated(&mut parsed, name, sources, &mut reporter)) {
            return None;
        }
        let resolved = if reporter.has_errors() { None } else { resolve::resolve(&parsed, sources, &mut reporter) };
        Some(match resolved.map(|it| check::check(it, options.is_lenient)) {
            Some(program) if !reporter.has_errors() => Ok(Checked { program, warnings: reporter.finish() }),
            _ => Err(reporter.finish()),
        })
    };
    with_large_stack(|| match run(None).unwrap_or(Err(Vec::new())) {
        Err(errors) => match options.wanted.and_then(|name| run(Some(name))) {
            Some(Ok(mut checked)) => {
                checked.warnings.extend(
                    errors
                        .first()
                        .map(|it| it.excused(Code::UnrelatedSchema, "its schema is not imported, and is left out")),
                );
                Ok(checked)
            }
            other => other.unwrap_or(Err(errors)),
        },
        checked => checked,
    })
}

/// Keeps only the wanted schema and those that it imports. Whether that drops any.
fn drop_unrelated(parsed: &mut ast::Parsed, name: Option<&str>, sources: &Sources, reporter: &mut Reporter) -> bool {
    let schemas = &parsed.schemas;
    let wanted =
        schemas.iter().rfind(|it| name.is_none_or(|name| sources.text(it.name.span).eq_ignore_ascii_case(name)));
    let (mut needed, mut pending) = (Vec::new(), Vec::from_iter(wanted.map(|it| it.name.symbol)));
    while let Some(symbol) = pending.pop() {
        if !needed.contains(&symbol) {
            needed.push(symbol);
            let imports = schemas.iter().filter(|it| it.name.symbol == symbol).flat_map(|it| &it.interfaces);
            pending.extend(imports.map(|it| it.schema.symbol));
        }
    }
    let dropped = parsed.schemas.extract_if(.., |it| !needed.is_empty() && !needed.contains(&it.name.symbol));
    dropped.map(|schema| reporter.forget(schema.span)).count() > 0
}
