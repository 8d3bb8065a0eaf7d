//! Many linear combinations of the same rows, on vectors whatever the length of the prime.

use std::sync::Arc;

use super::basis::Basis;
use crate::field::Field;
use crate::kernel::{AlignedStrip, STRIP};

/// Rows of [`ResidueTable::LANES`] elements, kept modulo the transform primes.
///
/// A product then costs one vector operation for each prime. Converting a row, a factor or a sum
/// costs about two products in the field for each element.
#[derive(Debug)]
pub struct ResidueTable<'a, F: Field> {
    field: &'a F,
    basis: Arc<Basis<F::Elem>>,
    /// The rows, for each prime.
    rows: Vec<Vec<AlignedStrip>>,
}

impl<'a, F: Field> ResidueTable<'a, F> {
    /// The length of a row.
    pub const LANES: usize = STRIP;

    /// An empty table, for combinations of fewer than `2^32` rows.
    pub fn new(field: &'a F) -> Self {
        let basis = field.transforms().basis(field, 1, 2.0 * field.size_bits() + 32.0, false);
        Self { field, rows: vec![Vec::new(); basis.primes.len()], basis }
    }

    /// Takes in the new rows of a table that starts with those that it has.
    #[inline(never)]
    pub fn catch_up(&mut self, table: &[F::Elem]) {
        for cells in table[self.rows[0].len() * STRIP..].chunks_exact(STRIP) {
            let operand = self.basis.operand(self.field, cells);
            for (prime, rows) in self.rows.iter_mut().enumerate() {
                let (modulus, mut row) =
                    (&self.basis.primes[prime].modulus, AlignedStrip([0; STRIP]));
                self.basis.spread(self.field, &operand, prime, &mut row.0);
                modulus.enter(&mut row.0);
                modulus.settle(&mut row.0);
                rows.push(row);
            }
        }
    }

    /// Adds each factor times its source's row to a sum.
    #[inline(never)]
    pub fn add_combination(&self, sum: &mut [F::Elem], sources: &[u32], factors: &[F::Elem]) {
        let (field, basis) = (self.field, &self.basis);
        let operand = basis.operand(field, factors);
        let mut weights = vec![0; factors.len()];
        let mut totals = vec![[0; STRIP]; self.rows.len()];
        for (prime, (rows, total)) in self.rows.iter().zip(&mut totals).enumerate() {
            let modulus = &basis.primes[prime].modulus;
            basis.spread(field, &operand, prime, &mut weights);
            modulus.sum_rows(total, sources, &weights, rows);
            modulus.leave(total, modulus.factor(modulus.sum_radix()));
        }
        let mut combination = vec![field.zero(); STRIP];
        let mut totals = Vec::from_iter(totals.iter_mut().map(|total| &mut total[..]));
        basis.collect(field, &mut totals, &mut combination);
        field.add_scaled(sum, [(&combination, &field.one())]);
    }
}
