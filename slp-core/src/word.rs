//! Arithmetic modulo a 64-bit number.

use num_bigint::{BigInt, BigUint, Sign};

/// A modulus with the reciprocal of Möller and Granlund, *Improved division by invariant integers*.
///
/// Operands and results lie in `0..modulus`, unless a method says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word {
    modulus: u64,
    shift: u32,
    reciprocal: u64,
}

impl Word {
    /// Panics if the modulus is below 2.
    #[inline]
    pub const fn new(modulus: u64) -> Self {
        assert!(modulus >= 2, "a modulus is at least 2");
        let shift = modulus.leading_zeros();
        Self { modulus, shift, reciprocal: (u128::MAX / (modulus << shift) as u128) as u64 }
    }

    /// The modulus.
    #[inline(always)]
    pub const fn modulus(self) -> u64 {
        self.modulus
    }

    /// Quotient and remainder of a number below `2^64` times the modulus.
    #[inline(always)]
    pub fn div_rem(self, value: u128) -> (u64, u64) {
        let value = value << (self.shift & 63);
        let divisor = self.modulus << self.shift;
        let estimate = (u128::from(self.reciprocal) * (value >> 64)).wrapping_add(value);
        let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut rest = (value as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let excess = u64::from(rest > estimate as u64);
        quotient = quotient.wrapping_sub(excess);
        rest = rest.wrapping_add(divisor & excess.wrapping_neg());
        if rest >= divisor {
            quotient += 1;
            rest -= divisor;
        }
        (quotient, rest >> self.shift)
    }

    /// The residue of any word.
    #[inline(always)]
    pub fn reduce(self, value: u64) -> u64 {
        self.div_rem(value.into()).1
    }

    /// Reduces a number given by its 64-bit digits, the most significant first.
    #[inline]
    pub fn reduce_digits(self, digits: impl IntoIterator<Item = u64>) -> u64 {
        digits
            .into_iter()
            .fold(0, |rest, digit| self.div_rem(u128::from(rest) << 64 | u128::from(digit)).1)
    }

    /// The residue of a natural number.
    #[inline]
    pub fn reduce_natural(self, value: &BigUint) -> u64 {
        self.reduce_digits(value.iter_u64_digits().rev())
    }

    /// The residue of an integer.
    #[inline]
    pub fn reduce_integer(self, value: &BigInt) -> u64 {
        let rest = self.reduce_natural(value.magnitude());
        if value.sign() == Sign::Minus { self.neg(rest) } else { rest }
    }

    /// `a + b`.
    #[inline(always)]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.modulus - b)
    }

    /// `a - b`.
    #[inline(always)]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b).wrapping_add(if a < b { self.modulus } else { 0 })
    }

    /// `-a`.
    #[inline(always)]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// `a * b`. One factor may be any word.
    #[inline(always)]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.div_rem(u128::from(a) * u128::from(b)).1
    }

    /// `base` to the power `exponent`.
    pub fn pow(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// `1 / a`, or `None` if `a` is not a unit.
    pub fn inverse(self, a: u64) -> Option<u64> {
        // The cofactors alternate in sign, so only their sizes are kept.
        let (mut large, mut small) = (self.modulus, a);
        let (mut previous, mut cofactor) = (0u64, 1u64);
        let mut negative = false;
        while small > 1 {
            let quotient = large / small;
            (large, small) = (small, large % small);
            (previous, cofactor) = (cofactor, previous + quotient * cofactor);
            negative = !negative;
        }
        (small == 1).then_some(if negative { self.modulus - cofactor } else { cofactor })
    }
}
