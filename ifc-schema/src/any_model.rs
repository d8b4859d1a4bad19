//! Opening a file with whichever bindings it is for.

use std::io::Read;
use std::path::Path;

use crate::{AnyModel, Error, ReadOptions, UntypedModel};

/// Declares the module and the `AnyModel` variant of each official release, and of the embedded schema.
macro_rules! releases {
    ($($variant:ident($module:ident, $feature:literal, $schema:literal),)*) => {
        $(
            #[cfg(feature = $feature)]
            #[doc = concat!("The official release ", $schema, ".")]
            pub mod $module {
                express_runtime::include_schema!($feature);
                global_id_conversion!();

                /// The standard property sets and quantity sets of this release. [`crate::sets`] says how to use them.
                #[cfg(feature = "sets")]
                pub mod sets {
                    include!(concat!(env!("OUT_DIR"), "/", $feature, "_sets.rs"));
                }
            }
        )*

        /// The spatial core of IFC 4.3. It opens any IFC2X3, IFC4 or IFC4X3 file, and keeps the other instances as
        /// opaque records.
        pub mod spatial {
            include!("spatial.rs");
            global_id_conversion!();
        }

        /// A model in the bindings that its FILE_SCHEMA asks for. It derefs to [`UntypedModel`].
        ///
        /// A file is read as [`spatial`] only if its release is not built in. Cargo unifies features, so another crate
        /// can build one in.
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub enum AnyModel {
            $(
                #[cfg(feature = $feature)]
                #[doc = concat!("A model of ", $schema, ".")]
                $variant($module::Model),
            )*
            /// A model of any release, in the embedded schema.
            Spatial(spatial::Model),
        }

        impl AnyModel {
            #[doc(hidden)]
            pub const SCHEMAS: &[&express_runtime::Schema] =
                &[$(#[cfg(feature = $feature)] &$module::SCHEMA,)* &spatial::SCHEMA];

            /// Each release's feature and the name in its files, built in or not.
            #[doc(hidden)]
            pub const RELEASES: &[(&str, &str)] = &[$(($feature, $schema),)*];

            pub(crate) const CATALOGUES: &[&crate::sets::Catalogue] =
                &[$(#[cfg(all(feature = $feature, feature = "sets"))] &$module::sets::CATALOGUE,)*];

            /// Picks the variant for a model, which must have one of `SCHEMAS`.
            pub(crate) fn wrap(model: UntypedModel) -> Self {
                $(
                    #[cfg(feature = $feature)]
                    let model = match $module::Model::try_from(model) {
                        Ok(model) => return AnyModel::$variant(model),
                        Err(other) => other,
                    };
                )*
                AnyModel::Spatial(model.try_into().expect("the schema is one of those above"))
            }

            /// See [`UntypedModel::import`].
            pub fn import(
                &mut self,
                source: &UntypedModel,
                instances: impl IntoIterator<Item = impl Into<express_runtime::InstanceId>>,
            ) -> Result<Vec<express_runtime::InstanceId>, Error> {
                express_runtime::Editable::untyped_mut(self).import(source, instances)
            }

            express_runtime::__untyped_edits!();
        }

        impl express_runtime::__private::Sealed for AnyModel {}

        impl express_runtime::Editable for AnyModel {
            fn untyped_mut(&mut self) -> &mut UntypedModel {
                match self {
                    $(#[cfg(feature = $feature)] AnyModel::$variant(model) => model.untyped_mut(),)*
                    AnyModel::Spatial(model) => model.untyped_mut(),
                }
            }
        }

        release_dispatch!($($variant($module, $feature))*);

        impl std::ops::Deref for AnyModel {
            type Target = UntypedModel;
            fn deref(&self) -> &UntypedModel {
                match self {
                    $(#[cfg(feature = $feature)] AnyModel::$variant(model) => model,)*
                    AnyModel::Spatial(model) => model,
                }
            }
        }

        impl From<AnyModel> for UntypedModel {
            fn from(model: AnyModel) -> Self {
                match model {
                    $(#[cfg(feature = $feature)] AnyModel::$variant(model) => model.into(),)*
                    AnyModel::Spatial(model) => model.into(),
                }
            }
        }
    };
}

macro_rules! global_id_conversion {
    () => {
        impl From<crate::GlobalId> for IfcGloballyUniqueId {
            fn from(id: crate::GlobalId) -> Self {
                Self(id.to_string())
            }
        }
    };
}

/// Opens an IFC file with the official release that its FILE_SCHEMA names, or else with [`spatial`](crate::spatial).
///
/// ```no_run
/// let model = ifc_schema::open("house.ifc")?;
/// for space in model.instances_of("IfcSpace") {
///     println!("{}", space.attribute("LongName")?);
/// }
/// # Ok::<(), ifc_schema::Error>(())
/// ```
///
/// # Errors
/// The file cannot be read, is in no format that is built in, is for a schema that neither a built-in release nor the
/// embedded one reads, or exceeds a limit or the memory. XML needs the feature `xml`, and an archive the feature `zip`.
/// Damage is no error here; [`UntypedModel::damage`] lists it.
pub fn open(path: impl AsRef<Path>) -> Result<AnyModel, Error> {
    open_with(path, &ReadOptions::new())
}

/// Like [`open`], with other limits or threads.
///
/// # Errors
/// As for `open`.
pub fn open_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<AnyModel, Error> {
    UntypedModel::open(path, AnyModel::SCHEMAS, options).map(AnyModel::wrap)
}

impl AnyModel {
    /// Picks the variant for a model that may be in a user's own bindings.
    pub(crate) fn try_wrap(model: UntypedModel) -> Result<Self, Error> {
        if Self::SCHEMAS.iter().any(|&schema| std::ptr::eq(schema, model.schema())) {
            return Ok(Self::wrap(model));
        }
        let message = format!("the bindings of this model of {} are not those of ifc-schema", model.schema().name());
        Err(Error::new(express_runtime::ErrorKind::WrongSchema, message))
    }

    /// Like [`open_with`], for a file's contents.
    ///
    /// # Errors
    /// As for [`open`].
    pub fn from_bytes(bytes: impl Into<Vec<u8>>, options: &ReadOptions) -> Result<Self, Error> {
        UntypedModel::from_bytes(bytes.into(), Self::SCHEMAS, options).map(Self::wrap)
    }

    /// Like [`open_with`], for everything that `reader` gives.
    ///
    /// # Errors
    /// As for [`open`].
    pub fn from_reader(reader: impl Read, options: &ReadOptions) -> Result<Self, Error> {
        UntypedModel::from_reader(reader, Self::SCHEMAS, options).map(Self::wrap)
    }
}
