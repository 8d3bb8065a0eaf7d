//! Squarefree decomposition over the integers: guessed from primes, proved by a product.

use std::iter::repeat_n;

use num_bigint::BigInt;
use rand::Rng;
use slp_arith::{Images, Polynomials, WordField, checked_by_primes};
use slp_run::{Context, Progress, Result};

use crate::integers::{IntegerPolynomials, primitive};
use crate::local::image;
use crate::product::{height, product_bytes};

/// The coprime squarefree parts of a primitive polynomial, each with its multiplicity.
pub(crate) fn parts(
    f: &[BigInt],
    rng: &mut impl Rng,
    context: &Context,
) -> Result<Vec<(Vec<BigInt>, usize)>> {
    // Nearly every polynomial is squarefree, and one prime shows it.
    let field = WordField::random(rng);
    if image(&field, f).is_some_and(|image| Polynomials(&field).is_squarefree(&image)) {
        return Ok(vec![(f.to_vec(), 1)]);
    }
    context.reserve(product_bytes(f.len(), height(f)))?;
    let images: &mut Images<Vec<(usize, usize)>> = &mut |field, _, context| {
        context.report(Progress::Factoring)?;
        let (ring, Some(image)) = (Polynomials(field), image(field, f)) else { return Ok(None) };
        let parts = ring.squarefree_parts(&ring.monic(&image));
        let shape = parts.iter().map(|(part, power)| (part.len(), *power)).collect();
        Ok(Some((shape, parts.into_iter().map(|part| part.0).collect())))
    };
    context.with_seed(rng.random()).retry(|context| {
        checked_by_primes(context, images, |shape, rows, _| {
            let rows = rows.into_iter().map(|row| primitive(row.numerators));
            let parts = Vec::from_iter(rows.zip(shape.iter().map(|part| part.1)));
            let copies = parts.iter().flat_map(|(part, power)| repeat_n(part.clone(), *power));
            Ok((IntegerPolynomials.product_of(copies.collect()) == f).then_some(parts))
        })
    })
}
