//! The arithmetic of one lane, without branches, so that loops over a block vectorise.

use std::fmt::Debug;

use slp_core::BigRational;

use crate::numbers::{nearest_float, residue};

/// Points in a block. More would push the registers of a typical circuit out of the L1 cache:
/// at 256 bytes each, 128 of them fill 32 KiB.
pub(super) const WIDTH: usize = 32;

pub(super) trait Lanes: Copy + Debug + Send + Sync {
    /// What the user passes and gets back.
    type Value;
    /// What a lane holds. Its default is zero.
    type Lane: Copy + Default + PartialEq + Debug + Send + Sync;

    /// Whether a division by zero is an error.
    const IS_EXACT: bool = true;

    fn constant(self, value: &BigRational) -> Option<Self::Lane>;
    fn encode(self, value: &Self::Value) -> Self::Lane;
    fn decode(self, lane: Self::Lane) -> Self::Value;
    fn add(self, a: Self::Lane, b: Self::Lane) -> Self::Lane;
    fn sub(self, a: Self::Lane, b: Self::Lane) -> Self::Lane;
    fn mul(self, a: Self::Lane, b: Self::Lane) -> Self::Lane;
    /// A lane whose divisor is zero does not disturb the others.
    fn div(self, a: &[Self::Lane; WIDTH], b: &[Self::Lane; WIDTH]) -> [Self::Lane; WIDTH];

    #[inline(always)]
    fn neg(self, a: Self::Lane) -> Self::Lane {
        self.sub(Self::Lane::default(), a)
    }
}

#[inline(always)]
pub(super) fn each_lane<T: Copy + Default>(value: impl Fn(usize) -> T) -> [T; WIDTH] {
    let mut block = [T::default(); WIDTH];
    for (lane, slot) in block.iter_mut().enumerate() {
        *slot = value(lane);
    }
    block
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Floats;

impl Lanes for Floats {
    type Value = f64;
    type Lane = f64;

    const IS_EXACT: bool = false;

    fn constant(self, value: &BigRational) -> Option<f64> {
        nearest_float(value)
    }
    fn encode(self, value: &f64) -> f64 {
        *value
    }
    fn decode(self, lane: f64) -> f64 {
        lane
    }
    #[inline(always)]
    fn add(self, a: f64, b: f64) -> f64 {
        a + b
    }
    #[inline(always)]
    fn sub(self, a: f64, b: f64) -> f64 {
        a - b
    }
    #[inline(always)]
    fn neg(self, a: f64) -> f64 {
        -a
    }
    #[inline(always)]
    fn mul(self, a: f64, b: f64) -> f64 {
        a * b
    }
    #[inline(always)]
    fn div(self, a: &[f64; WIDTH], b: &[f64; WIDTH]) -> [f64; WIDTH] {
        each_lane(|lane| a[lane] / b[lane])
    }
}

/// The field of two elements, which has no Montgomery form.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bits;

impl Lanes for Bits {
    type Value = u64;
    type Lane = bool;

    fn constant(self, value: &BigRational) -> Option<bool> {
        Some(residue(value, 2)? == 1)
    }
    fn encode(self, value: &u64) -> bool {
        value & 1 == 1
    }
    fn decode(self, lane: bool) -> u64 {
        lane.into()
    }
    fn add(self, a: bool, b: bool) -> bool {
        a ^ b
    }
    fn sub(self, a: bool, b: bool) -> bool {
        a ^ b
    }
    fn mul(self, a: bool, b: bool) -> bool {
        a & b
    }
    fn div(self, a: &[bool; WIDTH], _: &[bool; WIDTH]) -> [bool; WIDTH] {
        *a
    }
}

/// Residues `aR mod p` in `[0, p)`, for an odd prime `p` below `R = 2^BITS` (Montgomery, "Modular
/// multiplication without trial division"). Unlike `slp_core::Word` it has no branch, and at 32 bits
/// no product wider than a vector's lane.
macro_rules! montgomery {
    ($name:ident, $word:ty, $wide:ty) => {
        #[derive(Clone, Copy, Debug)]
        pub(super) struct $name {
            prime: $word,
            /// `1 / p mod R`.
            inverse: $word,
            /// `R^2 mod p`.
            radix_squared: $word,
        }

        impl $name {
            pub(super) fn new(prime: $word) -> Self {
                // An odd number is its own inverse to 3 bits, and each Newton step doubles them.
                let step =
                    |x: $word| x.wrapping_mul((2 as $word).wrapping_sub(prime.wrapping_mul(x)));
                let inverse = (0..5).fold(prime, |x, _| step(x));
                let modulus = <$wide>::from(prime);
                let radix_squared = (modulus.wrapping_neg() % modulus) as $word;
                Self { prime, inverse, radix_squared }
            }

            fn invert(self, a: $word) -> $word {
                let exponent = self.prime - 2;
                (0..exponent.ilog2()).rev().fold(a, |power, bit| {
                    let square = self.mul(power, power);
                    if exponent >> bit & 1 == 1 { self.mul(square, a) } else { square }
                })
            }
        }

        impl Lanes for $name {
            type Value = u64;
            type Lane = $word;

            fn constant(self, value: &BigRational) -> Option<$word> {
                Some(self.encode(&residue(value, self.prime.into())?))
            }
            fn encode(self, value: &u64) -> $word {
                let word = <$word>::try_from(*value);
                let word = word.unwrap_or_else(|_| (value % u64::from(self.prime)) as $word);
                self.mul(word, self.radix_squared)
            }
            fn decode(self, lane: $word) -> u64 {
                self.mul(lane, 1).into()
            }
            #[inline(always)]
            fn add(self, a: $word, b: $word) -> $word {
                self.sub(a, self.prime.wrapping_sub(b))
            }
            /// Right for `a < p` and `b <= p`.
            #[inline(always)]
            fn sub(self, a: $word, b: $word) -> $word {
                let correction = std::hint::select_unpredictable(a < b, self.prime, 0);
                a.wrapping_sub(b).wrapping_add(correction)
            }
            /// Right for `a < R` and `b < p`: `ab` and `mp` are below `Rp` and share their low
            /// word, so `(ab - mp) / R` is a difference of two high words below `p`.
            #[inline(always)]
            fn mul(self, a: $word, b: $word) -> $word {
                let high = |x: $word, y: $word| {
                    (<$wide>::from(x).wrapping_mul(y.into()) >> <$word>::BITS) as $word
                };
                let m = a.wrapping_mul(b).wrapping_mul(self.inverse);
                self.sub(high(a, b), high(m, self.prime))
            }
            /// One inversion serves the whole block, through the running products of the divisors.
            fn div(self, a: &[$word; WIDTH], b: &[$word; WIDTH]) -> [$word; WIDTH] {
                let mut quotients = [0; WIDTH];
                let mut product = self.encode(&1);
                for lane in (0..WIDTH).filter(|&lane| b[lane] != 0) {
                    quotients[lane] = self.mul(a[lane], product);
                    product = self.mul(product, b[lane]);
                }
                let mut inverse = self.invert(product);
                for lane in (0..WIDTH).rev().filter(|&lane| b[lane] != 0) {
                    quotients[lane] = self.mul(quotients[lane], inverse);
                    inverse = self.mul(inverse, b[lane]);
                }
                quotients
            }
        }
    };
}

montgomery!(Montgomery32, u32, u64);
montgomery!(Montgomery64, u64, u128);
