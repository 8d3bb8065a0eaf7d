//! Whether factors multiply back to a polynomial, by evaluation at random points.

use slp_arith::{Field, Polynomials};
use slp_core::BigRational;

use crate::Factor;
use crate::run::{Outcome, Run, UNLUCKY, rounds};
use crate::terms::{Powers, Terms, degree, image};

/// Over the rationals: so many fresh primes must agree.
const PRIMES: usize = 3;

/// Fails as unlucky unless `f` is a constant times all conjugates of the factors.
pub(crate) fn modular<F: Field>(
    field: &F,
    f: &Terms<F::Elem>,
    factors: &[Factor<F::Elem>],
    run: &mut Run,
) -> Outcome<()> {
    let (ring, count) = (Polynomials(field), f[0].1.len());
    let top = |factor: &Factor<_>| factor.terms[0].1[..count].iter().sum::<u32>() as usize;
    let degrees = factors.iter().map(|g| top(g) * (g.minimal.len() - 1) * g.multiplicity);
    if degrees.sum::<usize>() != degree(f) {
        return Err(UNLUCKY);
    }
    for _ in 0..rounds(field, degree(f), 64.0) {
        let powers = Powers::new(field, &run.samples(field, count), degree(f));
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
            return Err(UNLUCKY);
        }
    }
    Ok(())
}

/// The same over the rationals.
pub(crate) fn rational(f: &Terms<BigRational>, factors: &[Factor], run: &mut Run) -> Outcome<()> {
    for _ in 0..PRIMES {
        let field = run.field();
        let reduced = |factor: &Factor| {
            let minimal = factor.minimal.iter().map(|c| slp_core::Ring::rational(&field, c));
            let (minimal, terms) = (minimal.collect::<Option<_>>()?, image(&field, &factor.terms)?);
            Some(Factor { minimal, terms, multiplicity: factor.multiplicity })
        };
        let factors = factors.iter().map(reduced).collect::<Option<Vec<_>>>().ok_or(UNLUCKY)?;
        modular(&field, &image(&field, f).ok_or(UNLUCKY)?, &factors, run)?;
    }
    Ok(())
}
