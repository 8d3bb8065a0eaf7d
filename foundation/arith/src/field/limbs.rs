//! Montgomery's arithmetic modulo an odd `p`, on rows of 64-bit limbs from the lowest up.
//!
//! Operands have as many limbs as `p`, and lie in `0..p`. The radix `R` is one limb longer, so that
//! one reduction serves a sum of up to `2^64` products. Everything is inlined, so that the loops
//! unroll where the caller knows the length.

use std::hint::select_unpredictable;

use num_bigint::BigUint;

/// The first `length` limbs of some room, holding a number that is no longer.
#[inline(always)]
pub(super) fn padded<'a>(room: &'a mut [u64], a: &[u64], length: usize) -> &'a mut [u64] {
    room[..a.len()].copy_from_slice(a);
    room[a.len()..length].fill(0);
    &mut room[..length]
}

/// `a += b`. Returns the carry.
#[inline(always)]
fn add_limbs(a: &mut [u64], b: &[u64]) -> bool {
    let mut carry = false;
    for (a, &b) in a.iter_mut().zip(b) {
        let (sum, first) = a.overflowing_add(b);
        let (sum, second) = sum.overflowing_add(carry.into());
        (*a, carry) = (sum, first | second);
    }
    carry
}

/// `a -= b`. Returns the borrow.
#[inline(always)]
fn sub_limbs(a: &mut [u64], b: &[u64]) -> bool {
    let mut borrow = false;
    for (a, &b) in a.iter_mut().zip(b) {
        let (difference, first) = a.overflowing_sub(b);
        let (difference, second) = difference.overflowing_sub(borrow.into());
        (*a, borrow) = (difference, first | second);
    }
    borrow
}

/// Adds `p` to a number that is negative. That is a toss of a coin, so there is no branch.
#[inline(always)]
fn restore(a: &mut [u64], is_negative: bool, p: &[u64]) {
    let mut carry = 0;
    for (a, &limb) in a.iter_mut().zip(p) {
        let sum = u128::from(*a) + u128::from(select_unpredictable(is_negative, limb, 0)) + carry;
        (*a, carry) = (sum as u64, sum >> 64);
    }
}

/// From `0..2p` to `0..p`, for a number whose top bit may lie above its limbs.
#[inline(always)]
fn normalize(a: &mut [u64], top: bool, p: &[u64]) {
    let borrow = sub_limbs(a, p);
    restore(a, borrow & !top, p);
}

/// `a += b` modulo `p`.
#[inline(always)]
pub(super) fn add(a: &mut [u64], b: &[u64], p: &[u64]) {
    let carry = add_limbs(a, b);
    normalize(a, carry, p);
}

/// `a -= b` modulo `p`.
#[inline(always)]
pub(super) fn sub(a: &mut [u64], b: &[u64], p: &[u64]) {
    let borrow = sub_limbs(a, b);
    restore(a, borrow, p);
}

/// Adds `factor * a` to as many limbs as `a` has, and the `pending` carry to the limb above.
/// Returns that limb's carry.
#[inline(always)]
pub(super) fn add_row(sum: &mut [u64], a: &[u64], factor: u64, pending: u64) -> u64 {
    let (sum, mut carry) = (&mut sum[..=a.len()], 0);
    for (total, &limb) in sum.iter_mut().zip(a) {
        let value = u128::from(limb) * u128::from(factor) + u128::from(*total) + carry;
        (*total, carry) = (value as u64, value >> 64);
    }
    let value = u128::from(sum[a.len()]) + u128::from(pending) + carry;
    sum[a.len()] = value as u64;
    (value >> 64) as u64
}

/// Adds each factor times its row, where the rows lie end to end and are one limb shorter than the
/// sum. The factors add up to less than `2^63`, so each limb's products add up with no carry.
#[inline(always)]
pub(super) fn add_short_multiples(
    sum: &mut [u64],
    rows: &[u64],
    factors: impl Iterator<Item = u64> + Clone,
) {
    // So many totals fit in the registers.
    const GROUP: usize = 4;
    let (length, mut carry) = (sum.len() - 1, 0);
    for group in 0..length.div_ceil(GROUP) {
        let (start, mut totals) = (group * GROUP, [0u128; GROUP]);
        let size = GROUP.min(length - start);
        for (row, factor) in rows.chunks_exact(length).zip(factors.clone()) {
            for (total, &limb) in totals.iter_mut().zip(&row[start..][..size]) {
                *total += u128::from(limb) * u128::from(factor);
            }
        }
        for (limb, total) in sum[start..][..size].iter_mut().zip(totals) {
            let value = total + u128::from(*limb) + carry;
            (*limb, carry) = (value as u64, value >> 64);
        }
    }
    sum[length] += carry as u64;
}

/// `sum += a * b`, without reduction.
#[inline(always)]
pub(super) fn add_product(sum: &mut [u64], a: &[u64], b: &[u64]) {
    let mut pending = 0;
    for (shift, &factor) in b.iter().enumerate() {
        pending = add_row(&mut sum[shift..], a, factor, pending);
    }
    sum[2 * a.len()] += pending;
}

/// Divides a sum modulo `p` by `2^64`, once for each limb that it has more than `p`. The sum
/// must be below `p` times that divisor.
#[inline(always)]
pub(super) fn reduce<'a>(sum: &'a mut [u64], p: &[u64], negated_inverse: u64) -> &'a mut [u64] {
    let rounds = sum.len() - p.len();
    let mut pending = 0;
    for shift in 0..rounds {
        let factor = sum[shift].wrapping_mul(negated_inverse);
        pending = add_row(&mut sum[shift..], p, factor, pending);
    }
    let rest = &mut sum[rounds..];
    normalize(rest, pending != 0, p);
    rest
}

/// Barrett's reduction of sums below `2^61 p`, which have one limb more than `p`.
#[derive(Debug)]
pub(super) struct ShortDivisor {
    /// The bits of a sum from this place on fit in one word.
    place: usize,
    /// `2^(place + 66) / p`.
    reciprocal: u64,
    /// The limbs of `-p`.
    complement: Vec<u64>,
}

impl ShortDivisor {
    pub(super) fn new(p: &BigUint, limbs: &[u64]) -> Self {
        let place = p.bits() as usize - 3;
        let reciprocal = (BigUint::from(1u8) << (place + 66)) / p;
        let mut complement = vec![0; limbs.len()];
        sub_limbs(&mut complement, limbs);
        Self { place, reciprocal: reciprocal.try_into().expect("p > 2^(place + 2)"), complement }
    }

    /// Cutting the sum and cutting the reciprocal each take less than 1/4 from the quotient, so its
    /// estimate is short by at most one.
    #[inline(always)]
    pub(super) fn remainder<'a>(&self, sum: &'a mut [u64], p: &[u64]) -> &'a [u64] {
        let top = u128::from(bits_from(sum, self.place));
        let quotient = ((top * u128::from(self.reciprocal)) >> 66) as u64;
        add_row(sum, &self.complement[..p.len()], quotient, 0);
        let (rest, above) = sum.split_at_mut(p.len());
        normalize(rest, above[0] != quotient, p);
        rest
    }
}

/// The 64 bits of a number from some place on.
#[inline(always)]
pub(super) fn bits_from(a: &[u64], place: usize) -> u64 {
    let above = a.get(place / 64 + 1).copied().unwrap_or(0);
    ((u128::from(above) << 64 | u128::from(a[place / 64])) >> (place % 64)) as u64
}
