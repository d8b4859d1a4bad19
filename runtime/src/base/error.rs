//! The errors of reading, editing and saving.

use std::path::Path;
use std::{fmt, io};

use super::InstanceId;

/// Why a model could not be opened, edited or saved. `Debug` gives the message too, so `?` in `main` reads well.
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    message: String,
    referrers: Vec<InstanceId>,
    io: Option<io::Error>,
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Reading or writing failed.
    Io,
    /// The input is not an ISO 10303-21 file, or an archive without exactly one.
    NotAModel,
    /// The file is written for another schema.
    WrongSchema,
    /// The input exceeds a limit.
    Limit,
    /// There is no such instance or attribute.
    NotFound,
    /// The record does not fit the struct or attribute that was asked for.
    Mismatch,
    /// The value cannot be stored or written.
    InvalidValue,
    /// Other instances still refer to the one to remove.
    Referenced,
    /// A reference path is malformed or does not fit the schema.
    InvalidPath,
    /// Validation found errors.
    Invalid,
}

impl Error {
    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// For [`ErrorKind::Referenced`], the instances in the way.
    pub fn referrers(&self) -> &[InstanceId] {
        &self.0.referrers
    }

    /// For [`ErrorKind::Io`], what the system reported.
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.io.as_ref()
    }

    /// An error of your own, for code that builds larger edits from those of a model.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Error(Box::new(Details { kind, message: message.into(), referrers: Vec::new(), io: None }))
    }

    pub(crate) fn io(action: &str, error: io::Error) -> Self {
        let mut this = Error::new(ErrorKind::Io, format!("cannot {action}: {error}"));
        this.0.io = Some(error);
        this
    }

    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.0.message = format!("{}: {}", path.display(), self.0.message);
        self
    }

    pub(crate) fn referenced(message: String, referrers: Vec<InstanceId>) -> Self {
        let mut this = Error::new(ErrorKind::Referenced, message);
        this.0.referrers = referrers;
        this
    }
}

/// An attribute whose value is not what the schema promises, or that an instance does not have.
#[derive(Clone, PartialEq, Eq)]
pub struct AttributeError(Box<AttributeDetails>);

#[derive(Clone, PartialEq, Eq)]
struct AttributeDetails {
    instance: u64,
    attribute: String,
    message: String,
}

impl AttributeError {
    pub(crate) fn new(instance: u64, attribute: &str, message: String) -> Self {
        AttributeError(Box::new(AttributeDetails { instance, attribute: attribute.to_owned(), message }))
    }

    /// The number of the instance.
    pub fn instance(&self) -> u64 {
        self.0.instance
    }

    /// The name of the attribute.
    pub fn attribute(&self) -> &str {
        &self.0.attribute
    }
}

impl From<AttributeError> for Error {
    fn from(error: AttributeError) -> Self {
        Error::new(ErrorKind::Mismatch, error.0.message)
    }
}

macro_rules! readable_error {
    ($($name:ident: |$this:ident| $message:expr;)*) => {$(
        impl fmt::Display for $name {
            fn fmt(&$this, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str(&$message)
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, formatter)
            }
        }

        impl std::error::Error for $name {}
    )*};
}

readable_error! {
    Error: |self| self.0.message;
    AttributeError: |self| self.0.message;
}
