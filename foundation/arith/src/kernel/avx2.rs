//! Four lanes of doubles that hold integers, on AVX2 and fused multiply-add.
//!
//! A product is split exactly into its rounded value and the rounding error, as in van der
//! Hoeven, Lecerf and Quintin, *Modular SIMD arithmetic in Mathemagix*. Every other intermediate
//! value is an integer below `2^53`, hence exact.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::lanes::Lanes;
use super::{Factor, Modulus};

const TWO_TO_52: f64 = (1u64 << 52) as f64;
/// Adding this to a number below `2^51` in size rounds it to an integer.
const ROUNDER: f64 = 1.5 * TWO_TO_52;

#[derive(Clone, Copy)]
pub(super) struct Avx2 {
    p: __m256d,
    reciprocal: __m256d,
}

impl Avx2 {
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub(super) fn new(modulus: &Modulus) -> Self {
        let p = modulus.value() as f64;
        Self { p: _mm256_set1_pd(p), reciprocal: _mm256_set1_pd(1.0 / p) }
    }

    /// `a * b` to the nearest integer, if that is below `2^51` in size.
    #[inline(always)]
    fn rounded_product(self, a: __m256d, b: __m256d) -> __m256d {
        supported!({
            let rounder = _mm256_set1_pd(ROUNDER);
            _mm256_sub_pd(_mm256_fmadd_pd(a, b, rounder), rounder)
        })
    }

    /// `a * b - quotient * p`, exactly, given the rounded `product` of `a` and `b`.
    #[inline(always)]
    fn remainder(self, a: __m256d, b: __m256d, product: __m256d, quotient: __m256d) -> __m256d {
        supported!(
            self.add(_mm256_fnmadd_pd(quotient, self.p, product), _mm256_fmsub_pd(a, b, product))
        )
    }

    /// Reads 52-bit integers as the fractional bits of `unit`, a power of two.
    #[inline(always)]
    fn in_units(self, bits: __m256d, unit: f64) -> __m256d {
        supported!(_mm256_sub_pd(_mm256_or_pd(bits, _mm256_set1_pd(unit)), _mm256_set1_pd(unit)))
    }

    #[inline(always)]
    fn repeated(self, words: &[u64], count: usize) -> __m256d {
        match count {
            1 => self.splat(words[0]),
            2 => supported!({
                let pair = _mm_loadu_pd(words[..2].as_ptr().cast());
                _mm256_set_m128d(pair, pair)
            }),
            _ => self.load(words),
        }
    }
}

