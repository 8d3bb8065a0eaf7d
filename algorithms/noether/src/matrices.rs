//! The ring in which the paper evaluates the next equation.

use slp_core::{BigInt, BigRational, Matrix, Ring};

use crate::kernels::product;

/// Square matrices that commute with one another, as the homotheties of one algebra do.
pub(crate) struct Homotheties<'a, R> {
    pub base: &'a R,
    pub order: usize,
}

impl<R: Ring> Homotheties<'_, R> {
    pub fn scalar(&self, value: &R::Elem) -> Matrix<R::Elem> {
        self.entries(|i, j| if i == j { value.clone() } else { self.base.zero() })
    }

    fn entries(&self, entry: impl FnMut(usize, usize) -> R::Elem) -> Matrix<R::Elem> {
        Matrix::from_fn(self.order, self.order, entry)
    }
}

impl<R: Ring> Ring for Homotheties<'_, R> {
    type Elem = Matrix<R::Elem>;

    fn integer(&self, value: &BigInt) -> Self::Elem {
        self.scalar(&self.base.integer(value))
    }

    fn rational(&self, value: &BigRational) -> Option<Self::Elem> {
        Some(self.scalar(&self.base.rational(value)?))
    }

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.entries(|i, j| self.base.add(&a[i][j], &b[i][j]))
    }

    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.entries(|i, j| self.base.sub(&a[i][j], &b[i][j]))
    }

    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        product(self.base, a, b).expect("they have one order")
    }

    /// An equation never divides.
    fn inverse(&self, _: &Self::Elem) -> Option<Self::Elem> {
        None
    }

    fn is_zero(&self, a: &Self::Elem) -> bool {
        a.entries().iter().all(|entry| self.base.is_zero(entry))
    }
}
