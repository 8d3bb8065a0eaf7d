//! A family over the rationals, from its image modulo one prime.
//!
//! 1. The image's equations give points on each orbit modulo `p`.
//! 2. Newton's iteration on the system lifts them, after deflation where the orbit is multiple.
//! 3. That an equation holds at the points is a linear system for its coefficients.
//! 4. Traces join the orbits to the rows of the family, whose fractions are then recognised.
//!
//! The points are of no finite height, but the family is. So the digits double until it shows.

mod linear;
mod orbit;
mod point;
mod ring;
#[cfg(test)]
mod tests;

use num_integer::Integer;
use slp_arith::{Field, Fractions, parallel_map};
use slp_berkowitz::{from_power_sums, power_sums, trace_numerator};
use slp_core::{BigInt, Ring};
use slp_run::{Context, Error, Limit, Result};
use slp_system::{Kronecker, Problem};

use super::kind::Kind;
use crate::images::Rows;
use orbit::Orbit;
use ring::{Number, Padic};

/// The work grows with the square of the digits, so beyond so many further primes cost less.
const MOST_DIGITS: usize = 1 << 10;
/// The same for the square of the number of conjugates.
const MOST_CONJUGATES: usize = 32;

/// The rows `q` and then the numerators for this form, once they have the `second` image too.
pub(super) fn family(
    problem: &Problem,
    kind: &Kind,
    form: &[i64],
    [(field, first), second]: [Rows; 2],
    context: &mut Context,
) -> Result<Vec<Fractions>> {
    let mut exact = Vec::new();
    let rows = Vec::from_iter(first.iter().map(|row| field.naturals(row)));
    recognise(&mut exact, &rows, &field.modulus().into(), second);
    let Some(layout) = kind.layout.as_ref().filter(|_| exact.len() < first.len()) else {
        return Ok(exact);
    };
    let whole = Kronecker { q: first[0].clone(), numerators: first[1..].to_vec() };
    let whole = whole.fibre(field).ok_or(Error::UNLUCKY)?;
    let factors = slp_factor::modular_factors(field, &whole.q, context)?;
    if factors.iter().any(|factor| factor.0.len() > MOST_CONJUGATES + 1) {
        return Err(Limit::Work.into());
    }
    let factors = factors.into_iter().map(|(p, _)| (p, context.fork()));
    let orbits = parallel_map(factors, 1, |(p, mut context)| {
        let member = whole.part(field, p).ok_or(Error::UNLUCKY)?;
        Orbit::new(field, problem, (kind.dimension, layout), member, &mut context)
    });
    let mut orbits = orbits.into_iter().collect::<Result<Vec<_>>>()?;
    let mut digits = 1;
    while exact.len() < first.len() {
        digits *= 2;
        if digits > MOST_DIGITS {
            return Err(Limit::Work.into());
        }
        let parts = parallel_map(&mut orbits, 1, |orbit| {
            let ring = Padic::new(field, digits, &orbit.p);
            let mut coordinates = orbit.coordinates(digits, context)?;
            coordinates.push(ring.zero());
            Ok(traces(&ring, &orbit.p, &coordinates, form, whole.degree()))
        });
        let ring = Padic::new(field, digits, &[0, 1]);
        let rows =
            joined(&ring, parts.into_iter().collect::<Result<_>>()?).ok_or(Error::UNLUCKY)?;
        recognise(&mut exact, &rows, &ring.modulus, second);
    }
    Ok(exact)
}

/// Extends the list of the first rows' fractions, as far as they have the image.
fn recognise(exact: &mut Vec<Fractions>, rows: &[Vec<BigInt>], modulus: &BigInt, image: Rows) {
    let (field, images) = image;
    for (row, image) in rows.iter().zip(images).skip(exact.len()) {
        let residues = row.iter().map(|c| c.mod_floor(modulus));
        match Fractions::reconstruct(residues, modulus).filter(|row| row.has_image(field, image)) {
            Some(fractions) => exact.push(fractions),
            None => return,
        }
    }
}

/// `Tr(u^k)` for `k` up to `size`, and then `Tr(x u^k)` for each coordinate `x` and `k` below
/// `size`, where `u` is the form's value.
fn traces(
    ring: &Padic,
    p: &[u64],
    coordinates: &[Number],
    form: &[i64],
    size: usize,
) -> Vec<Vec<BigInt>> {
    let tail = Vec::from_iter(p[..ring.degree()].iter().map(|&c| BigInt::from(c)));
    let sums = power_sums(&slp_core::rings::Integers, &tail, ring.degree()).expect("no division");
    let trace = |a: &Number| a.iter().zip(&sums).map(|(c, sum)| c * sum).sum::<BigInt>();
    let form = Vec::from_iter(form.iter().map(|&c| ring.small(c)));
    let u = ring.dot(form.iter().zip(coordinates));
    let mut powers = vec![ring.one()];
    for k in 0..size {
        powers.push(ring.mul(&powers[k], &u));
    }
    let mut rows = vec![Vec::from_iter(powers.iter().map(trace))];
    for x in coordinates {
        let weights = Vec::from_iter(ring.shifts(x.clone()).iter().map(trace));
        let weighted = |power: &Number| power.iter().zip(&weights).map(|(a, b)| a * b).sum();
        rows.push(powers[..size].iter().map(weighted).collect());
    }
    rows
}

/// `q` and the numerators, from the traces of each orbit. The ring is that of the p-adic integers.
fn joined(ring: &Padic, parts: Vec<Vec<Vec<BigInt>>>) -> Option<Vec<Vec<BigInt>>> {
    let total = |row: usize| {
        let sum = |k: usize| ring.integer(&parts.iter().map(|part| &part[row][k]).sum());
        Vec::from_iter((0..parts[0][row].len()).map(sum))
    };
    let q = from_power_sums(ring, &total(0)).ok()?;
    let mut rows = vec![q.concat()];
    for row in 1..parts[0].len() {
        rows.push(trace_numerator(ring, &total(row), &q).ok()?.concat());
    }
    Some(rows)
}
