//! Chinese remaindering of rows of numbers, until they are recognised as fractions.

use serde::{Deserialize, Serialize};
use slp_arith::WordField;
use slp_core::{BigInt, Ring};

use super::fraction::Fractions;

/// Rows of numbers modulo a growing product of primes. Checkpoint files hold the rows and the modulus.
#[derive(Serialize, Deserialize)]
pub struct Remainders {
    rows: Vec<Vec<BigInt>>,
    modulus: BigInt,
    /// The length of the modulus at which to try reconstruction again.
    #[serde(skip)]
    next_try: u64,
}

impl Remainders {
    /// Starts from the rows modulo one prime.
    pub fn new(field: &WordField, rows: Vec<Vec<u64>>) -> Self {
        let rows =
            rows.into_iter().map(|row| row.into_iter().map(BigInt::from).collect()).collect();
        Self { rows, modulus: field.modulus().into(), next_try: 0 }
    }

    /// Rows of this shape, of which nothing is known yet.
    pub(crate) fn empty(shape: &[Vec<u64>]) -> Self {
        let rows = shape.iter().map(|row| vec![BigInt::ZERO; row.len()]).collect();
        Self { rows, modulus: 1.into(), next_try: 0 }
    }

    /// The length of the modulus.
    pub fn bits(&self) -> u64 {
        self.modulus.bits()
    }

    /// Takes in the same rows modulo another prime. A prime that was used before adds nothing.
    pub fn include(&mut self, field: &WordField, rows: &[Vec<u64>]) {
        let Some(scale) = field.inverse(&field.integer(&self.modulus)) else { return };
        for (value, residue) in self.rows.iter_mut().flatten().zip(rows.iter().flatten()) {
            *value += &self.modulus * field.mul(&field.sub(residue, &field.integer(value)), &scale);
        }
        self.modulus *= field.modulus();
    }

    /// The fractions, if it is time for another try and the modulus is large enough.
    pub fn fractions(&mut self) -> Option<Vec<Fractions>> {
        if self.bits() < self.next_try {
            return None;
        }
        self.next_try = self.bits() + self.bits() / 16;
        self.rows
            .iter()
            .map(|row| Fractions::reconstruct(row.iter().cloned(), &self.modulus))
            .collect()
    }
}
