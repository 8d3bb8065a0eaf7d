//! Truncated power series.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::select_on_all;
use crate::Ring;

/// Power series over another ring, modulo `t^precision`, with schoolbook products.
///
/// An element is its coefficients from the constant term up. Missing ones are zero and those past
/// the precision are ignored; the ring's operations return exactly `precision` of them.
#[derive(Clone, Copy, Debug)]
pub struct Series<R> {
    base: R,
    precision: usize,
}

impl<R: Ring> Series<R> {
    /// The series over `base` that keep `precision` coefficients.
    pub const fn new(base: R, precision: usize) -> Self {
        Self { base, precision }
    }

    fn constant(&self, value: R::Elem) -> Vec<R::Elem> {
        let mut coefficients = vec![value];
        coefficients.resize(self.precision, self.base.zero());
        coefficients
    }

    fn termwise(
        &self,
        a: &[R::Elem],
        b: &[R::Elem],
        operation: impl Fn(&R, &R::Elem, &R::Elem) -> R::Elem,
    ) -> Vec<R::Elem> {
        let zero = self.base.zero();
        let term = |k| operation(&self.base, a.get(k).unwrap_or(&zero), b.get(k).unwrap_or(&zero));
        (0..self.precision).map(term).collect()
    }

    fn product_term(&self, a: &[R::Elem], b: &[R::Elem], degree: usize) -> R::Elem {
        let terms = a.iter().take(degree + 1).enumerate();
        self.base.dot(terms.filter_map(|(k, term)| Some((term, b.get(degree - k)?))))
    }
}

impl<R: Ring> Ring for Series<R> {
    type Elem = Vec<R::Elem>;

    fn integer(&self, value: &BigInt) -> Self::Elem {
        self.constant(self.base.integer(value))
    }

    fn small(&self, value: i64) -> Self::Elem {
        self.constant(self.base.small(value))
    }

    fn rational(&self, value: &BigRational) -> Option<Self::Elem> {
        Some(self.constant(self.base.rational(value)?))
    }

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.termwise(a, b, R::add)
    }

    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.termwise(a, b, R::sub)
    }

    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        (0..self.precision).map(|degree| self.product_term(a, b, degree)).collect()
    }

    fn mul_constant(&self, a: &Self::Elem, constant: &Self::Elem) -> Self::Elem {
        self.termwise(a, &[], |base, term, _| base.mul_constant(term, &constant[0]))
    }

    fn inverse(&self, a: &Self::Elem) -> Option<Self::Elem> {
        if self.precision == 0 {
            return Some(Vec::new());
        }
        let mut inverse = vec![self.base.inverse(a.first()?)?];
        let scale = self.base.neg(&inverse[0]);
        for degree in 1..self.precision {
            inverse.push(self.base.mul(&scale, &self.product_term(a, &inverse, degree)));
        }
        Some(inverse)
    }

    fn is_zero(&self, a: &Self::Elem) -> bool {
        a.iter().take(self.precision).all(|term| self.base.is_zero(term))
    }

    fn select(&self, test: &Self::Elem, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.termwise(a, b, |base, a, b| {
            select_on_all(base, test.iter().take(self.precision), a, b)
        })
    }
}
