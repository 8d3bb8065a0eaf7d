//! Whether a characteristic is prime.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};

/// The Baillie–PSW test. It is exact below 2^64, and no composite is known to pass it.
pub fn is_prime(n: &BigUint) -> bool {
    match (2..100u32).find(|divisor| (n % divisor).is_zero()) {
        Some(divisor) => *n == divisor.into(),
        None => !n.is_one() && passes_miller_rabin(n) && passes_lucas(&n.clone().into()),
    }
}

fn passes_miller_rabin(n: &BigUint) -> bool {
    let minus_one = n - 1u32;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let start = BigUint::from(2u32).modpow(&(&minus_one >> twos), n);
    start.is_one()
        || std::iter::successors(Some(start), |x| Some(x * x % n))
            .take(twos as usize)
            .any(|x| x == minus_one)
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
        || std::iter::successors(Some(v), |v| Some(double(v)))
            .take(twos as usize - 1)
            .any(|v| v.is_zero())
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
