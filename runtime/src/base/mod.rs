//! What every layer may use. It knows nothing of schemas or models.

mod bits;
mod damage;
mod error;
mod id;
mod logical;
pub(crate) mod memory;
pub(crate) mod parallel;
mod severity;
mod time;

pub(crate) use bits::Bits;
pub(crate) use damage::{Damage, Problem};
pub use error::{AttributeError, Error, ErrorKind};
pub(crate) use express_support::text::{abridged, counted, matches_pattern, printable};
pub use id::InstanceId;
pub(crate) use id::{AttributeId, ItemId, RecordId, ShapeId};
pub use logical::Logical;
pub(crate) use logical::comparisons;
pub use severity::{FindingKind, Severity};
pub use time::utc_time_stamp;
pub(crate) use time::{is_time_stamp, now};
