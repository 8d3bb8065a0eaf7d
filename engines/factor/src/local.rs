//! The choice of a prime with few factors.

use num_bigint::{BigInt, BigUint};
use num_traits::One;
use rand::Rng;
use slp_arith::{Polynomials, WordField};
use slp_core::Ring;
use slp_run::{Context, Progress, Result};

use crate::product::height;

/// With more local factors than this, a better prime is worth a search. The lattice grows with
/// their number; the figure is a judgement, and affects only the time.
const MANY: usize = 24;

/// The image of `f`, unless its first or last coefficient vanishes.
pub(crate) fn image(field: &WordField, f: &[BigInt]) -> Option<Vec<u64>> {
    let image = Vec::from_iter(f.iter().map(|c| field.integer(c)));
    (image[0] != 0 && image[f.len() - 1] != 0).then_some(image)
}

/// The monic factors of a polynomial modulo a prime. They are distinct.
pub(crate) struct LocalFactors {
    pub field: WordField,
    pub factors: Vec<Vec<u64>>,
}

/// Factors a squarefree `f` modulo the best of a few primes, unless their patterns of degrees
/// already prove it irreducible.
pub(crate) fn local_factors(
    f: &[BigInt],
    rng: &mut impl Rng,
    context: &Context,
) -> Result<Option<LocalFactors>> {
    // Bit k is set while a factor of degree k is possible.
    let mut possible: BigUint = (BigUint::one() << f.len()) - 1u8;
    let mut best = None;
    let mut fewest = usize::MAX;
    let mut fruitless = 0;
    // The longer the coefficients, the more a proof without lifting saves.
    let patience = if height(f) > 1000 { 4 } else { 2 };
    while fruitless < if fewest > MANY { 6 } else { patience } {
        context.report(Progress::Factoring)?;
        // Transform primes are faster, but they split many cyclotomic polynomials.
        let is_crowded = best.is_some() && fewest > MANY;
        let field = if is_crowded { any_field(rng) } else { WordField::random(rng) };
        let ring = Polynomials(&field);
        let Some(image) = image(&field, f).filter(|image| ring.is_squarefree(image)) else {
            continue;
        };
        let image = ring.monic(&image);
        context.reserve(ring.factoring_bytes(&image))?;
        let parts = ring.parts_by_degree(&image, &|| context.report(Progress::Factoring))?;
        let degrees =
            parts.iter().flat_map(|(part, degree)| vec![*degree; (part.len() - 1) / degree]);
        let sums = degrees.clone().fold(BigUint::one(), |sums, degree| &sums << degree | sums);
        let before = possible.count_ones();
        possible &= sums;
        if possible.count_ones() == 2 {
            return Ok(None);
        }
        fruitless = if possible.count_ones() < before { 0 } else { fruitless + 1 };
        let count = degrees.count();
        if count < fewest {
            (fewest, best) = (count, Some((field, parts)));
        }
    }
    let (field, parts) = best.expect("a prime was tried");
    let ring = Polynomials(&field);
    let mut factors = Vec::new();
    for (part, degree) in parts {
        factors.extend(
            ring.factors_of_degree(part, degree, rng, &|| context.report(Progress::Factoring))?,
        );
    }
    Ok(Some(LocalFactors { field, factors }))
}

/// Primes of this length need only two transform primes.
fn any_field(rng: &mut impl Rng) -> WordField {
    loop {
        if let Some(field) = WordField::new(rng.random_range(1 << 30..1 << 31)) {
            return field;
        }
    }
}
