//! Factoring in any characteristic.

use num_bigint::BigUint;
use rand::Rng;
use slp_core::Ring;

use super::{Poly, Polynomials};
use crate::algebra::{Algebra, Element};
use crate::field::Field;

impl<F: Field> Polynomials<'_, F> {
    /// Like [`Polynomials::squarefree_parts`], for a monic polynomial of any degree.
    pub fn parts_by_multiplicity(&self, a: &[F::Elem]) -> Vec<(Poly<F>, usize)> {
        let p = usize::try_from(self.0.characteristic()).unwrap_or(usize::MAX);
        if a.len() <= p {
            return self.squarefree_parts(a);
        }
        let (mut parts, mut rest, mut scale) = (Vec::new(), a.to_vec(), 1);
        while rest.len() > 1 {
            let mut repeated = self.gcd(&rest, &self.derivative(&rest));
            let (mut zeros, mut multiplicity) = (self.quotient(&rest, &repeated), 0);
            while zeros.len() > 1 {
                multiplicity += scale;
                let deeper = self.gcd(&zeros, &repeated);
                if deeper.len() < zeros.len() {
                    parts.push((self.quotient(&zeros, &deeper), multiplicity));
                }
                (repeated, zeros) = (self.quotient(&repeated, &deeper), deeper);
            }
            // What is left is a p-th power.
            (rest, scale) = (repeated.into_iter().step_by(p).collect(), scale * p);
        }
        parts.sort_by_key(|part| part.1);
        parts
    }

    /// The monic irreducible factors of a monic squarefree polynomial, by Cantor and Zassenhaus's
    /// method. `proceed` is called between short steps, and its error ends the work.
    pub fn irreducible_factors<E>(
        &self,
        a: &[F::Elem],
        rng: &mut impl Rng,
        proceed: &dyn Fn() -> Result<(), E>,
    ) -> Result<Vec<Poly<F>>, E> {
        let t = vec![self.0.zero(), self.0.one()];
        let (mut factors, mut rest, mut power, mut degree) = (Vec::new(), a.to_vec(), t.clone(), 0);
        while rest.len() > 2 * (degree + 1) {
            let (algebra, mut found) = (Algebra::new(self.0, &rest), self.one());
            while found.len() == 1 && rest.len() > 2 * (degree + 1) {
                proceed()?;
                degree += 1;
                power = raised(&algebra, &algebra.polynomial(&power), self.0.characteristic())
                    .row()
                    .to_vec();
                found = self.gcd(&rest, &self.sub(&power, &t));
            }
            rest = self.quotient(&rest, &found);
            let mut pending = vec![found];
            while let Some(product) = pending.pop() {
                if product.len() == degree + 1 {
                    factors.push(product);
                } else if product.len() > 1 {
                    let half = self.random_half(&product, degree, rng, proceed)?;
                    pending.extend([self.quotient(&product, &half), half]);
                }
            }
        }
        factors.extend((rest.len() > 1).then_some(rest));
        Ok(factors)
    }

    /// Of irreducible factors of one degree, those where a random trace is a nonzero square.
    fn random_half<E>(
        &self,
        product: &[F::Elem],
        degree: usize,
        rng: &mut impl Rng,
        proceed: &dyn Fn() -> Result<(), E>,
    ) -> Result<Poly<F>, E> {
        let (algebra, p) = (Algebra::new(self.0, product), self.0.characteristic());
        let random =
            algebra.polynomial(&Vec::from_iter(product.iter().map(|_| self.0.sample(rng))));
        let mut trace = algebra.zero();
        for _ in 0..degree {
            proceed()?;
            trace = algebra.add(&raised(&algebra, &trace, p), &random);
        }
        let character = algebra.sub(&raised(&algebra, &trace, &(p >> 1)), &algebra.one());
        Ok(self.gcd(product, character.row()))
    }
}

/// For a positive exponent.
fn raised<F: Field>(
    algebra: &Algebra<F>,
    base: &Element<F::Elem>,
    exponent: &BigUint,
) -> Element<F::Elem> {
    (0..exponent.bits() - 1).rev().fold(base.clone(), |power, bit| {
        let square = algebra.mul(&power, &power);
        if exponent.bit(bit) { algebra.mul(&square, base) } else { square }
    })
}
