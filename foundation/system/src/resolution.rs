//! The exact answer. Checkpoint files hold these fields in this order.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;
use serde::{Deserialize, Serialize};
use slp_arith::{Field, Fractions, Polynomials, common_factor, parallel_map};

use crate::fibre::{Fibre, Kronecker};

/// The degrees of a solution set, and its isolated points.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Resolution {
    /// Entry `k` is the degree of the components of dimension `k`. Empty if there is no solution.
    pub degrees: Vec<usize>,
    /// The coefficients of a linear form that takes a different value at each isolated point.
    /// Over a small field there may be none. Each block is then one set of conjugate points.
    pub form: Option<Vec<BigInt>>,
    /// The isolated points, by rising multiplicity.
    pub blocks: Vec<Block>,
}

/// The points `x[i] = numerators[i](T) / (denominators[i] q'(T))` at the zeros of `q`.
///
/// Coefficient lists start at the constant term. Modulo `p` the entries lie in `0..p`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Block {
    /// The length of the local ring at each of the points.
    pub multiplicity: usize,
    /// Squarefree; over the rationals primitive with a positive leading term, else monic.
    pub q: Vec<BigInt>,
    /// One polynomial for each variable, with `q.len() - 1` coefficients.
    pub numerators: Vec<Vec<BigInt>>,
    /// One positive integer for each variable.
    pub denominators: Vec<BigInt>,
}

impl Resolution {
    /// No solution.
    pub const EMPTY: Self = Self { degrees: Vec::new(), form: None, blocks: Vec::new() };
}

impl Block {
    /// The block's points modulo a prime, unless some of them meet or go to infinity.
    #[inline(never)]
    pub fn reduced<F: Field>(&self, field: &F) -> Option<Fibre<F>> {
        let scaled = |row: &[_], divisor: &F::Elem| {
            Some(Polynomials(field).scaled(&field.residues(row), &field.inverse(divisor)?))
        };
        let leading = field.integer(self.q.last()?);
        let numerators = self.numerators.iter().zip(&self.denominators);
        let numerators = parallel_map(numerators, 256 / self.q.len() + 1, |(row, divisor)| {
            scaled(row, &field.mul(&leading, &field.integer(divisor)))
        });
        Kronecker {
            q: scaled(&self.q, &leading)?,
            numerators: numerators.into_iter().collect::<Option<_>>()?,
        }
        .fibre(field)
    }

    /// From `q` and then the numerators over its derivative, all to the same scale.
    pub fn from_fractions(multiplicity: usize, mut rows: Vec<Fractions>) -> Self {
        let Fractions { numerators: mut q, denominator } = rows.remove(0);
        let content = common_factor(&q[q.len() - 1], &q);
        if !content.is_one() {
            q.iter_mut().for_each(|value| *value /= &content);
        }
        let rescaled = |mut row: Fractions| {
            let common = denominator.gcd(&(&row.denominator % &denominator));
            let factor = &denominator / &common;
            if !factor.is_one() {
                row.numerators.iter_mut().for_each(|value| *value *= &factor);
            }
            row.denominator = row.denominator / common * &content;
            let row = row.reduced();
            (row.numerators, row.denominator)
        };
        let (numerators, denominators) = rows.into_iter().map(rescaled).unzip();
        Self { multiplicity, q, numerators, denominators }
    }
}
