//! Between a polynomial and the power sums of its zeros.

use super::{Poly, Polynomials};
use crate::field::Field;

impl<F: Field> Polynomials<'_, F> {
    /// The sums of the powers `0..count` of the zeros of a monic polynomial.
    #[inline(never)]
    pub fn power_sums(&self, q: &[F::Elem], count: usize) -> Poly<F> {
        let reversed = Vec::from_iter(q.iter().rev().cloned());
        let exponents = (0..q.len() as i64).rev();
        let slope = Vec::from_iter(
            reversed.iter().zip(exponents).map(|(c, k)| self.0.mul(c, &self.0.small(k))),
        );
        self.product_low(&slope, &self.series_inverse(&reversed, count).expect("monic"), count)
    }

    /// The monic polynomial whose zeros have these power sums, one more than its degree.
    #[inline(never)]
    pub fn from_power_sums(&self, sums: &[F::Elem]) -> Poly<F> {
        let mut reversed = vec![self.0.one()];
        self.extend_exponential(&mut reversed, &self.scaled(sums, &self.0.small(-1)));
        reversed.reverse();
        reversed
    }

    /// Extends a series `n` that starts at 1 to the length of `slope`, so that `t n' / n = slope`
    /// apart from the constant term. That length must not exceed the characteristic.
    #[inline(never)]
    pub fn extend_exponential(&self, series: &mut Poly<F>, slope: &[F::Elem]) {
        let field = self.0;
        let indices = Vec::from_iter((series.len()..slope.len()).map(|k| field.small(k as i64)));
        let mut reciprocals =
            field.inverses(&indices).expect("below the characteristic").into_iter();
        let backwards = Vec::from_iter(slope.iter().rev().cloned());
        // Newton's identities, in runs: one product brings in all terms before the run.
        let run = 4 * self.euclid_degree();
        while series.len() < slope.len() {
            let (start, end) = (series.len(), slope.len().min(series.len() + run));
            let earlier = self.product_low(series, slope, end);
            for (index, reciprocal) in (start..end).zip(&mut reciprocals) {
                let recent = field
                    .dot_rows(&series[start..], &backwards[slope.len() - 1 - (index - start)..]);
                series.push(field.mul(&field.add(&earlier[index], &recent), &reciprocal));
            }
        }
    }
}
