//! Series inversion and division with remainder, each for the cost of a few products.

use slp_core::Ring;

use super::{Poly, Polynomials};
use crate::field::Field;

impl<F: Field> Polynomials<'_, F> {
    /// `1 / a` to `length` terms, unless the series starts with zero.
    #[inline(never)]
    pub fn series_inverse(&self, a: &[F::Elem], length: usize) -> Option<Poly<F>> {
        let mut inverse = vec![self.0.inverse(a.first()?)?];
        let minus_one = self.0.small(-1);
        for halvings in (0..length.next_power_of_two().ilog2()).rev() {
            let (known, wanted) = (inverse.len(), length.div_ceil(1 << halvings));
            let error = self.product_low(a, &inverse, wanted);
            let step = self.product_low(&inverse, &error[known..], wanted - known);
            inverse.extend(self.scaled(&step, &minus_one));
        }
        inverse.truncate(length);
        Some(inverse)
    }

    /// Quotient and remainder of any row by a nonzero polynomial.
    pub fn div_rem(&self, a: &[F::Elem], b: &[F::Elem]) -> (Poly<F>, Poly<F>) {
        let mut rest = self.trimmed(a.to_vec());
        (self.divide(&mut rest, b, 4 * F::SCHOOLBOOK_LENGTH), rest)
    }

    /// The quotient of any row by a nonzero polynomial.
    pub fn quotient(&self, a: &[F::Elem], b: &[F::Elem]) -> Poly<F> {
        self.div_rem(a, b).0
    }

    /// The remainder of any row by a nonzero polynomial.
    pub fn rem(&self, a: &[F::Elem], b: &[F::Elem]) -> Poly<F> {
        self.div_rem(a, b).1
    }

    /// Leaves the remainder in `a` and returns the quotient.
    #[inline(never)]
    pub(super) fn divide(&self, a: &mut Poly<F>, b: &[F::Elem], cutoff: usize) -> Poly<F> {
        let (field, degree) = (self.0, b.len() - 1);
        let length = a.len().saturating_sub(degree);
        let mut quotient;
        if length > cutoff {
            let reversed = |row: &[F::Elem]| Vec::from_iter(row.iter().rev().take(length).cloned());
            let inverse = self.series_inverse(&reversed(b), length).expect("a trimmed divisor");
            quotient = self.product_low(&reversed(a), &inverse, length);
            quotient.reverse();
            a.truncate(degree);
            *a = self.sub(a, &self.product_low(&quotient, b, degree));
        } else {
            let unit = field.inverse(&b[degree]).expect("a trimmed divisor");
            quotient = vec![field.zero(); length];
            for shift in (0..length).rev() {
                quotient[shift] = field.mul(&a[shift + degree], &unit);
                field.add_scaled(&mut a[shift..][..degree], [(b, &field.neg(&quotient[shift]))]);
            }
            a.truncate(degree);
            *a = self.trimmed(std::mem::take(a));
        }
        quotient
    }
}
