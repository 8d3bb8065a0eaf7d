//! Polynomial gcds modulo word-sized primes.

use num_bigint::BigInt;
use num_traits::Signed;

use super::integer::trimmed;

/// A prime below `2^62`.
#[derive(Clone, Copy)]
pub(super) struct Prime(pub u64);

/// Primes, downwards from the Mersenne prime `2^61 - 1`.
pub(super) fn primes() -> impl Iterator<Item = Prime> {
    const FIRST: u64 = (1 << 61) - 1;
    let others = (1..FIRST / 4).map(|k| Prime(FIRST - 2 * k)).filter(|p| p.is_prime());
    std::iter::once(Prime(FIRST)).chain(others)
}

impl Prime {
    pub fn multiply(self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.0)) as u64
    }

    pub fn subtract(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.0))
    }

    fn power(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.multiply(power, power);
            if (exponent >> bit) & 1 == 1 { self.multiply(square, base) } else { square }
        })
    }

    pub fn inverse(self, a: u64) -> u64 {
        let (mut previous, mut current) = ((self.0 as i64, 0), (a as i64, 1));
        while current.0 != 0 {
            let quotient = previous.0 / current.0;
            let next = (previous.0 - quotient * current.0, previous.1 - quotient * current.1);
            previous = std::mem::replace(&mut current, next);
        }
        previous.1.rem_euclid(self.0 as i64) as u64
    }

    /// Miller and Rabin's test; these bases decide every 64-bit number.
    fn is_prime(self) -> bool {
        const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
        let twos = (self.0 - 1).trailing_zeros();
        let passes = |&base: &u64| {
            let start = self.power(base, self.0 >> twos);
            let squares = std::iter::successors(Some(start), |&x| Some(self.multiply(x, x)));
            start == 1 || squares.take(twos as usize).any(|x| x == self.0 - 1)
        };
        BASES.iter().all(|&base| !self.0.is_multiple_of(base)) && BASES.iter().all(passes)
    }

    pub fn reduce(self, n: &BigInt) -> u64 {
        let step = |rest: u64, limb: u64| {
            (((u128::from(rest) << 64) | u128::from(limb)) % u128::from(self.0)) as u64
        };
        let residue = n.iter_u64_digits().rev().fold(0, step);
        if n.is_negative() { self.subtract(0, residue) } else { residue }
    }

    /// The monic gcd, unless this prime divides the leading coefficient of `a`.
    pub fn gcd(self, a: &[BigInt], b: &[BigInt]) -> Option<Vec<u64>> {
        let [mut a, mut b] = [a, b].map(|p| Vec::from_iter(p.iter().map(|c| self.reduce(c))));
        a.last().filter(|&&leading| leading != 0)?;
        loop {
            b.truncate(trimmed(&b).len());
            let Some((&leading, lower)) = b.split_last() else { break };
            let inverse = self.inverse(leading);
            while a.len() > lower.len() {
                let factor = self.multiply(a.pop()?, inverse);
                let start = a.len() - lower.len();
                self.subtract_multiple(&mut a[start..], lower, factor);
            }
            std::mem::swap(&mut a, &mut b);
        }
        let inverse = self.inverse(*a.last()?);
        Some(a.iter().map(|&c| self.multiply(c, inverse)).collect())
    }

    /// `target -= factor source`, with Shoup's precomputed quotient.
    fn subtract_multiple(self, target: &mut [u64], source: &[u64], factor: u64) {
        let ratio = ((u128::from(factor) << 64) / u128::from(self.0)) as u64;
        for (slot, &c) in target.iter_mut().zip(source) {
            let quotient = ((u128::from(c) * u128::from(ratio)) >> 64) as u64;
            let product = c.wrapping_mul(factor).wrapping_sub(quotient.wrapping_mul(self.0));
            *slot = self.subtract(*slot, product.min(product.wrapping_sub(self.0)));
        }
    }
}
