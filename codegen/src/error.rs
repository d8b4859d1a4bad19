//! Why nothing was generated.

use std::fmt;

use express_parser::{Diagnostic, Severity};

/// A faulty schema or template, an option that does not fit it, or a file that cannot be read or written.
///
/// `Debug` gives the same report as `Display`, since that is what `?` in a build script shows.
pub struct Error {
    message: String,
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// The errors and warnings in the input. There are none if the cause lies elsewhere.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub(crate) fn new(message: impl ToString) -> Self {
        Error { message: message.to_string(), diagnostics: Vec::new() }
    }

    /// The error for an option of `Config` that cannot be used.
    pub(crate) fn in_option(option: &str, reason: impl fmt::Display) -> Self {
        Error::new(format!("option `{option}`: {reason}"))
    }

    pub(crate) fn in_input(diagnostics: Vec<Diagnostic>) -> Self {
        let count = diagnostics.iter().filter(|diagnostic| diagnostic.severity() == Severity::Error).count();
        let errors = if count == 1 { "error" } else { "errors" };
        Error { message: format!("could not compile the schema because of {count} {errors}"), diagnostics }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)?;
        for diagnostic in &self.diagnostics {
            if diagnostic.severity() == Severity::Error {
                write!(formatter, "\n\n{diagnostic}")?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Error {}
