//! Ready-made rings to run programs and circuits in.

use std::array::from_fn;

use slp_berkowitz::{adjugate_times, characteristic_polynomial};
pub use slp_core::rings::{
    BigIntegersMod, CachedConstants, FloatInterval, FloatIntervals, Floats32,
};
pub use slp_core::rings::{Complex, Floats, Integers, IntegersMod, Operators, Rationals, Series};
use slp_core::rings::{all_zero, decide_all_zero, select_on_all};
use slp_core::support::Literal;
use slp_core::{BigInt, BigRational, Matrix, Ring};

#[cfg(feature = "ark-ff")]
pub use crate::adapters::ark::ArkRing;
#[cfg(feature = "plonky3")]
pub use crate::adapters::plonky3::Plonky3Ring;

/// `N`×`N` matrices over another ring, as arrays of rows. A constant is a multiple of the identity.
///
/// A circuit may swap the factors of a product, so its inputs must commute with each other, as
/// polynomials in one matrix do. Inverses come from the adjugate, which suits exact rings better
/// than floats.
#[derive(Clone, Copy, Debug, Default)]
pub struct Matrices<R, const N: usize>(pub R);

fn square<T, const N: usize>(entry: impl Fn(usize, usize) -> T) -> [[T; N]; N] {
    from_fn(|i| from_fn(|j| entry(i, j)))
}

impl<R: Ring, const N: usize> Matrices<R, N> {
    fn scalar(&self, value: R::Elem) -> [[R::Elem; N]; N] {
        square(|i, j| if i == j { value.clone() } else { self.0.zero() })
    }
}

impl<R: Ring, const N: usize> Ring for Matrices<R, N> {
    type Elem = [[R::Elem; N]; N];

    fn integer(&self, value: &BigInt) -> Self::Elem {
        self.scalar(self.0.integer(value))
    }

    fn small(&self, value: i64) -> Self::Elem {
        self.scalar(self.0.small(value))
    }

    fn rational(&self, value: &BigRational) -> Option<Self::Elem> {
        Some(self.scalar(self.0.rational(value)?))
    }

    fn literal(&self, literal: &Literal) -> Option<Self::Elem> {
        Some(self.scalar(self.0.literal(literal)?))
    }

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        square(|i, j| self.0.add(&a[i][j], &b[i][j]))
    }

    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        square(|i, j| self.0.sub(&a[i][j], &b[i][j]))
    }

    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        square(|i, j| self.0.dot((0..N).map(|k| (&a[i][k], &b[k][j]))))
    }

    fn mul_constant(&self, a: &Self::Elem, constant: &Self::Elem) -> Self::Elem {
        square(|i, j| self.0.mul_constant(&a[i][j], &constant[0][0]))
    }

    fn inverse(&self, a: &Self::Elem) -> Option<Self::Elem> {
        let (base, matrix) = (&self.0, Matrix::from(a.clone()));
        let chi = characteristic_polynomial(base, &matrix).ok()?;
        let determinant = if N.is_multiple_of(2) { chi[0].clone() } else { base.neg(&chi[0]) };
        let scaled_basis = self.scalar(base.inverse(&determinant)?);
        let columns = scaled_basis.iter().map(|vector| adjugate_times(base, &matrix, &chi, vector));
        let columns: Vec<_> = columns.collect::<Result<_, _>>().ok()?;
        Some(square(|i, j| columns[j][i].clone()))
    }

    fn is_zero(&self, a: &Self::Elem) -> bool {
        all_zero(&self.0, a.as_flattened())
    }

    fn decide_zero(&self, a: &Self::Elem) -> Option<bool> {
        decide_all_zero(&self.0, a.as_flattened())
    }

    fn select(&self, test: &Self::Elem, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        square(|i, j| select_on_all(&self.0, test.as_flattened(), &a[i][j], &b[i][j]))
    }
}