/// The product of the low halves. From the intrinsic, the compiler makes a long product whenever it
/// has moved an operand out of a loop.
#[inline]
#[target_feature(enable = "avx2")]
fn short_product(a: __m256i, b: __m256i) -> __m256i {
    let product;
    // SAFETY: the instruction belongs to the feature, and touches only these registers.
    unsafe {
        std::arch::asm!(
            "vpmuludq {}, {}, {}",
            lateout(ymm_reg) product,
            in(ymm_reg) a,
            in(ymm_reg) b,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    product
}

impl Lanes for Avx2 {
    const WIDTH: usize = 4;
    // Each term is at most p in size, and 16p < 2^53.
    const SUM_CAPACITY: usize = 15;
    type Vector = __m256d;
    type Twiddle = (__m256d, __m256d);
    type Sum = __m256d;

    #[inline(always)]
    fn load(self, words: &[u64]) -> __m256d {
        supported!(_mm256_loadu_pd(words[..4].as_ptr().cast()))
    }
    #[inline(always)]
    fn store(self, words: &mut [u64], a: __m256d) {
        supported!(_mm256_storeu_pd(words[..4].as_mut_ptr().cast(), a))
    }
    #[inline(always)]
    fn splat(self, word: u64) -> __m256d {
        supported!(_mm256_set1_pd(f64::from_bits(word)))
    }
    #[inline(always)]
    fn enter(self, a: __m256d) -> __m256d {
        self.in_units(a, TWO_TO_52)
    }
    #[inline(always)]
    fn leave(self, a: __m256d) -> __m256d {
        supported!({
            let shift = _mm256_set1_pd(TWO_TO_52);
            let centred = self.loose_to_tight(a);
            let negative = _mm256_cmp_pd::<_CMP_LT_OQ>(centred, _mm256_setzero_pd());
            let residue = self.add(centred, _mm256_and_pd(negative, self.p));
            _mm256_xor_pd(self.add(residue, shift), shift)
        })
    }
    #[inline(always)]
    fn twiddle(self, factor: Factor) -> Self::Twiddle {
        (self.enter(self.splat(factor.value)), self.in_units(self.splat(factor.quotient), 1.0))
    }
    #[inline(always)]
    fn twiddles(self, values: &[u64], quotients: &[u64], count: usize) -> Self::Twiddle {
        (
            self.enter(self.repeated(values, count)),
            self.in_units(self.repeated(quotients, count), 1.0),
        )
    }
    // The ratio is within 2^-52 of value/p, so for |a| < 2^51 the quotient is off by less than 1.
    #[inline(always)]
    fn mul(self, a: __m256d, (value, ratio): Self::Twiddle) -> __m256d {
        self.remainder(
            a,
            value,
            supported!(_mm256_mul_pd(a, value)),
            self.rounded_product(a, ratio),
        )
    }
    #[inline(always)]
    fn add(self, a: __m256d, b: __m256d) -> __m256d {
        supported!(_mm256_add_pd(a, b))
    }
    #[inline(always)]
    fn sub_tight(self, a: __m256d, b: __m256d) -> __m256d {
        supported!(_mm256_sub_pd(a, b))
    }
    #[inline(always)]
    fn sub_doubled(self, a: __m256d, b: __m256d) -> __m256d {
        self.sub_tight(a, b)
    }
    #[inline(always)]
    fn loose_to_doubled(self, a: __m256d) -> __m256d {
        self.loose_to_tight(a)
    }
    #[inline(always)]
    fn doubled_to_tight(self, a: __m256d) -> __m256d {
        self.loose_to_tight(a)
    }
    // For |a| <= 16p the result is at most p/2 + 2^-48 p in size.
    #[inline(always)]
    fn loose_to_tight(self, a: __m256d) -> __m256d {
        supported!(_mm256_fnmadd_pd(self.rounded_product(a, self.reciprocal), self.p, a))
    }
    #[inline(always)]
    fn settle(self, a: __m256d) -> __m256d {
        self.loose_to_tight(a)
    }
    #[inline(always)]
    fn zip(self, a: __m256d, b: __m256d) -> (__m256d, __m256d) {
        supported!({
            let (even, odd) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
            (_mm256_permute2f128_pd::<0x20>(even, odd), _mm256_permute2f128_pd::<0x31>(even, odd))
        })
    }
    #[inline(always)]
    fn unzip(self, a: __m256d, b: __m256d) -> (__m256d, __m256d) {
        supported!({
            let even = _mm256_permute2f128_pd::<0x20>(a, b);
            let odd = _mm256_permute2f128_pd::<0x31>(a, b);
            (_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd))
        })
    }
    #[inline(always)]
    fn start_sum(self, a: __m256d) -> __m256d {
        a
    }
    // For tight factors the quotient is below 2^49 and off by at most 1/2 + 1/8.
    #[inline(always)]
    fn add_product(self, sum: __m256d, a: __m256d, b: __m256d) -> __m256d {
        let product = supported!(_mm256_mul_pd(a, b));
        self.add(sum, self.remainder(a, b, product, self.rounded_product(product, self.reciprocal)))
    }
    #[inline(always)]
    fn finish_sum(self, sum: __m256d) -> __m256d {
        self.loose_to_tight(sum)
    }
    #[inline(always)]
    fn add_halves(self, sum: __m256d, a: __m256d, b: __m256d) -> __m256d {
        supported!({
            let product = short_product(_mm256_castpd_si256(a), _mm256_castpd_si256(b));
            _mm256_castsi256_pd(_mm256_add_epi64(_mm256_castpd_si256(sum), product))
        })
    }
    #[inline(always)]
    fn high_half(self, a: __m256d) -> __m256d {
        supported!(_mm256_castsi256_pd(_mm256_srli_epi64::<32>(_mm256_castpd_si256(a))))
    }
    #[inline(always)]
    fn wrap(self, a: __m256d, bound: __m256d) -> __m256d {
        supported!({
            let rest = _mm256_sub_epi64(_mm256_castpd_si256(a), _mm256_castpd_si256(bound));
            _mm256_blendv_pd(_mm256_castsi256_pd(rest), a, _mm256_castsi256_pd(rest))
        })
    }
    #[inline(always)]
    fn total(self, sum: __m256d) -> u128 {
        let mut words = [0; 4];
        self.store(&mut words, self.leave(sum));
        words.iter().sum::<u64>().into()
    }
    #[inline(always)]
    fn prefetch(self, words: &[u64]) {
        supported!(_mm_prefetch::<_MM_HINT_T1>(words.as_ptr().cast()))
    }
}
