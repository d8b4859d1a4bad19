//! Everything that bindings generated from an EXPRESS schema link: the model, the ISO 10303-21 reader and writer,
//! the values that rules compute with, and validation.
//!
//! Generated bindings define `Model` as [`Model<Schema>`](Model), a plain struct and a view for each entity, and a
//! function for each rule. [`UntypedModel`] and [`Instance`] read any of them by name:
//!
//! ```
//! use express_runtime::{AttributeError, UntypedModel};
//!
//! fn print_names(model: &UntypedModel, entity: &str) -> Result<(), AttributeError> {
//!     for instance in model.instances_of(entity) {
//!         println!("#{} {}", instance.number(), instance.attribute("Name")?);
//!     }
//!     Ok(())
//! }
//! ```
//!
//! | Feature | Adds |
//! |---|---|
//! | `parallel` (default) | threads for reading, validating and writing |
//! | `zip` | zipped models, such as `.ifczip` |
//! | `serde` | `Serialize` and `Deserialize` for the types in plain structs |
//! | `cli` | the commands `validate`, `show` and `rewrite` |

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
mod eval;
mod memory;
mod parallel;
mod part21;
mod query;
mod schema;
mod store;
mod typed;
mod validate;

use std::borrow::Cow;

pub use error::{AttributeError, Error, ErrorKind};
pub use eval::{Integer, Logical, Operand, Real};
pub use part21::{Header, ReadOptions};
pub use query::{Concept, Matches, ReferencePath};
pub use schema::Schema;
pub use store::{Binary, Instance, InstanceId, Instances, OwnedValue, UntypedModel, Value};
pub use typed::{Attribute, Bindings, Complex, Entity, Field, Id, Model, Record, SubtypeOf, View};
pub use validate::{Finding, FindingKind, Report, Severity, ValidateOptions};

/// Includes the bindings that `express_codegen::Config::compile` wrote in a build script.
///
/// The argument is the schema's name in lower case. Give each schema a module of its own.
#[macro_export]
macro_rules! include_schema {
    ($name:literal) => {
        include!(concat!(env!("OUT_DIR"), "/", $name, ".rs"));
    };
}

/// What generated code and the sibling crates need. It is not for users.
///
/// Generated crates are kept by their users, so what generated code names here stays, as long as
/// [`FORMATS`](__private::FORMATS) includes its format.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "serde")]
    pub use serde;

    pub use crate::eval::{
        Scope, Shared, Step, construct, count, count_real, count_true, decide, guard, initializer, population, proceed,
        recurse, repeated,
    };
    pub use crate::part21::utc_time_stamp;
    pub use crate::query::{Edge, Node, Row};
    pub use crate::schema::tables;
    pub use crate::store::Cell;
    pub use crate::typed::support::*;
    pub use crate::validate::external_finding;
    pub use crate::{__entity as entity, __enumeration as enumeration, __newtype as newtype, Logical, Operand};
    pub use crate::{__record as record, __select as select, __view as view};

    /// The formats of generated code that this runtime can run.
    pub const FORMATS: std::ops::RangeInclusive<u32> = 1..=1;

    /// Stops the build of generated code that this runtime cannot run.
    pub const fn require_format(format: u32) {
        assert!(
            *FORMATS.start() <= format && format <= *FORMATS.end(),
            "these bindings do not fit this version of express-runtime; use the same version of it and of the generator"
        );
    }

    /// `text` with its control characters escaped.
    pub fn printable(text: &str) -> std::borrow::Cow<'_, str> {
        crate::printable(text)
    }
}

/// Text from a file must not be able to break a line of a report, or to command a terminal.
fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return text.into();
    }
    text.chars().map(|it| if it.is_control() { it.escape_default().to_string() } else { it.to_string() }).collect()
}

/// The first `length` characters of `text`, printable.
fn abridged(text: &str, length: usize) -> Cow<'_, str> {
    match text.char_indices().nth(length) {
        Some((end, _)) => format!("{}...", printable(&text[..end])).into(),
        None => printable(text),
    }
}
