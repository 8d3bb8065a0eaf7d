//! From a canonical answer modulo any prime to the answer in the base field.

use num_traits::Zero;
use slp_arith::{BaseField, Field, Fractions, Poly, Remainders, WordField, in_field};
use slp_core::{BigInt, Ring};
use slp_run::{ATTEMPTS, Error, Result};

use crate::task::Task;

/// Modulo a given prime, a gamble is repeated until the primes have this many bits together.
const AGREEING_BITS: f64 = 40.0;

/// The discrete part of an answer, and its numbers.
pub(crate) type Image<S, F> = (S, Vec<Poly<F>>);

/// A computation whose result does not depend on its random choices, and commutes with reduction
/// modulo almost every prime.
pub(crate) trait Job {
    type Shape: PartialEq;
    /// Whether unlucky random choices can give a wrong image, and not only a failure.
    const GAMBLES: bool = false;

    fn image<F: Field>(&mut self, field: &F, task: &mut Task) -> Result<Image<Self::Shape, F>>;

    /// Drops what earlier images taught, since one of them was wrong.
    fn forget(&mut self) {}

    /// With a longer modulus the answer is not worth having, and counts as a limit.
    fn most_bits(&self) -> u64 {
        u64::MAX
    }
}

impl Task<'_> {
    /// Over the rationals, the answer is confirmed by a prime that took no part in finding it.
    pub fn exact<J: Job>(&mut self, job: &mut J) -> Result<(J::Shape, Vec<Fractions>)> {
        match BaseField::new(&self.problem.characteristic)?.prime_field() {
            Some(field) => in_field!(field, |field| self.agreed(field, job)),
            None => self.reconstructed(job),
        }
    }

    /// The discrete part of one image, which may depend on the prime.
    pub fn any_image<J: Job>(&mut self, job: &mut J) -> Result<J::Shape> {
        if !self.problem.characteristic.is_zero() {
            return Ok(self.exact(job)?.0);
        }
        for _ in 0..ATTEMPTS {
            match job.image(&WordField::random(&mut self.context.rng), self) {
                Err(Error::Unlucky { .. }) => {}
                image => return Ok(image?.0),
            }
        }
        Err(Error::UNLUCKY)
    }

    fn agreed<F: Field, J: Job>(
        &mut self,
        field: &F,
        job: &mut J,
    ) -> Result<(J::Shape, Vec<Fractions>)> {
        let runs =
            if J::GAMBLES { (AGREEING_BITS / field.size_bits()).ceil().max(2.0) } else { 1.0 };
        let (mut last, mut agreeing) = (None, 0.0);
        for _ in 0..ATTEMPTS {
            let image = match job.image(field, self) {
                Err(Error::Unlucky { .. }) => None,
                image => Some(image?),
            };
            if image.is_none() || last.is_some() && last != image {
                job.forget();
            }
            let Some(image) = image else { continue };
            agreeing = if last.as_ref() == Some(&image) { agreeing + 1.0 } else { 1.0 };
            if agreeing == runs {
                let whole = |row: &Poly<F>| Fractions {
                    numerators: naturals(field, row),
                    denominator: 1.into(),
                };
                return Ok((image.0, image.1.iter().map(whole).collect()));
            }
            last = Some(image);
        }
        Err(Error::UNLUCKY)
    }

    fn reconstructed<J: Job>(&mut self, job: &mut J) -> Result<(J::Shape, Vec<Fractions>)> {
        let (mut known, mut misses) = (None::<(J::Shape, Remainders)>, 0);
        while misses < ATTEMPTS {
            let field = WordField::random(&mut self.context.rng);
            let image = match job.image(&field, self) {
                Err(Error::Unlucky { .. }) => None,
                image => Some(image?),
            };
            match (image, &mut known) {
                (Some((shape, rows)), None) => {
                    known = Some((shape, Remainders::new(&field, &rows)))
                }
                (Some((shape, rows)), Some((expected, remainders))) if shape == *expected => {
                    if let Some(candidate) = remainders.fractions()
                        && candidate.iter().zip(&rows).all(|(a, b)| has_image(&field, a, b))
                    {
                        return Ok((shape, candidate));
                    }
                    if remainders.bits() > job.most_bits() {
                        return Err(Error::limit("the coefficients are too long"));
                    }
                    remainders.include(&field, &rows);
                }
                (image, _) => {
                    misses += 1;
                    job.forget();
                    known.take_if(|_| image.is_some());
                }
            }
        }
        Err(Error::UNLUCKY)
    }
}

fn has_image(field: &WordField, row: &Fractions, image: &[u64]) -> bool {
    let scale = field.integer(&row.denominator);
    row.numerators.iter().zip(image).all(|(a, b)| field.integer(a) == field.mul(b, &scale))
}

pub(crate) fn naturals<F: Field>(field: &F, row: &[F::Elem]) -> Vec<BigInt> {
    row.iter().map(|c| field.natural(c).into()).collect()
}

pub(crate) fn residues<F: Field>(field: &F, row: &[BigInt]) -> Poly<F> {
    row.iter().map(|c| field.integer(c)).collect()
}

/// The monic image of a polynomial, unless its degree drops.
pub(crate) fn monic_image<F: Field>(field: &F, row: &[BigInt]) -> Result<Poly<F>> {
    let row = residues(field, row);
    let unit = row.last().and_then(|top| field.inverse(top)).ok_or(Error::UNLUCKY)?;
    Ok(slp_arith::Polynomials(field).scaled(&row, &unit))
}
