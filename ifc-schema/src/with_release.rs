//! Typed code that is written once for several releases.

/// Expands an expression for each release that is built in, and runs it for the release of an [`AnyModel`].
///
/// In `(model, ifc)`, the first name gets the typed model, and the second the module of its release.
///
/// ```
/// # let model = ifc_schema::AnyModel::Spatial(ifc_schema::spatial::Model::new());
/// let spaces = ifc_schema::with_release!(&model, (model, ifc) => model.all::<ifc::IfcSpace>().count());
/// assert_eq!(spaces, 0);
/// ```
///
/// Another crate can build in a release that lacks what the expression names. Code that fits only some releases
/// lists them, and then gives `None` for a model of any other:
///
/// ```
/// # let model = ifc_schema::AnyModel::Spatial(ifc_schema::spatial::Model::new());
/// let zones = ifc_schema::with_release!(&model, (model, ifc) in [ifc4, ifc4x3, spatial] => {
///     model.all::<ifc::IfcSpatialZone>().count()
/// });
/// assert_eq!(zones, Some(0));
/// ```
///
/// [`AnyModel`]: crate::AnyModel
#[macro_export]
macro_rules! with_release {
    ($any:expr, ($model:pat, $ifc:ident) => $body:expr $(,)?) => {
        $crate::__with_all_releases!($any, $model, $ifc, $body)
    };
    ($any:expr, ($model:pat, $ifc:ident) in [$($release:ident),+ $(,)?] => $body:expr $(,)?) => {
        $crate::__release_arms!($any, $model, $ifc, ::core::option::Option::Some($body), None, $($release)+)
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __release_arms {
    ($any:expr, $model:pat, $ifc:ident, $body:expr, $otherwise:expr,) => {{
        let _ = $any;
        $otherwise
    }};
    ($any:expr, $model:pat, $ifc:ident, $body:expr, $otherwise:expr, $release:ident $($others:ident)*) => {
        $crate::__built_in::$release!(
            match $any {
                $crate::__built_in::$release($model) => {
                    #[allow(unused_imports)]
                    use $crate::$release as $ifc;
                    $body
                }
                #[allow(unreachable_patterns)]
                other => $crate::__release_arms!(other, $model, $ifc, $body, $otherwise, $($others)*),
            },
            $crate::__release_arms!($any, $model, $ifc, $body, $otherwise, $($others)*)
        )
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __first {
    ($first:expr, $second:expr) => {
        $first
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __second {
    ($first:expr, $second:expr) => {
        $second
    };
}

/// A `cfg` in an exported macro would ask for the caller's features, so the choice is made here.
macro_rules! release_dispatch {
    ($($variant:ident($module:ident, $feature:literal))*) => {
        /// Under each release's name, its variant and a macro that picks between code with it and code without.
        #[doc(hidden)]
        pub mod __built_in {
            $(
                #[cfg(feature = $feature)]
                pub use crate::{__first as $module, AnyModel::$variant as $module};
                #[cfg(not(feature = $feature))]
                pub use crate::__second as $module;
            )*
            pub use crate::{__first as spatial, AnyModel::Spatial as spatial};
        }

        #[doc(hidden)]
        #[macro_export]
        macro_rules! __with_all_releases {
            ($any:expr, $model:pat, $ifc:ident, $body:expr) => {
                $crate::__release_arms!($any, $model, $ifc, $body, unreachable!(), $($module)* spatial)
            };
        }
    };
}
