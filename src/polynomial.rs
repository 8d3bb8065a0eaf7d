//! An expanded polynomial, such as a member of a Gröbner basis or a factor.

use std::fmt;

use num_traits::{One, Signed, Zero};
use slp_core::{BigRational, Builder, Circuit, Layout, Node, Wire};

use crate::naming::typed;

/// A sum of terms in some monomial order. It prints in the syntax of system files.
///
/// Two are `==` if they have the same variables, and the same terms in the same order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    sum: slp_groebner::Polynomial,
    variables: Vec<String>,
}

impl Polynomial {
    pub(crate) fn new(sum: slp_groebner::Polynomial, variables: &[String]) -> Self {
        Self { sum, variables: variables.to_vec() }
    }

    /// The terms are in falling order, and none is zero.
    pub(crate) fn from_terms(terms: Vec<(BigRational, Vec<u32>)>, variables: &[String]) -> Self {
        Self::new(slp_groebner::Polynomial { terms }, variables)
    }

    /// In one variable, from the constant term.
    pub(crate) fn from_coefficients(row: Vec<BigRational>, variable: &str) -> Self {
        let terms = row.into_iter().enumerate().rev().filter(|term| !term.1.is_zero());
        Self::from_terms(terms.map(|(k, c)| (c, vec![k as u32])).collect(), &[variable.to_owned()])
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
        self.terms().map(|(_, exponents)| exponents.iter().copied().map(u64::from).sum()).max()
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
        if self.sum.terms.is_empty() {
            return out.write_str("0");
        }
        for (position, (coefficient, exponents)) in self.terms().enumerate() {
            let powers = self.variables.iter().zip(exponents).filter_map(|(name, &e)| match e {
                0 => None,
                1 => Some(name.clone()),
                _ => Some(format!("{name}^{e}")),
            });
            let mut factors = Vec::from_iter(powers);
            if factors.is_empty() || !coefficient.abs().is_one() {
                factors.insert(0, coefficient.abs().to_string());
            }
            let signs = if position == 0 { ["", "-"] } else { [" + ", " - "] };
            write!(out, "{}{}", signs[usize::from(coefficient.is_negative())], factors.join("*"))?;
        }
        Ok(())
    }
}
