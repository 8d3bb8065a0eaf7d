//! Eight integer lanes on AVX-512's 52-bit multiply-add (`vpmadd52luq`, `vpmadd52huq`).
//!
//! Products follow Shoup and butterflies follow Harvey, *Faster arithmetic for number-theoretic
//! transforms*. Loose values are below `8p < 2^52`, so the multiplier sees all of their bits.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::lanes::Lanes;
use super::{Factor, Modulus};

const LOW_52_BITS: u64 = (1 << 52) - 1;

#[derive(Clone, Copy)]
pub(super) struct Avx512 {
    p: __m512i,
    minus_p: __m512i,
    twice_p: __m512i,
    four_p: __m512i,
    inverse: __m512i,
    reciprocal: __m512i,
}

impl Avx512 {
    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    pub(super) fn new(modulus: &Modulus) -> Self {
        let p = modulus.value() as i64;
        Self {
            p: _mm512_set1_epi64(p),
            minus_p: _mm512_set1_epi64(-p),
            twice_p: _mm512_set1_epi64(2 * p),
            four_p: _mm512_set1_epi64(4 * p),
            inverse: _mm512_set1_epi64(modulus.inverse as i64),
            reciprocal: _mm512_set1_epi64(modulus.reciprocal as i64),
        }
    }

    #[inline(always)]
    fn subtract_if_possible(self, a: __m512i, bound: __m512i) -> __m512i {
        supported!(_mm512_min_epu64(a, _mm512_sub_epi64(a, bound)))
    }

    #[inline(always)]
    fn repeated(self, words: &[u64], count: usize) -> __m512i {
        let start = words[..count].as_ptr();
        match count {
            1 => self.splat(words[0]),
            2 => supported!(_mm512_broadcast_i32x4(_mm_loadu_si128(start.cast()))),
            4 => supported!(_mm512_broadcast_i64x4(_mm256_loadu_si256(start.cast()))),
            _ => self.load(words),
        }
    }

    #[inline(always)]
    fn pick(self, a: __m512i, b: __m512i, lanes: [u64; 8]) -> __m512i {
        supported!(_mm512_permutex2var_epi64(a, self.load(&lanes), b))
    }
}

