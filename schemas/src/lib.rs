//! The schemas that IFC bindings are generated from: the embedded spatial core, and the official releases.
//!
//! The official schemas belong to buildingSMART International, and are not in this crate. It holds where each is
//! published and its hash, finds a copy on this machine, and with the feature `download` fetches one. For the schemas
//! of STEP, which are ISO's, it has only [`step_config`].
//!
//! ```
//! let generated = express_schemas::spatial_config().generate()?;
//! assert_eq!(generated.name(), "ifc4x3_add2");
//! # Ok::<(), express_codegen::Error>(())
//! ```

#![cfg_attr(docsrs, feature(doc_cfg))]

mod bindings;
#[cfg(feature = "download")]
mod download;
mod faulty_rules;
mod locate;
mod releases;
#[cfg(feature = "sets")]
mod sets;
mod step;
mod xml;

use std::fmt;

pub use bindings::spatial_config;
pub use releases::Release;
#[cfg(feature = "sets")]
pub use sets::{GeneratedSets, Sets};
pub use step::step_config;

/// The spatial core of IFC 4.3 in EXPRESS. [`spatial_config`] has the options that it needs.
pub const SPATIAL: &str = include_str!("../spatial.exp");

/// What the workspace's own tools share with this crate. It changes without notice.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "download")]
    pub use crate::download::{Limits, download};
    pub use crate::locate::{cache_folder, hash};
    pub use crate::releases::parse_releases;
}

/// A schema that cannot be found, fetched or verified. The message says how to mend that, and `Debug` gives it too.
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Error {}
