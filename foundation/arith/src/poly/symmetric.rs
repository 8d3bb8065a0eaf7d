//! Between a polynomial and the power sums of its zeros.

use slp_berkowitz::{newton_identities, trace_numerator};

use super::{Poly, Polynomials};
use crate::field::Field;

/// Up to this many terms, the quadratic formulas are cheaper than products by transforms.
const SHORT: usize = 32;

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

    /// The `w` with `w / q = Σ traces[k] / T^(k+1)`, from as many traces as the degree of `q`.
    #[inline(never)]
    pub fn trace_numerator(&self, traces: &[F::Elem], q: &[F::Elem]) -> Poly<F> {
        let degree = q.len() - 1;
        if degree <= SHORT.min(traces.len()) {
            return trace_numerator(self.0, traces, q).expect("there are enough traces");
        }
        let reversed = Vec::from_iter(q.iter().rev().cloned());
        self.product_low(traces, &reversed, degree).into_iter().rev().collect()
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
        let start = series.len().min(slope.len());
        let indices = Vec::from_iter((start..slope.len()).map(|k| self.0.small(k as i64)));
        let reciprocals = self.0.inverses(&indices).expect("below the characteristic");
        let mut earlier = self.product_low(series, slope, slope.len());
        series.extend(self.newton_run(slope, &mut earlier[start..], &reciprocals));
    }

    /// [`newton_identities`] for a run of any length. One product brings its first half into the
    /// sums of the second.
    fn newton_run(
        &self,
        slope: &[F::Elem],
        earlier: &mut [F::Elem],
        reciprocals: &[F::Elem],
    ) -> Poly<F> {
        let length = earlier.len();
        if length <= SHORT {
            return newton_identities(self.0, &slope[..length], earlier, reciprocals)
                .expect("equal lengths");
        }
        let half = length / 2;
        let (first, second) = earlier.split_at_mut(half);
        let mut terms = self.newton_run(slope, first, &reciprocals[..half]);
        let product = self.product_low(&terms, slope, length);
        self.0.add_scaled(second, [(&product[half..], &self.0.one())]);
        terms.extend(self.newton_run(slope, second, &reciprocals[half..]));
        terms
    }
}
