//! The functions that are constant on each connected component.
//!
//! A function that is constant on each irreducible component is `G / F'` on the curve `F = 0`
//! (Remark 4.4). It is constant on each connected one just if it is a polynomial, and then its
//! degree is at most `d² / 4` (Proposition 4.3).

use std::collections::HashSet;

use slp_arith::{
    Algebra, BaseField, Echelon, Field, Grid, Poly, Polynomials, in_field, parallel_map,
};
use slp_core::Ring;
use slp_core::sparse::Sparse;
use slp_run::{Context, Error, Progress, Result};

use crate::check::rounds;
use crate::constants::{Constants, minimal_polynomial, numerator};
use crate::lifting::Branches;
use crate::plane::{Pencil, fibre, specialized};

/// For `f` the product of these irreducible factors: which of them make up each set of conjugate
/// connected components. `None` if the zero set is connected.
pub(crate) fn orbits(
    base: &BaseField,
    f: &Sparse,
    factors: &[Sparse],
    context: &mut Context,
) -> Result<Option<Vec<Vec<usize>>>> {
    context.retry(|context| {
        in_field!(base.or_random(&mut context.rng), |field| modular(&field, f, factors, context))
    })
}

fn modular<F: Field>(
    field: &F,
    f: &Sparse,
    factors: &[Sparse],
    context: &mut Context,
) -> Result<Option<Vec<Vec<usize>>>> {
    let (pencil, plane) = Pencil::random(field, &f.image(field).ok_or(Error::UNLUCKY)?, context)?;
    let constants = Constants::new(field, &plane, &fibre(field, &plane)?, context)?;
    let constants = regular(&pencil, constants, context)?;
    if constants.dimension() == 1 {
        return Ok(None);
    }
    // On the factors of one orbit the generator takes the same values.
    let mut orbits: Vec<(Poly<F>, Vec<usize>)> = Vec::new();
    for (index, factor) in factors.iter().enumerate() {
        let factor = factor.image(field).ok_or(Error::UNLUCKY)?;
        let plane =
            Pencil::new(field, &factor, pencil.line.map(Clone::clone)).random_plane(context);
        let ring = Algebra::new(field, &fibre(field, &plane)?);
        let values = minimal_polynomial(&ring, &constants.generator);
        match orbits.iter_mut().find(|orbit| orbit.0 == values) {
            Some(orbit) => orbit.1.push(index),
            None => orbits.push((values, vec![index])),
        }
    }
    if orbits.iter().map(|orbit| orbit.0.len() - 1).sum::<usize>() != constants.dimension() {
        return Err(Error::UNLUCKY);
    }
    Ok(Some(orbits.into_iter().map(|orbit| orbit.1).collect()))
}

/// The subalgebra of the functions that are polynomials. A random plane meets every intersection
/// of two components, and several are tried as long as some seem to be apart.
pub(crate) fn regular<F: Field>(
    pencil: &Pencil<F>,
    constants: Constants<F>,
    context: &mut Context,
) -> Result<Constants<F>> {
    let field = pencil.field;
    let degree = pencil.degree;
    let count = constants.dimension();
    let mut echelon = Echelon::new(field, []);
    for _ in 0..rounds(field, degree * degree, 40.0) {
        let plane = pencil.random_plane(context);
        // Components that do not meet at infinity meet elsewhere, by Bézout's theorem.
        let top = Vec::from_iter((0..=degree).map(|k| plane.row(degree - k)[k].clone()));
        if echelon.rank() + 1 == count || Polynomials(field).is_squarefree(&top) {
            return Constants::generated(constants.fibre, &[], 1);
        }
        for row in obstructions(&constants, &plane, context)? {
            echelon.insert(row);
        }
    }
    let generator = constants.value(&echelon.solution(field.samples(count, &mut context.rng)));
    Constants::generated(constants.fibre, &generator, count - echelon.rank())
}

/// Linear forms that vanish on the polynomials in the generator that have no poles on the plane.
fn obstructions<F: Field>(
    constants: &Constants<F>,
    plane: &Grid<F::Elem>,
    context: &mut Context,
) -> Result<Vec<Poly<F>>> {
    let field = constants.fibre.field();
    let degree = plane.width() - 1;
    let count = constants.dimension();
    let ring = Polynomials(field);
    let traces = traces(constants, plane, context)?;
    let spare = count + 2;
    let needed = degree * degree / 4 + 1 + spare;
    // Each sample has a row, and about twenty words more in the set of nodes and their product.
    context.reserve((needed * (count + 20)) as f64 * field.cell_bytes())?;
    let weights = field.samples(degree, &mut context.rng);
    let mut seen = HashSet::new();
    // At one value of t: a fixed linear form on each power of the generator.
    let sample = |t: F::Elem| {
        let q = ring.monic(&specialized(field, plane, &t));
        let fibre = Algebra::new(field, &q);
        let above = fibre.polynomial(&numerator(field, &q, &specialized(field, &traces, &t)));
        let generator = fibre.div(&above, &fibre.polynomial(&ring.derivative(&q)))?;
        let powers = std::iter::successors(Some(fibre.one()), |x| Some(fibre.mul(x, &generator)));
        Some((t, Vec::from_iter(powers.take(count).map(|x| field.dot_rows(x.row(), &weights)))))
    };
    let mut samples = Vec::new();
    while samples.len() < needed {
        context.report(Progress::Factoring)?;
        let mut nodes = field.samples((needed - samples.len()).min(256), &mut context.rng);
        nodes.retain(|t| seen.insert(field.natural(t)));
        samples.extend(parallel_map(nodes, 8, sample).into_iter().flatten());
    }
    // Divided differences of high order vanish on polynomials of low degree.
    let nodes = samples.iter().map(|sample| vec![field.neg(&sample.0), field.one()]);
    let slope = Vec::from_iter(ring.derivative(&ring.product_of(nodes.collect())));
    let slopes = parallel_map(&samples, 64, |sample| ring.eval(&slope, &sample.0));
    let mut rows = vec![vec![field.zero(); count]; spare];
    for ((t, values), mut weight) in
        samples.iter().zip(field.inverses(&slopes).ok_or(Error::UNLUCKY)?)
    {
        for row in &mut rows {
            field.add_scaled(row, [(values, &weight)]);
            weight = field.mul(&weight, t);
        }
    }
    Ok(rows)
}

/// Column `k` is the polynomial `Tr(u y(t)^k)`, for the generator `u`. That these series end is
/// checked to twice the degree, so `u` is truly constant on the components.
fn traces<F: Field>(
    constants: &Constants<F>,
    plane: &Grid<F::Elem>,
    context: &Context,
) -> Result<Grid<F::Elem>> {
    let field = constants.fibre.field();
    let degree = plane.width() - 1;
    let form = constants.trace_forms(std::slice::from_ref(&constants.generator)).remove(0);
    let branches = Branches::new(field, constants.fibre.modulus(), 2 * degree);
    context.reserve(branches.bytes(degree))?;
    let mut traces = Grid::filled(degree, degree, field.zero());
    for (k, power) in branches.powers(plane)?.take(degree).enumerate() {
        context.report(Progress::Factoring)?;
        for order in 0..2 * degree {
            let trace = field.dot_rows(&form, power.grid().row(order));
            if order <= k {
                traces.row_mut(order)[k] = trace;
            } else if !field.is_zero(&trace) {
                return Err(Error::UNLUCKY);
            }
        }
    }
    Ok(traces)
}
