//! Conjugate factors, from the idempotents of an algebra of locally constant functions.
//!
//! Let `P` be the minimal polynomial of a separating function `u`. Over `K = k[T]/(P)` the element
//! `e = P(u) / ((u - T) P'(u))` is the idempotent of one component, so the traces `Tr(e y(t)^k)`
//! are the power sums of the zeros of its factor.

use std::collections::HashMap;

use slp_arith::{
    Algebra, BaseField, Element, Field, Grid, Poly, Polynomials, WordField, cleared, in_field,
};
use slp_berkowitz::from_power_sums;
use slp_core::sparse::{Exponents, Sparse};
use slp_core::{BigRational, Ring};
use slp_factor::primitive;
use slp_run::{Context, Error, Result};

use crate::check::{self, fractions};
use crate::constants::{Constants, numerator};
use crate::factor::{Factor, fraction};
use crate::lifting::Branches;
use crate::plane::{OnPlane, Pencil, fibre};
use crate::{connected, dense};

/// Which components get a factor each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Components {
    Irreducible,
    Connected,
}

/// What the images of an answer modulo different primes must share.
#[derive(Clone, Default, PartialEq)]
struct Shape {
    monomials: Vec<Exponents>,
    /// Which combination of the coefficients is `T`.
    choice: usize,
}

/// The minimal polynomial `P`, then the numerators over `P'` of all coefficients, end to end.
/// Both are empty if there is one component only.
type Numerators<E> = (Shape, Vec<Vec<E>>);

/// The factors of a squarefree polynomial whose components are conjugate, if there are several.
pub(crate) fn conjugates(
    base: &BaseField,
    f: &Sparse,
    components: Components,
    context: &mut Context,
) -> Result<Option<Factor>> {
    context.retry(|context| {
        let Some(field) = base.prime_field() else { return rational(f, components, context) };
        in_field!(field, |field| {
            let (shape, rows) = modular(field, f, components, context)?;
            let [minimal, numerators] = &rows[..] else { return Ok(None) };
            let lifted = |row: &[_]| row.iter().map(|c| fraction(field, c)).collect();
            let coefficients = lifted(&divided(field, minimal, numerators)?);
            Ok(Some(assembled(base, &shape, lifted(minimal), coefficients)))
        })
    })
}

/// Numerators are short, and need few primes. The coefficients follow from them at little cost.
fn rational(f: &Sparse, components: Components, context: &mut Context) -> Result<Option<Factor>> {
    let (shape, rows) =
        fractions(context, |field, context| modular(field, f, components, context))?;
    let [minimal, numerators] = &rows[..] else { return Ok(None) };
    let ((), mut coefficients) = fractions(context, |field: &WordField, _| {
        let reduced = |row: &[BigRational]| {
            row.iter().map(|c| field.rational(c)).collect::<Option<Vec<_>>>().ok_or(Error::UNLUCKY)
        };
        Ok(((), vec![divided(field, &reduced(minimal)?, &reduced(numerators)?)?]))
    })?;
    let minimal = primitive(cleared(minimal.iter())).into_iter().map(Into::into).collect();
    let factor = assembled(&BaseField::RATIONAL, &shape, minimal, coefficients.remove(0));
    check::rational(f, std::slice::from_ref(&factor), context).map(|()| Some(factor))
}

fn assembled<R: Ring>(
    ring: &R,
    shape: &Shape,
    minimal: Vec<R::Elem>,
    coefficients: Vec<R::Elem>,
) -> Factor<R::Elem> {
    let rows = coefficients.chunks(minimal.len() - 1).map(<[_]>::to_vec);
    let nested = Sparse { terms: rows.zip(shape.monomials.iter().cloned()).collect() };
    Factor { minimal, polynomial: nested.flattened(ring), multiplicity: 1 }
}

