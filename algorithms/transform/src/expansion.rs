//! Expansion to a sum of monomials.

use std::fmt;
use std::sync::Arc;

use slp_core::sparse::{self, Growth, Monomial, Powers, Sparse};
use slp_core::{BigRational, Builder, Node, Ring, Tape};

use crate::check;
use crate::depth::balanced_sum;
use crate::error::TransformError;

/// A polynomial as a list of terms. It prints in the syntax of system files.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expansion {
    sum: Sparse<BigRational, Powers>,
    names: Arc<[String]>,
}

impl Expansion {
    /// Each nonzero coefficient with its `(input, exponent)` pairs, in decreasing graded
    /// lexicographic order.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&BigRational, &[(usize, u64)])> {
        self.sum.terms.iter().map(|(coefficient, monomial)| (coefficient, monomial.as_slice()))
    }

    pub(crate) fn record(&self, ring: &Builder, inputs: &[Node]) -> Node {
        let term = |(coefficient, monomial): &(BigRational, Powers)| {
            let product = monomial.eval(ring, inputs);
            ring.mul(&ring.constant(coefficient.clone()), &product)
        };
        balanced_sum(ring, self.sum.terms.iter().map(term).collect())
    }
}

impl fmt::Display for Expansion {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.sum.write(out, &self.names)
    }
}

/// Expands a division-free tape, unless a gate has more than `limit` terms.
pub(crate) fn expand(
    tape: &Tape,
    names: &[String],
    limit: usize,
) -> Result<Vec<Expansion>, TransformError> {
    let sums = sparse::expand(tape, &|growth| check_growth(growth, limit))?;
    let names: Arc<[String]> = names.into();
    Ok(sums.into_iter().map(|sum| Expansion { sum, names: names.clone() }).collect())
}

/// Refuses a gate of an expansion that has more than `limit` terms, or numbers that are too long.
pub fn check_growth(growth: Growth, limit: usize) -> Result<(), TransformError> {
    if growth.has_overflowed {
        return Err(TransformError::Limit { what: "an exponent", limit: u64::MAX });
    }
    check::constant_bits(growth.bits)?;
    check::limit("the number of terms", limit as u64, growth.terms as u64)
}
