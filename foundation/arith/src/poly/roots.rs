//! The zeros of a polynomial in its own field, by Cantor and Zassenhaus's splitting.

use num_bigint::BigUint;
use rand::Rng;
use slp_core::Ring;
use slp_run::{Context, Progress, Result};

use super::{Poly, Polynomials};
use crate::algebra::Algebra;
use crate::field::Field;

impl<F: Field> Polynomials<'_, F> {
    /// The distinct zeros of a nonzero polynomial, in rising order.
    #[inline(never)]
    pub fn roots(&self, a: &[F::Elem], rng: &mut impl Rng) -> Vec<F::Elem> {
        let (field, p) = (self.0, self.0.characteristic());
        if p.bits() <= 4 {
            let elements =
                (0..16).take_while(|&x| BigUint::from(x as u8) < *p).map(|x| field.small(x));
            return elements.filter(|x| field.is_zero(&self.eval(a, x))).collect();
        }
        let (mut roots, mut pending) = (Vec::new(), Vec::new());
        if a.len() > 1 {
            let power = self.shifted_power(&field.zero(), p, &self.monic(a));
            pending.push(self.gcd(a, &self.sub(&power, &vec![field.zero(), field.one()])));
        }
        while let Some(split) = pending.pop() {
            match &split[..] {
                [_] => {}
                [constant, _] => roots.push(field.neg(constant)),
                _ => {
                    let character = self.shifted_power(&field.sample(rng), &(p >> 1), &split);
                    let squares = self.gcd(&split, &self.sub(&character, &self.one()));
                    pending.extend([self.quotient(&split, &squares), squares]);
                }
            }
        }
        roots.sort_by_cached_key(|root| field.natural(root));
        roots
    }

    /// Like [`Polynomials::roots`], within the memory limit and open to cancellation.
    pub fn watched_roots(&self, a: &[F::Elem], context: &mut Context) -> Result<Poly<F>> {
        context.reserve(40.0 * a.len() as f64 * self.0.cell_bytes())?;
        context.report(Progress::Factoring)?;
        Ok(self.roots(a, &mut context.rng))
    }

    /// `(T + shift)^exponent` modulo `q`.
    fn shifted_power(&self, shift: &F::Elem, exponent: &BigUint, q: &[F::Elem]) -> Poly<F> {
        let (algebra, base) = (Algebra::new(self.0, q), [shift.clone(), self.0.one()]);
        let power = (0..exponent.bits()).rev().fold(algebra.one(), |power, bit| {
            let square = algebra.mul(&power, &power);
            if exponent.bit(bit) {
                algebra.polynomial(&self.product(square.row(), &base))
            } else {
                square
            }
        });
        self.trimmed(power.row().to_vec())
    }
}
