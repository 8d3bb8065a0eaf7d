//! Rational reconstruction: from residues modulo a large number to small fractions.

use dashu_int::IBig;
use dashu_int::ops::{DivRem, Gcd};
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use serde::{Deserialize, Serialize};
use slp_core::{BigRational, Ring};

use crate::field::WordField;
use crate::long::{from_dashu, gcd, to_dashu};

/// A fraction is believed when it is this many bits shorter than the modulus.
const MARGIN: u64 = 36;

/// Integers over a common positive denominator.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fractions {
    /// The integers.
    pub numerators: Vec<BigInt>,
    /// The denominator.
    pub denominator: BigInt,
}

impl Fractions {
    /// The fractions with these residues. The denominator found so far serves each next one.
    pub fn reconstruct(
        residues: impl IntoIterator<Item = BigInt>,
        modulus: &BigInt,
    ) -> Option<Self> {
        let mut residues = residues.into_iter();
        Self::from_multiples(modulus, |denominator| {
            let value = residues.next()?;
            Some(if denominator.is_one() {
                value
            } else {
                (value * denominator).mod_floor(modulus)
            })
        })
    }

    /// The same, from a function that gives the next residue times a denominator.
    pub(crate) fn from_multiples(
        modulus: &BigInt,
        mut next: impl FnMut(&BigInt) -> Option<BigInt>,
    ) -> Option<Self> {
        let mut result = Self { numerators: Vec::new(), denominator: BigInt::one() };
        while let Some(mut value) = next(&result.denominator) {
            if value.bits() + MARGIN > modulus.bits() {
                let (numerator, factor) = fraction(&value, modulus)?;
                if !factor.is_one() {
                    result.numerators.iter_mut().for_each(|earlier| *earlier *= &factor);
                    result.denominator *= factor;
                }
                value = numerator;
            }
            result.numerators.push(value);
        }
        Some(result)
    }

    /// Whether the fractions reduce to this row.
    pub fn has_image(&self, field: &WordField, row: &[u64]) -> bool {
        let scale = field.integer(&self.denominator);
        let reduce = field.reducer(self.numerators.iter().map(BigInt::bits).max().unwrap_or(0));
        self.numerators.iter().zip(row).all(|(a, b)| reduce(a) == field.mul(b, &scale))
    }

    /// Each fraction by itself, in lowest terms.
    pub fn into_rationals(self) -> Vec<BigRational> {
        // Neighbours tend to share most of what they have in common with the denominator.
        let whole = to_dashu(&self.denominator);
        let (mut shared, mut rest) = (IBig::ONE, whole.clone());
        let lowest = |numerator: BigInt| {
            let numerator = to_dashu(&numerator);
            let (mut quotient, remainder) = (&numerator).div_rem(&shared);
            if !remainder.is_zero() {
                shared = (&shared).gcd(remainder).into();
                (quotient, rest) = (numerator / &shared, &whole / &shared);
            }
            let more = IBig::from((&quotient).gcd(&rest));
            if !more.is_one() {
                (quotient, rest, shared) = (quotient / &more, &rest / &more, &shared * more);
            }
            BigRational::new_raw(from_dashu(&quotient), from_dashu(&rest))
        };
        self.numerators.into_iter().map(lowest).collect()
    }

    /// Divides out what the numerators and the denominator have in common.
    pub fn reduced(mut self) -> Self {
        let common = common_factor(&self.denominator, &self.numerators);
        if !common.is_one() {
            self.numerators
                .iter_mut()
                .chain([&mut self.denominator])
                .for_each(|value| *value /= &common);
        }
        self
    }
}

/// The greatest common divisor of all the numbers. The first must not be zero.
pub fn common_factor(first: &BigInt, others: &[BigInt]) -> BigInt {
    let mut common = first.abs();
    for value in others {
        if common.is_one() {
            break;
        }
        common = gcd(&common, value);
    }
    common
}

/// The fraction before the first large quotient in Euclid's algorithm, as in Monagan, *Maximal
/// quotient rational reconstruction*. No balance between its two parts is assumed.
pub fn fraction(residue: &BigInt, modulus: &BigInt) -> Option<(BigInt, BigInt)> {
    let mut euclid = Euclid::new(residue.mod_floor(modulus).into_parts().1, modulus.magnitude());
    if euclid.b.is_zero() {
        return Some((BigInt::zero(), BigInt::one()));
    }
    while euclid.a.bits() < euclid.b.bits() + MARGIN {
        euclid.advance();
        if euclid.b.is_zero() {
            return None;
        }
    }
    let sign = if euclid.is_negative { Sign::Minus } else { Sign::Plus };
    Some((BigInt::from_biguint(sign, euclid.b), euclid.v.into()))
}

