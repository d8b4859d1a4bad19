//! What a reader could not take, in any format.

use std::borrow::Cow;

use super::{FindingKind, RecordId, Severity};

/// Why a value cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Damage {
    NotAValue,
    NotFinite,
    OutOfRange,
    BadEscape,
    LoneApostrophe,
    BadBinary,
    /// `@1` or `#NAME`, which edition 3 allows. It is kept, but its value is elsewhere.
    External,
}

impl Damage {
    pub const ALL: [Damage; 7] = [
        Self::NotAValue,
        Self::NotFinite,
        Self::OutOfRange,
        Self::BadEscape,
        Self::LoneApostrophe,
        Self::BadBinary,
        Self::External,
    ];

    pub fn reason(self) -> &'static str {
        match self {
            Self::NotAValue => "is not a value",
            Self::NotFinite => "is not a finite number",
            Self::OutOfRange => "does not fit in 64 bits",
            Self::BadEscape => "has a malformed escape",
            Self::LoneApostrophe => "has an apostrophe that is not doubled",
            Self::BadBinary => "is not a well-formed binary",
            Self::External => "is defined outside this file, and is not fetched",
        }
    }
}

/// Something that the reader noticed and that the values do not show.
#[derive(Clone)]
pub(crate) struct Problem {
    pub offset: usize,
    /// The record that it lies in.
    pub record: Option<RecordId>,
    pub severity: Severity,
    pub kind: FindingKind,
    pub message: Cow<'static, str>,
}

impl Problem {
    /// A fault of the text that lies in no record.
    pub fn new(offset: usize, severity: Severity, message: impl Into<Cow<'static, str>>) -> Self {
        Problem { offset, record: None, severity, kind: FindingKind::Syntax, message: message.into() }
    }
}
