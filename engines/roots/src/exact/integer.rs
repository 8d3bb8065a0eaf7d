//! Polynomials with integer coefficients, listed from the constant term.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

pub(crate) fn derivative(p: &[BigInt]) -> Vec<BigInt> {
    p.iter().enumerate().skip(1).map(|(k, a)| a * k).collect()
}

/// Without leading zeros.
pub(crate) fn trimmed<T: Zero>(p: &[T]) -> &[T] {
    &p[..p.iter().rposition(|a| !a.is_zero()).map_or(0, |k| k + 1)]
}

/// `a p + b q`.
pub(crate) fn combination(a: &BigInt, p: &[BigInt], b: &BigInt, q: &[BigInt]) -> Vec<BigInt> {
    let term = |factor, p: &[BigInt], k| p.get(k).map_or(BigInt::ZERO, |c: &BigInt| c * factor);
    (0..p.len().max(q.len())).map(|k| term(a, p, k) + term(b, q, k)).collect()
}

/// `p(x)` times the `degree`-th power of the denominator of `x`.
pub(crate) fn homogeneous_value(p: &[BigInt], degree: usize, x: &BigRational) -> BigInt {
    let (mut value, mut power) = (BigInt::ZERO, BigInt::one());
    for k in (0..=degree).rev() {
        value *= x.numer();
        if let Some(a) = p.get(k) {
            value += a * &power;
        }
        power *= x.denom();
    }
    value
}

/// The quotient, if the leading coefficient of `divisor` is not zero and no remainder is left.
pub(crate) fn exact_quotient(p: &[BigInt], divisor: &[BigInt]) -> Option<Vec<BigInt>> {
    let (leading, lower) = divisor.split_last().filter(|(leading, _)| !leading.is_zero())?;
    let mut rest = trimmed(p).to_vec();
    // Mignotte's bound on a factor stops a hopeless division before its numbers swell.
    let limit = rest.iter().map(BigInt::bits).max().unwrap_or(0) + 2 * rest.len() as u64;
    let mut quotient = Vec::new();
    while rest.len() > lower.len() {
        let (digit, remainder) = rest.pop()?.div_rem(leading);
        if !remainder.is_zero() || digit.bits() > limit {
            return None;
        }
        for (slot, a) in rest.iter_mut().rev().zip(lower.iter().rev()) {
            *slot -= a * &digit;
        }
        quotient.push(digit);
    }
    quotient.reverse();
    rest.iter().all(Zero::is_zero).then_some(quotient)
}

/// Whether `p(x) = 0`, for `x` in lowest terms.
pub(crate) fn vanishes_at(p: &[BigInt], x: &BigRational) -> bool {
    let divides = |d: &BigInt, a: Option<&BigInt>| a.is_none_or(|a| a.is_multiple_of(d));
    divides(x.denom(), p.last())
        && divides(x.numer(), p.first())
        && exact_quotient(p, &[-x.numer(), x.denom().clone()]).is_some()
}
