//! An expanded polynomial, such as a member of a Gröbner basis or a factor.

use std::fmt;

use slp_core::rings::Rationals;
use slp_core::sparse::Sparse;
use slp_core::{BigRational, Builder, Circuit, Layout, Node, Wire};

use crate::naming::typed;

/// A sum of terms in some monomial order. It prints in the syntax of system files.
///
/// Two are `==` if they have the same variables, and the same terms in the same order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    sum: Sparse,
    variables: Vec<String>,
}

impl Polynomial {
    pub(crate) fn new(sum: Sparse, variables: &[String]) -> Self {
        Self { sum, variables: variables.to_vec() }
    }

    /// In one variable, from the constant term.
    pub(crate) fn from_coefficients(row: Vec<BigRational>, variable: &str) -> Self {
        Self::new(Sparse::from_row(&Rationals, row), &[variable.to_owned()])
    }

    pub(crate) fn record(&self, ring: &Builder) -> Node {
        self.sum.eval(ring, &ring.inputs()).expect("a builder holds all fractions")
    }

    /// The names of its variables.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// From the largest monomial down, each nonzero coefficient with one exponent for each
    /// variable. Modulo `p` the coefficients lie in `0..p`.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&BigRational, &[u32])> {
        self.sum.terms.iter().map(|(coefficient, exponents)| (coefficient, exponents.as_slice()))
    }

    /// The total degree, or `None` for the zero polynomial.
    pub fn degree(&self) -> Option<u64> {
        (!self.sum.is_zero()).then(|| self.sum.degree() as u64)
    }

    /// The circuit that sums the terms. It has no field of its own: for an answer modulo a prime,
    /// follow `System::new` or `export` by `modulo`.
    pub fn circuit(&self) -> Circuit<Vec<Wire>, Wire> {
        let ring = Builder::new(self.variables.len());
        typed(ring.tape(&[self.record(&ring)]), &self.variables, Layout::Wire)
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.sum.write(out, &self.variables)
    }
}
