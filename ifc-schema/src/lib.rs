//! Rust bindings for IFC, with every WHERE rule compiled.
//!
//! The module [`spatial`] is always there: the spatial core of IFC 4.3, which opens any IFC2X3, IFC4 or IFC4X3 file.
//! Each official release is a feature with a module of its name, such as `ifc4x3`.
//!
//! ```
//! use ifc_schema::GlobalId;
//! use ifc_schema::spatial::{IfcSpatialZone, IfcSpatialZoneTypeEnum, Model, rules};
//!
//! let mut model = Model::new();
//! let id = model.insert(IfcSpatialZone {
//!     predefined_type: Some(IfcSpatialZoneTypeEnum::Userdefined),
//!     ..IfcSpatialZone::of(GlobalId::new())
//! })?;
//! assert!(!model.validate().is_valid());
//!
//! model.update(id, |zone| zone.object_type = Some("Acoustic".into()))?;
//! for zone in model.all::<IfcSpatialZone>() {
//!     assert!(rules::ifc_spatial_zone::correct_predefined_type(zone).is_true());
//! }
//! # Ok::<(), ifc_schema::Error>(())
//! ```
//!
//! [`open`] picks the bindings by a file's FILE_SCHEMA. [`properties`], [`structure`], [`edit`], [`Sheet`] and
//! [`validate`] serve all releases. With the feature `sets`, each official release also has its [standard property
//! sets](sets). The feature `normative` adds the rules of buildingSMART's Validation Service.

#![cfg_attr(docsrs, feature(doc_cfg))]

// Generated sets name this crate as a user's crate does.
#[cfg(feature = "sets")]
extern crate self as ifc_schema;

#[macro_use]
mod any_model;
pub mod edit;
mod global_id;
#[cfg(feature = "normative")]
pub mod normative;
mod opaque;
pub mod properties;
mod read;
mod relation;
pub mod sets;
mod sheet;
pub mod structure;
mod vector_products;
#[doc(hidden)]
pub mod vocabulary;
#[macro_use]
mod with_release;

include!("generated/releases.rs");

pub use any_model::{open, open_with};
#[doc(no_inline)]
pub use express_runtime::{
    self as runtime, AttributeError, Error, Finding, Id, Instance, Logical, OwnedValue, ReadOptions, Report,
    UntypedModel, ValidateOptions, Value, View,
};
pub use global_id::{GlobalId, ParseGlobalIdError};
pub use sheet::Sheet;

/// Validates a model against its schema, and adds the warnings of [`structure::check`].
pub fn validate(model: &UntypedModel, options: &ValidateOptions) -> Report {
    let mut report = model.validate_with(options);
    report.add(structure::check(model), options);
    report
}
