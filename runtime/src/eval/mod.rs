//! The values and operators of EXPRESS, on which compiled rules run.
//!
//! The methods that only generated code calls are hidden from the documentation.

mod aggregate;
mod clause;
mod combine;
mod compare;
mod construct;
mod copies;
mod counters;
mod derived;
mod entity;
mod filter;
mod format;
mod frozen;
mod kept;
mod limits;
mod memo;
mod number;
mod operand;
mod precision;
mod reads;
mod recursion;
mod repr;
mod scope;
mod search;
mod shared;
mod tag;
mod text;
mod type_names;
mod walk;

pub use aggregate::{initializer, repeated};
pub use clause::clause;
pub(crate) use clause::{Account, with_accounts};
pub use compare::interval;
pub use construct::{Step, construct};
pub use copies::{Copies, constant};
pub use counters::{count, count_numbers, count_real};
pub(crate) use derived::{cell_of, value_of};
pub use kept::Once;
pub(crate) use limits::Halt;
pub use limits::proceed;
pub use number::{Integer, Real};
pub use recursion::{guard, recurse, recurse_afresh};
pub use repr::Operand;
pub(crate) use repr::Repr;
pub(crate) use scope::reads_of;
pub use scope::{Scope, decide, faulty};
pub use shared::Shared;
pub(crate) use tag::{Tag, Typing};
pub use type_names::count_true;
pub use walk::{gather, reachable, union_over_walk, walk};
