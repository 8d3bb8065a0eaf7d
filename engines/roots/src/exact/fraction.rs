//! Short fractions near a number.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::number::{Dyadic, Magnitude};

/// A fraction must be this many bits shorter than the accuracy to be worth an exact test. About
/// one random number in `2^18` then causes a test in vain.
const SURPRISE_BITS: i64 = 18;

/// Compares by cross-multiplying, which unlike `Ord` does not recurse on close numbers.
pub(crate) fn compare(a: &BigRational, b: &BigRational) -> Ordering {
    (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
}

/// Runs Euclid's algorithm to the first pair `(r, t)` that is `enough` or has `r = 0`. In each
/// pair `r = t residue` modulo the modulus; `r` falls and `|t|` rises.
fn euclid_until(
    modulus: &BigInt,
    residue: &BigInt,
    enough: impl Fn(&BigInt, &BigInt) -> bool,
) -> (BigInt, BigInt) {
    let mut previous = (modulus.clone(), BigInt::ZERO);
    let mut current = (residue.mod_floor(modulus), BigInt::one());
    while !current.0.is_zero() && !enough(&current.0, &current.1) {
        let (quotient, remainder) = previous.0.div_rem(&current.0);
        let cofactor = previous.1 - quotient * &current.1;
        previous = std::mem::replace(&mut current, (remainder, cofactor));
    }
    current
}

/// A fraction in the interval, so short that this is hardly chance. It is found if its numerator
/// and denominator together are 22 bits shorter than `bits` and than the interval's accuracy.
///
/// Unlike `slp_arith::fraction`, which recovers a residue's fraction, it approximates a real number.
pub(crate) fn guess(centre: &Dyadic, radius: Magnitude, bits: i64) -> Option<BigRational> {
    let reach = Dyadic::from_magnitude(radius);
    let [low, high] = [centre - &reach, centre + &reach];
    if !low.mantissa.is_positive() && !high.mantissa.is_negative() {
        return Some(BigRational::zero());
    }
    let unit = radius.top().max(centre.top() - bits);
    let longest = (-unit - SURPRISE_BITS).div_euclid(2) + 1;
    if longest < 1 || -centre.top() > longest {
        return None;
    }
    // The fraction is within 2^(unit + 1) of scaled / modulus.
    let (scaled, modulus) = (centre.floor_in_units(unit), BigInt::one() << -unit);
    let spent = |t: &BigInt| t.bits() as i64 > longest;
    let (_, t) = euclid_until(&modulus, &scaled, |r, t| spent(t) || r.bits() <= t.bits() + 1);
    if spent(&t) {
        return None;
    }
    let numerator = (scaled * t.abs() + (modulus >> 1)) >> -unit;
    let fraction = BigRational::new(numerator, t.abs());
    lies_in(&fraction, &[low, high]).then_some(fraction)
}

pub(crate) fn lies_in(x: &BigRational, [low, high]: &[Dyadic; 2]) -> bool {
    compare(&low.to_rational(), x).is_le() && compare(x, &high.to_rational()).is_le()
}
