//! Whether a number is prime.

use std::iter::successors;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};

use crate::Word;

/// Exact below `2^64`. Above, it is the Baillie–PSW test, which no composite is known to pass.
pub fn is_prime(n: &BigUint) -> bool {
    if let Ok(word) = u64::try_from(n) {
        return is_prime_word(word);
    }
    let has_small_factor = (2..100u32).any(|divisor| (n % divisor).is_zero());
    !has_small_factor && passes_miller_rabin(n, &2u32.into()) && passes_lucas(&n.clone().into())
}

/// [`is_prime`] without big numbers: Miller and Rabin's test, on bases that settle every word
/// (Sorenson and Webster, *Strong pseudoprimes to twelve prime bases*).
pub fn is_prime_word(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || BASES.iter().any(|&base| n.is_multiple_of(base)) {
        return BASES.contains(&n);
    }
    let word = Word::new(n);
    let twos = (n - 1).trailing_zeros();
    BASES.iter().all(|&base| {
        let start = word.pow(base, (n - 1) >> twos);
        let squares = successors(Some(start), |&x| Some(word.mul(x, x)));
        start == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// One round of Miller and Rabin's test, for an odd `n`. A prime passes at every base in `1..n`,
/// and a composite at no more than a quarter of them.
pub fn passes_miller_rabin(n: &BigUint, base: &BigUint) -> bool {
    let minus_one = n - 1u32;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let start = base.modpow(&(&minus_one >> twos), n);
    start.is_one()
        || successors(Some(start), |x| Some(x * x % n)).take(twos as usize).any(|x| x == minus_one)
}

/// The extra strong test, with `Q = 1` and the least `P` for which `P² - 4` is no square.
fn passes_lucas(n: &BigInt) -> bool {
    if n.sqrt().pow(2) == *n {
        return false;
    }
    let mut p = BigInt::from(3);
    while jacobi(&p * &p - 4, n.clone()) != -1 {
        p += 1;
    }
    let plus_one: BigInt = n + 1;
    let twos = plus_one.trailing_zeros().unwrap_or(0);
    let odd = plus_one >> twos;
    let double = |v: &BigInt| (v * v - 2u32).mod_floor(n);
    let (mut v, mut next) = (BigInt::from(2), p.clone());
    for bit in (0..odd.bits()).rev() {
        let middle = (&v * &next - &p).mod_floor(n);
        (v, next) = if odd.bit(bit) { (middle, double(&next)) } else { (double(&v), middle) };
    }
    let u_vanishes = (&p * &v - &next * 2u32).is_multiple_of(n);
    u_vanishes && (v == 2.into() || v == n - 2)
        || successors(Some(v), |v| Some(double(v))).take(twos as usize - 1).any(|v| v.is_zero())
}

/// The Jacobi symbol of a positive number over an odd one.
fn jacobi(mut a: BigInt, mut n: BigInt) -> i32 {
    let mut sign = 1;
    while let Some(twos) = a.trailing_zeros() {
        a >>= twos;
        if (twos % 2 == 1 && n.bit(1) != n.bit(2)) != (a.bit(1) && n.bit(1)) {
            sign = -sign;
        }
        (a, n) = (n % &a, a);
    }
    if n.is_one() { sign } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_agree_with_trial_division() {
        for n in 0..40_000u32 {
            let expected = n > 1 && (2..=n.isqrt()).all(|divisor| n % divisor != 0);
            assert_eq!(is_prime(&n.into()), expected, "{n}");
        }
    }

    #[test]
    fn lucas_tells_primes_from_strong_pseudoprimes() {
        // Among them are the squares of the Wieferich primes.
        let pseudoprimes = [1093 * 1093, 3511 * 3511, 3215031751, 3825123056546413051];
        for n in pseudoprimes.into_iter().chain([318665857834031151167461u128]) {
            assert!(passes_miller_rabin(&n.into(), &2u32.into()), "{n}");
            assert!(!passes_lucas(&n.into()) && !is_prime(&n.into()), "{n}");
        }
        for n in (101..20_000).filter(|&n| is_prime_word(n)) {
            assert!(passes_lucas(&n.into()), "{n}");
        }
    }

    #[test]
    fn finds_the_mersenne_primes() {
        let exponents = (2..130).chain([521, 523]);
        let found = exponents.filter(|exponent| is_prime(&((BigUint::one() << exponent) - 1u32)));
        assert_eq!(Vec::from_iter(found), [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521]);
    }
}
