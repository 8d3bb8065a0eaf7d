//! A square root of -1 adjoined to a ring.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{all_zero, decide_all_zero, select_on_all};
use crate::Ring;
use crate::literal::Literal;

/// Pairs `(re, im)` over another ring: `Complex(Floats)` is the complex numbers in double
/// precision and `Complex(Integers)` the Gaussian integers.
///
/// It divides through `re² + im²`, which over floats must neither overflow nor underflow.
#[derive(Clone, Copy, Debug, Default)]
pub struct Complex<R>(pub R);

impl<R: Ring> Ring for Complex<R> {
    type Elem = (R::Elem, R::Elem);

    fn integer(&self, value: &BigInt) -> Self::Elem {
        (self.0.integer(value), self.0.zero())
    }

    fn small(&self, value: i64) -> Self::Elem {
        (self.0.small(value), self.0.zero())
    }

    fn rational(&self, value: &BigRational) -> Option<Self::Elem> {
        Some((self.0.rational(value)?, self.0.zero()))
    }

    fn literal(&self, literal: &Literal) -> Option<Self::Elem> {
        Some((self.0.literal(literal)?, self.0.zero()))
    }

    fn add(&self, (a, b): &Self::Elem, (c, d): &Self::Elem) -> Self::Elem {
        (self.0.add(a, c), self.0.add(b, d))
    }

    fn sub(&self, (a, b): &Self::Elem, (c, d): &Self::Elem) -> Self::Elem {
        (self.0.sub(a, c), self.0.sub(b, d))
    }

    fn mul(&self, (a, b): &Self::Elem, (c, d): &Self::Elem) -> Self::Elem {
        (self.0.sub(&self.0.mul(a, c), &self.0.mul(b, d)), self.0.dot([(a, d), (b, c)]))
    }

    fn add_constant(&self, (a, b): &Self::Elem, (c, _): &Self::Elem) -> Self::Elem {
        (self.0.add_constant(a, c), b.clone())
    }

    fn sub_constant(&self, (a, b): &Self::Elem, (c, _): &Self::Elem) -> Self::Elem {
        (self.0.sub_constant(a, c), b.clone())
    }

    fn mul_constant(&self, (a, b): &Self::Elem, (c, _): &Self::Elem) -> Self::Elem {
        (self.0.mul_constant(a, c), self.0.mul_constant(b, c))
    }

    fn inverse(&self, (a, b): &Self::Elem) -> Option<Self::Elem> {
        let scale = self.0.inverse(&self.0.dot([(a, a), (b, b)]))?;
        Some((self.0.mul(a, &scale), self.0.neg(&self.0.mul(b, &scale))))
    }

    fn is_zero(&self, (a, b): &Self::Elem) -> bool {
        all_zero(&self.0, [a, b])
    }

    fn decide_zero(&self, (a, b): &Self::Elem) -> Option<bool> {
        decide_all_zero(&self.0, [a, b])
    }

    fn select(&self, test: &Self::Elem, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let parts = [&test.0, &test.1];
        (select_on_all(&self.0, parts, &a.0, &b.0), select_on_all(&self.0, parts, &a.1, &b.1))
    }
}
