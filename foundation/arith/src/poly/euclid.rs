//! Greatest common divisors, modular inverses and resultants.

use slp_core::Ring;

use super::half_gcd::Euclid;
use super::{Poly, Polynomials};
use crate::field::Field;

impl<F: Field> Polynomials<'_, F> {
    /// The monic greatest common divisor of two rows.
    #[inline(never)]
    pub fn gcd(&self, a: &[F::Elem], b: &[F::Elem]) -> Poly<F> {
        self.watched_gcd(a, b, &|| Ok(())).expect("nobody cancels")
    }

    /// `proceed` is called between short stretches of work, and its error ends them.
    pub(super) fn watched_gcd(
        &self,
        a: &[F::Elem],
        b: &[F::Elem],
        proceed: &dyn Fn() -> slp_run::Result<()>,
    ) -> slp_run::Result<Poly<F>> {
        let mut remainders = [a, b].map(|row| self.trimmed(row.to_vec()));
        remainders.sort_by_key(|a| std::cmp::Reverse(a.len()));
        let mut euclid =
            Euclid { ring: self, cutoff: self.euclid_degree(), proceed, quotients: Vec::new() };
        euclid.run(&mut remainders, None)?;
        Ok(self.monic(&remainders[0]))
    }

    /// Whether a nonzero polynomial has no repeated factor.
    pub fn is_squarefree(&self, a: &[F::Elem]) -> bool {
        self.gcd(a, &self.derivative(a)).len() == 1
    }

    /// The inverse of a row modulo a monic `q`, and its norm: the product of its values at the
    /// zeros of `q`. If there is none, the error is their monic common factor.
    #[inline(never)]
    pub fn inverse_and_norm(
        &self,
        a: &[F::Elem],
        q: &[F::Elem],
    ) -> Result<(Poly<F>, F::Elem), Poly<F>> {
        self.inverse_with_cutoff(a, q, self.euclid_degree())
    }

    pub(super) fn inverse_with_cutoff(
        &self,
        a: &[F::Elem],
        q: &[F::Elem],
        cutoff: usize,
    ) -> Result<(Poly<F>, F::Elem), Poly<F>> {
        let field = self.0;
        let mut remainders = [q.to_vec(), self.rem(a, q)];
        let mut history = Vec::new();
        let mut euclid = Euclid { ring: self, cutoff, proceed: &|| Ok(()), quotients: Vec::new() };
        euclid.run(&mut remainders, Some(&mut history)).expect("nobody cancels");
        let Some(unit) = self.inverse(&remainders[0]) else {
            return Err(self.monic(&remainders[0]));
        };
        // Res(a, b) = ± lc(b)^(deg a - deg r) Res(b, r), where r = a mod b. Read backwards, the
        // quotients give the degree and the leading coefficient of each remainder.
        let (mut norm, mut top) = (field.one(), remainders[0][0].clone());
        let (mut lower, mut degree) = (0, 0);
        for (gap, factor) in euclid.quotients.iter().rev() {
            let upper = degree + gap;
            norm = field.mul(&norm, &field.pow(&top, (upper - lower) as u64));
            if upper * degree % 2 == 1 {
                norm = field.neg(&norm);
            }
            (top, lower, degree) = (field.mul(&top, factor), degree, upper);
        }
        // The cofactors of the last remainder stay shortest if they too are built backwards.
        let mut cofactors = [unit, Vec::new()];
        while let Some(matrix) = history.pop() {
            // In the end only the cofactor of `a` is wanted.
            let skipped = usize::from(history.is_empty());
            let mut earlier = [Vec::new(), Vec::new()];
            for (cofactor, column) in earlier.iter_mut().zip(&matrix).skip(skipped) {
                *cofactor = self.dot(column.iter().zip(&cofactors));
            }
            cofactors = earlier;
        }
        let [_, inverse] = cofactors;
        Ok((inverse, norm))
    }

    /// Yun's decomposition: the monic factors whose zeros have each multiplicity, in rising order.
    /// The degree must be below the characteristic.
    #[inline(never)]
    pub fn squarefree_parts(&self, a: &[F::Elem]) -> Vec<(Poly<F>, usize)> {
        let derivative = self.derivative(a);
        let repeated = self.gcd(a, &derivative);
        let (mut rest, mut slope) =
            (self.quotient(a, &repeated), self.quotient(&derivative, &repeated));
        let (mut parts, mut multiplicity) = (Vec::new(), 0);
        while rest.len() > 1 {
            multiplicity += 1;
            let excess = self.sub(&slope, &self.derivative(&rest));
            let part = self.gcd(&rest, &excess);
            (rest, slope) = (self.quotient(&rest, &part), self.quotient(&excess, &part));
            if part.len() > 1 {
                parts.push((part, multiplicity));
            }
        }
        parts
    }
}
