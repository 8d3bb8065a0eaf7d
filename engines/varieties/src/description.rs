//! The answer as a circuit, and the check that every answer passes.

use slp_arith::{Algebra, Field, Polynomials, in_field};
use slp_core::{Builder, Circuit, Layout, Node, Ring, Tape, Wire};
use slp_run::{Context, Error, Result};
use slp_system::Fibre;

use crate::fibres::Sample;
use crate::{Family, Projection};

/// A division-free circuit in the free variables, for the points `y[j] = w[j](T) / (b[j] q'(T))`
/// at the zeros of `q`.
#[derive(Clone, Debug)]
pub struct Description {
    /// Its outputs are blocks of `degree + 1`: the coefficients of `q`, and then for each
    /// coordinate those of `w[j]` followed by `b[j]`.
    pub tape: Tape,
    /// The degree of `q`.
    pub degree: usize,
}

impl Description {
    /// Splits the tape's outputs into `q`, and each `w[j]` with its `b[j]`.
    pub fn split<'a, T>(&self, values: &'a [T]) -> (&'a [T], Vec<(&'a [T], &'a T)>) {
        let (q, rest) = values.split_at(self.degree + 1);
        let pair = |block: &'a [T]| (&block[..self.degree], &block[self.degree]);
        (q, rest.chunks(q.len()).map(pair).collect())
    }

    /// Records `q(t)`, and each coordinate's numerator `w[j](t)` and denominator `b[j] q'(t)`.
    pub fn record(&self, ring: &Builder, free: &[Node], t: Node) -> (Node, Vec<[Node; 2]>) {
        let values = self.tape.eval(ring, free).expect("the tape does not divide");
        let (q, coordinates) = self.split(&values);
        let at_t =
            |row: &[Node]| row.iter().rfold(ring.zero(), |sum, c| ring.add(&ring.mul(&sum, &t), c));
        let slope = at_t(&derivative(ring, q));
        let fractions = coordinates.into_iter().map(|(w, b)| [at_t(w), ring.mul(b, &slope)]);
        (at_t(q), fractions.collect())
    }
}

pub(crate) fn derivative<R: Ring>(ring: &R, row: &[R::Elem]) -> Vec<R::Elem> {
    row.iter().zip(0..).skip(1).map(|(c, power)| ring.mul(&ring.small(power), c)).collect()
}

/// A tape without division as a circuit from a list to a list, for the transformers that take one.
pub(crate) fn listed(tape: Tape) -> Circuit<Vec<Wire>, Vec<Wire>> {
    let [input, output] = [tape.input_count(), tape.outputs().len()].map(Layout::wires);
    Circuit::from_tape(tape, input, output).expect("the tape does not divide")
}

/// How a coordinate `y` is written as a polynomial in `T`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// As `y q'`, whose degree in the free variables is at most that of the variety.
    Kronecker,
    /// As itself.
    Direct,
    /// In whichever way has the lower degree.
    Shorter,
}

/// The points that such blocks of values stand for, unless some meet or go to infinity.
pub(crate) fn fibre_of<F: Field>(
    field: &F,
    values: &[F::Elem],
    styles: &[Style],
) -> Option<Fibre<F>> {
    let ring = Polynomials(field);
    let length = values.len() / (styles.len() + 1);
    let (q, blocks) = values.split_at(length);
    let monic = ring.scaled(q, &field.inverse(q.last()?)?);
    let algebra = Algebra::new(field, &monic);
    let reciprocal = algebra.inverse(&algebra.polynomial(&ring.derivative(q)))?;
    let coordinate = |(block, style): (&[F::Elem], &Style)| {
        let (divisor, row) = block.split_last()?;
        let row = ring.scaled(row, &field.inverse(divisor)?);
        Some(match style {
            Style::Direct => row,
            _ => algebra.mul(&algebra.polynomial(&row), &reciprocal).row().to_vec(),
        })
    };
    let coordinates = blocks.chunks(length).zip(styles).map(coordinate).collect::<Option<_>>()?;
    Some(Fibre { q: monic, coordinates })
}

/// Whether a tape gives what the solver finds at fresh random values, and over Q modulo fresh
/// primes. The solver checks its own points by substitution.
pub(crate) fn agrees_with_solver(
    tape: &Tape,
    styles: &[Style],
    family: &Family,
    projection: &Projection,
    context: &mut Context,
) -> Result<bool> {
    family.trials.vote(context, |context| {
        in_field!(family.trials.field(context), |field| {
            let sample = Sample::random(&field, family, &projection.generic, context)?;
            let expected = projection.apply(&field, &sample.fibres).ok_or(Error::UNLUCKY)?;
            let values = tape.eval(&field, &sample.base).map_err(|_| Error::UNLUCKY)?;
            Ok(fibre_of(&field, &values, styles).is_some_and(|found| {
                found.q == expected.q && found.coordinates == expected.coordinates
            }))
        })
    })
}
