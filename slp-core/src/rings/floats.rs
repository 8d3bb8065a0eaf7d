//! Double precision.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use crate::Ring;
use crate::ring::Literal;

/// `f64`, with its rounding. Division by zero is an error, not an infinity.
#[derive(Clone, Copy, Debug, Default)]
pub struct Floats;

impl Ring for Floats {
    type Elem = f64;

    fn integer(&self, value: &BigInt) -> f64 {
        value.to_f64().unwrap_or(f64::NAN)
    }

    #[inline]
    fn small(&self, value: i64) -> f64 {
        value as f64
    }

    fn rational(&self, value: &BigRational) -> Option<f64> {
        value.to_f64()
    }

    #[inline]
    fn literal(&self, literal: &Literal) -> Option<f64> {
        Some(literal.nearest)
    }

    #[inline]
    fn add(&self, a: &f64, b: &f64) -> f64 {
        a + b
    }

    #[inline]
    fn sub(&self, a: &f64, b: &f64) -> f64 {
        a - b
    }

    #[inline]
    fn neg(&self, a: &f64) -> f64 {
        -a
    }

    #[inline]
    fn mul(&self, a: &f64, b: &f64) -> f64 {
        a * b
    }

    #[inline]
    fn inverse(&self, a: &f64) -> Option<f64> {
        self.div(&1.0, a)
    }

    #[inline]
    fn div(&self, a: &f64, b: &f64) -> Option<f64> {
        (*b != 0.0).then(|| a / b)
    }

    #[inline]
    fn is_zero(&self, a: &f64) -> bool {
        *a == 0.0
    }
}
