//! Choosing a small separating form, on which the size of the answer depends.

use std::collections::HashSet;

use num_integer::Integer;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_arith::{Field, Polynomials};
use slp_core::BigInt;
use slp_run::{Error, Result};
use slp_system::{Fibre, Kronecker, Problem};

/// So many sets of points are tried first, where there are more than twice as many.
const SAMPLE: usize = 16;

/// Sets of points by multiplicity.
pub(crate) type Groups<F> = [(usize, Vec<Fibre<F>>)];

/// Over Q: each variable from the last on, then forms whose coefficients grow slowly. Modulo a
/// prime small coefficients gain nothing and often fail, so only the last variable comes first.
/// The list does not depend on the seed, so neither does the answer.
pub(crate) fn candidates(problem: &Problem) -> impl Iterator<Item = Vec<BigInt>> {
    let (variables, is_rational) = (problem.tape.input_count(), problem.characteristic.bits() == 0);
    let (early_axes, first) = if is_rational { (variables, 0) } else { (1, 40) };
    let axes = (0..variables)
        .rev()
        .map(move |axis| (0..variables).map(|index| u8::from(index == axis).into()).collect());
    let (mut rng, mut seen) = (ChaCha8Rng::seed_from_u64(0), HashSet::new());
    let mixed = (first..160).filter_map(move |round| {
        let range = 1.25f64.powi(round) as i64;
        let form = Vec::from_iter((0..variables).map(|_| rng.random_range(-range..=range)));
        let last = *form.iter().filter(|&&c| c != 0).skip(1).last()?;
        let content = form.iter().fold(0, |content, c| c.gcd(&content)) * last.signum();
        let form = Vec::from_iter(form.iter().map(|c| BigInt::from(c / content)));
        seen.insert(form.clone()).then_some(form)
    });
    axes.clone().take(early_axes).chain(mixed).chain(axes.skip(early_axes))
}

/// The first form that separates all the points, and each group in terms of it.
pub(crate) fn separate<F: Field>(
    field: &F,
    problem: &Problem,
    groups: &Groups<F>,
    proceed: impl Fn() -> Result<()>,
) -> Result<(Vec<BigInt>, Vec<Kronecker<F>>)> {
    // Where the points come in many sets, a few of those rule out most forms.
    let fibres = groups.iter().flat_map(|group| &group.1);
    let sample = [(1, Vec::from_iter(fibres.clone().take(SAMPLE).cloned()))];
    let is_sampled = fibres.count() > 2 * SAMPLE;
    for form in candidates(problem) {
        proceed()?;
        if is_sampled && in_terms_of(field, &form, &sample).is_none() {
            continue;
        }
        if let Some(blocks) = in_terms_of(field, &form, groups) {
            return Ok((form, blocks));
        }
    }
    Err(Error::UNLUCKY)
}

/// Each group in terms of a form, if that separates all the points.
pub(crate) fn in_terms_of<F: Field>(
    field: &F,
    form: &[BigInt],
    groups: &Groups<F>,
) -> Option<Vec<Kronecker<F>>> {
    let (ring, form) = (Polynomials(field), Vec::from_iter(form.iter().map(|c| field.integer(c))));
    let polynomials = |(_, fibres): &(usize, Vec<Fibre<F>>)| {
        let alone = fibres.iter().map(|fibre| fibre.separating_polynomial(field, &form));
        alone.collect::<Option<Vec<_>>>()
    };
    let polynomials: Vec<_> = groups.iter().map(polynomials).collect::<Option<_>>()?;
    let all = polynomials.concat();
    if all.len() > 1 && !ring.is_squarefree(&ring.product_of(all)) {
        return None;
    }
    let block = |((_, fibres), polynomials): (&(usize, Vec<Fibre<F>>), Vec<_>)| {
        let sets = fibres.chunks(1).zip(polynomials);
        Kronecker::union(
            field,
            sets.map(|(fibre, q)| Fibre::kronecker(field, fibre, &form, q)).collect(),
        )
    };
    Some(groups.iter().zip(polynomials).map(block).collect())
}
