//! The eliminating polynomial of a linear form.

use num_bigint::BigUint;
use slp_arith::{Field, Poly, Polynomials, Remainders, WordField};
use slp_core::{BigInt, BigRational};
use slp_kronecker::{Failure, Fibre};

use crate::fields::in_prime_field;
use crate::orbits::{minimal_polynomial, orbits};
use crate::{Progress, Resolution, Settings, SolveError};

/// The squarefree polynomial whose zeros are the values of a linear form at the isolated points:
/// monic modulo a prime, and primitive with a positive leading term over the rationals.
pub fn eliminant(
    resolution: &Resolution,
    characteristic: &BigUint,
    form: &[BigRational],
    settings: &Settings,
) -> Result<Vec<BigInt>, SolveError> {
    let counts = resolution.blocks.iter().map(|block| block.numerators.len());
    if counts.chain(resolution.form.iter().map(Vec::len)).any(|count| count != form.len()) {
        return Err(SolveError::Invalid("the form needs one coefficient for each variable".into()));
    }
    let undefined =
        || SolveError::Invalid("the characteristic divides a denominator of the form".into());
    in_prime_field!(characteristic, |field| {
        let polynomial = modular_eliminant(&field, resolution, form).ok_or_else(undefined)?;
        Ok(polynomial.iter().map(|c| field.natural(c).into()).collect())
    })
    .unwrap_or_else(|| rational_eliminant(resolution, form, settings))
}

fn rational_eliminant(
    resolution: &Resolution,
    form: &[BigRational],
    settings: &Settings,
) -> Result<Vec<BigInt>, SolveError> {
    settings.persist(0, |run| {
        let mut next_image = || {
            let field = WordField::random(&mut run.rng);
            modular_eliminant(&field, resolution, form)
                .map(|image| (field, image))
                .ok_or(Failure::Unlucky)
        };
        let (field, first) = next_image()?;
        let (length, solutions) = (first.len(), resolution.degrees.first().copied().unwrap_or(0));
        let mut remainders = Remainders::new(&field, &[first]);
        loop {
            settings.report(Progress::lifting(solutions, remainders.bits(), 0))?;
            let (field, image) = next_image()?;
            if image.len() != length {
                return Err(Failure::Unlucky);
            }
            // The new prime checks the candidate before it joins the others.
            if let Some(candidate) =
                remainders.fractions().map(|mut rows| rows.remove(0).numerators)
            {
                let reduced =
                    Vec::from_iter(candidate.iter().map(|c| slp_core::Ring::integer(&field, c)));
                if Polynomials(&field).monic(&reduced) == image {
                    return Ok(candidate);
                }
            }
            remainders.include(&field, &[image]);
        }
    })
}

fn modular_eliminant<F: Field>(
    field: &F,
    resolution: &Resolution,
    form: &[BigRational],
) -> Option<Poly<F>> {
    let (ring, form) =
        (Polynomials(field), form.iter().map(|c| field.rational(c)).collect::<Option<Vec<_>>>()?);
    let mut factors = Vec::new();
    for block in &resolution.blocks {
        let fibre = block.reduced(field)?;
        if *field.characteristic() > fibre.degree().into() {
            let all = Fibre::characteristic_polynomial(field, &[fibre], &form);
            factors.push(ring.quotient(&all, &ring.gcd(&all, &ring.derivative(&all))));
        } else {
            let orbits = orbits(field, &fibre, &|| Ok(())).ok()?;
            factors.extend(orbits.iter().map(|orbit| minimal_polynomial(field, orbit, &form)));
        }
    }
    let lcm = |a: Poly<F>, b: &Poly<F>| ring.product(&a, &ring.quotient(b, &ring.gcd(&a, b)));
    Some(factors.iter().fold(vec![field.one()], lcm))
}
