//! The functions that are constant on each irreducible component of a plane curve.
//!
//! Such a function `u` is known by its values on the line, as an element of `k[y]/(q)`. With
//! `y(t)` the branches of the curve, `Tr(u y(t)^k)` is then a polynomial of degree at most `k`.
//! Conversely, if these traces are single-valued then monodromy fixes `u`.

use slp_arith::{Algebra, Echelon, Field, Grid, Massey, Poly, Polynomials};
use slp_core::Ring;
use slp_run::{Context, Error, Progress, Result};

use crate::lifting::Branches;

/// An algebra of functions on the zeros of `q`, given by a separating element.
pub(crate) struct Constants<F: Field> {
    /// `k[y]/(q)`.
    pub fibre: Algebra<F>,
    pub generator: Poly<F>,
    /// The generator's minimal polynomial, with one zero for each component.
    pub minimal: Poly<F>,
}

impl<F: Field> Constants<F> {
    /// An algebra that holds all locally constant functions on the branches at `q`. It holds no
    /// others unless the choices were unlucky, and then the factors will not multiply back.
    pub fn new(
        field: &F,
        plane: &Grid<F::Elem>,
        q: &[F::Elem],
        context: &mut Context,
    ) -> Result<Self> {
        let (ring, degree) = (Polynomials(field), q.len() - 1);
        let conditions = conditions(field, plane, q, context)?;
        let traces = kernel_element(field, &conditions, degree, context);
        let fibre = Algebra::new(field, q);
        let numerator = fibre.polynomial(&numerator(field, q, &traces));
        let generator = fibre.div(&numerator, &fibre.polynomial(&ring.derivative(q)));
        let constants = Self::generated(
            fibre,
            generator.ok_or(Error::UNLUCKY)?.row(),
            degree - conditions.len(),
        )?;
        // If its powers meet the conditions, they span all solutions.
        let rows = Vec::from_iter(conditions.iter().map(|row| constants.fibre.polynomial(&row.1)));
        let generator = constants.fibre.polynomial(&constants.generator);
        let traces = constants.fibre.power_traces(&generator, &rows, constants.dimension());
        if traces.iter().flatten().all(|c| field.is_zero(c)) {
            Ok(constants)
        } else {
            Err(Error::UNLUCKY)
        }
    }

    /// The algebra that an element generates, if it has this dimension.
    pub fn generated(fibre: Algebra<F>, generator: &[F::Elem], dimension: usize) -> Result<Self> {
        let minimal = minimal_polynomial(&fibre, generator);
        let constants = Self { fibre, generator: generator.to_vec(), minimal };
        if constants.dimension() == dimension { Ok(constants) } else { Err(Error::UNLUCKY) }
    }

    pub fn dimension(&self) -> usize {
        self.minimal.len() - 1
    }

    /// A polynomial in the generator.
    pub fn value(&self, polynomial: &[F::Elem]) -> Poly<F> {
        let (fibre, generator) = (&self.fibre, self.fibre.polynomial(&self.generator));
        let value = polynomial.iter().rev().fold(fibre.zero(), |upper, c| {
            fibre.add(&fibre.mul(&upper, &generator), &fibre.polynomial(std::slice::from_ref(c)))
        });
        value.row().to_vec()
    }

    /// For each `u`, the row whose dot product with `a` is `Tr(u a)`.
    pub fn trace_forms(&self, elements: &[Poly<F>]) -> Vec<Poly<F>> {
        let (field, degree) = (self.fibre.field(), self.fibre.degree());
        let sums = Polynomials(field).power_sums(self.fibre.modulus(), 2 * degree);
        let form = |u: &Poly<F>| (0..degree).map(|k| field.dot_rows(u, &sums[k..])).collect();
        elements.iter().map(form).collect()
    }
}

/// For a reduced algebra of dimension below the characteristic.
pub(crate) fn minimal_polynomial<F: Field>(ring: &Algebra<F>, element: &[F::Elem]) -> Poly<F> {
    let traces = ring.power_traces(&ring.polynomial(element), &[ring.one()], 2 * ring.degree());
    Massey::of(ring.field(), &traces[0])
}

/// The `n` with `n / q = Σ sequence[k] / y^(k + 1)`.
pub(crate) fn numerator<F: Field>(field: &F, q: &[F::Elem], sequence: &[F::Elem]) -> Poly<F> {
    let reversed = Vec::from_iter(sequence[..q.len() - 1].iter().rev().cloned());
    Polynomials(field).product(q, &reversed).split_off(q.len() - 1)
}

/// A random vector that some rows in reduced echelon form send to zero.
pub(crate) fn kernel_element<F: Field>(
    field: &F,
    pivots: &[(usize, Poly<F>)],
    length: usize,
    context: &mut Context,
) -> Poly<F> {
    let mut vector = field.samples(length, &mut context.rng);
    for (column, row) in pivots {
        vector[*column] = field.sub(&vector[*column], &field.dot_rows(row, &vector));
    }
    vector
}

/// The span of the terms of `y(t)^k` beyond `t^k`. Each order adds more of them, so about
/// `sqrt(2 deg q)` orders usually suffice. Retries go on to twice the degree.
fn conditions<F: Field>(
    field: &F,
    plane: &Grid<F::Elem>,
    q: &[F::Elem],
    context: &Context,
) -> Result<Vec<(usize, Poly<F>)>> {
    let (degree, mut echelon, mut rank) = (q.len() - 1, Echelon::new(field, []), 0);
    let least = (1 << context.failures().min(16)).min(2 * plane.width());
    let (mut order, mut is_growing) = (2, true);
    while rank + 1 < degree && (is_growing || order < least) {
        context.report(Progress::Factoring)?;
        let terms = (order + 1).max(least).max((2 * degree).isqrt() + 3).next_power_of_two();
        let branches = Branches::new(field, q, terms);
        let powers = branches.powers(plane)?.take(degree.min(terms)).skip(1);
        let powers = Vec::from_iter(powers.map(|power| power.grid().clone()));
        while order < terms && rank + 1 < degree && (is_growing || order < least) {
            let rows = powers.iter().take(order - 1).map(|power| power.row(order).to_vec());
            let gain = rows.filter(|row| echelon.insert(row.clone())).count();
            (rank, order, is_growing) = (rank + gain, order + 1, gain > 0);
        }
    }
    // Constants always pass, unless `q` is no simple factor of the polynomial.
    if rank < degree { Ok(echelon.into_pivots()) } else { Err(Error::UNLUCKY) }
}
