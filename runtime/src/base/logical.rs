//! Three-valued logic.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitXor, Not};

/// An EXPRESS LOGICAL, and the verdict of a rule. Only [`Logical::False`] violates a rule.
///
/// ```
/// use express_runtime::Logical;
/// assert_eq!(Logical::Unknown | Logical::True, Logical::True);
/// assert_eq!((Logical::Unknown & Logical::True).to_string(), "UNKNOWN");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "UPPERCASE"))]
pub enum Logical {
    /// FALSE.
    False,
    /// UNKNOWN: the data does not settle it.
    Unknown,
    /// TRUE.
    True,
}

impl Logical {
    /// Whether it is TRUE.
    #[inline]
    pub fn is_true(self) -> bool {
        self == Logical::True
    }

    /// Whether it is FALSE.
    #[inline]
    pub fn is_false(self) -> bool {
        self == Logical::False
    }

    /// `&`, without computing `other` if this is FALSE.
    #[inline]
    pub fn and(self, other: impl FnOnce() -> Logical) -> Logical {
        if self.is_false() { self } else { self & other() }
    }

    /// `|`, without computing `other` if this is TRUE.
    #[inline]
    pub fn or(self, other: impl FnOnce() -> Logical) -> Logical {
        if self.is_true() { self } else { self | other() }
    }

    /// `&`, but UNKNOWN if either is, as the two halves of an interval are joined.
    #[doc(hidden)]
    pub fn and_if_known(self, other: Logical) -> Logical {
        if [self, other].contains(&Logical::Unknown) { Logical::Unknown } else { self & other }
    }

    #[inline]
    fn order(self, other: Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(&other))
    }

    /// The AND of all, stopping at the first FALSE.
    pub(crate) fn all(mut verdicts: impl Iterator<Item = Logical>) -> Logical {
        verdicts.try_fold(Logical::True, |all, next| (!next.is_false()).then_some(all & next)).unwrap_or(Logical::False)
    }

    /// The OR of all, stopping at the first TRUE.
    pub(crate) fn any(verdicts: impl Iterator<Item = Logical>) -> Logical {
        !Logical::all(verdicts.map(Not::not))
    }
}

/// Defines the six comparisons for a type with `fn order(&self, &Self) -> Option<Ordering>`.
macro_rules! comparisons {
    ($ty:ty) => {
        #[doc(hidden)]
        impl $ty {
            comparisons!(equals: is_eq, differs_from: is_ne);
            comparisons!(less_than: is_lt, at_most: is_le, greater_than: is_gt, at_least: is_ge);
        }
    };
    ($($name:ident: $test:ident),*) => {$(
        #[inline]
        pub fn $name(self, other: impl Into<Self>) -> Logical {
            self.order(other.into()).map(std::cmp::Ordering::$test).into()
        }
    )*};
}
pub(crate) use comparisons;

comparisons!(Logical);

impl From<bool> for Logical {
    #[inline]
    fn from(value: bool) -> Self {
        if value { Logical::True } else { Logical::False }
    }
}

impl From<Option<bool>> for Logical {
    #[inline]
    fn from(value: Option<bool>) -> Self {
        value.map_or(Logical::Unknown, Logical::from)
    }
}

impl Not for Logical {
    type Output = Logical;
    #[inline]
    fn not(self) -> Logical {
        [Logical::True, Logical::Unknown, Logical::False][self as usize]
    }
}

impl BitAnd for Logical {
    type Output = Logical;
    #[inline]
    fn bitand(self, other: Logical) -> Logical {
        self.min(other)
    }
}

impl BitOr for Logical {
    type Output = Logical;
    #[inline]
    fn bitor(self, other: Logical) -> Logical {
        self.max(other)
    }
}

impl BitXor for Logical {
    type Output = Logical;
    #[inline]
    fn bitxor(self, other: Logical) -> Logical {
        (self | other) & !(self & other)
    }
}

impl fmt::Display for Logical {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(["FALSE", "UNKNOWN", "TRUE"][*self as usize])
    }
}
