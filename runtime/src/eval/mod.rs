//! The values and operators of EXPRESS, on which compiled rules run.
//!
//! The methods that only generated code calls are hidden from the documentation.

mod aggregate;
mod combine;
mod compare;
mod construct;
mod entity;
mod logical;
mod number;
mod operand;
mod recursion;
mod scope;
mod text;
mod type_names;

pub use aggregate::{initializer, repeated};
pub use construct::{Step, construct, population};
pub use logical::Logical;
pub use number::{Integer, Real, count, count_real};
pub use operand::Operand;
pub(crate) use operand::{Repr, Tag};
pub use recursion::{Shared, guard, recurse};
pub(crate) use scope::Halt;
pub use scope::{Scope, decide, proceed};
pub use type_names::count_true;

/// Defines the six comparisons for a type with `fn order(&self, &Self) -> Option<Ordering>`.
macro_rules! comparisons {
    ($ty:ty) => {
        #[doc(hidden)]
        impl $ty {
            comparisons!(equals: is_eq, differs_from: is_ne, less_than: is_lt, at_most: is_le, greater_than: is_gt, at_least: is_ge);
        }
    };
    ($($name:ident: $test:ident),*) => {$(
        #[inline]
        pub fn $name(self, other: impl Into<Self>) -> Logical {
            self.order(other.into()).map(std::cmp::Ordering::$test).into()
        }
    )*};
}
use comparisons;
