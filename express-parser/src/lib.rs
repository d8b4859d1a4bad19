//! Reads EXPRESS (ISO 10303-11:2004) and checks it.
//!
//! ```text
//! source -> lexer -> parser -> resolve -> check -> Checked
//! ```
//!
//! ```
//! let mut sources = express_parser::Sources::new();
//! sources.add("shop.exp", "SCHEMA shop; ENTITY item; price : REEL; END_ENTITY; END_SCHEMA;");
//! let errors = express_parser::check(&sources).unwrap_err();
//! assert_eq!(errors[0].code(), "E0201");
//! assert_eq!((errors[0].line(), errors[0].column()), (1, 35));
//! ```

mod ast;
mod check;
mod diagnostic;
#[doc(hidden)]
pub mod ir;
mod lexer;
mod parser;
mod resolve;
mod source;
mod stack;
mod symbol;

pub use diagnostic::{Diagnostic, Severity};
pub use source::Sources;

use diagnostic::Reporter;
use stack::with_large_stack;

/// What the sibling crates share with this one. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::diagnostic::{Code, Reporter};
    pub use crate::lexer::canonical_tokens;
    pub use crate::source::{Span, decode};
    pub use crate::stack::with_large_stack;
}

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

/// Parses, resolves and type-checks all the schemas in `sources` together.
///
/// # Errors
/// Everything that the first failing stage found, errors before warnings. Later stages do not run, so one mistake
/// gives one error.
pub fn check(sources: &Sources) -> Result<Checked, Vec<Diagnostic>> {
    with_large_stack(|| {
        let mut reporter = Reporter::new(sources);
        let parsed = parser::parse(sources, &mut reporter);
        let resolved = if reporter.has_errors() { None } else { resolve::resolve(&parsed, sources, &mut reporter) };
        match resolved.map(check::check) {
            Some(program) if !reporter.has_errors() => Ok(Checked { program, warnings: reporter.finish() }),
            _ => Err(reporter.finish()),
        }
    })
}

/// Reports the syntax errors in `sources`, without resolving any name.
pub fn check_syntax(sources: &Sources) -> Vec<Diagnostic> {
    with_large_stack(|| {
        let mut reporter = Reporter::new(sources);
        parser::parse(sources, &mut reporter);
        reporter.finish()
    })
}
