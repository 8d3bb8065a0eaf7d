//! Whether factors multiply back to a polynomial, by evaluation at random points.

use slp_arith::{Field, Fractions, Images, Polynomials, WordField, checked_by_primes};
use slp_core::sparse::Sparse;
use slp_core::{BigRational, Ring};
use slp_run::{Context, Error, Progress, Result};

use crate::factor::Factor;
use crate::powers::PowerTable;

/// Over the rationals: so many fresh primes must agree. A wrong product passes only if each
/// divides its error, so they leave a wide margin.
const PRIMES: usize = 3;

/// Fails as unlucky unless `f` is a constant times all conjugates of the factors.
pub(crate) fn modular<F: Field>(
    field: &F,
    f: &Sparse<F::Elem>,
    factors: &[Factor<F::Elem>],
    context: &mut Context,
) -> Result<()> {
    let ring = Polynomials(field);
    let count = f.variables();
    let degrees = factors.iter().map(|g| g.degree(count) * (g.minimal.len() - 1) * g.multiplicity);
    if degrees.sum::<usize>() != f.degree() {
        return Err(Error::UNLUCKY);
    }
    for _ in 0..rounds(field, f.degree(), 64.0) {
        let powers = PowerTable::new(field, &field.samples(count, &mut context.rng), f.degree());
        // The product over the conjugates of a monic multiple.
        let norm = |g: &Sparse<F::Elem>, minimal: &[F::Elem]| {
            let mut value = vec![field.zero(); minimal.len()];
            for (c, monomial) in &g.terms {
                let slot = &mut value[monomial.get(count).map_or(0, |&power| power as usize)];
                *slot = field.add(slot, &powers.term(c, monomial));
            }
            let value = ring.scaled(&value, &field.inverse(&g.terms[0].0).expect("not zero"));
            ring.inverse_and_norm(&value, &ring.monic(minimal)).map_or(field.zero(), |pair| pair.1)
        };
        let product = factors.iter().fold(field.one(), |product, g| {
            field.mul(&product, &field.pow(&norm(&g.polynomial, &g.minimal), g.multiplicity as u64))
        });
        if product != norm(f, &[field.zero(), field.one()]) {
            return Err(Error::UNLUCKY);
        }
    }
    Ok(())
}

/// The same over the rationals.
pub(crate) fn rational(f: &Sparse, factors: &[Factor], context: &mut Context) -> Result<()> {
    for _ in 0..PRIMES {
        let field = WordField::random(&mut context.rng);
        let reduced = |factor: &Factor| {
            let minimal: Option<_> = factor.minimal.iter().map(|c| field.rational(c)).collect();
            let polynomial = factor.polynomial.image(&field)?;
            Some(Factor { minimal: minimal?, polynomial, multiplicity: factor.multiplicity })
        };
        let factors =
            factors.iter().map(reduced).collect::<Option<Vec<_>>>().ok_or(Error::UNLUCKY)?;
        modular(&field, &f.image(&field).ok_or(Error::UNLUCKY)?, &factors, context)?;
    }
    Ok(())
}

/// How often to repeat a test that errs with probability `odds / p`, to err below `2^-bits`.
pub(crate) fn rounds<F: Field>(field: &F, odds: usize, bits: f64) -> usize {
    (bits / (field.size_bits() - 1.0 - (odds as f64).log2()).max(1.0)).ceil() as usize
}

/// The first rows of fractions that have these images. The caller checks them.
pub(crate) fn fractions<S: PartialEq + Clone>(
    context: &mut Context,
    mut image: impl FnMut(&WordField, &mut Context) -> Result<(S, Vec<Vec<u64>>)>,
) -> Result<(S, Vec<Vec<BigRational>>)> {
    let images: &mut Images<S> = &mut |field, _, context| {
        context.report(Progress::Factoring)?;
        image(field, context).map(Some)
    };
    checked_by_primes(context, images, |shape, rows, _| {
        Ok(Some((shape.clone(), rows.into_iter().map(Fractions::into_rationals).collect())))
    })
}
