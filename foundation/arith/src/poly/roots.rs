//! The zeros of a polynomial in its own field, by Cantor and Zassenhaus's splitting.

use num_bigint::BigUint;
use rand::Rng;
use slp_core::Ring;
use slp_run::{Context, Progress, Result};

use super::Polynomials;
use crate::algebra::Algebra;
use crate::field::Field;
use crate::transform::{Frame, Radix};

impl<F: Field> Polynomials<'_, F> {
    /// The distinct zeros of a nonzero polynomial, in rising order.
    #[inline(never)]
    pub fn roots(&self, a: &[F::Elem], rng: &mut impl Rng) -> Vec<F::Elem> {
        self.find_roots(a, &mut || self.0.sample(rng), &|| Ok(())).expect("nobody cancels")
    }

    /// Like [`Polynomials::roots`], within the memory limit and open to cancellation.
    #[inline(never)]
    pub fn watched_roots(&self, a: &[F::Elem], context: &mut Context) -> Result<Vec<F::Elem>> {
        context.reserve(self.root_finding_bytes(a.len()))?;
        let mut rng = context.fork().rng;
        self.find_roots(a, &mut || self.0.sample(&mut rng), &|| context.report(Progress::Factoring))
    }

    /// Fitted to the peaks of runs: the spectra and scratch of one squaring, with the tables of
    /// roots of unity, and some rows of elements.
    fn root_finding_bytes(&self, length: usize) -> f64 {
        let width = (2 * length.saturating_sub(1)).next_power_of_two();
        let frame = Frame::new(self.0, Radix::Series, 1, width, (width as f64).log2());
        5.5 * frame.spectrum_bytes() as f64 + 12.0 * length as f64 * self.0.cell_bytes()
    }

    #[inline(never)]
    fn find_roots(
        &self,
        a: &[F::Elem],
        sample: &mut dyn FnMut() -> F::Elem,
        proceed: &dyn Fn() -> Result<()>,
    ) -> Result<Vec<F::Elem>> {
        let (field, p) = (self.0, self.0.characteristic());
        proceed()?;
        if p.bits() <= 4 {
            let elements =
                (0..16).take_while(|&x| BigUint::from(x as u8) < *p).map(|x| field.small(x));
            return Ok(elements.filter(|x| field.is_zero(&self.eval(a, x))).collect());
        }
        let (mut roots, mut pending) = (Vec::new(), Vec::new());
        if a.len() > 2 {
            let power =
                Algebra::new(field, &self.monic(a)).shifted_power(&field.zero(), p, proceed)?;
            let vanishing = self.sub(&power, &vec![field.zero(), field.one()]);
            pending.push(self.watched_gcd(a, &vanishing, proceed)?);
        } else {
            pending.push(self.monic(a));
        }
        while let Some(split) = pending.pop() {
            match &split[..] {
                [] | [_] => {}
                [constant, _] => roots.push(field.neg(constant)),
                _ => {
                    let character =
                        Algebra::new(field, &split).shifted_power(&sample(), &(p >> 1), proceed)?;
                    let squares =
                        self.watched_gcd(&split, &self.sub(&character, &self.one()), proceed)?;
                    pending.extend([self.quotient(&split, &squares), squares]);
                }
            }
        }
        roots.sort_by_cached_key(|root| field.natural(root));
        Ok(roots)
    }
}
