//! The gcd of integer polynomials: guessed from primes, proved by division.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};
use slp_run::Result;

use super::fraction::euclid_until;
use super::integer::{exact_quotient, trimmed};
use super::modular::{Prime, primes};
use crate::run::Run;

/// How the zeros of `q` relate to another polynomial.
pub(crate) enum Shared {
    None,
    All,
    /// `q = common rest`, and the shared zeros are those of `common`.
    Some {
        common: Vec<BigInt>,
        rest: Vec<BigInt>,
    },
}

/// Which zeros of `q`, whose leading coefficient is not zero, are zeros of `other`. The answer
/// `All` means that `q` divides `other` over the rationals.
///
/// No image has a lower degree than the gcd, so a common divisor of an image's degree is the gcd.
pub(crate) fn shared_zeros(q: &[BigInt], other: &[BigInt], run: Run) -> Result<Shared> {
    if trimmed(other).is_empty() {
        return Ok(Shared::All);
    }
    let mut lift = Lift::new(q.len() + 1);
    for prime in primes() {
        run.check()?;
        let Some(image) = prime.gcd(q, other) else { continue };
        if image.len() == 1 {
            return Ok(Shared::None);
        }
        if image.len() < lift.residues.len() {
            lift = Lift::new(image.len());
        }
        if image.len() == lift.residues.len()
            && let Some(common) = lift.extend(prime, &image)
            && let Some(rest) = exact_quotient(q, &common)
            && exact_quotient(other, &common).is_some()
        {
            return Ok(if rest.len() == 1 { Shared::All } else { Shared::Some { common, rest } });
        }
    }
    Err(crate::run::precision_limit())
}

/// A monic polynomial modulo a growing product of primes.
struct Lift {
    residues: Vec<BigInt>,
    modulus: BigInt,
    /// The length of the modulus at which to try for fractions again.
    next_attempt: u64,
}

impl Lift {
    fn new(length: usize) -> Self {
        Self { residues: vec![BigInt::ZERO; length], modulus: BigInt::one(), next_attempt: 0 }
    }

    /// Takes in one more image, and now and then offers a primitive polynomial that fits all.
    fn extend(&mut self, prime: Prime, image: &[u64]) -> Option<Vec<BigInt>> {
        let inverse = prime.inverse(prime.reduce(&self.modulus));
        for (residue, &wanted) in self.residues.iter_mut().zip(image) {
            let correction = prime.multiply(prime.subtract(wanted, prime.reduce(residue)), inverse);
            *residue += &self.modulus * correction;
        }
        self.modulus *= prime.0;
        if self.modulus.bits() < self.next_attempt {
            return None;
        }
        self.next_attempt = self.modulus.bits() * 5 / 4;
        self.primitive()
    }

    fn primitive(&self) -> Option<Vec<BigInt>> {
        let half = self.modulus.bits() / 2 - 4;
        let balanced = |n: BigInt| {
            let n = n.mod_floor(&self.modulus);
            if n.bits() + 1 >= self.modulus.bits() { n - &self.modulus } else { n }
        };
        let mut denominator = BigInt::one();
        for residue in self.residues.iter().rev() {
            let scaled = residue * &denominator;
            denominator *= euclid_until(&self.modulus, &scaled, |r, _| r.bits() <= half).1.abs();
            if denominator.bits() > half {
                return None;
            }
        }
        Some(self.residues.iter().map(|residue| balanced(residue * &denominator)).collect())
    }
}
