//! Whether factors multiply back to a polynomial, by evaluation at random points.

use slp_arith::{Field, Fractions, Images, Polynomials, WordField, checked_by_primes};
use slp_core::BigRational;
use slp_run::{Context, Error, Progress, Result};

use crate::Factor;
use crate::terms::{Powers, Terms, degree, image};

/// Over the rationals: so many fresh primes must agree.
const PRIMES: usize = 3;

/// Fails as unlucky unless `f` is a constant times all conjugates of the factors.
pub(crate) fn modular<F: Field>(
    field: &F,
    f: &Terms<F::Elem>,
    factors: &[Factor<F::Elem>],
    context: &mut Context,
) -> Result<()> {
    let (ring, count) = (Polynomials(field), f[0].1.len());
    let top = |factor: &Factor<_>| factor.terms[0].1[..count].iter().sum::<u32>() as usize;
    let degrees = factors.iter().map(|g| top(g) * (g.minimal.len() - 1) * g.multiplicity);
    if degrees.sum::<usize>() != degree(f) {
        return Err(Error::UNLUCKY);
    }
    for _ in 0..rounds(field, degree(f), 64.0) {
        let powers = Powers::new(field, &field.samples(count, &mut context.rng), degree(f));
        // The product over the conjugates of a monic multiple.
        let norm = |terms: &Terms<F::Elem>, minimal: &[F::Elem]| {
            let mut value = vec![field.zero(); minimal.len()];
            for (c, monomial) in terms {
                let slot = &mut value[monomial.get(count).map_or(0, |&power| power as usize)];
                *slot = field.add(slot, &powers.term(c, monomial));
            }
            let value = ring.scaled(&value, &field.inverse(&terms[0].0).expect("not zero"));
            ring.inverse_and_norm(&value, &ring.monic(minimal)).map_or(field.zero(), |pair| pair.1)
        };
        let product = factors.iter().fold(field.one(), |product, g| {
            field.mul(&product, &field.pow(&norm(&g.terms, &g.minimal), g.multiplicity as u64))
        });
        if product != norm(f, &[field.zero(), field.one()]) {
            return Err(Error::UNLUCKY);
        }
    }
    Ok(())
}

/// The same over the rationals.
pub(crate) fn rational(
    f: &Terms<BigRational>,
    factors: &[Factor],
    context: &mut Context,
) -> Result<()> {
    for _ in 0..PRIMES {
        let field = WordField::random(&mut context.rng);
        let reduced = |factor: &Factor| {
            let minimal = factor.minimal.iter().map(|c| slp_core::Ring::rational(&field, c));
            let (minimal, terms) = (minimal.collect::<Option<_>>()?, image(&field, &factor.terms)?);
            Some(Factor { minimal, terms, multiplicity: factor.multiplicity })
        };
        let factors =
            factors.iter().map(reduced).collect::<Option<Vec<_>>>().ok_or(Error::UNLUCKY)?;
        modular(&field, &image(&field, f).ok_or(Error::UNLUCKY)?, &factors, context)?;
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
