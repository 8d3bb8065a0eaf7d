//! Residues modulo a machine word.

use num_bigint::BigInt;
use num_integer::Integer;

use crate::Ring;

/// The integers modulo any `u64`, a field if it is prime. Any `u64` stands for its residue, and
/// the ring's operations return the least one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntegersMod {
    modulus: u64,
}

impl IntegersMod {
    /// `None` if the modulus is below 2.
    pub const fn new(modulus: u64) -> Option<Self> {
        if modulus < 2 { None } else { Some(Self { modulus }) }
    }

    /// The modulus.
    pub const fn modulus(&self) -> u64 {
        self.modulus
    }

    #[inline]
    fn least(&self, value: u64) -> u64 {
        if value < self.modulus { value } else { value % self.modulus }
    }
}

impl Ring for IntegersMod {
    type Elem = u64;

    fn integer(&self, value: &BigInt) -> u64 {
        value.mod_floor(&self.modulus.into()).iter_u64_digits().next().unwrap_or(0)
    }

    #[inline]
    fn small(&self, value: i64) -> u64 {
        let magnitude = self.least(value.unsigned_abs());
        if value < 0 { self.sub(&0, &magnitude) } else { magnitude }
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        let (a, b) = (self.least(*a), self.least(*b));
        let room = self.modulus - b;
        if a >= room { a - room } else { a + b }
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        let (a, b) = (self.least(*a), self.least(*b));
        if a >= b { a - b } else { a + (self.modulus - b) }
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        (u128::from(*a) * u128::from(*b) % u128::from(self.modulus)) as u64
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        let modulus = i128::from(self.modulus);
        let bezout = i128::from(*a).extended_gcd(&modulus);
        (bezout.gcd == 1).then(|| bezout.x.rem_euclid(modulus) as u64)
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        self.least(*a) == 0
    }
}
