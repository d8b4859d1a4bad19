//! Everything that bindings generated from an EXPRESS schema link: the model, its readers and writers,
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
//! | `zip` | zipped and gzipped models, such as `.ifczip` |
//! | `encoding` | raw text in the encoding that [`ReadOptions::encoding`] names |
//! | `xml` | models in XML, by ISO 10303-28; it implies `encoding` |
//! | `serde` | `Serialize` and `Deserialize` for the types in plain structs; `Serialize` for views, instances and values |
//! | `cli` | the commands `validate`, `show` and `rewrite`; it implies `serde`, `xml` and `zip` |

#![cfg_attr(docsrs, feature(doc_cfg))]

// The layers, from the bottom. A module uses only those in the groups above it here.
mod base;

mod eval;
mod schema;
mod store;

mod formats;

mod query;
mod validate;

mod model;

mod typed;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use base::{AttributeError, Error, ErrorKind, FindingKind, InstanceId, Logical, Severity};
pub use eval::{Integer, Operand, Real};
pub use formats::{Header, ReadOptions};
pub use query::{Matches, ReferencePath};
pub use schema::{Concept, Schema, reflect};
pub use store::{Binary, Instance, Instances, OwnedValue, UntypedModel, Value};
pub use typed::{
    Attribute, Bindings, Complex, Editable, Elements, Entity, Field, Id, IntoField, List, Model, Record, Referrers,
    Selected, SubtypeOf, UsedIn, View,
};
pub use validate::{Checks, Faults, Finding, Outcome, Report, ValidateOptions};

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
#[doc(hidden)]
pub mod __private {
    pub use crate::base::utc_time_stamp;
    pub use crate::typed::generated::*;
    pub use crate::validate::external_finding;
    pub use crate::{
        __admits as admits, __enumeration as enumeration, __newtype as newtype, __subtypes as subtypes,
        __views as views,
    };
    pub use crate::{__entity as impl_entity, __record as impl_record, __select as impl_select};
    pub use crate::{__entity1 as entity, __record1 as record, __select1 as select, __view1 as view};

    /// Where this package was built from, for `expressc` to name in the crates that it writes.
    pub const SOURCE_FOLDER: &str = env!("CARGO_MANIFEST_DIR");
}
