//! Truncated power series.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{all_zero, decide_all_zero, select_on_all};
use crate::Ring;
use crate::literal::Literal;

/// Power series over another ring, modulo `t^precision`, with schoolbook products.
///
/// An element is its coefficients from the constant term up. Missing ones are zero and those past
/// the precision are ignored; the ring's operations return exactly `precision` of them.
#[derive(Clone, Copy, Debug)]
pub struct Series<R> {
    base: R,
    precision: usize,
    is_trimmed: bool,
}

impl<R: Ring> Series<R> {
    /// The series over `base` that keep `precision` coefficients.
    pub const fn new(base: R, precision: usize) -> Self {
        Self { base, precision, is_trimmed: false }
    }

    /// Like [`Series::new`], but results have no trailing zeros, so zero is empty and low degrees
    /// are cheap at any precision.
    #[doc(hidden)]
    pub const fn trimmed(base: R, precision: usize) -> Self {
        Self { base, precision, is_trimmed: true }
    }

    /// These coefficients, in the form that the ring's operations return.
    #[doc(hidden)]
    pub fn element(&self, mut terms: Vec<R::Elem>) -> Vec<R::Elem> {
        terms.truncate(self.precision);
        if self.is_trimmed {
            while terms.pop_if(|term| self.base.decide_zero(term) == Some(true)).is_some() {}
        } else if terms.len() < self.precision {
            terms.resize(self.precision, self.base.zero());
        }
        terms
    }

    fn termwise(
        &self,
        a: &[R::Elem],
        b: &[R::Elem],
        operation: impl Fn(&R, &R::Elem, &R::Elem) -> R::Elem,
    ) -> Vec<R::Elem> {
        let zero = self.base.zero();
        let length = a.len().max(b.len()).min(self.precision);
        let term = |k| operation(&self.base, a.get(k).unwrap_or(&zero), b.get(k).unwrap_or(&zero));
        self.element((0..length).map(term).collect())
    }

    /// The coefficient of `t^degree` in `a b`. It is one `dot`, which the base may reduce once.
    fn product_term(&self, a: &[R::Elem], b: &[R::Elem], degree: usize) -> R::Elem {
        let places = (degree + 1).saturating_sub(b.len())..a.len().min(degree + 1);
        self.base.dot(places.map(|k| (&a[k], &b[degree - k])))
    }
}

impl<R: Ring> Ring for Series<R> {
    type Elem = Vec<R::Elem>;

    fn integer(&self, value: &BigInt) -> Self::Elem {
        self.element(vec![self.base.integer(value)])
    }

    fn small(&self, value: i64) -> Self::Elem {
        self.element(vec![self.base.small(value)])
    }

    fn rational(&self, value: &BigRational) -> Option<Self::Elem> {
        Some(self.element(vec![self.base.rational(value)?]))
    }

    fn literal(&self, literal: &Literal) -> Option<Self::Elem> {
        Some(self.element(vec![self.base.literal(literal)?]))
    }

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.termwise(a, b, R::add)
    }

    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.termwise(a, b, R::sub)
    }

    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let length = (a.len() + b.len()).saturating_sub(1).min(self.precision);
        self.element((0..length).map(|degree| self.product_term(a, b, degree)).collect())
    }

    fn mul_constant(&self, a: &Self::Elem, constant: &Self::Elem) -> Self::Elem {
        let Some(factor) = constant.first() else { return self.zero() };
        self.termwise(a, &[], |base, term, _| base.mul_constant(term, factor))
    }

    fn inverse(&self, a: &Self::Elem) -> Option<Self::Elem> {
        self.div(&self.one(), a)
    }

    fn div(&self, a: &Self::Elem, b: &Self::Elem) -> Option<Self::Elem> {
        if self.precision == 0 {
            return Some(Vec::new());
        }
        let scale = self.base.inverse(b.first()?)?;
        let zero = self.base.zero();
        let length = if b.len() == 1 { a.len().min(self.precision) } else { self.precision };
        let mut quotient = Vec::new();
        for degree in 0..length {
            let known = self.product_term(b, &quotient, degree);
            let rest = self.base.sub(a.get(degree).unwrap_or(&zero), &known);
            quotient.push(self.base.mul(&rest, &scale));
        }
        Some(self.element(quotient))
    }

    fn is_zero(&self, a: &Self::Elem) -> bool {
        all_zero(&self.base, a.iter().take(self.precision))
    }

    fn decide_zero(&self, a: &Self::Elem) -> Option<bool> {
        decide_all_zero(&self.base, a.iter().take(self.precision))
    }

    fn select(&self, test: &Self::Elem, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.termwise(a, b, |base, a, b| {
            select_on_all(base, test.iter().take(self.precision), a, b)
        })
    }
}
