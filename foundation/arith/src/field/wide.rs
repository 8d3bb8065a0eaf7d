//! Rows modulo a prime that is too wide for the vector kernels, by Montgomery's reduction.
//!
//! Entries are plain residues. Each factor is multiplied by `2^64` first, and reduction undoes that.

use std::hint::select_unpredictable;

use slp_core::Word;

use crate::kernel::word_inverse;

/// An odd modulus of up to 64 bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wide {
    word: Word,
    /// `1 / p` modulo `2^64`.
    inverse: u64,
}

impl Wide {
    pub(super) fn new(word: Word) -> Self {
        Self { word, inverse: word_inverse(word.modulus()) }
    }

    fn prepared(self, factor: u64) -> u64 {
        self.word.div_rem(u128::from(factor) << 64).1
    }

    /// `a - b` modulo `p`, for `a < p` and `b <= p`. The sign is a toss of a coin.
    #[inline(always)]
    fn sub(self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        select_unpredictable(borrow, difference.wrapping_add(self.word.modulus()), difference)
    }

    /// `value / 2^64` modulo `p`, for a value below `2^64 p`.
    #[inline(always)]
    fn reduce(self, value: u128) -> u64 {
        let quotient = (value as u64).wrapping_mul(self.inverse);
        let multiple = u128::from(quotient) * u128::from(self.word.modulus());
        self.sub((value >> 64) as u64, (multiple >> 64) as u64)
    }

    /// `sum += factor * row`.
    pub(super) fn add_scaled(self, sum: &mut [u64], row: &[u64], factor: u64) {
        let (p, pairs) = (self.word.modulus(), sum.iter_mut().zip(row));
        if factor == 1 {
            pairs.for_each(|(total, &value)| *total = self.sub(*total, p - value));
        } else if factor == p - 1 {
            pairs.for_each(|(total, &value)| *total = self.sub(*total, value));
        } else {
            let negated = u128::from(self.prepared(self.word.neg(factor)));
            for (total, &value) in pairs {
                *total = self.sub(*total, self.reduce(negated * u128::from(value)));
            }
        }
    }

    /// See [`Field::read_digits`](super::Field::read_digits).
    pub(super) fn read_digits(
        self,
        digits: &[&mut [u64]],
        radices: &[u64],
        constant: u64,
        elements: &mut [u64],
    ) {
        let prepared = |factor: u64| u128::from(self.prepared(factor));
        let constant = prepared(constant);
        // Nearly every product takes three transform primes.
        let ([low, middle, high], &[first, second, third]) = (digits, radices) else {
            elements.fill(self.reduce(constant));
            for (row, &radix) in digits.iter().zip(radices) {
                self.add_scaled(elements, row, radix);
            }
            return;
        };
        let [first, second, third] = [first, second, third].map(prepared);
        let columns = low.iter().zip(middle.iter()).zip(high.iter());
        for (element, ((&a, &b), &c)) in elements.iter_mut().zip(columns) {
            let sum = first * u128::from(a) + second * u128::from(b) + third * u128::from(c);
            *element = self.reduce(sum + constant);
        }
    }
}
