//! Nonnegative floats of unlimited range with directed rounding, for error bounds.

use std::ops::{Add, Div, Mul};

use super::{ZERO_EXPONENT, exponent_of, power_of_two};

/// Factors that outweigh fifteen roundings to nearest, each of at most `EPSILON / 2`.
const UP: f64 = 1.0 + 8.0 * f64::EPSILON;
const DOWN: f64 = 1.0 - 8.0 * f64::EPSILON;

/// `fraction 2^exponent`, the fraction in `[1, 2)` or zero. The operators round up.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Magnitude {
    exponent: i64,
    fraction: f64,
}

impl Magnitude {
    pub const ZERO: Self = Self { exponent: ZERO_EXPONENT, fraction: 0.0 };

    /// Exactly `value 2^exponent`, for a value that is zero or positive and normal.
    pub fn new(value: f64, exponent: i64) -> Self {
        if value == 0.0 {
            return Self::ZERO;
        }
        let shift = exponent_of(value);
        Self { exponent: exponent + shift, fraction: value * power_of_two(-shift) }
    }

    pub fn power_of_two(exponent: i64) -> Self {
        Self { exponent, fraction: 1.0 }
    }

    pub fn count(n: usize) -> Self {
        Self::new(n as f64, 0)
    }

    pub fn is_zero(self) -> bool {
        self.fraction == 0.0
    }

    /// The least `k` with `self < 2^k`.
    pub fn top(self) -> i64 {
        self.exponent + 1
    }

    /// Exactly `self 2^shift`.
    pub fn scaled(self, shift: i64) -> Self {
        Self::new(self.fraction, self.exponent + shift)
    }

    /// An upper bound for a number that this one matches to within a few roundings.
    pub fn raised(self) -> Self {
        Self::new(self.fraction * UP, self.exponent)
    }

    /// A lower bound for a number that this one matches to within a few roundings.
    pub fn lowered(self) -> Self {
        Self::new(self.fraction * DOWN, self.exponent)
    }

    /// A lower bound for the difference, if it is positive.
    pub fn minus(self, other: Self) -> Option<Self> {
        (self > other).then(|| {
            let difference = self.fraction - other.in_units(self.exponent);
            Self::new(difference * DOWN, self.exponent)
        })
    }

    /// A lower bound for the product.
    pub fn times_down(self, other: Self) -> Self {
        Self::new(self.fraction * other.fraction * DOWN, self.exponent + other.exponent)
    }

    /// `self / 2^exponent`, flushed to zero if tiny.
    pub fn in_units(self, exponent: i64) -> f64 {
        self.fraction * power_of_two(self.exponent - exponent)
    }
}

impl Add for Magnitude {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        Self::new((self.in_units(exponent) + other.in_units(exponent)) * UP, exponent)
    }
}

impl Mul for Magnitude {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self::new(self.fraction * other.fraction * UP, self.exponent + other.exponent)
    }
}

impl Div for Magnitude {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        debug_assert!(!other.is_zero());
        Self::new(self.fraction / other.fraction * UP, self.exponent - other.exponent)
    }
}