/// Each numerator over `P'`, modulo `P`.
fn divided<F: Field>(field: &F, minimal: &[F::Elem], numerators: &[F::Elem]) -> Result<Poly<F>> {
    let ring = Algebra::new(field, minimal);
    let unit = ring
        .inverse(&ring.polynomial(&Polynomials(field).derivative(minimal)))
        .ok_or(Error::UNLUCKY)?;
    let quotient = |row: &[F::Elem]| ring.mul(&ring.polynomial(row), &unit).row().to_vec();
    Ok(numerators.chunks(ring.degree()).flat_map(quotient).collect())
}

/// The answer modulo one prime, in a form that depends on no random choice.
fn modular<F: Field>(
    field: &F,
    f: &Sparse,
    components: Components,
    context: &mut Context,
) -> Result<Numerators<F::Elem>> {
    let f = f.image(field).ok_or(Error::UNLUCKY)?;
    let (pencil, plane) = Pencil::random(field, &f, context)?;
    let mut constants = Constants::new(field, &plane, &fibre(field, &plane)?, context)?;
    if components == Components::Connected {
        constants = connected::regular(&pencil, constants, context)?;
    }
    if constants.dimension() == 1 {
        return Ok((Shape::default(), Vec::new()));
    }
    let lifter = Lifter::new(&constants)?;
    let on_plane =
        OnPlane { lift: &|plane| lifter.factor(plane), bytes: lifter.bytes(pencil.degree) };
    if pencil.variables() > 2 {
        // A line that joins two components in one plane only must not reach the interpolation.
        let plane = pencil.random_plane(context);
        let other = Constants::new(field, &plane, constants.fibre.modulus(), context)?;
        if components == Components::Irreducible && other.dimension() != constants.dimension() {
            return Err(Error::UNLUCKY);
        }
    }
    let coordinates =
        dense::interpolated(&pencil, lifter.degree, constants.dimension(), &on_plane, context)?;
    let ring = Algebra::new(field, &constants.minimal);
    let factor = gathered(&ring, coordinates);
    context.reserve(2.0 * factor.terms.len() as f64 * ring.element_bytes())?;
    let factor = factor.monic(&ring).ok_or(Error::UNLUCKY)?;
    let (coefficients, monomials): (Vec<_>, _) = factor.terms.into_iter().unzip();
    let (choice, rows) = in_own_terms(&ring, &coefficients)?;
    let shape = Shape { monomials, choice };
    let factor = assembled(field, &shape, rows[0].clone(), divided(field, &rows[0], &rows[1])?);
    check::modular(field, &f, &[factor], context).map(|()| (shape, rows))
}

/// One polynomial over `K`, from one over `k` for each power of `T`.
fn gathered<F: Field>(
    ring: &Algebra<F>,
    coordinates: Vec<Sparse<F::Elem>>,
) -> Sparse<Element<F::Elem>> {
    let blank = ring.zero().row().to_vec();
    let mut rows = HashMap::new();
    for (power, coordinate) in coordinates.into_iter().enumerate() {
        for (c, monomial) in coordinate.terms {
            rows.entry(monomial).or_insert_with(|| blank.clone())[power] = c;
        }
    }
    Sparse::sorted(
        rows.into_iter().map(|(monomial, row)| (ring.polynomial(&row), monomial)).collect(),
    )
}

