//! The kernel of dense products and of long primes: a linear combination of rows of a table, modulo a word-size prime.
//!
//! A row holds one entry from each of [`LANES`] independent problems. So a sparse matrix meets
//! only whole vectors, the sums stay in registers, and they are reduced once.
#![allow(unsafe_code)]

use slp_core::{Kernel, Word};

pub(super) const LANES: usize = 32;
/// So many sums of half a row fit in the registers.
pub(super) const GROUP: usize = 8;
/// So many terms of 52 bits fit in a word beside one residue.
const RUN: usize = 4000;

type Row = [u64; LANES];

/// Only [`Gatherer::new`] chooses a path, from a kernel that proves its instructions.
#[derive(Clone, Copy, Debug)]
enum Path {
    #[cfg(target_arch = "x86_64")]
    Ifma,
    #[cfg(target_arch = "x86_64")]
    Narrow,
    #[cfg(target_arch = "x86_64")]
    Wide,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    Portable,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Gatherer {
    word: Word,
    path: Path,
    /// `1`, `2^52` and `2^104` modulo `p`, each with its quotient `w 2^52 / p`.
    #[cfg(target_arch = "x86_64")]
    radices: [(u64, u64); 3],
}

impl Gatherer {
    pub fn new(p: u64, kernel: Kernel) -> Self {
        let path = match kernel {
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx512 { .. } if p >> 31 == 0 => Path::Narrow,
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx512 { .. } if p >> 50 == 0 => Path::Ifma,
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx512 { .. } => Path::Wide,
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2 { .. } if p >> 50 == 0 => Path::Avx2,
            _ => Path::Portable,
        };
        let word = Word::new(p);
        Self {
            word,
            path,
            #[cfg(target_arch = "x86_64")]
            radices: [1u128, 1 << 52, 1 << 104].map(|radix| {
                let power = word.reduce_digits([(radix >> 64) as u64, radix as u64]);
                (power, word.div_rem(u128::from(power) << 52).0)
            }),
        }
    }

    /// Adds `Σ factors[k] * table[sources[k]]` to `sum`. All entries lie in `0..p`.
    pub fn gather(&self, sum: &mut Row, sources: &[u32], factors: &[u64], table: &[Row]) {
        for (sources, factors) in sources.chunks(RUN).zip(factors.chunks(RUN)) {
            match self.path {
                // SAFETY: the path proves the features.
                #[cfg(target_arch = "x86_64")]
                Path::Ifma => unsafe { self.ifma::<1, 4>([sum], sources, [factors], table) },
                // SAFETY: as above.
                #[cfg(target_arch = "x86_64")]
                Path::Narrow => unsafe { self.narrow::<1, 4>([sum], sources, [factors], table) },
                // SAFETY: as above.
                #[cfg(target_arch = "x86_64")]
                Path::Wide => unsafe { self.wide(sum, sources, factors, table) },
                // SAFETY: as above.
                #[cfg(target_arch = "x86_64")]
                Path::Avx2 => unsafe { self.avx2(sum, sources, factors, table) },
                Path::Portable => self.portable(sum, sources, factors, table),
            }
        }
    }

    /// How many lanes [`Gatherer::gather_group`] serves.
    pub fn group_lanes(&self) -> usize {
        #[cfg(target_arch = "x86_64")]
        if let Path::Narrow | Path::Ifma = self.path {
            return LANES / 2;
        }
        LANES
    }

    /// [`Gatherer::gather`] for several sums with the same sources, which are then read once.
    pub fn gather_group(
        &self,
        sums: [&mut Row; GROUP],
        sources: &[u32],
        factors: [&[u64]; GROUP],
        table: &[Row],
    ) {
        #[cfg(target_arch = "x86_64")]
        if let Path::Narrow = self.path {
            // SAFETY: the path proves the features.
            return unsafe { self.narrow::<GROUP, 2>(sums, sources, factors, table) };
        }
        #[cfg(target_arch = "x86_64")]
        if matches!(self.path, Path::Ifma) && sources.len() <= RUN {
            // Each sum takes twice the registers.
            let ([a, b, c, d, last @ ..], halves) = (sums, factors.as_chunks().0);
            for (sums, factors) in [[a, b, c, d], last].into_iter().zip(halves) {
                // SAFETY: the path proves the features.
                unsafe { self.ifma::<4, 2>(sums, sources, *factors, table) };
            }
            return;
        }
        for (sum, factors) in sums.into_iter().zip(factors) {
            self.gather(sum, sources, &factors[..sources.len()], table);
        }
    }

