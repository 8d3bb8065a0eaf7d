//! Rational constants as machine numbers.

use num_traits::ToPrimitive;
use slp_core::rings::IntegersMod;
use slp_core::{BigRational, Ring};

/// The nearest `f64`, unless that is infinite.
pub(crate) fn nearest_float(value: &BigRational) -> Option<f64> {
    value.to_f64().filter(|float| float.is_finite())
}

/// The residue modulo a prime, unless the prime divides the denominator.
pub(crate) fn residue(value: &BigRational, prime: u64) -> Option<u64> {
    IntegersMod::new(prime)?.rational(value)
}
