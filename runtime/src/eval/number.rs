//! Numbers that may be indeterminate. Overflow, division by zero and domain errors give `?`, never a panic.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::base::{Logical, comparisons};

/// An EXPRESS INTEGER, or `?`, as the generated functions take and return it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Integer(pub(crate) Option<i64>);

/// An EXPRESS REAL, or `?`, as the generated functions take and return it.
#[derive(Clone, Copy)]
pub struct Real(f64);

impl Integer {
    /// The indeterminate value, `?`.
    pub const UNSET: Integer = Integer(None);

    /// `None` for `?`.
    #[inline]
    pub fn get(self) -> Option<i64> {
        self.0
    }

    #[inline]
    fn order(self, other: Self) -> Option<Ordering> {
        Some(self.0?.cmp(&other.0?))
    }

    #[inline]
    fn combine(self, other: Self, operation: impl FnOnce(i64, i64) -> Option<i64>) -> Self {
        Integer(self.0.zip(other.0).and_then(|(left, right)| operation(left, right)))
    }
}

#[doc(hidden)]
impl Integer {
    #[inline]
    pub fn exists(self) -> Logical {
        self.0.is_some().into()
    }

    #[inline]
    pub fn real(self) -> Real {
        self.0.map_or(Real::UNSET, |value| Real(value as f64))
    }

    pub fn or_if_unset(self, substitute: impl Into<Self>) -> Self {
        Integer(self.0.or(substitute.into().0))
    }

    pub fn abs(self) -> Self {
        Integer(self.0.and_then(i64::checked_abs))
    }

    pub fn is_odd(self) -> Logical {
        self.0.map(|value| value % 2 != 0).into()
    }

    /// DIV leaves a remainder that is never negative (12.1).
    pub fn quotient(self, divisor: impl Into<Self>) -> Self {
        self.combine(divisor.into(), i64::checked_div_euclid)
    }

    /// MOD is that remainder, with the sign of the divisor.
    pub fn modulo(self, divisor: impl Into<Self>) -> Self {
        self.combine(divisor.into(), |left, right| Some(left.checked_rem_euclid(right)? * right.signum()))
    }

    pub fn power(self, exponent: impl Into<Self>) -> Self {
        self.combine(exponent.into(), |base, exponent| base.checked_pow(exponent.try_into().ok()?))
    }
}

impl Real {
    /// The indeterminate value, `?`.
    // NaN spreads through arithmetic just as `?` must.
    pub const UNSET: Real = Real(f64::NAN);

    /// `None` for `?`.
    #[inline]
    pub fn get(self) -> Option<f64> {
        (!self.0.is_nan()).then_some(self.0)
    }

    #[inline]
    fn order(self, other: Self) -> Option<Ordering> {
        self.0.partial_cmp(&other.0)
    }
}

macro_rules! real_functions {
    ($($name:ident)*) => {$(
        pub fn $name(self) -> Self {
            self.0.$name().into()
        }
    )*};
}

#[doc(hidden)]
impl Real {
    real_functions!(abs acos asin cos exp ln log2 log10 sin sqrt);

    /// `?` at an odd multiple of PI/2 (15.24), as near as a real can tell.
    pub fn tan(self) -> Self {
        if self.0.cos().abs() <= f64::EPSILON * self.0.abs() { Real::UNSET } else { self.0.tan().into() }
    }

    #[inline]
    pub fn exists(self) -> Logical {
        self.get().is_some().into()
    }

    /// The number with its fraction cut off.
    pub fn integer(self) -> Integer {
        Integer((self.0.abs() < 9.2e18).then_some(self.0 as i64))
    }

    pub fn or_if_unset(self, substitute: impl Into<Self>) -> Self {
        if self.0.is_nan() { substitute.into() } else { self }
    }

    /// The arc tangent of the quotient, from -PI/2 to PI/2: not the four-quadrant function (15.4).
    pub fn atan(self, divisor: impl Into<Self>) -> Self {
        (self.0 / (divisor.into().0 + 0.0)).atan().into()
    }

    pub fn power(self, exponent: impl Into<Self>) -> Self {
        self.get().zip(exponent.into().get()).map_or(Real::UNSET, |(base, exponent)| base.powf(exponent).into())
    }
}

comparisons!(Integer);
comparisons!(Real);

impl From<i64> for Integer {
    #[inline]
    fn from(value: i64) -> Self {
        Integer(Some(value))
    }
}

/// What is not finite becomes `?`.
impl From<f64> for Real {
    #[inline]
    fn from(value: f64) -> Self {
        if value.is_finite() { Real(value) } else { Real::UNSET }
    }
}

impl Default for Real {
    fn default() -> Self {
        Real::UNSET
    }
}

impl fmt::Debug for Real {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Real").field(&self.get()).finish()
    }
}

macro_rules! operator {
    ($ty:ident, $trait:ident, $method:ident, |$left:ident, $right:ident| $body:expr) => {
        impl<T: Into<$ty>> $trait<T> for $ty {
            type Output = $ty;
            #[inline]
            fn $method(self, other: T) -> $ty {
                let ($left, $right): ($ty, $ty) = (self, other.into());
                $body
            }
        }
    };
}

operator!(Integer, Add, add, |left, right| left.combine(right, i64::checked_add));
operator!(Integer, Sub, sub, |left, right| left.combine(right, i64::checked_sub));
operator!(Integer, Mul, mul, |left, right| left.combine(right, i64::checked_mul));
operator!(Real, Add, add, |left, right| (left.0 + right.0).into());
operator!(Real, Sub, sub, |left, right| (left.0 - right.0).into());
operator!(Real, Mul, mul, |left, right| (left.0 * right.0).into());
operator!(Real, Div, div, |left, right| (left.0 / right.0).into());

impl Neg for Integer {
    type Output = Integer;
    fn neg(self) -> Integer {
        Integer(self.0.and_then(i64::checked_neg))
    }
}

impl Neg for Real {
    type Output = Real;
    fn neg(self) -> Real {
        Real(-self.0)
    }
}
