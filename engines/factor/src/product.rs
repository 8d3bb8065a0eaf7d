//! Products of integer polynomials, by Kronecker's substitution on limbs of 32 bits.

use std::sync::LazyLock;

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, Zero};
use slp_arith::{Polynomials, WordField, parallel_map};
use slp_core::Ring;

/// Two transform primes. Together they hold signed sums of `2^31` products of limbs.
static FIELDS: LazyLock<[WordField; 2]> = LazyLock::new(|| {
    let mut fields = (1..1 << 17).rev().filter_map(|c: u64| WordField::new((c << 32) + 1));
    [(); 2].map(|()| fields.next().expect("there are thousands"))
});

/// The length of the longest coefficient.
pub(crate) fn height(f: &[BigInt]) -> u64 {
    f.iter().map(BigInt::bits).max().unwrap_or(0)
}

/// The memory of so many integers of this length.
pub(crate) fn integer_bytes(count: usize, bits: u64) -> f64 {
    count as f64 * (48.0 + bits as f64 / 8.0)
}

/// The memory that a product takes while it is computed. Each limb of the result is a word in both
/// fields: in each factor, in its padded transform, and in the image.
pub(crate) fn product_bytes(length: usize, bits: u64) -> f64 {
    let limbs = length as f64 * (1.0 + bits as f64 / 32.0);
    limbs * 2.0 * 8.0 * 5.0
}

/// The product of two rows.
pub(crate) fn product(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let [a_limbs, b_limbs] = [a, b].map(|row| height(row).div_ceil(32).max(1) as usize);
    let length = a.len() + b.len() - 1;
    let stride = a_limbs + b_limbs - 1;
    // Rough nanoseconds: for each product of integers and of their limbs, against setting up the
    // transforms, each coefficient of the result and each of its limbs. They are estimates.
    let schoolbook = a.len() * b.len() * (40 + a_limbs * b_limbs / 5);
    if schoolbook < 3000 + length * (60 + 30 * stride) {
        let mut result = vec![BigInt::ZERO; length];
        for (shift, x) in a.iter().enumerate().filter(|term| !term.1.is_zero()) {
            result[shift..].iter_mut().zip(b).for_each(|(sum, y)| *sum += x * y);
        }
        return result;
    }
    let grain = if length * stride > 1 << 14 { 1 } else { 2 };
    let images = parallel_map(&*FIELDS, grain, |field| {
        Polynomials(field).product(&packed(field, a, stride), &packed(field, b, stride))
    });
    let [first, second] = &*FIELDS;
    let p = first.modulus();
    let q = second.modulus();
    let reciprocal = second.inverse(&(p % q)).expect("the primes differ");
    let cell = |(&x, y): (&u64, &u64)| {
        let digit = second.mul(&second.sub(y, &if x < q { x } else { x - q }), &reciprocal);
        let digit = digit as i64 - if digit > q / 2 { q as i64 } else { 0 };
        i128::from(x) + i128::from(digit) * i128::from(p)
    };
    let slots = images[0].chunks(stride).zip(images[1].chunks(stride)).take(length);
    slots.map(|(x, y)| carried(x.iter().zip(y).map(cell))).collect()
}

fn packed(field: &WordField, row: &[BigInt], stride: usize) -> Vec<u64> {
    let mut cells = vec![0; row.len() * stride];
    for (slot, c) in cells.chunks_mut(stride).zip(row) {
        for (cell, limb) in slot.iter_mut().zip(c.iter_u32_digits().map(u64::from)) {
            *cell = if c.is_negative() { field.sub(&0, &limb) } else { limb };
        }
    }
    cells
}

/// `Σ cells[i] 2^(32 i)`.
fn carried(cells: impl ExactSizeIterator<Item = i128>) -> BigInt {
    let mut limbs = Vec::with_capacity(cells.len() + 3);
    let mut carry = 0;
    for cell in cells.chain([0; 3]) {
        carry += cell;
        limbs.push(carry as u32);
        carry >>= 32;
    }
    if carry == 0 {
        return BigUint::new(limbs).into();
    }
    limbs.iter_mut().for_each(|limb| *limb = !*limb);
    -BigInt::from(BigUint::new(limbs) + 1u8)
}
