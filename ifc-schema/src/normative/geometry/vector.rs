//! Points and directions.

use std::fmt;
use std::ops::{Add, Mul, Sub};

use crate::{Value, vector_products};

/// One of two dimensions has 0 as its third coordinate.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Vector(pub [f64; 3]);

/// The coordinates of a point as a key. Two points have the same key only if they are at the very same place.
pub(super) type Key = [u64; 3];

impl Vector {
    pub fn of(list: &Value) -> Option<Self> {
        let Value::List(numbers) = list else { return None };
        Self::from_numbers(numbers.iter().map(Value::as_f64))
    }

    /// It is `None` if there are no numbers, or something else stands for one.
    pub fn from_numbers(mut numbers: impl Iterator<Item = Option<f64>>) -> Option<Self> {
        let x = numbers.next()??;
        let mut next = || numbers.next().unwrap_or(Some(0.0));
        Some(Vector([x, next()?, next()?]))
    }

    pub fn dot(self, other: Self) -> f64 {
        vector_products::dot(self.0, other.0)
    }

    pub fn cross(self, other: Self) -> Self {
        Vector(vector_products::cross(self.0, other.0))
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    pub fn of_key(key: Key) -> Self {
        Vector(key.map(f64::from_bits))
    }

    pub fn key(self) -> Key {
        // Adding 0 turns -0 into 0, whose bits differ.
        self.0.map(|coordinate| (coordinate + 0.0).to_bits())
    }
}

impl Add for Vector {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Vector([0, 1, 2].map(|axis| self.0[axis] + other.0[axis]))
    }
}

impl Sub for Vector {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Vector([0, 1, 2].map(|axis| self.0[axis] - other.0[axis]))
    }
}

impl Mul<f64> for Vector {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Vector(self.0.map(|coordinate| coordinate * factor))
    }
}

impl fmt::Display for Vector {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y, z] = self.0;
        write!(formatter, "({x:?}, {y:?}, {z:?})")
    }
}
