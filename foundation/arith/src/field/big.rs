//! Prime fields of any length.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{One, Zero};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_core::Ring;

use super::Field;
use crate::kernel::Kernel;
use crate::transform::Transforms;
use crate::word::Word;

/// The integers modulo a prime beyond 64 bits, as numbers in `0..p`.
#[derive(Clone, Debug)]
pub struct BigField(Arc<(BigUint, Transforms<BigUint>)>);

impl BigField {
    /// The length of the longest prime whose products the transform primes can hold.
    pub const MAX_BITS: u64 = 8192;

    /// The field with `p` elements, if `p` has 65 to [`BigField::MAX_BITS`] bits and passes
    /// twenty rounds of Miller and Rabin's test.
    pub fn new(p: BigUint) -> Option<Self> {
        let plausible = (65..=Self::MAX_BITS).contains(&p.bits()) && p.bit(0);
        let field = Self(Arc::new((p, Transforms::new(None, Kernel::preferred()))));
        (plausible && field.is_probably_prime()).then_some(field)
    }

    fn is_probably_prime(&self) -> bool {
        let p = self.characteristic();
        let minus_one = p - 1u32;
        let twos = minus_one.trailing_zeros().unwrap_or(0);
        let mut rng = ChaCha8Rng::seed_from_u64(Word::new(u64::MAX - 58).reduce_natural(p));
        (0..20).all(|_| {
            let start = self.sample(&mut rng).modpow(&(&minus_one >> twos), p);
            let squares = std::iter::successors(Some(start.clone()), |x| Some(self.mul(x, x)));
            start.is_one() || squares.take(twos as usize).any(|x| x == minus_one)
        })
    }
}

impl Ring for BigField {
    type Elem = BigUint;

    fn integer(&self, value: &BigInt) -> BigUint {
        let rest = value.magnitude() % self.characteristic();
        if value.sign() == Sign::Minus { self.neg(&rest) } else { rest }
    }
    fn zero(&self) -> BigUint {
        BigUint::ZERO
    }
    fn add(&self, a: &BigUint, b: &BigUint) -> BigUint {
        let sum = a + b;
        if sum >= *self.characteristic() { sum - self.characteristic() } else { sum }
    }
    fn sub(&self, a: &BigUint, b: &BigUint) -> BigUint {
        if a >= b { a - b } else { a + self.characteristic() - b }
    }
    fn mul(&self, a: &BigUint, b: &BigUint) -> BigUint {
        a * b % self.characteristic()
    }
    fn inverse(&self, a: &BigUint) -> Option<BigUint> {
        a.modinv(self.characteristic())
    }
    fn is_zero(&self, a: &BigUint) -> bool {
        a.is_zero()
    }
}

impl Field for BigField {
    const SCHOOLBOOK_LENGTH: usize = 4;

    fn characteristic(&self) -> &BigUint {
        &self.0.0
    }

    fn size_bits(&self) -> f64 {
        self.characteristic().bits() as f64
    }

    fn scalar_cost(&self) -> f64 {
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
        &self.0.1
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
