//! Factoring of polynomials in one variable, over prime fields and over the rationals.
//!
//! ```
//! use num_bigint::BigInt;
//!
//! let integers = |list: &[i32]| Vec::from_iter(list.iter().map(|&n| BigInt::from(n)));
//! let context = slp_run::Context::unobserved(0);
//! let factors = slp_factor::rational_factors(&integers(&[0, 0, -2, 0, 8]), &context)?;
//! let expected = [(&[-1, 2], 1), (&[0, 1], 2), (&[1, 2], 1)];
//! assert_eq!(factors, expected.map(|(factor, power)| (integers(factor), power)));
//! # Ok::<(), slp_run::Error>(())
//! ```
//!
//! Coefficients are listed from the constant term. Random choices affect only the time.
//!
//! Over the rationals, the degrees of the factors modulo a few primes often prove irreducibility.
//! Otherwise the factors modulo one prime are lifted, and van Hoeij's lattice tells which belong
//! together. The result is multiplied out and compared with the input.

mod hensel;
mod integers;
mod knapsack;
mod lattice;
mod local;
mod product;
mod residues;
mod squarefree;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_arith::{BaseField, Field, Poly, Polynomials, cleared, in_field};
use slp_core::BigRational;
use slp_run::{Context, Progress, Result};

pub use integers::{IntegerPolynomials, content, primitive};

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

/// The monic irreducible factors over a prime field, with their multiplicities, by rising degree
/// and then by coefficients. A constant has none, and neither has zero.
#[inline(never)]
pub fn modular_factors<F: Field>(
    field: &F,
    f: &[F::Elem],
    context: &Context,
) -> Result<Vec<(Poly<F>, usize)>> {
    let ring = Polynomials(field);
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let f = ring.monic(&ring.trimmed(f.to_vec()));
    let mut factors = Vec::new();
    if f.len() > 1 {
        for (part, multiplicity) in ring.parts_by_multiplicity(&f) {
            context.reserve(ring.factoring_bytes(&part))?;
            let found =
                ring.irreducible_factors(&part, rng, &|| context.report(Progress::Factoring))?;
            factors.extend(found.into_iter().map(|factor| (factor, multiplicity)));
        }
    }
    factors.sort_by_cached_key(|(factor, _)| {
        (factor.len(), Vec::from_iter(factor.iter().map(|c| field.natural(c))))
    });
    Ok(factors)
}

/// The irreducible factors over the rationals, with their multiplicities, by rising degree and
/// then by coefficients. Each is primitive, with a positive leading coefficient. A constant has
/// none, and neither has zero.
pub fn rational_factors(f: &[BigInt], context: &Context) -> Result<Vec<(Vec<BigInt>, usize)>> {
    let f = primitive(f.to_vec());
    let zeros = f.iter().take_while(|c| c.is_zero()).count();
    let mut factors = Vec::from_iter((zeros > 0).then(|| (vec![0.into(), 1.into()], zeros)));
    if f.len() > zeros + 1 {
        let rng = &mut ChaCha8Rng::seed_from_u64(0);
        for (part, multiplicity) in squarefree::parts(&f[zeros..], rng, context)? {
            let found = factors_by_deflation(&part, rng, context)?;
            factors.extend(found.into_iter().map(|factor| (factor, multiplicity)));
        }
    }
    factors.sort_by(|(a, _), (b, _)| (a.len(), a).cmp(&(b.len(), b)));
    Ok(factors)
}

/// A polynomial in `T^k` is factored as one in `T` first, and `k` is put back a prime at a time.
/// That keeps the lattices small.
fn factors_by_deflation(
    f: &[BigInt],
    rng: &mut impl Rng,
    context: &Context,
) -> Result<Vec<Vec<BigInt>>> {
    let mut stride = (0..f.len()).filter(|&k| !f[k].is_zero()).fold(0, |gcd, k| k.gcd(&gcd));
    let deflated = Vec::from_iter(f.iter().step_by(stride).cloned());
    let mut factors = knapsack::factors(deflated, rng, context)?;
    while let Some(prime) = (2..=stride).find(|&prime| stride.is_multiple_of(prime)) {
        stride /= prime;
        for factor in std::mem::take(&mut factors) {
            let mut inflated = vec![BigInt::ZERO; (factor.len() - 1) * prime + 1];
            inflated.iter_mut().step_by(prime).zip(factor).for_each(|(slot, c)| *slot = c);
            factors.extend(knapsack::factors(inflated, rng, context)?);
        }
    }
    Ok(factors)
}
