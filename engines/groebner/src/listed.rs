//! The polynomials of an answer. A large basis has millions of terms, but few monomials.

use std::sync::Arc;

use slp_core::sparse::{Exponents, Sparse};
use slp_core::{BigInt, BigRational};

use crate::family::Family;
use crate::monomials::{Monomial, Monomials};

/// The coefficients of one polynomial.
#[derive(Clone, Debug, PartialEq)]
pub enum Coefficients {
    /// Modulo a word-size prime.
    Residues(Vec<u64>),
    /// In any other field.
    Fractions(Vec<BigRational>),
}

/// A polynomial that shares a table of monomials with others.
#[derive(Clone, Debug)]
pub struct Listed {
    table: Arc<Monomials>,
    monomials: Vec<Monomial>,
    coefficients: Coefficients,
}

impl Listed {
    pub(crate) fn all(shape: Family<()>, rows: Vec<Coefficients>) -> Vec<Self> {
        let table = Arc::new(shape.table);
        let pairs = shape.members.into_iter().map(|member| member.monomials).zip(rows);
        pairs
            .map(|(monomials, coefficients)| Self { table: table.clone(), monomials, coefficients })
            .collect()
    }

    /// From the largest monomial down.
    pub fn coefficients(&self) -> &Coefficients {
        &self.coefficients
    }

    /// The variables in the monomial of one term, each with its exponent.
    pub fn powers(&self, term: usize) -> impl Iterator<Item = (usize, u64)> {
        self.table.powers(self.monomials[term])
    }

    /// The same polynomial, with its own copy of each monomial.
    pub fn sparse(&self) -> Sparse {
        let monomials = self.monomials.iter().map(|&m| -> Exponents { self.table.exponents(m) });
        let terms = match &self.coefficients {
            Coefficients::Residues(row) => {
                row.iter().map(|&c| BigInt::from(c).into()).zip(monomials).collect()
            }
            Coefficients::Fractions(row) => row.iter().cloned().zip(monomials).collect(),
        };
        Sparse { terms }
    }
}
