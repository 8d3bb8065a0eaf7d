//! The ring `(Z / p^k)[T] / (q)`, for a `q` of low degree.
//!
//! At such degrees the transforms of an `Algebra` cost many times more than plain long integers.

use num_integer::Integer;
use num_traits::{One, Zero};
use slp_arith::{Field, WordField};
use slp_core::{BigInt, Ring};

/// As many coefficients as the degree of `q`. They need not be reduced.
pub(super) type Number = Vec<BigInt>;

pub(super) struct Padic<'a> {
    field: &'a WordField,
    /// `p^k`.
    pub modulus: BigInt,
    /// The coefficients of `q` below its leading 1.
    tail: Vec<BigInt>,
}

impl<'a> Padic<'a> {
    /// To so many digits. The coefficients of the monic `q` stand for integers in `0..p`.
    pub fn new(field: &'a WordField, digits: usize, q: &[u64]) -> Self {
        let modulus = BigInt::from(field.modulus()).pow(digits as u32);
        Self { field, modulus, tail: field.naturals(&q[..q.len() - 1]) }
    }

    pub fn degree(&self) -> usize {
        self.tail.len()
    }

    /// The value of a polynomial at `T`, with coefficients not much longer than the modulus.
    pub fn polynomial(&self, mut row: Vec<BigInt>) -> Number {
        while row.len() > self.degree() {
            let top = row.pop().expect("it is not empty");
            if top.is_zero() {
                continue;
            }
            for (c, factor) in row.iter_mut().rev().zip(self.tail.iter().rev()) {
                *c -= &top * factor;
            }
        }
        row.resize(self.degree(), BigInt::ZERO);
        for c in row.iter_mut().filter(|c| c.bits() > self.modulus.bits() + 64) {
            *c %= &self.modulus;
        }
        row
    }

    /// `a, a T, a T², …`: the columns of the matrix of multiplication by `a`.
    pub fn shifts(&self, a: Number) -> Vec<Number> {
        let mut shifts = vec![a];
        while shifts.len() < self.degree() {
            let last = shifts[shifts.len() - 1].iter().cloned();
            shifts.push(self.polynomial([BigInt::ZERO].into_iter().chain(last).collect()));
        }
        shifts
    }
}

impl Ring for Padic<'_> {
    type Elem = Number;

    fn integer(&self, value: &BigInt) -> Number {
        self.polynomial(vec![value.clone()])
    }

    fn add(&self, a: &Number, b: &Number) -> Number {
        a.iter().zip(b).map(|(x, y)| x + y).collect()
    }

    fn sub(&self, a: &Number, b: &Number) -> Number {
        a.iter().zip(b).map(|(x, y)| x - y).collect()
    }

    fn neg(&self, a: &Number) -> Number {
        a.iter().map(|x| -x).collect()
    }

    fn mul(&self, a: &Number, b: &Number) -> Number {
        self.dot([(a, b)])
    }

    fn dot<'b>(&self, pairs: impl IntoIterator<Item = (&'b Number, &'b Number)>) -> Number {
        let mut sum = vec![BigInt::ZERO; 2 * self.degree() - 1];
        for (a, b) in pairs {
            for (i, x) in a.iter().enumerate().filter(|term| !term.1.is_zero()) {
                for (total, y) in sum[i..].iter_mut().zip(b).filter(|term| !term.1.is_zero()) {
                    *total = x * y + std::mem::take(total);
                }
            }
        }
        self.polynomial(sum)
    }

    /// Only integers are inverted, by Newton's iteration.
    fn inverse(&self, a: &Number) -> Option<Number> {
        if !a[1..].iter().all(Zero::is_zero) {
            return None;
        }
        let mut inverse = BigInt::from(self.field.inverse(&self.field.integer(&a[0]))?);
        let mut known = BigInt::from(self.field.modulus());
        while known < self.modulus && !a[0].is_one() {
            known = (&known * &known).min(self.modulus.clone());
            inverse = (2 - &a[0] * &inverse) % &known * inverse % &known;
        }
        Some(self.integer(&inverse))
    }

    fn is_zero(&self, a: &Number) -> bool {
        a.iter().all(|c| c.is_zero() || c.is_multiple_of(&self.modulus))
    }
}
