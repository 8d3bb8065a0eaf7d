//! Integers and fractions of any length.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::Ring;

/// The integers, as [`BigInt`]. Only 1 and -1 can be divided by.
#[derive(Clone, Copy, Debug, Default)]
pub struct Integers;

impl Ring for Integers {
    type Elem = BigInt;

    fn integer(&self, value: &BigInt) -> BigInt {
        value.clone()
    }

    fn add(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a + b
    }

    fn sub(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a - b
    }

    fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a * b
    }

    fn inverse(&self, a: &BigInt) -> Option<BigInt> {
        a.magnitude().is_one().then(|| a.clone())
    }

    fn is_zero(&self, a: &BigInt) -> bool {
        a.is_zero()
    }
}

/// The rational numbers, as [`BigRational`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Rationals;

// The library's binary gcd is quadratic in the longer operand even when the other is 1, so the
// lengths are levelled first.
fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (long, short) = if a.bits() < b.bits() { (b, a) } else { (a, b) };
    if short.is_zero() {
        return long.abs();
    }
    let remainder = long % short;
    if remainder.is_zero() { short.abs() } else { (short % &remainder).gcd(&remainder) }
}

// Sums and products as in Knuth, The Art of Computer Programming, §4.5.1.
impl Ring for Rationals {
    type Elem = BigRational;

    fn integer(&self, value: &BigInt) -> BigRational {
        value.clone().into()
    }

    fn rational(&self, value: &BigRational) -> Option<BigRational> {
        Some(value.clone())
    }

    fn add(&self, a: &BigRational, b: &BigRational) -> BigRational {
        if a.is_integer() && b.is_integer() {
            return (a.numer() + b.numer()).into();
        }
        let shared = gcd(a.denom(), b.denom());
        let a_only = a.denom() / &shared;
        let numerator = a.numer() * (b.denom() / &shared) + b.numer() * &a_only;
        let common = gcd(&numerator, &shared);
        BigRational::new_raw(numerator / &common, a_only * (b.denom() / &common))
    }

    fn sub(&self, a: &BigRational, b: &BigRational) -> BigRational {
        self.add(a, &-b)
    }

    fn neg(&self, a: &BigRational) -> BigRational {
        -a
    }

    fn mul(&self, a: &BigRational, b: &BigRational) -> BigRational {
        if a.is_integer() && b.is_integer() {
            return (a.numer() * b.numer()).into();
        }
        let (left, right) = (gcd(a.numer(), b.denom()), gcd(b.numer(), a.denom()));
        BigRational::new_raw(
            (a.numer() / &left) * (b.numer() / &right),
            (a.denom() / &right) * (b.denom() / &left),
        )
    }

    fn pow(&self, base: &BigRational, exponent: u64) -> BigRational {
        let power = |part| Integers.pow(part, exponent);
        BigRational::new_raw(power(base.numer()), power(base.denom()))
    }

    fn inverse(&self, a: &BigRational) -> Option<BigRational> {
        (!a.is_zero()).then(|| a.recip())
    }

    fn is_zero(&self, a: &BigRational) -> bool {
        a.is_zero()
    }
}

/// Some fractions, times their least common denominator.
pub fn cleared<'a>(values: impl Iterator<Item = &'a BigRational> + Clone) -> Vec<BigInt> {
    let mut common = BigInt::one();
    for denominator in values.clone().map(BigRational::denom) {
        let rest = &common % denominator;
        if !rest.is_zero() {
            common *= denominator / rest.gcd(denominator);
        }
    }
    values.map(|value| value.numer() * (&common / value.denom())).collect()
}
