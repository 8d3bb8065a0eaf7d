//! Lists of long integers, stored digit by digit, so that de Casteljau's algorithm vectorises.

use num_bigint::BigInt;
use num_traits::Signed;
use slp_core::Kernel;
use slp_run::{Context, Progress, Result};

/// Digits of at most 2^31 can take 31 rounds of additions before a carry is due, and the 31
/// halvings that are then owed amount to dropping one digit.
const DIGIT_BITS: usize = 31;
const MASK: i64 = (1 << DIGIT_BITS) - 1;

/// Rows are processed in blocks of this many digits, running on into unused ones. It is four of
/// the widest vectors.
const BLOCK: usize = 32;

/// The `i`-th integer is `Σ_p digits[p length + i] 2^(31 p)`. The top digit carries the sign.
#[derive(Clone)]
pub(super) struct Planes {
    digits: Vec<i64>,
    length: usize,
}

impl Planes {
    pub fn new(integers: &[BigInt]) -> Self {
        let length = integers.len();
        let planes = integers.iter().map(BigInt::bits).max().unwrap_or(0) as usize / DIGIT_BITS + 1;
        // The lowest plane stays zero, for `carry` to drop.
        let mut digits = vec![0; planes * length + length];
        for (i, n) in integers.iter().enumerate() {
            let mut words = n.iter_u32_digits();
            let (mut window, mut filled) = (0, 0);
            for plane in 1..=(n.bits() as usize).div_ceil(DIGIT_BITS) {
                if filled < DIGIT_BITS {
                    window |= i64::from(words.next().unwrap_or(0)) << filled;
                    filled += 32;
                }
                digits[plane * length + i] =
                    if n.is_negative() { -(window & MASK) } else { window & MASK };
                (window, filled) = (window >> DIGIT_BITS, filled - DIGIT_BITS);
            }
        }
        let mut planes = Self { digits, length };
        planes.carry(length);
        planes
    }

    pub fn len(&self) -> usize {
        self.length
    }

    /// The memory that so many integers of so many bits take.
    pub fn bytes_for(length: usize, bits: i64) -> f64 {
        8.0 * length as f64 * (bits as f64 / DIGIT_BITS as f64 + 1.0)
    }

    pub fn bytes(&self) -> f64 {
        8.0 * self.digits.len() as f64
    }

    pub fn is_negative(&self, i: usize) -> bool {
        self.digits[self.digits.len() - self.length + i] < 0
    }

    /// A digit in two's complement, at any place.
    fn digit(&self, i: usize, plane: i64) -> i64 {
        let Ok(plane) = usize::try_from(plane) else { return 0 };
        let digit = self.digits.get(plane * self.length + i);
        digit.map_or_else(|| -i64::from(self.is_negative(i)), |&digit| digit) & MASK
    }

    /// The least `k` with `-2^k <= integer < 2^k`.
    pub fn bits(&self, i: usize) -> i64 {
        let fill = if self.is_negative(i) { MASK } else { 0 };
        let mut digits = self.digits[i..].iter().step_by(self.length).enumerate().rev();
        digits.find(|&(_, &digit)| digit & MASK != fill).map_or(0, |(plane, &digit)| {
            (plane * DIGIT_BITS) as i64 + i64::from(((digit & MASK) ^ fill).ilog2()) + 1
        })
    }

    /// Bits `place..place + 31` of an integer.
    fn window(&self, i: usize, place: i64) -> i64 {
        let plane = place.div_euclid(DIGIT_BITS as i64);
        let offset = place.rem_euclid(DIGIT_BITS as i64);
        ((self.digit(i, plane) | (self.digit(i, plane + 1) << DIGIT_BITS)) >> offset) & MASK
    }

    /// `floor(integer / 2^place)`, which must have at most 62 bits.
    pub fn leading(&self, i: usize, place: i64) -> i64 {
        let low = self.window(i, place) | (self.window(i, place + DIGIT_BITS as i64) << DIGIT_BITS);
        low - (i64::from(self.is_negative(i)) << (2 * DIGIT_BITS))
    }

    /// Each `floor(integer / 2^place(i))`.
    pub fn shifted(&self, place: impl Fn(usize) -> i64) -> Self {
        let bits = (0..self.length).map(|i| self.bits(i) - place(i)).fold(1, i64::max) as usize;
        let (planes, length) = (bits.div_ceil(DIGIT_BITS), self.length);
        let mut digits = Vec::with_capacity(planes * length);
        for plane in 0..planes {
            digits.extend(
                (0..length).map(|i| self.window(i, place(i) + (plane * DIGIT_BITS) as i64)),
            );
        }
        for (i, top) in digits[(planes - 1) * length..].iter_mut().enumerate() {
            *top -= i64::from(self.is_negative(i)) << DIGIT_BITS;
        }
        Self { digits, length }
    }

