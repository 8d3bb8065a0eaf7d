//! Chinese remaindering of rows of numbers, until they are recognised as fractions.

use serde::{Deserialize, Serialize};
use slp_core::{BigInt, Ring};

use super::fraction::Fractions;
use crate::{Field, WordField};

/// Rows of numbers modulo a growing product of odd primes, as their representatives of least size.
/// Checkpoint files hold the rows and the modulus.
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
    pub fn new(field: &WordField, rows: &[Vec<u64>]) -> Self {
        let mut remainders = Self::empty(rows);
        remainders.include(field, rows);
        remainders
    }

    /// Rows of this shape, of which nothing is known yet.
    pub fn empty(shape: &[Vec<u64>]) -> Self {
        let rows = shape.iter().map(|row| vec![BigInt::ZERO; row.len()]).collect();
        Self { rows, modulus: 1.into(), next_try: 0 }
    }

    /// The numbers so far.
    pub fn rows(&self) -> &[Vec<BigInt>] {
        &self.rows
    }

    /// The product of the primes.
    pub fn modulus(&self) -> &BigInt {
        &self.modulus
    }

    /// The length of the modulus.
    pub fn bits(&self) -> u64 {
        self.modulus.bits()
    }

    /// Takes in the same rows modulo another prime, and tells whether it confirms every number as
    /// it stood. A prime that was used before adds nothing and confirms nothing.
    pub fn include(&mut self, field: &WordField, rows: &[Vec<u64>]) -> bool {
        let Some(scale) = field.inverse(&field.integer(&self.modulus)) else { return false };
        let reduce = field.reducer(self.bits());
        let mut is_confirmed = true;
        for (value, residue) in self.rows.iter_mut().flatten().zip(rows.iter().flatten()) {
            let digit = field.mul(&field.sub(residue, &reduce(value)), &scale);
            if digit != 0 {
                *value += &self.modulus * field.centred(&digit);
                is_confirmed = false;
            }
        }
        self.modulus *= field.modulus();
        is_confirmed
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
    fn only_a_fresh_prime_confirms_the_integers() {
        let rng = &mut ChaCha8Rng::seed_from_u64(1);
        let row = vec![BigInt::from(-7).pow(101), BigInt::ZERO, BigInt::from(3).pow(90)];
        let image = |field: &WordField| [row.iter().map(|c| field.integer(c)).collect()];
        let first = WordField::random(rng);
        let mut remainders = Remainders::new(&first, &image(&first));
        assert!(!remainders.include(&first, &image(&first)));
        let mut fields = std::iter::repeat_with(|| WordField::random(rng)).take(8);
        assert!(fields.any(|field| remainders.include(&field, &image(&field))));
        assert_eq!(remainders.rows(), [row]);
    }
}
