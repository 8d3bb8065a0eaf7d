//! Squarefree decomposition over the integers: guessed from primes, proved by a product.

use std::iter::repeat_n;

use num_bigint::BigInt;
use rand::Rng;
use slp_arith::{Polynomials, Remainders, WordField};

use crate::local::image;
use crate::{IntegerPolynomials, Interrupted, Proceed, check, primitive};

/// The coprime squarefree parts of a primitive polynomial, each with its multiplicity.
pub(crate) fn parts(
    f: &[BigInt],
    rng: &mut impl Rng,
    proceed: Proceed,
) -> Result<Vec<(Vec<BigInt>, usize)>, Interrupted> {
    let (mut shape, mut remainders) = (Vec::new(), Remainders::empty(&[]));
    loop {
        check(proceed)?;
        let field = WordField::random(rng);
        let (ring, Some(image)) = (Polynomials(&field), image(&field, f)) else { continue };
        let parts = ring.squarefree_parts(&ring.monic(&image));
        if let [(_, 1)] = parts[..] {
            return Ok(vec![(f.to_vec(), 1)]);
        }
        // The leading coefficient of f is a common denominator of all monic factors.
        let scaled = parts.iter().flat_map(|part| ring.scaled(&part.0, &image[f.len() - 1]));
        let scaled = [Vec::from_iter(scaled)];
        let found = Vec::from_iter(parts.iter().map(|(part, power)| (part.len(), *power)));
        if found != shape {
            (shape, remainders) = (found, Remainders::empty(&scaled));
        }
        if remainders.include(&field, &scaled) {
            let mut values = remainders.rows()[0].iter().cloned();
            let parts = Vec::from_iter(shape.iter().map(|&(length, power)| {
                (primitive(values.by_ref().take(length).collect()), power)
            }));
            let copies = parts.iter().flat_map(|(part, power)| repeat_n(part.clone(), *power));
            if IntegerPolynomials.product_of(copies.collect()) == f {
                return Ok(parts);
            }
        }
    }
}
