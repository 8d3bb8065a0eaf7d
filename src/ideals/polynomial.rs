//! A member of a Gröbner basis, or a remainder.

use std::fmt;

use num_traits::{One, Signed};
use slp_core::{BigRational, Builder, Circuit, Layout, Wire};

use super::typed;

/// A sum of terms in some monomial order. It prints in the syntax of system files.
#[derive(Clone, Debug)]
pub struct Polynomial {
    sum: slp_groebner::Polynomial,
    variables: Vec<String>,
}

impl Polynomial {
    pub(super) fn new(sum: slp_groebner::Polynomial, variables: &[String]) -> Self {
        Self { sum, variables: variables.to_vec() }
    }

    /// From the largest monomial down, each nonzero coefficient with one exponent for each
    /// variable. Modulo `p` the coefficients lie in `0..p`.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&BigRational, &[u32])> {
        self.sum.terms.iter().map(|(coefficient, exponents)| (coefficient, exponents.as_slice()))
    }

    /// The circuit that sums the terms.
    pub fn circuit(&self) -> Circuit<Vec<Wire>, Wire> {
        let ring = Builder::new(self.variables.len());
        let value = self.sum.eval(&ring, &ring.inputs()).expect("a builder holds all fractions");
        typed(ring.tape(&[value]), &self.variables, Layout::Wire)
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
