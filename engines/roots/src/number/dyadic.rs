//! Exact numbers of the form `m 2^e`.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::{Magnitude, ZERO_EXPONENT, exponent_of, power_of_two};

/// `mantissa 2^exponent`. The operators are exact.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dyadic {
    pub mantissa: BigInt,
    pub exponent: i64,
}

impl Dyadic {
    pub fn new(mantissa: impl Into<BigInt>, exponent: i64) -> Self {
        Self { mantissa: mantissa.into(), exponent }
    }

    /// Exactly `value 2^exponent`, unless the value is below `2^-900`.
    pub fn from_float(value: f64, exponent: i64) -> Self {
        let shift = (52 - exponent_of(value)).min(1000);
        Self::new((value * power_of_two(shift)) as i64, exponent - shift)
    }

    pub fn from_magnitude(value: Magnitude) -> Self {
        if value.is_zero() {
            return Self::default();
        }
        Self::from_float(value.in_units(value.top()), value.top())
    }

    pub fn is_zero(&self) -> bool {
        self.mantissa.is_zero()
    }

    pub fn sign(&self) -> Sign {
        self.mantissa.sign()
    }

    /// The least `k` with `|self| < 2^k`.
    pub fn top(&self) -> i64 {
        if self.is_zero() { ZERO_EXPONENT } else { self.mantissa.bits() as i64 + self.exponent }
    }

    /// `self / 2^exponent` to within little more than one rounding, flushed to zero if tiny.
    pub fn in_units(&self, exponent: i64) -> f64 {
        Self::integer_in_units(&self.mantissa, exponent - self.exponent)
    }

    /// As [`Self::in_units`], for an integer.
    pub fn integer_in_units(n: &BigInt, exponent: i64) -> f64 {
        let mut limbs = n.iter_u64_digits();
        let high = limbs.next_back().unwrap_or(0);
        let leading = (u128::from(high) << 64) | u128::from(limbs.next_back().unwrap_or(0));
        let Some(leading) = leading.checked_shl(high.leading_zeros()).filter(|&x| x != 0) else {
            return 0.0;
        };
        let fraction = (leading >> 64) as u64 as f64 * power_of_two(-63);
        let size = fraction * power_of_two(n.bits() as i64 - 1 - exponent);
        if n.is_negative() { -size } else { size }
    }

    /// `floor(self / 2^unit)`.
    pub fn floor_in_units(&self, unit: i64) -> BigInt {
        shifted(&self.mantissa, self.exponent - unit)
    }

    /// Rounds down to a multiple of `2^unit`.
    pub fn floor(&self, unit: i64) -> Self {
        if unit <= self.exponent {
            return self.clone();
        }
        Self::new(self.floor_in_units(unit), unit)
    }

    /// Within `2^unit` of the quotient.
    pub fn divide(&self, divisor: &Self, unit: i64) -> Self {
        let shift = self.exponent - divisor.exponent - unit;
        let numerator = shifted(&self.mantissa, shift.max(0));
        Self::new(numerator / shifted(&divisor.mantissa, (-shift).max(0)), unit)
    }

    pub fn to_rational(&self) -> BigRational {
        let Some(zeros) = self.mantissa.trailing_zeros() else { return BigRational::zero() };
        let places = (-self.exponent - zeros as i64).max(0);
        BigRational::new_raw(self.floor_in_units(-places), BigInt::one() << places)
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        (self - other).sign().cmp(&Sign::NoSign)
    }
}

/// `floor(n 2^shift)`.
pub(crate) fn shifted(n: &BigInt, shift: i64) -> BigInt {
    if shift >= 0 { n << shift } else { n >> -shift }
}

impl Add for &Dyadic {
    type Output = Dyadic;
    fn add(self, other: Self) -> Dyadic {
        let (fine, coarse) =
            if self.exponent <= other.exponent { (self, other) } else { (other, self) };
        if fine.is_zero() {
            return coarse.clone();
        }
        Dyadic::new(coarse.floor_in_units(fine.exponent) + &fine.mantissa, fine.exponent)
    }
}

impl Neg for &Dyadic {
    type Output = Dyadic;
    fn neg(self) -> Dyadic {
        Dyadic::new(-&self.mantissa, self.exponent)
    }
}

impl Sub for &Dyadic {
    type Output = Dyadic;
    fn sub(self, other: Self) -> Dyadic {
        self + &-other
    }
}

impl Mul for &Dyadic {
    type Output = Dyadic;
    fn mul(self, other: Self) -> Dyadic {
        Dyadic::new(&self.mantissa * &other.mantissa, self.exponent + other.exponent)
    }
}
