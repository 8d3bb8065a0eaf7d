//! The Taylor shift in fixed point, stopping where the remaining terms are negligible.

use num_bigint::{BigInt, BigUint};
use slp_run::{Context, Progress, Result};

use crate::number::{add_multiple, bit_length};

/// The coefficients of `p(c + r x)`, where `r = 2^-depth`, `c = r numerator` and `c + r <= 1`.
///
/// Each pass divides by `y - c` and multiplies the quotient by `r`, which never raises the sum
/// of the absolute coefficients. A rounding thus adds at most one unit to that norm of the
/// error, and all of them at most [`error_bound`].
pub(super) fn shift(
    p: &[BigInt],
    numerator: &BigUint,
    depth: u64,
    context: &Context,
) -> Result<Vec<BigInt>> {
    let places = depth.div_ceil(64);
    let mut centre = (numerator << (64 * places - depth)).to_u64_digits();
    centre.resize(places as usize, 0);
    // Room for the norm, the sign, the factors r still owed, and the growth within a pass.
    let spread = bit_length(p.len()) as u64;
    let headroom = spread + 2 + 63 + depth.min(spread);
    let mut table = Table::new(p, headroom);
    let (mut shifted, mut scratch) = (Vec::new(), Vec::new());
    let mut owed = 0;
    loop {
        if table.limbs.len() * centre.len() > 1 << 12 {
            context.report(Progress::Isolating)?;
        }
        let mut rows = table.limbs.chunks_exact_mut(table.width);
        let Some(mut source) = rows.next() else { return Ok(shifted) };
        for target in rows {
            match centre[..] {
                [limb] => add_short_fraction(target, source, limb),
                _ => add_fraction(target, source, &centre, &mut scratch),
            }
            source = target;
        }
        shifted.push(load(source) >> owed);
        table.limbs.truncate(table.limbs.len() - table.width);
        // The factors r wait until they amount to whole limbs.
        owed += depth;
        if owed >= 64 {
            table = table.without_low_limbs((owed / 64) as usize, headroom);
            owed %= 64;
        }
    }
}

/// The error of [`shift`] on so many coefficients. A pass over `k` of them rounds `k - 1` products
/// and one result, and cuts or drops the other `k - 1`, each by at most one unit. The sum of
/// `2 k - 1` over all passes is `length^2`.
pub(super) fn error_bound(length: usize) -> usize {
    (length + 2) * (length + 2)
}

/// Coefficients from the leading one down, in two's complement, each `width` limbs long.
struct Table {
    limbs: Vec<u64>,
    width: usize,
}

impl Table {
    fn new(p: &[BigInt], headroom: u64) -> Self {
        let bits = p.iter().map(BigInt::bits).max().unwrap_or(0);
        let width = (bits + headroom).div_ceil(64) as usize;
        let mut limbs = vec![0; width * p.len()];
        limbs.chunks_exact_mut(width).rev().zip(p).for_each(|(row, a)| store(row, a));
        Self { limbs, width }
    }

    /// Also drops the leading coefficients that become 0 or -1, and fits the width to the rest.
    fn without_low_limbs(&self, count: usize, headroom: u64) -> Self {
        let rows = self.limbs.chunks_exact(self.width).map(|row| &row[count.min(self.width)..]);
        let rows = rows.skip_while(|row| length(row) == 0);
        let bits = rows.clone().map(length).max().unwrap_or(0);
        let width = (bits + headroom).div_ceil(64) as usize;
        let mut limbs = Vec::with_capacity(self.limbs.len());
        for row in rows {
            limbs.extend_from_slice(&row[..width.min(row.len())]);
            limbs.extend(std::iter::repeat_n(sign_fill(row), width.saturating_sub(row.len())));
        }
        Self { limbs, width }
    }
}

fn sign_fill(row: &[u64]) -> u64 {
    row.last().map_or(0, |&top| (top as i64 >> 63) as u64)
}

/// How many bits lie below the repeated sign.
fn length(row: &[u64]) -> u64 {
    let fill = sign_fill(row);
    let top = row.iter().rposition(|&limb| limb != fill);
    top.map_or(0, |i| 64 * (i as u64 + 1) - u64::from((row[i] ^ fill).leading_zeros()))
}

fn store(row: &mut [u64], n: &BigInt) {
    let bytes = n.to_signed_bytes_le();
    let fill = if bytes.last().is_some_and(|&byte| byte >= 0x80) { u8::MAX } else { 0 };
    row.fill(u64::from_le_bytes([fill; 8]));
    for (limb, chunk) in row.iter_mut().zip(bytes.chunks(8)) {
        let mut padded = [fill; 8];
        padded[..chunk.len()].copy_from_slice(chunk);
        *limb = u64::from_le_bytes(padded);
    }
}

fn load(row: &[u64]) -> BigInt {
    let bytes: Vec<u8> = row.iter().flat_map(|limb| limb.to_le_bytes()).collect();
    BigInt::from_signed_bytes_le(&bytes)
}

/// `target += floor(source fraction / 2^64)`, in two's complement.
#[inline]
fn add_short_fraction(target: &mut [u64], source: &[u64], fraction: u64) {
    let top = source.len() - 1;
    let mut carry = ((u128::from(source[0]) * u128::from(fraction)) >> 64) as u64;
    for (slot, &limb) in target.iter_mut().zip(&source[1..]) {
        let sum = u128::from(limb) * u128::from(fraction) + u128::from(*slot) + u128::from(carry);
        *slot = sum as u64;
        carry = (sum >> 64) as u64;
    }
    target[top] = target[top].wrapping_add(carry).wrapping_sub(fraction & sign_fill(source));
}

/// The same for a fraction of several limbs.
fn add_fraction(target: &mut [u64], source: &[u64], fraction: &[u64], sum: &mut Vec<u64>) {
    sum.clear();
    sum.resize(source.len() + fraction.len(), 0);
    for (i, &limb) in fraction.iter().enumerate().filter(|&(_, &limb)| limb != 0) {
        sum[i + source.len()] = add_multiple(&mut sum[i..], source, limb);
    }
    if sign_fill(source) != 0 {
        let mut borrow = 0;
        for (slot, &limb) in sum[source.len()..].iter_mut().zip(fraction) {
            let difference = i128::from(*slot) - i128::from(limb) + borrow;
            (*slot, borrow) = (difference as u64, difference >> 64);
        }
    }
    add_multiple(target, &sum[fraction.len()..], 1);
}
