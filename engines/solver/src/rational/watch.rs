//! Following random combinations of the coefficients of `q`, to learn its denominator.

use num_integer::Integer;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_arith::{WordField, fraction};
use slp_core::BigInt;

use super::lattice::{Finding, Lattice, PROBES};
use super::strand::{interpolator, number};

/// With fewer points, the lattice costs more than the digits that it saves.
const LATTICE_DEGREE: usize = 48;

/// One digit of each combination.
pub(super) type Probes = [u128; PROBES];

pub(super) struct Watch {
    weights: [Vec<u8>; PROBES],
    lattice: Option<Lattice>,
    /// Each prime, with the digits of the first combination.
    primes: Vec<(WordField, Vec<u128>)>,
    found: Option<BigInt>,
    next_try: usize,
}

impl Watch {
    pub(super) fn new(degree: usize, seed: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let weights =
            [0; PROBES].map(|_| (0..degree).map(|_| rng.random_range(1..=u8::MAX)).collect());
        let lattice = (degree >= LATTICE_DEGREE).then(Lattice::new);
        Self { weights, lattice, primes: Vec::new(), found: None, next_try: 2 }
    }

    /// From one digit of each coefficient.
    pub(super) fn probes(&self, digits: &[u64]) -> Probes {
        self.weights.each_ref().map(|weights| {
            digits.iter().zip(weights).map(|(&digit, &w)| u128::from(digit * u64::from(w))).sum()
        })
    }

    /// How many digits are known modulo a prime.
    pub(super) fn precision(&self, prime: u64) -> usize {
        self.index(prime).map_or(0, |index| self.primes[index].1.len())
    }

    pub(super) fn bits(&self) -> f64 {
        let bits = |(field, digits): &(WordField, Vec<_>)| {
            (field.modulus() as f64).log2() * digits.len() as f64
        };
        self.primes.iter().map(bits).sum()
    }

    /// The product of the powers of all the primes.
    pub(super) fn modulus(&self) -> BigInt {
        self.primes.iter().map(power).product()
    }

    /// Takes the next digits modulo a prime, unless it is none.
    pub(super) fn push(&mut self, prime: u64, probes: Probes) -> Option<()> {
        if self.index(prime).is_none() {
            self.primes.push((WordField::new(prime)?, Vec::new()));
        }
        let index = self.index(prime)?;
        let (field, digits) = &mut self.primes[index];
        digits.push(probes[0]);
        match self.lattice.as_mut().map(|lattice| lattice.push(field, index, probes)) {
            Some(Finding::Denominator(found)) => (self.found, self.lattice) = (Some(found), None),
            Some(Finding::Stuck) => self.lattice = None,
            _ => {}
        }
        Some(())
    }

    /// Most of the denominator, when it is worth trying.
    pub(super) fn denominator(&mut self) -> Option<BigInt> {
        let known: usize = self.primes.iter().map(|prime| prime.1.len()).sum();
        if self.found.is_none() && (self.lattice.is_some() || known < self.next_try) {
            return None;
        }
        self.next_try = known + known / 4 + 1;
        self.found.take().or_else(|| {
            let (modulus, mut sum) = (self.modulus(), BigInt::ZERO);
            for prime in &self.primes {
                let (cofactor, inverse) = interpolator(&power(prime), &modulus)?;
                sum += number(&prime.1, prime.0.modulus()) * inverse * cofactor;
            }
            Some(fraction(&sum.mod_floor(&modulus), &modulus)?.1)
        })
    }

    fn index(&self, prime: u64) -> Option<usize> {
        self.primes.iter().position(|known| known.0.modulus() == prime)
    }
}

fn power((field, digits): &(WordField, Vec<u128>)) -> BigInt {
    BigInt::from(field.modulus()).pow(digits.len() as u32)
}