/// The product of the low halves. From the intrinsic, the compiler makes a long product whenever it
/// has moved an operand out of a loop.
#[inline]
#[target_feature(enable = "avx512f")]
fn short_product(a: __m512i, b: __m512i) -> __m512i {
    let product;
    // SAFETY: the instruction belongs to the feature, and touches only these registers.
    unsafe {
        std::arch::asm!(
            "vpmuludq {}, {}, {}",
            lateout(zmm_reg) product,
            in(zmm_reg) a,
            in(zmm_reg) b,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    product
}

impl Lanes for Avx512 {
    const WIDTH: usize = 8;
    // Both halves of a product are below 2^52, so both sums stay below 2^63.
    const SUM_CAPACITY: usize = 1024;
    type Vector = __m512i;
    type Twiddle = (__m512i, __m512i);
    type Sum = (__m512i, __m512i);

    #[inline(always)]
    fn load(self, words: &[u64]) -> __m512i {
        supported!(_mm512_loadu_si512(words[..8].as_ptr().cast()))
    }
    #[inline(always)]
    fn store(self, words: &mut [u64], a: __m512i) {
        supported!(_mm512_storeu_si512(words[..8].as_mut_ptr().cast(), a))
    }
    #[inline(always)]
    fn splat(self, word: u64) -> __m512i {
        supported!(_mm512_set1_epi64(word as i64))
    }
    #[inline(always)]
    fn enter(self, a: __m512i) -> __m512i {
        a
    }
    #[inline(always)]
    fn leave(self, a: __m512i) -> __m512i {
        self.subtract_if_possible(a, self.p)
    }
    #[inline(always)]
    fn twiddle(self, factor: Factor) -> Self::Twiddle {
        (self.splat(factor.value), self.splat(factor.quotient))
    }
    #[inline(always)]
    fn twiddles(self, values: &[u64], quotients: &[u64], count: usize) -> Self::Twiddle {
        (self.repeated(values, count), self.repeated(quotients, count))
    }
    // For a < 2^52 the estimated quotient is short by at most one, so the result is below 2p
    // and its low 52 bits determine it.
    #[inline(always)]
    fn mul(self, a: __m512i, (value, quotient): Self::Twiddle) -> __m512i {
        supported!({
            let zero = _mm512_setzero_si512();
            let estimate = _mm512_madd52hi_epu64(zero, a, quotient);
            let low = _mm512_madd52lo_epu64(zero, a, value);
            let rest = _mm512_madd52lo_epu64(low, estimate, self.minus_p);
            _mm512_and_si512(rest, self.splat(LOW_52_BITS))
        })
    }
    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        supported!(_mm512_add_epi64(a, b))
    }
    #[inline(always)]
    fn sub_tight(self, a: __m512i, b: __m512i) -> __m512i {
        supported!(_mm512_sub_epi64(self.add(a, self.twice_p), b))
    }
    #[inline(always)]
    fn sub_doubled(self, a: __m512i, b: __m512i) -> __m512i {
        supported!(_mm512_sub_epi64(self.add(a, self.four_p), b))
    }
    #[inline(always)]
    fn loose_to_doubled(self, a: __m512i) -> __m512i {
        self.subtract_if_possible(a, self.four_p)
    }
    #[inline(always)]
    fn doubled_to_tight(self, a: __m512i) -> __m512i {
        self.subtract_if_possible(a, self.twice_p)
    }
    #[inline(always)]
    fn loose_to_tight(self, a: __m512i) -> __m512i {
        self.doubled_to_tight(self.loose_to_doubled(a))
    }
    #[inline(always)]
    fn settle(self, a: __m512i) -> __m512i {
        a
    }
    #[inline(always)]
    fn zip(self, a: __m512i, b: __m512i) -> (__m512i, __m512i) {
        (self.pick(a, b, [0, 8, 1, 9, 2, 10, 3, 11]), self.pick(a, b, [4, 12, 5, 13, 6, 14, 7, 15]))
    }
    #[inline(always)]
    fn unzip(self, a: __m512i, b: __m512i) -> (__m512i, __m512i) {
        (self.pick(a, b, [0, 2, 4, 6, 8, 10, 12, 14]), self.pick(a, b, [1, 3, 5, 7, 9, 11, 13, 15]))
    }
    #[inline(always)]
    fn start_sum(self, a: __m512i) -> Self::Sum {
        (self.splat(0), a)
    }
    #[inline(always)]
    fn add_product(self, (low, high): Self::Sum, a: __m512i, b: __m512i) -> Self::Sum {
        supported!((_mm512_madd52lo_epu64(low, a, b), _mm512_madd52hi_epu64(high, a, b)))
    }
    // Montgomery's step cancels the low 52 bits, and leaves at most p + sum / 2^52.
    #[inline(always)]
    fn finish_short_sum(self, (low, high): Self::Sum) -> __m512i {
        supported!({
            let zero = _mm512_setzero_si512();
            let multiple = _mm512_madd52lo_epu64(zero, low, self.inverse);
            let high = self.add(self.add(high, self.p), _mm512_srli_epi64::<52>(low));
            _mm512_sub_epi64(high, _mm512_madd52hi_epu64(zero, multiple, self.p))
        })
    }
    // That is below 2^63. Barrett's step divides it by p > 2^48 from its top bits, and is short by
    // less than 1 + 1/64.
    #[inline(always)]
    fn finish_sum(self, sum: Self::Sum) -> __m512i {
        supported!({
            let (zero, high) = (_mm512_setzero_si512(), self.finish_short_sum(sum));
            let estimate =
                _mm512_madd52hi_epu64(zero, _mm512_srli_epi64::<40>(high), self.reciprocal);
            let rest = _mm512_madd52lo_epu64(high, estimate, self.minus_p);
            _mm512_and_si512(rest, self.splat(LOW_52_BITS))
        })
    }
    #[inline(always)]
    fn add_halves(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        supported!(_mm512_add_epi64(sum, short_product(a, b)))
    }
    #[inline(always)]
    fn high_half(self, a: __m512i) -> __m512i {
        supported!(_mm512_srli_epi64::<32>(a))
    }
    #[inline(always)]
    fn wrap(self, a: __m512i, bound: __m512i) -> __m512i {
        self.subtract_if_possible(a, bound)
    }
    #[inline(always)]
    fn total(self, (low, high): Self::Sum) -> u128 {
        let (mut lows, mut highs) = ([0; 8], [0; 8]);
        self.store(&mut lows, low);
        self.store(&mut highs, high);
        lows.iter().zip(highs).map(|(&low, high)| u128::from(low) + (u128::from(high) << 52)).sum()
    }
    #[inline(always)]
    fn prefetch(self, words: &[u64]) {
        supported!(_mm_prefetch::<_MM_HINT_T1>(words.as_ptr().cast()))
    }
}
