//! Numbers of limited precision, and bounds on their errors.

mod ball;
mod complex;
mod dyadic;
mod limbs;
mod magnitude;
mod wide;

pub(crate) use ball::Ball;
pub(crate) use complex::Complex;
pub(crate) use dyadic::{Dyadic, shifted};
pub(crate) use limbs::{Accumulator, Limbs, add_multiple};
pub(crate) use magnitude::Magnitude;
pub(crate) use wide::Wide;

/// The exponent of zero: below any other, yet safe to add a few times.
pub(crate) const ZERO_EXPONENT: i64 = -(1 << 56);

/// `2^exponent`, flushed to zero below the normal range.
pub(crate) fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent.clamp(-1023, 1024) + 1023) as u64) << 52)
}

/// `floor(log2 |x|)` for a normal `x`.
pub(crate) fn exponent_of(x: f64) -> i64 {
    ((x.to_bits() >> 52) & 0x7ff) as i64 - 1023
}

/// The least `k` with `n < 2^k`.
pub(crate) fn bit_length(n: usize) -> i64 {
    i64::from(usize::BITS - n.leading_zeros())
}
