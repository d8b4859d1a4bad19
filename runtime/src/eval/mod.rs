//! The values and operators of EXPRESS, on which compiled rules run.
//!
//! The methods that only generated code calls are hidden from the documentation.

mod aggregate;
mod clause;
mod code;
mod combine;
mod compare;
mod construct;
mod copies;
mod derived;
mod entity;
mod filter;
mod format;
mod kept;
mod number;
mod operand;
mod precision;
mod recursion;
mod scope;
mod search;
mod tag;
mod text;
mod type_names;
mod walk;

pub use aggregate::{initializer, repeated};
pub use clause::clause;
pub(crate) use clause::{Account, with_accounts};
pub(crate) use code::EntityCheck;
pub use code::InstanceRule;
pub use compare::interval;
pub use construct::{Step, construct};
pub use copies::{Copies, constant};
pub(crate) use derived::{cell_of, value_of};
pub use kept::Once;
pub use number::{Integer, Real, count, count_numbers, count_real};
pub use operand::Operand;
pub(crate) use operand::Repr;
pub use recursion::{Shared, guard, recurse, recurse_afresh};
pub(crate) use scope::{Halt, reads_of};
pub use scope::{Scope, decide, faulty, proceed};
pub(crate) use tag::{Tag, Typing};
pub use type_names::count_true;
pub use walk::{gather, reachable, union_over_walk, walk};
