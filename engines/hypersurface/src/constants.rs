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
        let ring = Polynomials(field);
        let degree = q.len() - 1;
        let conditions = conditions(field, plane, q, context)?;
        let traces = conditions.solution(field.samples(degree, &mut context.rng));
        let fibre = Algebra::new(field, q);
        let numerator = fibre.polynomial(&numerator(field, q, &traces));
        let generator = fibre.div(&numerator, &fibre.polynomial(&ring.derivative(q)));
        let constants = Self::generated(
            fibre,
            generator.ok_or(Error::UNLUCKY)?.row(),
            degree - conditions.rank(),
        )?;
        // If its powers meet the conditions, they span all solutions.
        let rows = conditions.into_pivots().into_iter();
        let rows = Vec::from_iter(rows.map(|row| constants.fibre.polynomial(&row.1)));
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
        let fibre = &self.fibre;
        let generator = self.fibre.polynomial(&self.generator);
        let value = polynomial.iter().rev().fold(fibre.zero(), |upper, c| {
            fibre.add(&fibre.mul(&upper, &generator), &fibre.polynomial(std::slice::from_ref(c)))
        });
        value.row().to_vec()
    }

    /// For each `u`, the row whose dot product with `a` is `Tr(u a)`.
    pub fn trace_forms(&self, elements: &[Poly<F>]) -> Vec<Poly<F>> {
        let field = self.fibre.field();
        let degree = self.fibre.degree();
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

/// The span of the terms of `y(t)^k` beyond `t^k`. Each order adds more of them, so about
/// `sqrt(2 deg q)` orders usually suffice. Retries go on to twice the degree.
fn conditions<'a, F: Field>(
    field: &'a F,
    plane: &Grid<F::Elem>,
    q: &[F::Elem],
    context: &Context,
) -> Result<Echelon<'a, F>> {
    let degree = q.len() - 1;
    let least = (1 << context.failures().min(16)).min(2 * plane.width());
    let mut echelon = Echelon::new(field, []);
    let mut powers = Vec::new();
    let mut terms = 0;
    let mut order = 2;
    let mut is_growing = true;
    while echelon.rank() + 1 < degree && (is_growing || order < least) {
        if order >= terms {
            context.report(Progress::Factoring)?;
            terms = (order + 1).max(least).max((2 * degree).isqrt() + 3).next_power_of_two();
            let branches = Branches::new(field, q, terms);
            let cells = (degree.min(terms) * terms + degree) * degree;
            context.reserve(branches.bytes(plane.width()) + cells as f64 * field.cell_bytes())?;
            powers.clear();
            let series = branches.powers(plane)?.take(degree.min(terms)).skip(1);
            powers.extend(series.map(|power| power.grid().clone()));
        }
        is_growing = false;
        for power in powers.iter().take(order - 1) {
            is_growing |= echelon.insert(power.row(order).to_vec());
        }
        order += 1;
    }
    // Constants always pass, unless `q` is no simple factor of the polynomial.
    if echelon.rank() < degree { Ok(echelon) } else { Err(Error::UNLUCKY) }
}
