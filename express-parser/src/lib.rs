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
mod foreign;
#[doc(hidden)]
pub mod ir;
mod lexemes;
mod lexer;
mod parser;
mod resolve;
mod source;
mod stack;
mod stages;
mod symbol;

pub use diagnostic::{Diagnostic, Severity};
pub use source::Sources;
pub use stages::Checked;

use diagnostic::Reporter;
use stack::with_large_stack;

/// What the sibling crates share with this one. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::diagnostic::{Code, Reporter};
    pub use crate::lexemes::{Lexeme, LexemeKind, lexemes};
    pub use crate::lexer::canonical_tokens;
    pub use crate::source::{Span, decode};
    pub use crate::stack::with_large_stack;
    pub use crate::stages::{Options, check_with};
}

/// Parses, resolves and type-checks all the schemas in `sources` together.
///
/// # Errors
/// Everything that the first failing stage found, errors before warnings. Later stages do not run, so one mistake
/// gives one error.
pub fn check(sources: &Sources) -> Result<Checked, Vec<Diagnostic>> {
    stages::check_with(sources, stages::Options::default())
}

/// Reports the syntax errors in `sources`, without resolving any name.
pub fn check_syntax(sources: &Sources) -> Vec<Diagnostic> {
    with_large_stack(|| {
        let mut reporter = Reporter::new(sources);
        parser::parse(sources, &mut reporter);
        reporter.finish()
    })
}
