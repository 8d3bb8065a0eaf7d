//! The checks that transformers share.

use num_bigint::BigUint;
use slp_core::{BigInt, BigRational, is_prime};

use crate::TransformError;

/// How many gates a transformer of superlinear cost may make, which is about 2 GB of them.
pub const MAX_GATES: usize = 25_000_000;

/// Roughly what a gate takes while it is recorded: in the builder's list, in its table, which is
/// copied as it grows, and on the finished tape.
pub const BYTES_PER_GATE: f64 = 80.0;

/// Refuses a run-time length that is not the one expected.
pub fn count(what: &'static str, expected: usize, found: usize) -> Result<(), TransformError> {
    if expected == found { Ok(()) } else { Err(TransformError::Count { what, expected, found }) }
}

/// Refuses a quantity above its limit.
pub fn limit(what: &'static str, limit: u64, found: u64) -> Result<(), TransformError> {
    if found <= limit { Ok(()) } else { Err(TransformError::Limit { what, limit }) }
}

/// Refuses a modulus that is no prime.
pub fn prime(modulus: BigInt) -> Result<BigUint, TransformError> {
    modulus.to_biguint().filter(is_prime).ok_or(TransformError::NotPrime(modulus))
}

/// Refuses more than [`MAX_GATES`].
pub fn gates(found: usize) -> Result<(), TransformError> {
    limit("the number of intermediate gates", MAX_GATES as u64, found as u64)
}

/// Refuses a computed constant that is longer than `slp!` would allow.
pub(crate) fn constant_bits(found: u64) -> Result<(), TransformError> {
    limit("the bit length of a constant", 1 << 20, found)
}

/// The length of the longer of numerator and denominator.
pub(crate) fn bits(value: &BigRational) -> u64 {
    value.numer().bits().max(value.denom().bits())
}
