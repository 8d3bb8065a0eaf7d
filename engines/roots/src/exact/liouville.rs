//! How close a part of a complex coordinate can come to a fraction without being equal to it.

use num_rational::BigRational;

use crate::number::{Magnitude, bit_length};

/// A proof that takes more bits than this is not attempted.
const AFFORDABLE_BITS: i64 = 1 << 14;

/// Let `x = w(r) / s(r)` be a coordinate of a block with this degree and height, `|s(r)|` at
/// most `divisor`. Each part of `x` is `value`, or is at least `2^result` away from it.
///
/// With `value = a / b`, the difference is `F(r, r̄, i) / (2 b s(r) s(r̄))` for an integer
/// polynomial `F` of degree below `n` in `r` and in `r̄`. The field of these numbers has degree
/// `D <= 2 n (n - 1)`. By Liouville's inequality a nonzero `|F|` is at least `L^-D M^(-4 (n - 1)²)`,
/// where `L` sums the absolute coefficients of `F`, and `M` is Mahler's measure of `q`.
pub(crate) fn least_gap(
    degree: usize,
    height: i64,
    value: &BigRational,
    divisor: Magnitude,
) -> Option<i64> {
    let n = degree as i64;
    let measure = height + bit_length(degree);
    // s is a denominator times q'.
    let s = 2 * measure;
    let length = 2 * s + value.numer().bits().max(value.denom().bits()) as i64 + 2;
    let bits = (n * (n - 1)).checked_mul(2 * length + 4 * measure)?;
    let scale = 1 + value.denom().bits() as i64 + 2 * divisor.top();
    (bits <= AFFORDABLE_BITS).then_some(-bits - scale)
}
