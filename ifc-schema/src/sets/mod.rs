//! Property sets as typed Rust, and their catalogue.
//!
//! With the feature `sets`, the module of each official release has a module `sets` with its standard sets. A build
//! script makes such a module from any other file of templates, with `express_schemas::Sets`. Each set is a module in
//! it, and each of its properties or quantities a constant of the type [`Member`].
//!
//! ```
//! # use conformance::company_sets::{Finish, acme_room};
//! use ifc_schema::GlobalId;
//! use ifc_schema::spatial::prelude::*;
//!
//! let mut model = Model::new();
//! let space = model.insert(IfcSpace::of(GlobalId::new()))?;
//! acme_room::IS_LOCKABLE.set(&mut model, space, true)?;
//! acme_room::FLOOR_FINISH.set(&mut model, space, [Finish::Parquet])?;
//!
//! let space = model.get(space).unwrap();
//! assert_eq!(acme_room::IS_LOCKABLE.get(space)?, Some(true));
//! assert_eq!(acme_room::FLOOR_FINISH.get(space)?, [Finish::Parquet]);
//! assert_eq!(acme_room::DOOR_SIGN.get(space)?, None);
//! # Ok::<(), Error>(())
//! ```

mod catalogue;
mod find;
mod forms;
mod member;
mod si;
mod things;
mod values;
mod write;

pub use catalogue::{Applicability, Catalogue, MemberTemplate, SetTemplate, Usage};
pub use forms::{AnyInstance, Bounded, Bounds, Enumerated, List, Reference, Single, Table};
pub use member::Member;

/// Includes the sets that `express_schemas::Sets::compile` wrote in a build script. Give them a module of their own.
///
/// The argument is the name of the file of templates, without its ending and in lower case.
#[macro_export]
macro_rules! include_sets {
    ($name:expr) => {
        include!(concat!(env!("OUT_DIR"), "/", $name, ".rs"));
    };
}

/// What generated sets name. It is not for users.
#[doc(hidden)]
pub mod __private {
    pub use express_runtime::__private::Declared;
    pub use express_runtime::{Binary, Logical, OwnedValue};

    pub use super::values::{Item, debug_item, item_name};
    pub use super::{AnyInstance, Applicability, Bounded, Enumerated, List, Member, MemberTemplate, Reference};
    pub use super::{SetTemplate, Single, Table, Usage};
    pub use crate::__items as items;
    pub use crate::properties::PropertyKind as Kind;

    /// Stops the build of generated sets that this version cannot run.
    pub const fn require_format(format: u32) {
        assert!(
            format == 1,
            "these sets do not fit this version of ifc-schema; use the same version of express-schemas"
        );
    }
}
