//! What can go wrong with a batch.

use slp_core::BigRational;

/// Why a batch cannot be prepared or evaluated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BatchError {
    /// The modulus is not a prime.
    #[error("the modulus {0} is not a prime")]
    NotPrime(u64),
    /// A constant is too large for `f64`, or the modulus divides its denominator.
    #[error("the constant {0} has no value in the batch's number type")]
    Constant(Box<BigRational>),
    /// A point has the wrong number of coordinates.
    #[error("the circuit takes {expected} inputs, but point {point} has {found}")]
    InputCount {
        /// The point's position, from 0.
        point: usize,
        /// How many inputs the circuit takes.
        expected: usize,
        /// How many coordinates the point has.
        found: usize,
    },
    /// Modulo a prime, an output depends on a division by zero at a point.
    #[error("the circuit divides by zero at point {point}")]
    DivisionByZero {
        /// The position of the first such point, from 0.
        point: usize,
    },
}