    pub fn reverse(&mut self) {
        self.digits.chunks_exact_mut(self.length).for_each(<[i64]>::reverse);
    }

    /// The two edges of the triangle of averages of neighbours, each in its natural order.
    /// No entry is wrong by more than [`Self::halving_error`].
    pub fn halves(mut self, context: &Context) -> Result<[Self; 2]> {
        let length = self.length;
        let [mut left, mut right] = [self.clone(), self.clone()];
        let mut buffer = vec![0i64; length + 2 * BLOCK];
        let aligned = buffer.as_ptr().align_offset(64).min(BLOCK);
        let row = &mut buffer[aligned..];
        for done in (0..length).step_by(DIGIT_BITS) {
            context.report(Progress::Isolating)?;
            Kernel::preferred().vectorised(
                #[inline(always)]
                || {
                    for start in (0..self.digits.len()).step_by(length) {
                        let live = &mut self.digits[start..start + length - done];
                        row[..live.len()].copy_from_slice(live);
                        for (round, level) in (done..length).take(DIGIT_BITS).enumerate() {
                            let last = length - 1 - level;
                            left.digits[start + level] = row[0] << (DIGIT_BITS - round);
                            right.digits[start + last] = row[last] << (DIGIT_BITS - round);
                            add_neighbours(&mut row[..=last.next_multiple_of(BLOCK)]);
                        }
                        live.copy_from_slice(&row[..live.len()]);
                    }
                    self.carry(length.saturating_sub(done + DIGIT_BITS));
                },
            );
        }
        left.carry(length);
        right.carry(length);
        Ok([left, right])
    }

    /// Sums are exact, and averages do not magnify errors. An entry is rounded down, by less than
    /// 1, after each full 31 rounds on its way and once at the end.
    pub fn halving_error(&self) -> usize {
        self.length / DIGIT_BITS + 1
    }

    /// Divides the first `count` integers by 2^31, rounding down, and brings their digits, which
    /// are at most 2^62, back into range.
    #[inline(always)]
    fn carry(&mut self, count: usize) {
        let mut planes = self.digits.chunks_exact_mut(self.length).map(|plane| &mut plane[..count]);
        let Some(mut carries) = planes.next() else { return };
        carries.iter_mut().for_each(|digit| *digit >>= DIGIT_BITS);
        for next in planes {
            for (carry, digit) in carries.iter_mut().zip(next.iter_mut()) {
                let sum = carry.wrapping_add(*digit);
                (*carry, *digit) = (sum & MASK, sum >> DIGIT_BITS);
            }
            carries = next;
        }
    }
}

/// Adds to each digit but the last its right neighbour.
#[inline(always)]
fn add_neighbours(mut row: &mut [i64]) {
    while let Some(block) = row.first_chunk_mut::<{ BLOCK + 1 }>() {
        for i in 0..BLOCK {
            block[i] = block[i].wrapping_add(block[i + 1]);
        }
        row = &mut row[BLOCK..];
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    fn integer(planes: &Planes, i: usize) -> BigInt {
        let digits = planes.digits[i..].iter().step_by(planes.length);
        digits.rev().fold(BigInt::ZERO, |n, digit| (n << DIGIT_BITS) + digit)
    }

    #[test]
    fn halves_are_within_their_error_of_exact_averages() {
        let context = &Context::unobserved(0);
        for length in 1..100 {
            let rng = &mut ChaCha8Rng::seed_from_u64(length as u64);
            let mut draw =
                || (BigInt::from(rng.random_range(-3..=3)) << rng.random_range(0..130)) - 1;
            let mut sums: Vec<BigInt> = (0..length).map(|_| draw()).collect();
            let planes = Planes::new(&sums).shifted(|_| -(length as i64));
            sums.iter_mut().for_each(|n| *n <<= length);
            let error = BigInt::from(planes.halving_error());
            let [left, right] = planes.halves(context).unwrap();
            for level in 0..length {
                let last = length - 1 - level;
                assert!((integer(&left, level) - (&sums[0] >> level)).abs() <= error);
                assert!((integer(&right, last) - (&sums[last] >> level)).abs() <= error);
                sums = sums.windows(2).map(|pair| &pair[0] + &pair[1]).collect();
            }
        }
    }
}
