//! Residues modulo a machine word, and modulo a number of any length.

use std::borrow::Cow;

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::Zero;

use crate::{Ring, Word};

/// The integers modulo any `u64`, a field if it is prime. Any `u64` stands for its residue, and
/// the ring's operations return the least one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntegersMod {
    word: Word,
}

impl IntegersMod {
    /// `None` if the modulus is below 2.
    #[inline]
    pub const fn new(modulus: u64) -> Option<Self> {
        if modulus < 2 { None } else { Some(Self { word: Word::new(modulus) }) }
    }

    /// The modulus.
    #[inline]
    pub const fn modulus(&self) -> u64 {
        self.word.modulus()
    }

    #[inline]
    fn least(&self, value: u64) -> u64 {
        if value < self.modulus() { value } else { value % self.modulus() }
    }
}

impl Ring for IntegersMod {
    type Elem = u64;

    fn integer(&self, value: &BigInt) -> u64 {
        self.word.reduce_integer(value)
    }

    #[inline]
    fn small(&self, value: i64) -> u64 {
        let magnitude = self.least(value.unsigned_abs());
        if value < 0 { self.word.neg(magnitude) } else { magnitude }
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.word.add(self.least(*a), self.least(*b))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.word.sub(self.least(*a), self.least(*b))
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.word.mul(self.least(*a), *b)
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        self.word.inverse(self.least(*a))
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        self.least(*a) == 0
    }
}

/// The integers modulo a number above 1, as their least residues.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Residues(pub BigUint);

impl Ring for Residues {
    type Elem = BigUint;

    fn integer(&self, value: &BigInt) -> BigUint {
        let magnitude = value.magnitude() % &self.0;
        if value.sign() == Sign::Minus { self.sub(&BigUint::ZERO, &magnitude) } else { magnitude }
    }

    fn add(&self, a: &BigUint, b: &BigUint) -> BigUint {
        let sum = a + b;
        if sum >= self.0 { sum - &self.0 } else { sum }
    }

    fn sub(&self, a: &BigUint, b: &BigUint) -> BigUint {
        if a >= b { a - b } else { a + &self.0 - b }
    }

    fn mul(&self, a: &BigUint, b: &BigUint) -> BigUint {
        a * b % &self.0
    }

    fn inverse(&self, a: &BigUint) -> Option<BigUint> {
        a.modinv(&self.0)
    }

    fn is_zero(&self, a: &BigUint) -> bool {
        a.is_zero()
    }
}

/// The integers modulo a number of any size, a field if it is prime. Any `BigUint` stands for its
/// residue, and the ring's operations return the least one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BigIntegersMod(Residues);

impl BigIntegersMod {
    /// From any integer type; `None` if the modulus is below 2.
    pub fn new(modulus: impl Into<BigInt>) -> Option<Self> {
        let modulus = BigUint::try_from(modulus.into()).ok()?;
        (modulus.bits() > 1).then_some(Self(Residues(modulus)))
    }

    /// The modulus.
    pub fn modulus(&self) -> &BigUint {
        &self.0.0
    }

    fn least<'a>(&self, value: &'a BigUint) -> Cow<'a, BigUint> {
        if value < self.modulus() {
            Cow::Borrowed(value)
        } else {
            Cow::Owned(value % self.modulus())
        }
    }
}

impl Ring for BigIntegersMod {
    type Elem = BigUint;

    fn integer(&self, value: &BigInt) -> BigUint {
        self.0.integer(value)
    }

    fn add(&self, a: &BigUint, b: &BigUint) -> BigUint {
        self.0.add(&self.least(a), &self.least(b))
    }

    fn sub(&self, a: &BigUint, b: &BigUint) -> BigUint {
        self.0.sub(&self.least(a), &self.least(b))
    }

    fn mul(&self, a: &BigUint, b: &BigUint) -> BigUint {
        self.0.mul(a, b)
    }

    fn inverse(&self, a: &BigUint) -> Option<BigUint> {
        self.0.inverse(&self.least(a))
    }

    fn is_zero(&self, a: &BigUint) -> bool {
        self.least(a).is_zero()
    }

    fn dot<'a>(&self, pairs: impl IntoIterator<Item = (&'a BigUint, &'a BigUint)>) -> BigUint {
        pairs.into_iter().map(|(a, b)| a * b).sum::<BigUint>() % self.modulus()
    }
}
