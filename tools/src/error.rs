//! The error of every back end in this crate.

use std::fmt;

use express_parser::Diagnostic;

/// Why a schema cannot be formatted, flattened or bound to XML. `Debug` gives the message too.
pub struct Error {
    message: String,
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// The faults at places in a schema. There are none if an option is at fault.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub(crate) fn new(message: String) -> Self {
        Error { message, diagnostics: Vec::new() }
    }

    /// Fails if any of `diagnostics` is an error.
    pub(crate) fn unless_clean(mut diagnostics: Vec<Diagnostic>) -> Result<(), Self> {
        diagnostics.retain(|it| it.severity() == express_parser::Severity::Error);
        if diagnostics.is_empty() {
            return Ok(());
        }
        let message = diagnostics.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n\n");
        Err(Error { message, diagnostics })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Error {}
