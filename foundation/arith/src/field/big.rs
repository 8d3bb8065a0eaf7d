//! Prime fields of any length.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use rand::Rng;
use slp_core::rings::Residues;
use slp_core::{Kernel, Ring, Word, is_prime};

use super::Field;
use crate::transform::Transforms;

/// The integers modulo a prime beyond 64 bits, as numbers in `0..p`.
#[derive(Clone, Debug)]
pub struct BigField {
    residues: Arc<Residues>,
    transforms: Arc<Transforms<BigUint>>,
}

impl BigField {
    /// The length of the longest prime whose products the transform primes can hold.
    pub const MAX_BITS: u64 = 8192;

    /// The field with `p` elements, if `p` is a prime of 65 to [`BigField::MAX_BITS`] bits.
    pub fn new(p: BigUint) -> Option<Self> {
        if !(65..=Self::MAX_BITS).contains(&p.bits()) || !is_prime(&p) {
            return None;
        }
        let transforms = Transforms::new(None, Kernel::preferred());
        Some(Self { residues: Arc::new(Residues(p)), transforms: Arc::new(transforms) })
    }
}

impl Ring for BigField {
    type Elem = BigUint;

    fn integer(&self, value: &BigInt) -> BigUint {
        self.residues.integer(value)
    }
    fn zero(&self) -> BigUint {
        BigUint::ZERO
    }
    fn add(&self, a: &BigUint, b: &BigUint) -> BigUint {
        self.residues.add(a, b)
    }
    fn sub(&self, a: &BigUint, b: &BigUint) -> BigUint {
        self.residues.sub(a, b)
    }
    fn mul(&self, a: &BigUint, b: &BigUint) -> BigUint {
        self.residues.mul(a, b)
    }
    fn inverse(&self, a: &BigUint) -> Option<BigUint> {
        self.residues.inverse(a)
    }
    fn is_zero(&self, a: &BigUint) -> bool {
        self.residues.is_zero(a)
    }
}

impl Field for BigField {
    // A rough crossover, below that of words because each scalar product allocates.
    const SCHOOLBOOK_LENGTH: usize = 4;

    fn characteristic(&self) -> &BigUint {
        &self.residues.0
    }

    fn size_bits(&self) -> f64 {
        self.characteristic().bits() as f64
    }

    fn scalar_cost(&self) -> f64 {
        // Estimates: the allocations, then a product and a division that are quadratic in words.
        200.0 + (self.size_bits() / 64.0).powi(2) * 4.0
    }

    fn natural(&self, a: &BigUint) -> BigUint {
        a.clone()
    }

    fn sample(&self, rng: &mut impl Rng) -> BigUint {
        // The spare bits make the bias negligible.
        let digits = (0..self.characteristic().bits() / 32 + 5).map(|_| rng.random()).collect();
        BigUint::new(digits) % self.characteristic()
    }

    fn dot_rows(&self, a: &[BigUint], b: &[BigUint]) -> BigUint {
        a.iter().zip(b).map(|(x, y)| x * y).sum::<BigUint>() % self.characteristic()
    }

    fn add_scaled<const N: usize>(&self, sum: &mut [BigUint], terms: [(&[BigUint], &BigUint); N]) {
        for (index, total) in sum.iter_mut().enumerate() {
            terms.iter().for_each(|(row, factor)| *total += &row[index] * *factor);
            *total %= self.characteristic();
        }
    }

    fn transforms(&self) -> &Transforms<BigUint> {
        &self.transforms
    }

    fn write_residues(&self, elements: &[BigUint], prime: u64, words: &mut [u64]) {
        let prime = Word::new(prime);
        words
            .iter_mut()
            .zip(elements)
            .for_each(|(word, element)| *word = prime.reduce_natural(element));
    }

    fn read_words(&self, words: &[u64], elements: &mut [BigUint]) {
        elements.iter_mut().zip(words).for_each(|(element, &word)| *element = word.into());
    }

    fn read_digits(
        &self,
        digits: &[&mut [u64]],
        radices: &[BigUint],
        constant: &BigUint,
        elements: &mut [BigUint],
    ) {
        for (index, element) in elements.iter_mut().enumerate() {
            let terms = digits.iter().zip(radices).map(|(row, radix)| radix * row[index]);
            *element = (terms.sum::<BigUint>() + constant) % self.characteristic();
        }
    }
}
