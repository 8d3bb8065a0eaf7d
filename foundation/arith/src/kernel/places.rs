//! Changing the radix of many long numbers, as an exact product of matrices.
#![allow(unsafe_code)]

use num_bigint::BigUint;
use slp_core::Kernel;

/// So many numbers are converted at once, and so many of their limbs.
const SIDE: usize = 8;
/// The halves of so many products fit in a word.
const RUN: usize = 1 << (64 - Places::BITS);

type Line = [u64; SIDE];
/// For each number and each limb, the sum of the products.
type Square = [[u128; SIDE]; SIDE];

/// The value of each place of one notation, as limbs of another. Digits and limbs are below
/// `2^BITS`.
#[derive(Debug, Default)]
pub struct Places {
    /// For each line of limbs: the first place that reaches it, and that line of each from there.
    columns: Vec<(usize, Vec<Line>)>,
    count: usize,
}

impl Places {
    /// The length of a digit or a limb: what the vector multiplier takes.
    pub const BITS: u32 = 52;
    /// So many numbers make a batch.
    pub const BATCH: usize = SIDE;

    /// A number's digits in base `2^BITS`, the lowest first.
    pub fn cut(value: &BigUint) -> Vec<u64> {
        let (mut words, mut window, mut filled) = (value.iter_u64_digits(), 0u128, 0);
        let digit = |_| {
            if filled < Self::BITS {
                window |= u128::from(words.next().unwrap_or(0)) << filled;
                filled += 64;
            }
            let digit = window as u64 % (1 << Self::BITS);
            window >>= Self::BITS;
            filled -= Self::BITS;
            digit
        };
        (0..value.bits().div_ceil(Self::BITS.into())).map(digit).collect()
    }

    /// How many places it has.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Adds a place with these limbs, the lowest first.
    pub fn push(&mut self, limbs: &[u64]) {
        let lines = self.columns.len().max(limbs.len().div_ceil(SIDE));
        self.columns.resize(lines, (self.count, Vec::new()));
        for (index, (_, column)) in self.columns.iter_mut().enumerate() {
            column.push(std::array::from_fn(|limb| *limbs.get(index * SIDE + limb).unwrap_or(&0)));
        }
        self.count += 1;
    }

    /// Given a digit of each number for the first places: the numbers' limbs, before any carry.
    pub fn convert(&self, digits: &[[u64; Self::BATCH]]) -> [Vec<u128>; Self::BATCH] {
        self.convert_on(Kernel::preferred(), digits)
    }

    fn convert_on(&self, kernel: Kernel, digits: &[Line]) -> [Vec<u128>; SIDE] {
        let mut numbers = [0; SIDE].map(|_| Vec::with_capacity(SIDE * self.columns.len()));
        for (first, column) in self.columns.iter().take_while(|(first, _)| *first < digits.len()) {
            let mut sums = Square::default();
            for (digits, limbs) in digits[*first..].chunks(RUN).zip(column.chunks(RUN)) {
                match kernel {
                    // SAFETY: the kernel proves the features.
                    #[cfg(target_arch = "x86_64")]
                    Kernel::Avx512 { .. } => unsafe { add_on_vectors(&mut sums, digits, limbs) },
                    _ => add(&mut sums, digits, limbs),
                }
            }
            numbers.iter_mut().zip(sums).for_each(|(number, sums)| number.extend(sums));
        }
        numbers
    }
}

fn add(sums: &mut Square, digits: &[Line], limbs: &[Line]) {
    // Four sums fit in the registers, and no product waits for the one before.
    const SUMS: usize = 4;
    for (number, sums) in sums.iter_mut().enumerate() {
        for (half, sums) in sums.as_chunks_mut::<SUMS>().0.iter_mut().enumerate() {
            let mut running = *sums;
            for (digits, limbs) in digits.iter().zip(limbs) {
                for (sum, &limb) in running.iter_mut().zip(&limbs[half * SUMS..]) {
                    *sum += u128::from(digits[number]) * u128::from(limb);
                }
            }
            *sums = running;
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512ifma")]
fn add_on_vectors(sums: &mut Square, digits: &[Line], limbs: &[Line]) {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    let mut halves = [[_mm512_setzero_si512(); 2]; SIDE];
    for (digits, limbs) in digits.iter().zip(limbs) {
        // SAFETY: both types are 64 bytes, of which any pattern is valid.
        let limbs = unsafe { transmute::<Line, __m512i>(*limbs) };
        for ([low, high], &digit) in halves.iter_mut().zip(digits) {
            let digit = _mm512_set1_epi64(digit as i64);
            *low = _mm512_madd52lo_epu64(*low, limbs, digit);
            *high = _mm512_madd52hi_epu64(*high, limbs, digit);
        }
    }
    for (sums, halves) in sums.iter_mut().zip(halves) {
        // SAFETY: as above.
        let [low, high] = unsafe { transmute::<[__m512i; 2], [Line; 2]>(halves) };
        for (limb, sum) in sums.iter_mut().enumerate() {
            *sum += u128::from(low[limb]) + (u128::from(high[limb]) << Places::BITS);
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn every_kernel_sums_like_plain_integers() {
        let rng = &mut rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for count in [1, 9, 40, RUN + 5] {
            let mut word = || (1 << Places::BITS) - 1 - rng.random_range(0..1 << (count % 50));
            let values =
                Vec::from_iter((0..count).map(|j| Vec::from_iter((0..j % 21).map(|_| word()))));
            let digits = Vec::from_iter((0..count).map(|_| [0; SIDE].map(|_| word())));
            let mut places = Places::default();
            values.iter().for_each(|limbs| places.push(limbs));
            for kernel in Kernel::available() {
                for (number, sums) in places.convert_on(kernel, &digits).into_iter().enumerate() {
                    let mut expected = vec![0; (count - 1).min(20).next_multiple_of(SIDE)];
                    for (limbs, digits) in values.iter().zip(&digits) {
                        for (sum, &limb) in expected.iter_mut().zip(limbs) {
                            *sum += u128::from(limb) * u128::from(digits[number]);
                        }
                    }
                    assert_eq!(sums, expected, "{kernel:?}, {count} places");
                }
            }
        }
    }
}
