//! The input: points given by rational functions at the zeros of a polynomial.

use num_bigint::BigInt;
use num_traits::Zero;
use slp_run::{Context, Error, Result};

use crate::exact::gcd::{Shared, shared_zeros};
use crate::exact::integer::{derivative, trimmed};
use crate::steps::total_bytes;

/// The points `x[i] = numerators[i](T) / (denominators[i] q'(T))` at the zeros of `q`.
#[derive(Clone, Copy, Debug)]
pub struct Block<'a> {
    pub(crate) q: &'a [BigInt],
    pub(crate) numerators: &'a [Vec<BigInt>],
    pub(crate) denominators: &'a [BigInt],
}

impl<'a> Block<'a> {
    /// Coefficient lists start at the constant term. `q` must be squarefree, each numerator of
    /// lower degree, and no denominator zero; this is checked when the block is used.
    pub fn new(q: &'a [BigInt], numerators: &'a [Vec<BigInt>], denominators: &'a [BigInt]) -> Self {
        Self { q: trimmed(q), numerators, denominators }
    }

    fn integers(&self) -> impl Iterator<Item = &'a BigInt> + use<'a> {
        self.numerators.iter().flatten().chain(self.q).chain(self.denominators)
    }

    /// The memory that its integers take.
    pub(crate) fn bytes(&self) -> f64 {
        total_bytes(self.integers())
    }

    /// The length of the longest integer.
    pub(crate) fn height(&self) -> i64 {
        self.integers().map(BigInt::bits).max().unwrap_or(0) as i64
    }

    /// Checks this block, the `index`-th, against the number of variables in the first.
    pub(crate) fn validate(&self, index: usize, variables: usize, context: &Context) -> Result<()> {
        let reason = if self.q.is_empty() {
            "q is zero"
        } else if self.numerators.len() != variables || self.denominators.len() != variables {
            "there must be one numerator and one denominator for each variable"
        } else if self.denominators.iter().any(Zero::is_zero) {
            "a denominator is zero"
        } else if self.numerators.iter().any(|w| trimmed(w).len() >= self.q.len()) {
            "a numerator's degree is not below that of q"
        } else if self.q.len() > 2
            && !matches!(shared_zeros(self.q, &derivative(self.q), context)?, Shared::None)
        {
            "q is not squarefree"
        } else {
            return Ok(());
        };
        Err(invalid(index, reason))
    }
}

/// The error for a malformed block.
pub(crate) fn invalid(block: usize, reason: &str) -> Error {
    Error::Other(format!("block {block}: {reason}"))
}
