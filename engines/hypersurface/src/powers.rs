//! The values of many monomials at one point.

use slp_arith::{Field, Poly};

/// A table of the powers of each coordinate.
pub(crate) struct PowerTable<'a, F: Field> {
    field: &'a F,
    rows: Vec<Poly<F>>,
}

impl<'a, F: Field> PowerTable<'a, F> {
    pub fn new(field: &'a F, point: &[F::Elem], degree: usize) -> Self {
        let row = |x: &F::Elem| {
            let powers =
                std::iter::successors(Some(field.one()), |power| Some(field.mul(power, x)));
            powers.take(degree + 1).collect()
        };
        Self { field, rows: point.iter().map(row).collect() }
    }

    /// `c` times the monomial. Exponents beyond the point's coordinates are ignored.
    pub fn term(&self, c: &F::Elem, monomial: &[u32]) -> F::Elem {
        let powers = self.rows.iter().zip(monomial).filter(|power| *power.1 > 0);
        powers.fold(c.clone(), |value, (row, &e)| self.field.mul(&value, &row[e as usize]))
    }
}
