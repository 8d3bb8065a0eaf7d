//! Scalar arithmetic modulo a 64-bit number.

use num_bigint::{BigInt, BigUint, Sign};

/// A modulus with the reciprocal of Möller and Granlund, *Improved division by invariant integers*.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    modulus: u64,
    shift: u32,
    reciprocal: u64,
}

impl Word {
    pub(crate) fn new(modulus: u64) -> Self {
        assert!(modulus >= 2, "a modulus is at least 2");
        let shift = modulus.leading_zeros();
        Self { modulus, shift, reciprocal: (u128::MAX / u128::from(modulus << shift)) as u64 }
    }

    #[inline(always)]
    pub(crate) fn modulus(self) -> u64 {
        self.modulus
    }

    /// Quotient and remainder of a number below `2^64` times the modulus.
    #[inline(always)]
    pub(crate) fn div_rem(self, value: u128) -> (u64, u64) {
        let (value, divisor) = (value << (self.shift & 63), self.modulus << self.shift);
        let estimate = (u128::from(self.reciprocal) * (value >> 64)).wrapping_add(value);
        let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut rest = (value as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let excess = u64::from(rest > estimate as u64);
        quotient = quotient.wrapping_sub(excess);
        rest = rest.wrapping_add(divisor & excess.wrapping_neg());
        if rest >= divisor {
            (quotient, rest) = (quotient + 1, rest - divisor);
        }
        (quotient, rest >> self.shift)
    }

    #[inline(always)]
    pub(crate) fn reduce(self, value: u64) -> u64 {
        self.div_rem(value.into()).1
    }

    /// Reduces a number given by its 64-bit digits, the most significant first.
    #[inline]
    pub(crate) fn reduce_digits(self, digits: impl IntoIterator<Item = u64>) -> u64 {
        digits
            .into_iter()
            .fold(0, |rest, digit| self.div_rem(u128::from(rest) << 64 | u128::from(digit)).1)
    }

    pub(crate) fn reduce_natural(self, value: &BigUint) -> u64 {
        self.reduce_digits(value.iter_u64_digits().rev())
    }

    pub(crate) fn reduce_integer(self, value: &BigInt) -> u64 {
        let rest = self.reduce_natural(value.magnitude());
        if value.sign() == Sign::Minus { self.neg(rest) } else { rest }
    }

    #[inline(always)]
    pub(crate) fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.modulus - b)
    }

    #[inline(always)]
    pub(crate) fn sub(self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b).wrapping_add(if a < b { self.modulus } else { 0 })
    }

    #[inline(always)]
    pub(crate) fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// One factor may be any word.
    #[inline(always)]
    pub(crate) fn mul(self, a: u64, b: u64) -> u64 {
        self.div_rem(u128::from(a) * u128::from(b)).1
    }

    pub(crate) fn pow(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    pub(crate) fn inverse(self, a: u64) -> Option<u64> {
        // The cofactors alternate in sign, so only their sizes are kept.
        let (mut large, mut small, mut previous, mut cofactor) = (self.modulus, a, 0u64, 1u64);
        let mut negative = false;
        while small > 1 {
            let quotient = large / small;
            (large, small) = (small, large % small);
            (previous, cofactor) = (cofactor, previous + quotient * cofactor);
            negative = !negative;
        }
        (small == 1).then_some(if negative { self.modulus - cofactor } else { cofactor })
    }

    /// Miller and Rabin's test, on bases that are known to settle every 64-bit number.
    pub(crate) fn is_prime(self) -> bool {
        const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
        let n = self.modulus;
        if let Some(&base) = BASES.iter().find(|&&base| n.is_multiple_of(base)) {
            return n == base;
        }
        let twos = (n - 1).trailing_zeros();
        BASES.iter().all(|&base| {
            let start = self.pow(base, (n - 1) >> twos);
            let mut squares = std::iter::successors(Some(start), |&x| Some(self.mul(x, x)));
            start == 1 || squares.by_ref().take(twos as usize).any(|x| x == n - 1)
        })
    }
}
