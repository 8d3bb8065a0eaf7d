//! One lane of plain integers, for any processor.

use super::lanes::Lanes;
use super::{Factor, Modulus};

#[derive(Clone, Copy)]
pub(super) struct Portable<'a>(pub(super) &'a Modulus);

#[inline(always)]
fn subtract_if_possible(a: u64, bound: u64) -> u64 {
    a.min(a.wrapping_sub(bound))
}

impl Lanes for Portable<'_> {
    const WIDTH: usize = 1;
    // Products are below 2^104, so the sum stays below 2^115.
    const SUM_CAPACITY: usize = 1024;
    type Vector = u64;
    type Twiddle = Factor;
    type Sum = u128;

    #[inline(always)]
    fn load(self, words: &[u64]) -> u64 {
        words[0]
    }
    #[inline(always)]
    fn store(self, words: &mut [u64], a: u64) {
        words[0] = a;
    }
    #[inline(always)]
    fn splat(self, word: u64) -> u64 {
        word
    }
    #[inline(always)]
    fn enter(self, a: u64) -> u64 {
        a
    }
    #[inline(always)]
    fn leave(self, a: u64) -> u64 {
        subtract_if_possible(a, self.0.value())
    }
    #[inline(always)]
    fn twiddle(self, factor: Factor) -> Factor {
        factor
    }
    #[inline(always)]
    fn twiddles(self, values: &[u64], quotients: &[u64], _count: usize) -> Factor {
        Factor { value: values[0], quotient: quotients[0] }
    }
    // Shoup's product: for a < 2^52 the estimated quotient is short by at most one.
    #[inline(always)]
    fn mul(self, a: u64, by: Factor) -> u64 {
        let quotient = ((u128::from(a) * u128::from(by.quotient << 12)) >> 64) as u64;
        a.wrapping_mul(by.value).wrapping_sub(quotient.wrapping_mul(self.0.value()))
    }
    #[inline(always)]
    fn add(self, a: u64, b: u64) -> u64 {
        a + b
    }
    #[inline(always)]
    fn sub_tight(self, a: u64, b: u64) -> u64 {
        a + 2 * self.0.value() - b
    }
    #[inline(always)]
    fn sub_doubled(self, a: u64, b: u64) -> u64 {
        a + 4 * self.0.value() - b
    }
    #[inline(always)]
    fn loose_to_doubled(self, a: u64) -> u64 {
        subtract_if_possible(a, 4 * self.0.value())
    }
    #[inline(always)]
    fn doubled_to_tight(self, a: u64) -> u64 {
        subtract_if_possible(a, 2 * self.0.value())
    }
    #[inline(always)]
    fn loose_to_tight(self, a: u64) -> u64 {
        self.doubled_to_tight(self.loose_to_doubled(a))
    }
    #[inline(always)]
    fn settle(self, a: u64) -> u64 {
        a
    }
    #[inline(always)]
    fn zip(self, a: u64, b: u64) -> (u64, u64) {
        (a, b)
    }
    #[inline(always)]
    fn unzip(self, a: u64, b: u64) -> (u64, u64) {
        (a, b)
    }
    #[inline(always)]
    fn start_sum(self, a: u64) -> u128 {
        u128::from(a) << 52
    }
    #[inline(always)]
    fn add_product(self, sum: u128, a: u64, b: u64) -> u128 {
        sum + u128::from(a) * u128::from(b)
    }
    // See the same two methods for AVX-512.
    #[inline(always)]
    fn finish_short_sum(self, sum: u128) -> u64 {
        let p = self.0.value();
        let multiple = (sum as u64).wrapping_mul(self.0.inverse) << 12;
        (sum >> 52) as u64 + p - ((u128::from(multiple) * u128::from(p)) >> 64) as u64
    }
    #[inline(always)]
    fn finish_sum(self, sum: u128) -> u64 {
        let (p, high) = (self.0.value(), self.finish_short_sum(sum));
        high - (((high >> 40) * (self.0.reciprocal >> 8)) >> 44) * p
    }
    #[inline(always)]
    fn add_halves(self, sum: u64, a: u64, b: u64) -> u64 {
        sum.wrapping_add(u64::from(a as u32) * u64::from(b as u32))
    }
    #[inline(always)]
    fn high_half(self, a: u64) -> u64 {
        a >> 32
    }
    #[inline(always)]
    fn wrap(self, a: u64, bound: u64) -> u64 {
        subtract_if_possible(a, bound)
    }
    #[inline(always)]
    fn total(self, sum: u128) -> u128 {
        sum
    }
}