    fn portable(&self, sum: &mut Row, sources: &[u32], factors: &[u64], table: &[Row]) {
        // The high and low words of the products add up apart, each below `2^76`.
        let (mut high, mut low) = ([0u128; LANES], sum.map(u128::from));
        for (&source, &factor) in sources.iter().zip(factors) {
            for (lane, &entry) in table[source as usize].iter().enumerate() {
                let product = u128::from(entry) * u128::from(factor);
                high[lane] += product >> 64;
                low[lane] += u128::from(product as u64);
            }
        }
        for (lane, total) in sum.iter_mut().enumerate() {
            let top = high[lane] + (low[lane] >> 64);
            *total = self.word.reduce_digits([(top >> 64) as u64, top as u64, low[lane] as u64]);
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Gatherer, LANES, Row};

    fn vectors(row: &Row) -> [__m512i; 4] {
        // SAFETY: both types are 256 bytes in which every pattern is valid.
        unsafe { transmute(*row) }
    }

    impl Gatherer {
        /// For `p < 2^50`. The low and high 52 bits of the products add up apart. Only `PARTS`
        /// vectors of each sum are added to.
        #[target_feature(enable = "avx512f,avx512ifma")]
        pub(super) fn ifma<const N: usize, const PARTS: usize>(
            &self,
            sums: [&mut Row; N],
            sources: &[u32],
            factors: [&[u64]; N],
            table: &[Row],
        ) {
            let zero = _mm512_setzero_si512();
            let factors = factors.map(|row| &row[..sources.len()]);
            let mut totals = [[(zero, zero); PARTS]; N];
            for (index, &source) in sources.iter().enumerate() {
                let row = vectors(&table[source as usize]);
                for (totals, factors) in totals.iter_mut().zip(factors) {
                    let factor = _mm512_set1_epi64(factors[index] as i64);
                    for ((low, high), entry) in totals.iter_mut().zip(row) {
                        *low = _mm512_madd52lo_epu64(*low, entry, factor);
                        *high = _mm512_madd52hi_epu64(*high, entry, factor);
                    }
                }
            }
            for (sum, totals) in sums.into_iter().zip(totals) {
                let (mut low, mut high) = (vectors(sum), [zero; 4]);
                for (part, total) in totals.into_iter().enumerate() {
                    (low[part], high[part]) = (_mm512_add_epi64(low[part], total.0), total.1);
                }
                *sum = self.reduced(low, high);
            }
        }

        /// For `p >= 2^50`. Both factors split at bit 52. The three parts of a product that have
        /// the weight `2^52` add up apart, and those of weight `2^104` are below `2^25` together.
        #[target_feature(enable = "avx512f,avx512ifma")]
        pub(super) fn wide(&self, sum: &mut Row, sources: &[u32], factors: &[u64], table: &[Row]) {
            let mut sums = [[_mm512_setzero_si512(); 5]; 4];
            for (&source, &factor) in sources.iter().zip(factors) {
                let (c, d) =
                    (_mm512_set1_epi64(factor as i64), _mm512_set1_epi64((factor >> 52) as i64));
                for ([low, first, second, third, high], a) in
                    sums.iter_mut().zip(vectors(&table[source as usize]))
                {
                    let b = _mm512_srli_epi64::<52>(a);
                    *low = _mm512_madd52lo_epu64(*low, a, c);
                    *first = _mm512_madd52hi_epu64(*first, a, c);
                    *second = _mm512_madd52lo_epu64(*second, a, d);
                    *third = _mm512_madd52lo_epu64(*third, b, c);
                    *high = _mm512_madd52hi_epu64(*high, a, d);
                    *high = _mm512_madd52hi_epu64(*high, b, c);
                    *high = _mm512_madd52lo_epu64(*high, b, d);
                }
            }
            // SAFETY: both types are 1280 bytes in which every pattern is valid.
            let sums = unsafe { transmute::<[[__m512i; 5]; 4], [[[u64; 8]; 5]; 4]>(sums) };
            for (lane, total) in sum.iter_mut().enumerate() {
                let [low, first, second, third, high] =
                    sums[lane / 8].map(|part| u128::from(part[lane % 8]));
                let lower = u128::from(*total) + low + ((first + second + third) << 52);
                let upper = self.word.div_rem((lower >> 64) + (high << 40)).1;
                *total = self.word.div_rem(u128::from(upper) << 64 | u128::from(lower as u64)).1;
            }
        }

        /// For `p < 2^31`, with half the products. Folding its high half down brings a sum below
        /// `2^32 p`, which leaves room for at least two more terms. Only `PARTS` vectors of each sum
        /// are added to.
        #[target_feature(enable = "avx512f,avx512ifma")]
        pub(super) fn narrow<const N: usize, const PARTS: usize>(
            &self,
            sums: [&mut Row; N],
            sources: &[u32],
            factors: [&[u64]; N],
            table: &[Row],
        ) {
            let p = self.word.modulus();
            let room = ((u64::MAX - (p << 32)) / (p - 1).pow(2)).min(1 << 20);
            let radix = _mm512_set1_epi64(((1 << 32) % p) as i64);
            let factors = factors.map(|row| &row[..sources.len()]);
            let start =
                |sum: &&mut Row| -> [_; PARTS] { std::array::from_fn(|part| vectors(sum)[part]) };
            let (mut totals, mut left) = (sums.each_ref().map(start), room);
            for (index, &source) in sources.iter().enumerate() {
                let row = vectors(&table[source as usize]);
                for (totals, factors) in totals.iter_mut().zip(factors) {
                    let factor = _mm512_set1_epi32(factors[index] as i32);
                    for part in 0..PARTS {
                        totals[part] =
                            _mm512_add_epi64(totals[part], _mm512_mul_epu32(row[part], factor));
                    }
                }
                left -= 1;
                if left == 0 {
                    left = room;
                    for total in totals.as_flattened_mut() {
                        let high = _mm512_mul_epu32(_mm512_srli_epi64::<32>(*total), radix);
                        *total = _mm512_add_epi64(_mm512_maskz_mov_epi32(0x5555, *total), high);
                    }
                }
            }
            for (sum, totals) in sums.into_iter().zip(totals) {
                let mut whole = vectors(sum);
                whole[..PARTS].copy_from_slice(&totals);
                *sum = self.reduced(whole, [_mm512_setzero_si512(); 4]);
            }
        }

        /// `low + 2^52 high` is three digits of 52 bits, and Shoup's product takes each to `0..2p`.
        #[inline]
        #[target_feature(enable = "avx512f,avx512ifma")]
        fn reduced(&self, mut low: [__m512i; 4], high: [__m512i; 4]) -> Row {
            let p = self.word.modulus();
            let splat = |x: u64| _mm512_set1_epi64(x as i64);
            let zero = _mm512_setzero_si512();
            for part in 0..4 {
                let upper = _mm512_add_epi64(high[part], _mm512_srli_epi64::<52>(low[part]));
                let digits = [low[part], upper, _mm512_srli_epi64::<52>(upper)];
                let mut total = zero;
                for (digit, (radix, quotient)) in digits.into_iter().zip(self.radices) {
                    let estimate = _mm512_madd52hi_epu64(zero, digit, splat(quotient));
                    let product = _mm512_madd52lo_epu64(zero, digit, splat(radix));
                    let rest = _mm512_madd52lo_epu64(product, estimate, splat((1 << 52) - p));
                    total = _mm512_add_epi64(total, _mm512_and_si512(rest, splat((1 << 52) - 1)));
                }
                for multiple in [4, 2, 1] {
                    total = _mm512_min_epu64(total, _mm512_sub_epi64(total, splat(multiple * p)));
                }
                low[part] = total;
            }
            // SAFETY: both types are 256 bytes in which every pattern is valid.
            unsafe { transmute::<[__m512i; 4], Row>(low) }
        }

        /// For `p < 2^50`. Both factors split at bit 25, so that each of three sums gains less
        /// than `2^51` a term. Below `2^32` one product serves, and it splits instead.
        #[target_feature(enable = "avx2")]
        pub(super) fn avx2(&self, sum: &mut Row, sources: &[u32], factors: &[u64], table: &[Row]) {
            let p = self.word.modulus();
            let splat = |x: u64| _mm256_set1_epi64x(x as i64);
            let add = |a, b| _mm256_add_epi64(a, b);
            let mask = splat((1 << 25) - 1);
            let halves = |x| (_mm256_and_si256(x, mask), _mm256_srli_epi64::<25>(x));
            for start in (0..LANES).step_by(16) {
                let mut sums = [[_mm256_setzero_si256(); 3]; 4];
                for (&source, &factor) in sources.iter().zip(factors) {
                    let entries = table[source as usize].as_chunks::<16>().0[start / 16];
                    // SAFETY: both types are 128 bytes in which every pattern is valid.
                    let row = unsafe { transmute::<[u64; 16], [__m256i; 4]>(entries) };
                    for ([low, middle, high], entry) in sums.iter_mut().zip(row) {
                        if p >> 32 == 0 {
                            let (a, b) = halves(_mm256_mul_epu32(entry, splat(factor)));
                            (*low, *middle) = (add(*low, a), add(*middle, b));
                        } else {
                            let ((a, b), (c, d)) = (halves(entry), halves(splat(factor)));
                            *low = add(*low, _mm256_mul_epu32(a, c));
                            *middle =
                                add(*middle, add(_mm256_mul_epu32(a, d), _mm256_mul_epu32(b, c)));
                            *high = add(*high, _mm256_mul_epu32(b, d));
                        }
                    }
                }
                // SAFETY: both types are 384 bytes in which every pattern is valid.
                let sums = unsafe { transmute::<[[__m256i; 3]; 4], [[[u64; 4]; 3]; 4]>(sums) };
                for (lane, total) in sum[start..][..16].iter_mut().enumerate() {
                    let [low, middle, high] = sums[lane / 4].map(|part| u128::from(part[lane % 4]));
                    let whole = u128::from(*total) + low + (middle << 25) + (high << 50);
                    // It is below `RUN p^2 + p`, and so below `2^64 p`.
                    *total = self.word.div_rem(whole).1;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    #[test]
    fn every_kernel_matches_plain_arithmetic() {
        let rng = &mut ChaCha8Rng::seed_from_u64(0);
        for p in [
            2,
            3,
            65521,
            (1 << 31) - 1,
            (1 << 32) - 5,
            (1 << 32) + 15,
            (1 << 50) - 27,
            (1 << 50) + 55,
            u64::MAX - 58,
        ] {
            for (count, is_extreme) in [(0, false), (7, false), (9000, false), (9000, true)] {
                let mut draw = || if is_extreme { p - 1 } else { rng.random_range(0..p) };
                let table = [0; 5].map(|_| [0; LANES].map(|_| draw()));
                let factors = Vec::from_iter((0..count).map(|_| draw()));
                let sources = Vec::from_iter((0..count).map(|k| k % 5));
                let expected: Row = std::array::from_fn(|lane| {
                    sources.iter().zip(&factors).fold(table[0][lane], |sum, (&source, &factor)| {
                        let product = u128::from(table[source as usize][lane]) * u128::from(factor);
                        ((product + u128::from(sum)) % u128::from(p)) as u64
                    })
                });
                for kernel in Kernel::available() {
                    let mut sum = table[0];
                    Gatherer::new(p, kernel).gather(&mut sum, &sources, &factors, &table);
                    assert_eq!(sum, expected, "{} modulo {p}", kernel.name());
                    let (gatherer, mut sums) = (Gatherer::new(p, kernel), [table[0]; GROUP]);
                    gatherer.gather_group(sums.each_mut(), &sources, [&factors; GROUP], &table);
                    let lanes = gatherer.group_lanes();
                    assert!(sums.iter().all(|sum| sum[..lanes] == expected[..lanes]), "modulo {p}");
                }
            }
        }
    }
}
