//! Sums of truncated products on bare 64-bit limbs: the inner loop of every evaluation.

use num_bigint::{BigInt, Sign};

use super::Dyadic;

/// The limit on precision keeps the shorter factor of every product far below `2^ROW_BITS` limbs.
const ROW_BITS: i64 = 22;

/// `±Σ digits[i] 2^(64 (offset + i))`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Limbs {
    negative: bool,
    offset: i64,
    digits: Vec<u64>,
}

impl Limbs {
    /// Exactly `n 2^exponent`.
    pub fn new(n: &BigInt, exponent: i64) -> Self {
        let digits = (n.magnitude() << exponent.rem_euclid(64)).to_u64_digits();
        Self::trimmed(n.sign() == Sign::Minus, exponent.div_euclid(64), digits)
    }

    fn trimmed(negative: bool, offset: i64, mut digits: Vec<u64>) -> Self {
        digits.truncate(digits.iter().rposition(|&digit| digit != 0).map_or(0, |top| top + 1));
        let zeros = digits.iter().take_while(|&&digit| digit == 0).count();
        digits.drain(..zeros);
        Self { negative, offset: offset + zeros as i64, digits }
    }

    pub fn to_dyadic(&self) -> Dyadic {
        if self.digits.is_empty() {
            return Dyadic::default();
        }
        let halves = self.digits.iter().flat_map(|&digit| [digit as u32, (digit >> 32) as u32]);
        let sign = if self.negative { Sign::Minus } else { Sign::Plus };
        Dyadic::new(BigInt::new(sign, halves.collect()), 64 * self.offset)
    }
}

/// `target += factor source`, on as many limbs as both have. Returns the carry.
#[inline]
pub(crate) fn add_multiple(target: &mut [u64], source: &[u64], factor: u64) -> u64 {
    let mut carry = 0;
    for (slot, &digit) in target.iter_mut().zip(source) {
        let sum = u128::from(digit) * u128::from(factor) + u128::from(*slot) + u128::from(carry);
        *slot = sum as u64;
        carry = (sum >> 64) as u64;
    }
    carry
}

/// A sum of products that skips every product of limbs too small to matter.
#[derive(Default)]
pub(crate) struct Accumulator {
    /// The place of the lowest column.
    offset: i64,
    /// The positive terms, then the negative ones.
    sums: [Columns; 2],
}

/// `Σ (digits[i] + carries[i]) 2^(64 i)`; carries wait here so that no row has to propagate one.
#[derive(Default)]
struct Columns {
    digits: Vec<u64>,
    carries: Vec<u128>,
}

impl Accumulator {
    /// Starts a sum in which each product is wrong by less than `2^tolerance`.
    ///
    /// A row that straddles the cut loses less than `2^(64 (offset + 1))`, and the rows below it
    /// no more than one such row together. The factors have fewer than `2^ROW_BITS - 2` limbs.
    pub fn start(&mut self, tolerance: i64) {
        self.offset = (tolerance - ROW_BITS).div_euclid(64) - 1;
        for sum in &mut self.sums {
            sum.digits.clear();
            sum.carries.clear();
        }
    }

    /// Adds `a b`, or subtracts it.
    #[inline]
    pub fn add_product(&mut self, a: &Limbs, b: &Limbs, subtract: bool) {
        let (short, long) = if a.digits.len() <= b.digits.len() { (a, b) } else { (b, a) };
        let (rows, width) = (short.digits.len() as i64, long.digits.len() as i64);
        let base = a.offset + b.offset - self.offset;
        let end = base + rows + width;
        if rows == 0 || end < 2 {
            return;
        }
        let sum = &mut self.sums[usize::from(a.negative ^ b.negative ^ subtract)];
        if sum.digits.len() < end as usize {
            sum.digits.resize(end as usize, 0);
            sum.carries.resize(end as usize, 0);
        }
        for row in (1 - base - width).max(0)..rows {
            let place = base + row;
            let source = &long.digits[(-place).max(0) as usize..];
            let target = &mut sum.digits[place.max(0) as usize..];
            let carry = add_multiple(target, source, short.digits[row as usize]);
            sum.carries[(place + width) as usize] += u128::from(carry);
        }
    }

    pub fn total(&self) -> Limbs {
        let length = self.sums[0].digits.len().max(self.sums[1].digits.len());
        let column = |sum: &Columns, i: usize| {
            sum.digits.get(i).map_or(0, |&digit| i128::from(digit) + sum.carries[i] as i128)
        };
        let mut carry = 0;
        let mut digits = Vec::with_capacity(length + 1);
        for i in 0..=length {
            carry += column(&self.sums[0], i) - column(&self.sums[1], i);
            digits.push(carry as u64);
            carry >>= 64;
        }
        let negative = carry < 0;
        if negative {
            let mut increment = true;
            for digit in &mut digits {
                (*digit, increment) = (!*digit).overflowing_add(u64::from(increment));
            }
        }
        Limbs::trimmed(negative, self.offset, digits)
    }
}
