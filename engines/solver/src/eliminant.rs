//! The eliminating polynomial of a linear form.

use num_bigint::BigUint;
use slp_arith::{BaseField, Field, Poly, Polynomials, confirmed_by_primes, in_field};
use slp_core::{BigInt, BigRational};
use slp_run::{Context, Error, Result, progress};
use slp_system::{Fibre, Resolution};

use crate::orbits::{minimal_polynomial, orbits};

/// The squarefree polynomial whose zeros are the values of a linear form at the isolated points:
/// monic modulo a prime, and primitive with a positive leading term over the rationals.
pub fn eliminant(
    resolution: &Resolution,
    characteristic: &BigUint,
    form: &[BigRational],
    context: &mut Context,
) -> Result<Vec<BigInt>> {
    let counts = resolution.blocks.iter().map(|block| block.numerators.len());
    if counts.chain(resolution.form.iter().map(Vec::len)).any(|count| count != form.len()) {
        return Err(Error::Invalid("the form needs one coefficient for each variable".into()));
    }
    if let Some(field) = BaseField::new(characteristic)?.prime_field() {
        let image = in_field!(field, |field| {
            modular_eliminant(field, resolution, form).map(|image| field.naturals(&image))
        });
        return image.ok_or(Error::invalid("the characteristic divides a denominator of the form"));
    }
    let solutions = resolution.degrees.first().copied().unwrap_or(0);
    let (_, mut rows) = confirmed_by_primes(context, &mut |field, bits, context| {
        context.report(progress::lifting(solutions, bits, 0))?;
        Ok(modular_eliminant(field, resolution, form).map(|image| (image.len(), vec![image])))
    })?;
    Ok(rows.remove(0).numerators)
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
