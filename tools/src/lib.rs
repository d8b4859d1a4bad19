//! What the authors of EXPRESS schemas need beside Rust: one layout, a long form, and an XML Schema.
//!
//! ```
//! let text = "schema shop; entity item; price:real; end_entity; end_schema;";
//! let formatted = express_tools::format("shop.exp", text.as_bytes())?;
//! assert_eq!(formatted, b"SCHEMA shop;\n\nENTITY item;\n  price : REAL;\nEND_ENTITY;\n\nEND_SCHEMA;\n");
//! # Ok::<(), express_tools::Error>(())
//! ```

mod error;
mod flatten;
mod format;
mod xsd;

pub use error::Error;
pub use flatten::{FlattenOptions, LongForm, flatten};
pub use format::format;
pub use xsd::{XsdOptions, xsd};
