//! Chinese remaindering of rows of numbers, until they are recognised as fractions.

use serde::{Deserialize, Serialize};
use slp_core::{BigInt, Ring};

use super::fraction::Fractions;
use crate::{Field, WordField};

/// Rows of numbers modulo a growing product of odd primes, as their representatives of least size.
/// Checkpoint files hold the rows and the modulus, which [`Residues`](super::Residues) never forms.
#[derive(Serialize, Deserialize)]
pub struct Remainders {
    rows: Vec<Vec<BigInt>>,
    modulus: BigInt,
    /// The length of the modulus at which to try reconstruction again.
    #[serde(skip)]
    next_try: u64,
}

impl Remainders {
    /// Rows of this shape, of which nothing is known yet.
    pub fn empty(shape: &[Vec<u64>]) -> Self {
        let rows = shape.iter().map(|row| vec![BigInt::ZERO; row.len()]).collect();
        Self { rows, modulus: 1.into(), next_try: 0 }
    }

    /// The length of the modulus.
    pub fn bits(&self) -> u64 {
        self.modulus.bits()
    }

    /// Takes in the same rows modulo another prime. One that was used before adds nothing.
    pub fn include(&mut self, field: &WordField, rows: &[Vec<u64>]) {
        let Some(scale) = field.inverse(&field.integer(&self.modulus)) else { return };
        let reduce = field.reducer(self.bits());
        for (value, residue) in self.rows.iter_mut().flatten().zip(rows.iter().flatten()) {
            let digit = field.mul(&field.sub(residue, &reduce(value)), &scale);
            if digit != 0 {
                *value += &self.modulus * field.centred(&digit);
            }
        }
        self.modulus *= field.modulus();
    }

    /// The fractions of all the rows, if the modulus is long enough. It tries only when that has
    /// grown by a sixteenth, so that failures take a bounded share of the time.
    pub fn fractions(&mut self) -> Option<Vec<Fractions>> {
        if self.bits() < self.next_try {
            return None;
        }
        self.next_try = self.bits() + self.bits() / 16;
        let recognised = |row: &Vec<_>| Fractions::reconstruct(row.iter().cloned(), &self.modulus);
        self.rows.iter().map(recognised).collect()
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_chacha::ChaCha8Rng;

    use super::*;

    #[test]
    fn a_prime_that_comes_twice_adds_nothing() {
        let rng = &mut ChaCha8Rng::seed_from_u64(1);
        let row = vec![BigInt::from(-7).pow(101), BigInt::ZERO, BigInt::from(3).pow(90)];
        let mut remainders = Remainders::empty(&[vec![0; 3]]);
        for _ in 0..8 {
            let field = WordField::random(rng);
            remainders.include(&field, &[field.residues(&row)]);
            remainders.include(&field, &[vec![1; 3]]);
        }
        assert_eq!(remainders.fractions().unwrap()[0].numerators, row);
    }
}
