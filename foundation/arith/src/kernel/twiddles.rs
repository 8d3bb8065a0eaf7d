//! The table of roots of unity that the butterflies multiply by.

use std::sync::OnceLock;

use super::{Factor, Modulus};

/// The table `w`, or its inverses. If `j` and `k` share no bit, then `w[j + k] = w[j] w[k]`.
///
/// It grows by parts, each made when it is first read and as long as all earlier ones together.
#[derive(Debug)]
pub(crate) struct Twiddles {
    modulus: Modulus,
    is_inverse: bool,
    parts: Vec<OnceLock<Part>>,
}

#[derive(Debug)]
struct Part {
    start: usize,
    values: Vec<u64>,
    quotients: Vec<u64>,
}

/// Consecutive entries of a table.
#[derive(Clone, Copy)]
pub(super) struct Run<'a> {
    pub(super) values: &'a [u64],
    pub(super) quotients: &'a [u64],
}

impl Run<'_> {
    #[inline(always)]
    pub(super) fn at(self, index: usize) -> Factor {
        Factor { value: self.values[index], quotient: self.quotients[index] }
    }

    #[inline(always)]
    pub(super) fn cut(self, first: usize, count: usize) -> Self {
        Self {
            values: &self.values[first..][..count],
            quotients: &self.quotients[first..][..count],
        }
    }
}

impl Twiddles {
    /// The length of the first part, and so of the longest run.
    pub(crate) const LONGEST_RUN: usize = 1024;

    pub(crate) fn new(modulus: &Modulus, is_inverse: bool) -> Self {
        let parts = (0..(modulus.value() - 1).trailing_zeros()).map(|_| OnceLock::new()).collect();
        Self { modulus: modulus.clone(), is_inverse, parts }
    }

    pub(crate) fn value(&self, node: usize) -> u64 {
        self.run(node, 1).values[0]
    }

    /// `count` is a power of two that divides `first`.
    #[inline(always)]
    pub(super) fn run(&self, first: usize, count: usize) -> Run<'_> {
        let index = (usize::BITS - (first / Self::LONGEST_RUN).leading_zeros()) as usize;
        let part = self.parts[index].get_or_init(|| self.part(index));
        Run { values: &part.values, quotients: &part.quotients }.cut(first - part.start, count)
    }

    #[inline(never)]
    fn part(&self, index: usize) -> Part {
        let (word, order) = (self.modulus.word, self.modulus.value() - 1);
        let nonsquare = (2..).find(|&base| word.pow(base, order / 2) != 1);
        let mut base = nonsquare.expect("half of the units");
        if self.is_inverse {
            base = word.inverse(base).expect("a unit");
        }
        // The entry at a power of two is a root of unity of four times that order.
        let entry = |power: usize| word.pow(base, order / (4 * power as u64));
        let (start, length, first) = match index {
            0 => (0, Self::LONGEST_RUN.min(1 << (self.parts.len() - 1)), 1),
            _ => {
                let start = Self::LONGEST_RUN << (index - 1);
                (start, start, entry(start))
            }
        };
        let mut values = Vec::with_capacity(length);
        values.push(first);
        while values.len() < length {
            let step = entry(values.len());
            for index in 0..values.len() {
                values.push(word.mul(values[index], step));
            }
        }
        let quotients = values.iter().map(|&value| self.modulus.factor(value).quotient).collect();
        Part { start, values, quotients }
    }
}