/// The inverse of a residue, if it has one. This is many times faster than [`BigUint::modinv`].
pub(crate) fn modular_inverse(residue: BigUint, modulus: &BigUint) -> Option<BigUint> {
    let mut euclid = Euclid::new(residue, modulus);
    while !euclid.b.is_zero() {
        euclid.advance();
    }
    euclid.a.is_one().then(|| if euclid.is_negative { euclid.u } else { modulus - euclid.u })
}

/// Two remainders `a > b` of a modulus and a residue, and the sizes of the residue's cofactors.
struct Euclid {
    a: BigUint,
    b: BigUint,
    u: BigUint,
    v: BigUint,
    /// The cofactors alternate in sign. This is the sign of the second.
    is_negative: bool,
}

impl Euclid {
    fn new(residue: BigUint, modulus: &BigUint) -> Self {
        let (u, v) = (BigUint::zero(), BigUint::one());
        Self { a: modulus.clone(), b: residue, u, v, is_negative: false }
    }

    /// Takes one step, or several with small quotients.
    fn advance(&mut self) {
        let [a, b, u, v] = [&mut self.a, &mut self.b, &mut self.u, &mut self.v].map(std::mem::take);
        let (steps, [[w, x], [y, z]]) = leading_steps(&a, &b);
        if steps == 0 {
            let (quotient, rest) = a.div_rem(&b);
            self.v = u + &v * quotient;
            (self.a, self.b, self.u) = (b, rest, v);
        } else {
            let difference = |plus: BigUint, minus: BigUint| {
                if plus >= minus { plus - minus } else { minus - plus }
            };
            (self.a, self.b) = (difference(&a * w, &b * x), difference(a * y, b * z));
            (self.u, self.v) = (&u * w + &v * x, u * y + v * z);
        }
        self.is_negative ^= steps.max(1) % 2 == 1;
    }
}

/// Lehmer's shortcut: the small quotients that the leading bits settle, as a count and the sizes
/// of the entries of their matrix.
fn leading_steps(a: &BigUint, b: &BigUint) -> (u32, [[u64; 2]; 2]) {
    // Short numbers are scaled up, so that their last steps also pass the test below.
    let (shift, scale) = (a.bits().saturating_sub(126), 126u64.saturating_sub(a.bits()));
    let leading = |value: &BigUint| u128::try_from(value >> shift).expect("126 bits") << scale;
    let (mut a, mut b) = (leading(a), leading(b));
    let (mut steps, mut first, mut second) = (0, [1u128, 0], [0u128, 1]);
    while b > 0 && (a / b) >> (MARGIN - 2) == 0 {
        let (quotient, rest) = (a / b, a % b);
        let next = [first[0] + quotient * second[0], first[1] + quotient * second[1]];
        // Jebelean's condition, with the larger cofactor standing for both.
        if next[1] >> 63 != 0 || rest < next[1] || b - rest < next[1] + second[1] {
            break;
        }
        (a, b, first, second, steps) = (b, rest, second, next, steps + 1);
    }
    (steps, [first, second].map(|row| row.map(|entry| entry as u64)))
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    fn random_integer(bits: u64, rng: &mut ChaCha8Rng) -> BigInt {
        let size =
            BigUint::new((0..=bits / 32).map(|_| rng.random()).collect()) >> (32 - bits % 32);
        BigInt::from_biguint(if rng.random() { Sign::Plus } else { Sign::Minus }, size)
    }

    #[test]
    fn fractions_of_any_balance_come_back() {
        let rng = &mut ChaCha8Rng::seed_from_u64(1);
        let modulus = BigInt::from((1u64 << 61) - 1).pow(20);
        for _ in 0..300 {
            let bits = rng.random_range(0..1170);
            let denominator = random_integer(bits, rng).abs() + 1u8;
            let numerator = random_integer(rng.random_range(0..=1170 - bits), rng);
            let residue = &numerator * denominator.modinv(&modulus).unwrap();
            let expected = BigRational::new(numerator, denominator).into_raw();
            assert_eq!(fraction(&residue, &modulus), Some(expected));
            assert_eq!(fraction(&random_integer(1400, rng), &modulus), None);
        }
    }
}
