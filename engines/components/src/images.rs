//! From a canonical answer modulo any prime to the answer in the base field.

use num_bigint::BigUint;
use slp_arith::{BaseField, Field, Fractions, Poly, WordField, confirmed_by_primes, in_field};
use slp_core::BigInt;
use slp_run::{Context, Error, Limit, Result};

/// Modulo a given prime, a gamble is repeated until the primes have this many bits together. The
/// odds that all runs err alike then fall with `2^-40`, like those of failing every retry.
const AGREEING_BITS: f64 = 40.0;

/// The discrete part of an answer, and its numbers.
pub(crate) type Image<S, F> = (S, Vec<Poly<F>>);

/// The numbers of an image modulo a word prime.
pub(crate) type Rows<'a> = (&'a WordField, &'a [Vec<u64>]);

/// A computation whose result does not depend on its random choices, and commutes with reduction
/// modulo almost every prime.
pub(crate) trait Job {
    type Shape: PartialEq + Clone;
    /// Whether unlucky random choices can give a wrong image, and not only a failure.
    const GAMBLES: bool = false;

    fn image<F: Field>(
        &mut self,
        field: &F,
        context: &mut Context,
    ) -> Result<Image<Self::Shape, F>>;

    /// After so many images of this shape in a row, it is time to try [`Job::lifted`].
    fn images_before_lifting(_: &Self::Shape) -> Option<usize> {
        None
    }

    /// The numbers over the rationals, lifted from the first image and confirmed by the second.
    /// After a limit or bad luck, further primes take over.
    fn lifted(&self, _: &Self::Shape, _: [Rows; 2], _: &mut Context) -> Result<Vec<Fractions>> {
        Err(Limit::Work.into())
    }

    /// Drops what earlier images taught, since one of them was wrong.
    fn forget(&mut self) {}

    /// With a longer modulus the answer is not worth having, and counts as [`Limit::Work`].
    fn most_bits(&self) -> u64 {
        u64::MAX
    }
}

/// Over the rationals, the answer is confirmed by a prime that took no part in finding it.
pub(crate) fn exact<J: Job>(
    job: &mut J,
    characteristic: &BigUint,
    context: &mut Context,
) -> Result<(J::Shape, Vec<Fractions>)> {
    match BaseField::new(characteristic)?.prime_field() {
        Some(field) => in_field!(field, |field| agreed(job, field, context)),
        None => reconstructed(job, context),
    }
}

/// An image. The job forgets what it has learnt if it is unlucky.
fn attempt<F: Field, J: Job>(
    job: &mut J,
    field: &F,
    context: &mut Context,
) -> Result<Image<J::Shape, F>> {
    job.image(field, context).inspect_err(|_| job.forget())
}

/// The first image that enough runs in a row give.
fn agreed<F: Field, J: Job>(
    job: &mut J,
    field: &F,
    context: &mut Context,
) -> Result<(J::Shape, Vec<Fractions>)> {
    let runs = if J::GAMBLES { (AGREEING_BITS / field.size_bits()).ceil().max(2.0) } else { 1.0 };
    let mut last = None;
    let mut agreeing = 0.0;
    let (shape, rows) = context.retry(|context| {
        let image = attempt(job, field, context)?;
        if last.as_ref().is_some_and(|last| *last != image) {
            job.forget();
            agreeing = 0.0;
        }
        agreeing += 1.0;
        if agreeing == runs {
            return Ok(image);
        }
        last = Some(image);
        Err(Error::UNLUCKY)
    })?;
    let whole =
        |row: &Poly<F>| Fractions { numerators: field.naturals(row), denominator: 1.into() };
    Ok((shape, rows.iter().map(whole).collect()))
}

fn reconstructed<J: Job>(job: &mut J, context: &mut Context) -> Result<(J::Shape, Vec<Fractions>)> {
    let mut last: Option<(WordField, Image<J::Shape, WordField>)> = None;
    let mut last_bits = 0;
    let mut alike = 0;
    let mut lifted = None;
    let outcome = confirmed_by_primes(context, &mut |field, bits, context| {
        // The first modulus that is too long still gets a prime to confirm it.
        if last_bits > job.most_bits() {
            return Err(Limit::Work.into());
        }
        let (shape, rows) = match attempt(job, field, context) {
            Err(Error::Unlucky { .. }) => return Ok(None),
            image => image?,
        };
        last_bits = bits;
        alike += 1;
        match last.replace((field.clone(), (shape.clone(), rows.clone()))) {
            Some((_, earlier)) if earlier.0 != shape => {
                job.forget();
                alike = 1;
            }
            Some((first, earlier))
                if J::images_before_lifting(&shape) == Some(alike)
                    && first.modulus() != field.modulus() =>
            {
                match job.lifted(&shape, [(&first, &earlier.1), (field, &rows)], context) {
                    Ok(exact) => {
                        // Only an error ends the loop early.
                        lifted = Some((shape, exact));
                        return Err(Error::Cancelled);
                    }
                    Err(Error::Limit(_) | Error::Unlucky { .. }) => {}
                    Err(failure) => return Err(failure),
                }
            }
            _ => {}
        }
        Ok(Some((shape, rows)))
    });
    lifted.map_or(outcome, Ok)
}

/// The monic image of a polynomial, unless its degree drops.
pub(crate) fn monic_image<F: Field>(field: &F, row: &[BigInt]) -> Result<Poly<F>> {
    let row = field.residues(row);
    let unit = row.last().and_then(|top| field.inverse(top)).ok_or(Error::UNLUCKY)?;
    Ok(slp_arith::Polynomials(field).scaled(&row, &unit))
}
