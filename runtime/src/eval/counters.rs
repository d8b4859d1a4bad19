//! The values that the variable of a REPEAT takes.

use super::{Integer, Operand, Real, proceed};

/// The values of a REPEAT's variable. There are none if a bound or the step is `?`, or if the step is 0.
pub fn count(first: impl Into<Integer>, last: impl Into<Integer>, step: impl Into<Integer>) -> Counter {
    Counter { next: first.into(), last: last.into(), step: step.into() }
}

pub struct Counter {
    next: Integer,
    last: Integer,
    step: Integer,
}

impl Iterator for Counter {
    type Item = Integer;

    fn next(&mut self) -> Option<Integer> {
        let (current, last, step) = (self.next.get()?, self.last.get()?, self.step.get()?);
        let is_inside = if step < 0 { current >= last } else { current <= last };
        if !is_inside || step == 0 || !proceed() {
            return None;
        }
        self.next = self.next + step;
        Some(current.into())
    }
}

/// Like [`count`], for real bounds.
pub fn count_real(first: impl Into<Real>, last: impl Into<Real>, step: impl Into<Real>) -> impl Iterator<Item = Real> {
    let (first, last, step): (Real, Real, Real) = (first.into(), last.into(), step.into());
    let values = (0_u32..u32::MAX).map(move |passes| first + step * f64::from(passes));
    values.take_while(move |value| {
        let is_rising_inside = step.greater_than(0.0) & value.at_most(last);
        let is_falling_inside = step.less_than(0.0) & value.at_least(last);
        (is_rising_inside | is_falling_inside).is_true() && proceed()
    })
}

/// Like [`count`], for bounds that may be integers or reals.
pub fn count_numbers<'m>(
    first: impl Into<Operand<'m>>,
    last: impl Into<Operand<'m>>,
    step: impl Into<Operand<'m>>,
) -> impl Iterator<Item = Operand<'m>> {
    let (first, last, step): (Operand, Operand, Operand) = (first.into(), last.into(), step.into());
    count_real(first.real(), last.real(), step.real())
        .zip(0..)
        .map(move |(_, passes)| first.clone().plus(step.times(passes)))
}
