//! Factoring over the field that a question is asked over.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use slp_arith::{BaseField, Field, in_field};
use slp_core::BigRational;
use slp_run::{Context, Result};

use crate::{modular_factors, rational_factors};

/// The [`rational_factors`] or the [`modular_factors`] of a polynomial.
pub fn factors(
    base: &BaseField,
    f: &[BigRational],
    context: &Context,
) -> Result<Vec<(Vec<BigRational>, usize)>> {
    let f = cleared(f.iter());
    let factors = match base.prime_field() {
        None => rational_factors(&f, context)?,
        Some(field) => in_field!(field, |field| {
            let factors = modular_factors(field, &field.residues(&f), context)?;
            factors.into_iter().map(|(g, power)| (field.naturals(&g), power)).collect()
        }),
    };
    let fractions = |g: Vec<BigInt>| g.into_iter().map(Into::into).collect();
    Ok(factors.into_iter().map(|(g, power)| (fractions(g), power)).collect())
}

/// Some fractions, times their least common denominator.
pub fn cleared<'a>(values: impl Iterator<Item = &'a BigRational> + Clone) -> Vec<BigInt> {
    let mut common = BigInt::one();
    for denominator in values.clone().map(BigRational::denom) {
        let rest = &common % denominator;
        if !rest.is_zero() {
            common *= denominator / rest.gcd(denominator);
        }
    }
    values.map(|value| value.numer() * (&common / value.denom())).collect()
}