/// Takes as `T` the first coefficient that generates `K`, or else the first `Σ l^i c[i]` that does.
/// The sign is changed, so that a linear factor reads `x - T`.
fn in_own_terms<F: Field>(
    ring: &Algebra<F>,
    coefficients: &[Element<F::Elem>],
) -> Result<(usize, Vec<Poly<F>>)> {
    let field = ring.field();
    let count = ring.degree();
    let one = [ring.one()];
    let combination = |l: usize| {
        let l = ring.small(l as i64);
        coefficients[1..].iter().rev().fold(ring.zero(), |sum, c| ring.add(&ring.mul(&sum, &l), c))
    };
    let combinations = (1..=coefficients.len() * count * count).map(combination);
    let candidates = coefficients.iter().cloned().chain(combinations).map(|c| ring.neg(&c));
    for (choice, generator) in candidates.enumerate() {
        let sums = ring.power_traces(&generator, &one, count + 1);
        let minimal = Polynomials(field).from_power_sums(&sums[0]);
        if Polynomials(field).is_squarefree(&minimal) {
            let traces = ring.power_traces(&generator, coefficients, count);
            let numerators =
                traces.iter().flat_map(|row| numerator(field, &minimal, row)).collect();
            return Ok((choice, vec![minimal, numerators]));
        }
    }
    Err(Error::UNLUCKY)
}

/// Gives the factor over `K` on any plane through the line.
struct Lifter<F: Field> {
    degree: usize,
    branches: Branches<F>,
    /// Series over `K`.
    series: Algebra<F>,
    /// The trace against each coefficient of the idempotent.
    forms: Vec<Poly<F>>,
}

impl<F: Field> Lifter<F> {
    fn new(constants: &Constants<F>) -> Result<Self> {
        let fibre = &constants.fibre;
        let minimal = &constants.minimal;
        let field = constants.fibre.field();
        if !fibre.degree().is_multiple_of(constants.dimension()) {
            return Err(Error::UNLUCKY);
        }
        let degree = fibre.degree() / constants.dimension();
        let slope = constants.value(&Polynomials(field).derivative(minimal));
        let unit = fibre.inverse(&fibre.polynomial(&slope)).ok_or(Error::UNLUCKY)?;
        let generator = fibre.polynomial(&constants.generator);
        let mut partial = fibre.zero();
        let mut idempotent = Vec::from_iter(minimal[1..].iter().rev().map(|c| {
            partial = fibre.add(&fibre.mul(&partial, &generator), &fibre.combination([(c, &unit)]));
            partial.row().to_vec()
        }));
        idempotent.reverse();
        Ok(Self {
            degree,
            branches: Branches::new(field, fibre.modulus(), degree + 1),
            series: Algebra::fixed(field, minimal, (degree + 1).next_power_of_two(), 0.0),
            forms: constants.trace_forms(&idempotent),
        })
    }

    /// The memory of [`Lifter::factor`] for a curve of this degree: its branches, and a power sum
    /// and a coefficient for each degree of the factor.
    fn bytes(&self, degree: usize) -> f64 {
        self.branches.bytes(degree) + 2.0 * (self.degree + 1) as f64 * self.series.element_bytes()
    }

    /// One polynomial for each power of `T`.
    fn factor(&self, plane: &Grid<F::Elem>) -> Result<Vec<Grid<F::Elem>>> {
        let ring = &self.series;
        let field = self.series.field();
        let side = self.degree + 1;
        let mut sums = vec![ring.small(self.degree as i64)];
        for (k, power) in self.branches.powers(plane)?.take(side).enumerate().skip(1) {
            let mut sum = Grid::filled(k + 1, self.forms.len(), field.zero());
            for (order, row) in sum.cells_mut().chunks_mut(self.forms.len()).enumerate() {
                let traces =
                    self.forms.iter().map(|form| field.dot_rows(form, power.grid().row(order)));
                row.iter_mut().zip(traces).for_each(|(cell, trace)| *cell = trace);
            }
            sums.push(ring.element(&sum));
        }
        let coefficients = from_power_sums(ring, &sums).expect("a large prime");
        let coordinate = |power: usize| {
            let mut grid = Grid::filled(side, side, field.zero());
            for (k, coefficient) in coefficients.iter().rev().enumerate() {
                for order in 0..=k {
                    grid.row_mut(order)[self.degree - k] =
                        coefficient.grid().row(order)[power].clone();
                }
            }
            grid
        };
        Ok((0..self.forms.len()).map(coordinate).collect())
    }
}
