//! The values and operators of EXPRESS, on which compiled rules run.
//!
//! The methods that only generated code calls are hidden from the documentation.

mod aggregate;
mod code;
mod combine;
mod compare;
mod construct;
mod derived;
mod entity;
mod number;
mod operand;
mod recursion;
mod scope;
mod text;
mod type_names;

pub use aggregate::{initializer, repeated};
pub use code::InstanceRule;
pub use construct::{Step, construct};
pub(crate) use derived::{cell_of, value_of};
pub use number::{Integer, Real, count, count_real};
pub use operand::Operand;
pub(crate) use operand::{Repr, Tag};
pub use recursion::{Shared, guard, recurse};
pub(crate) use scope::Halt;
pub use scope::{Scope, decide, proceed};
pub use type_names::count_true;
