//! Rounding to the precision that a REAL is declared with (12.1).

use super::{Integer, Operand, Real, Repr};
use crate::schema::tables::AggregateKind;

#[doc(hidden)]
impl Real {
    /// The number with `digits` significant digits. It stays as it is if `digits` is `?` or not positive.
    pub fn rounded(self, digits: impl Into<Integer>) -> Real {
        let digits = digits.into().get().and_then(|digits| usize::try_from(digits).ok());
        match (self.get(), digits) {
            (Some(value), Some(digits @ 1..)) => round(value, digits).unwrap_or(value).into(),
            _ => self,
        }
    }
}

#[doc(hidden)]
impl Operand<'_> {
    /// The same value, with each number in it rounded.
    pub fn rounded(self, digits: impl Into<Integer>) -> Self {
        let digits: Integer = digits.into();
        match self.0 {
            Repr::Integer(_, tag) | Repr::Real(_, tag) => Operand::from(self.real().rounded(digits)).with_tag(tag),
            // Rounding can make two elements of a set equal.
            _ if self.kind() == Some(AggregateKind::Set) => self.into_bag().rounded(digits).into_set(),
            _ => self.map_elements(|element| element.rounded(digits)),
        }
    }
}

/// The standard rounds decimal digits, and looks only at the first that it drops: a 5 there rounds towards plus
/// infinity. `None` if the number has no more than `count` digits.
fn round(value: f64, count: usize) -> Option<f64> {
    let text = format!("{:e}", value.abs());
    let (mantissa, exponent) = text.split_once('e')?;
    let digits = mantissa.replace('.', "");
    let first_dropped = *digits.as_bytes().get(count)?;
    let goes_up = first_dropped >= if value > 0.0 { b'5' } else { b'6' };
    let kept = digits[..count].parse::<u64>().ok()? + u64::from(goes_up);
    let exponent = exponent.parse::<i64>().ok()? + 1 - count as i64;
    format!("{kept}e{exponent}").parse().ok().map(|magnitude: f64| magnitude.copysign(value))
}

#[test]
fn a_half_goes_towards_plus_infinity() {
    let cases =
        [(2.5, 1, 3.0), (-2.5, 1, -2.0), (-2.6, 1, -3.0), (99.96, 3, 100.0), (0.001234, 2, 0.0012), (1.5, 9, 1.5)];
    for (value, digits, expected) in cases {
        assert_eq!(Real::from(value).rounded(digits).get(), Some(expected));
    }
    assert_eq!(Real::from(1.25).rounded(Integer::UNSET).get(), Some(1.25));
}
