//! Intervals of floats that are sure to hold the exact value.
//!
//! Each operation on two ends is done in the processor's rounding to nearest. The sign of its error,
//! which is found exactly, then says on which side the next float is needed. An exact result stays a
//! point, so that zero tests on it are decided.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::float_bounds;
use crate::Ring;
use crate::literal::Literal;

/// The real numbers between two floats, ends included. An infinite end means no bound on that side.
///
/// `==` compares the ends, and says nothing of the numbers that two intervals stand for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FloatInterval {
    lower: f64,
    upper: f64,
}

impl FloatInterval {
    /// `None` if an end is NaN, or no real number lies between them.
    pub const fn new(lower: f64, upper: f64) -> Option<Self> {
        let holds_a_number = lower <= upper && lower < f64::INFINITY && upper > f64::NEG_INFINITY;
        if holds_a_number { Some(Self { lower, upper }) } else { None }
    }

    /// Exactly this float, or `None` unless it is finite. The float `0.1` is not a tenth:
    /// [`Ring::rational`] encloses a fraction.
    pub const fn point(value: f64) -> Option<Self> {
        Self::new(value, value)
    }

    /// The lower end.
    pub const fn lower(&self) -> f64 {
        self.lower
    }

    /// The upper end.
    pub const fn upper(&self) -> f64 {
        self.upper
    }

    /// Whether `value` lies between the ends.
    pub const fn contains(&self, value: f64) -> bool {
        self.lower <= value && value <= self.upper
    }

    #[inline]
    fn between([lower, upper]: [f64; 2]) -> Self {
        Self { lower, upper }
    }

    #[inline]
    fn hull(self, other: Self) -> Self {
        Self { lower: self.lower.min(other.lower), upper: self.upper.max(other.upper) }
    }

    /// The range of an operation that is monotonic in each operand.
    #[inline]
    fn at_corners(&self, other: &Self, operation: impl Fn(f64, f64) -> Self) -> Self {
        let edge = |end| operation(end, other.lower).hull(operation(end, other.upper));
        edge(self.lower).hull(edge(self.upper))
    }
}

/// Each end is the shortest decimal that reads back as the same float.
impl fmt::Display for FloatInterval {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "[{:?}, {:?}]", self.lower, self.upper)
    }
}

const ZERO: FloatInterval = FloatInterval { lower: 0.0, upper: 0.0 };

/// The error of a product is a multiple of about `2^-106` of it, and the remainder of a division
/// of its dividend. Above this size, which is over `2^(106 - 1074)`, neither can underflow to zero.
const TINY: f64 = 1e-290;

/// Encloses a result, given the sign of the exact value less it, or NaN if that is unknown. After an
/// overflow that sign points back towards the finite floats.
#[inline]
fn around(rounded: f64, error: f64) -> FloatInterval {
    FloatInterval {
        lower: if error >= 0.0 { rounded } else { rounded.next_down() },
        upper: if error <= 0.0 { rounded } else { rounded.next_up() },
    }
}

#[inline]
fn unless_underflowed(error: f64, scale: f64) -> f64 {
    if error == 0.0 && scale.abs() < TINY { f64::NAN } else { error }
}

/// By Dekker's exact sum. The operands are not opposite infinities.
#[inline]
fn sum(a: f64, b: f64) -> FloatInterval {
    let (large, small) = if a.abs() < b.abs() { (b, a) } else { (a, b) };
    let sum = large + small;
    around(sum, small - (sum - large))
}

#[inline]
fn product(a: f64, b: f64) -> FloatInterval {
    if a == 0.0 || b == 0.0 {
        return ZERO;
    }
    let product = a * b;
    around(product, unless_underflowed(a.mul_add(b, -product), product))
}

/// `b` is not zero. If both are infinite, the other corners give the range.
#[inline]
fn quotient(a: f64, b: f64) -> FloatInterval {
    if a == 0.0 || b.is_infinite() {
        return ZERO;
    }
    let quotient = a / b;
    around(quotient, unless_underflowed(quotient.mul_add(-b, a), a) * b.signum())
}

/// [`FloatInterval`]s, rounded outwards: a result holds the exact value at every point of the inputs.
///
/// Division by an interval that holds zero is an error. Where a zero test could go either way,
/// [`Ring::select`] encloses both branches. [`Ring::is_zero`] is true of `[0, 0]` alone, so code that
/// branches on it, and not by `select`, has no such guarantee.
#[derive(Clone, Copy, Debug, Default)]
pub struct FloatIntervals;

impl Ring for FloatIntervals {
    type Elem = FloatInterval;

    fn integer(&self, value: &BigInt) -> FloatInterval {
        FloatInterval::between(float_bounds(&value.clone().into()))
    }

    #[inline]
    fn small(&self, value: i64) -> FloatInterval {
        let rounded = value as f64;
        around(rounded, (i128::from(value) - rounded as i128) as f64)
    }

    fn rational(&self, value: &BigRational) -> Option<FloatInterval> {
        Some(FloatInterval::between(float_bounds(value)))
    }

    #[inline]
    fn literal(&self, literal: &Literal) -> Option<FloatInterval> {
        Some(FloatInterval::between(literal.bounds))
    }

    #[inline]
    fn add(&self, a: &FloatInterval, b: &FloatInterval) -> FloatInterval {
        FloatInterval { lower: sum(a.lower, b.lower).lower, upper: sum(a.upper, b.upper).upper }
    }

    #[inline]
    fn sub(&self, a: &FloatInterval, b: &FloatInterval) -> FloatInterval {
        self.add(a, &self.neg(b))
    }

    #[inline]
    fn neg(&self, a: &FloatInterval) -> FloatInterval {
        FloatInterval { lower: -a.upper, upper: -a.lower }
    }

    fn mul(&self, a: &FloatInterval, b: &FloatInterval) -> FloatInterval {
        a.at_corners(b, product)
    }

    fn inverse(&self, a: &FloatInterval) -> Option<FloatInterval> {
        self.div(&self.one(), a)
    }

    fn div(&self, a: &FloatInterval, b: &FloatInterval) -> Option<FloatInterval> {
        (!b.contains(0.0)).then(|| a.at_corners(b, quotient))
    }

    #[inline]
    fn is_zero(&self, a: &FloatInterval) -> bool {
        *a == ZERO
    }

    #[inline]
    fn decide_zero(&self, a: &FloatInterval) -> Option<bool> {
        if a.contains(0.0) { self.is_zero(a).then_some(true) } else { Some(false) }
    }

    fn select(&self, test: &FloatInterval, a: &FloatInterval, b: &FloatInterval) -> FloatInterval {
        match self.decide_zero(test) {
            Some(true) => *a,
            Some(false) => *b,
            None => a.hull(*b),
        }
    }
}
