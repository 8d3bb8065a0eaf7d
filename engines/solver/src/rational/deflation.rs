//! Equations with a regular Jacobian at multiple points.
//!
//! The independent equations define a manifold. Along a random curve in it the others vanish to some
//! least order, and their terms just below that order are new equations that raise the rank. This is
//! the idea of Lecerf, *Quadratic Newton iteration for systems with multiplicity*. The curve's
//! coefficients become unknowns, so that the circuit does not divide. Its speeds are integers, so
//! the new equations hold over the rationals too.

use std::convert::Infallible;

use rand::Rng;
use slp_arith::{Algebra, Echelon, Element, Grid, Insertion, Polynomials, WordField};
use slp_core::{Builder, Node, Ring, Tape};
use slp_run::{Context, Error, Limit, Progress, Result};
use slp_system::Fibre;

/// The unknowns may grow by this factor, and the gates by its square. Beyond that a digit costs
/// about as much as solving modulo another prime.
const GROWTH: usize = 8;
/// Random integers lie below this. Longer ones would need more transform primes.
const RANGE: i64 = 1 << 10;

type Rows = Vec<Vec<Element<u64>>>;

/// Points, with further coordinates, and equations that vanish there. The given ones come first.
#[derive(Clone)]
pub(super) struct Deflated {
    pub(super) equations: Tape,
    pub(super) fibre: Fibre<WordField>,
}

/// Splits isolated points into sets at which their equations are regular, or fails with a limit if
/// those grow too long. Each set has one spare equation, which combines the given ones.
pub(super) fn regular(
    field: &WordField,
    given: Deflated,
    context: &mut Context,
) -> Result<Vec<Deflated>> {
    let count = given.equations.outputs().len();
    let most_unknowns = GROWTH * given.equations.input_count();
    let most_gates = GROWTH * GROWTH * given.equations.gates().len();
    let (ring, mut pending, mut done) = (Polynomials(field), vec![given], Vec::new());
    while let Some(set) = pending.pop() {
        context.report(Progress::Rewriting)?;
        let Deflated { equations, fibre } = &set;
        let (algebra, unknowns) = (Algebra::new(field, &fibre.q), equations.input_count());
        // The gates' values and slopes, then the Jacobian and its echelon form.
        let elements = 2 * (equations.gates().len() + equations.outputs().len() * unknowns);
        context.reserve(elements as f64 * algebra.element_bytes())?;
        match Pivots::new(&algebra, &set)? {
            Err(zero_divisor) => {
                let factor = ring.gcd(&fibre.q, zero_divisor.row());
                for factor in [ring.quotient(&fibre.q, &factor), factor] {
                    let part = |fibre| Deflated { equations: equations.clone(), fibre };
                    pending.extend(fibre.part(field, factor).map(part));
                }
            }
            Ok(pivots) if pivots.rows.len() == unknowns => {
                let builder = Builder::new(unknowns);
                let all =
                    equations.eval(&builder, &builder.inputs()).map_err(|_| Error::UNLUCKY)?;
                let weights = integers(count, context).into_iter().map(|c| builder.small(c));
                let spare = builder.dot(Vec::from_iter(weights).iter().zip(&all));
                let kept = Vec::from_iter(pivots.rows.iter().map(|&row| all[row]).chain([spare]));
                done.push(Deflated { equations: builder.tape(&kept), ..set });
            }
            Ok(pivots) => {
                // A product of two series has about half the square of their length.
                let by_gates = (2 * most_gates / equations.gates().len()).isqrt();
                let by_unknowns = (most_unknowns - unknowns) / pivots.rows.len().max(1);
                let curve = Curve::new(&algebra, &set, pivots, by_gates.min(by_unknowns), context)?;
                pending.push(curve.deflated(set)?);
            }
        }
    }
    Ok(done)
}

fn integers(count: usize, context: &mut Context) -> Vec<i64> {
    (0..count).map(|_| context.rng.random_range(1..RANGE)).collect()
}

/// A largest invertible block of the Jacobian.
struct Pivots {
    rows: Vec<usize>,
    columns: Vec<usize>,
    /// One row for each of the columns.
    inverse: Rows,
}

impl Pivots {
    /// Gives a zero divisor if the block is not the same at all points.
    fn new(algebra: &Algebra<WordField>, set: &Deflated) -> Result<Result<Self, Element<u64>>> {
        let add = |sum: &mut [Element<u64>], row: &[Element<u64>], factor: &Element<u64>| {
            for (total, entry) in sum.iter_mut().zip(row).filter(|pair| !algebra.is_zero(pair.1)) {
                *total = algebra.add(total, &algebra.mul(factor, entry));
            }
        };
        let point = Vec::from_iter(set.fibre.coordinates.iter().map(|row| algebra.polynomial(row)));
        let values = set.equations.eval_gates(algebra, &point).map_err(|_| Error::UNLUCKY)?;
        let (mut echelon, mut rows) = (Echelon::with_relations(algebra), Vec::new());
        for (index, &output) in set.equations.outputs().iter().enumerate() {
            let row =
                set.equations.reverse(algebra, &values, output).map_err(|_| Error::UNLUCKY)?;
            let Ok(insertion) = echelon.insert_by(row, |sum, row, factor| {
                add(sum, row, factor);
                Ok::<_, Infallible>(())
            });
            match insertion {
                Insertion::Independent => rows.push(index),
                Insertion::Dependent(_) => {}
                Insertion::ZeroDivisor(entry) => return Ok(Err(entry)),
            }
            if rows.len() == point.len() {
                break;
            }
        }
        let columns = echelon.columns().collect();
        Ok(Ok(Self { rows, columns, inverse: echelon.into_inverse_by(add) }))
    }
}

/// A curve on which the independent equations hold, as far as all the equations do.
struct Curve {
    pivots: Pivots,
    /// The constant speed of each unknown that is no pivot.
    speeds: Vec<i64>,
    /// For each order from 1 on, the terms of the pivots.
    terms: Vec<Vec<Vec<u64>>>,
}

impl Curve {
    /// Fails with a limit if the equations hold beyond the `most` terms.
    fn new(
        algebra: &Algebra<WordField>,
        Deflated { equations, fibre }: &Deflated,
        pivots: Pivots,
        most: usize,
        context: &mut Context,
    ) -> Result<Self> {
        let mut speeds = integers(fibre.coordinates.len(), context);
        pivots.columns.iter().for_each(|&column| speeds[column] = 0);
        let start = |(value, &speed): (&Vec<u64>, &i64)| {
            let mut series = Grid::filled(most + 2, fibre.degree(), 0);
            series.row_mut(0).copy_from_slice(algebra.polynomial(value).row());
            series.row_mut(1)[0] = speed as u64;
            series
        };
        let mut point = Vec::from_iter(fibre.coordinates.iter().zip(&speeds).map(start));
        let mut terms = Vec::new();
        for order in 1..=most + 1 {
            context.report(Progress::Rewriting)?;
            let series =
                Algebra::fixed(algebra.field(), &fibre.q, (order + 1).next_power_of_two(), 0.0);
            let ends = equations.input_count() + equations.outputs().len();
            context.reserve(2.0 * ends as f64 * series.element_bytes())?;
            let top_terms = |point: &[Grid<u64>]| -> Result<_> {
                let inputs = Vec::from_iter(point.iter().map(|grid| series.element(grid)));
                let values = equations.eval(&series, &inputs).map_err(|_| Error::UNLUCKY)?;
                Ok(Vec::from_iter(values.iter().map(|v| algebra.polynomial(v.grid().row(order)))))
            };
            let errors = top_terms(&point)?;
            let step = |row: &Vec<_>| {
                let errors = pivots.rows.iter().map(|&row| &errors[row]);
                algebra.neg(&algebra.dot(row.iter().zip(errors))).row().to_vec()
            };
            let steps = Vec::from_iter(pivots.inverse.iter().map(step));
            for (&column, step) in pivots.columns.iter().zip(&steps) {
                point[column].row_mut(order).copy_from_slice(step);
            }
            if !top_terms(&point)?.iter().all(|term| algebra.is_zero(term)) {
                return (order > 1).then_some(Self { pivots, speeds, terms }).ok_or(Error::UNLUCKY);
            }
            terms.push(steps);
        }
        Err(Limit::Work.into())
    }

    fn deflated(self, Deflated { equations, mut fibre }: Deflated) -> Result<Deflated> {
        let (old, rank, order) =
            (equations.input_count(), self.pivots.rows.len(), self.terms.len());
        let builder = Builder::new(old + rank * order);
        let inputs = builder.inputs();
        let mut curve = Vec::from_iter(inputs[..old].iter().map(|&x| vec![x]));
        for power in 0..order {
            let speed = |&speed| builder.small(if power == 0 { speed } else { 0 });
            let mut term: Vec<Node> = self.speeds.iter().map(speed).collect();
            for (&column, &unknown) in self.pivots.columns.iter().zip(&inputs[old + rank * power..])
            {
                term[column] = unknown;
            }
            curve.iter_mut().zip(term).for_each(|(x, c)| x.push(c));
        }
        let values = slp_transform::eval_series(&builder, &equations, &curve, order + 1);
        let values = values.map_err(|_| Limit::Work)?;
        let mut outputs = Vec::from_iter(values.iter().map(|series| series[0]));
        for (index, series) in values.iter().enumerate() {
            let first = if self.pivots.rows.contains(&index) { 1 } else { order };
            outputs.extend(series.iter().skip(first).filter(|term| !builder.is_zero(term)));
        }
        fibre.coordinates.extend(self.terms.into_iter().flatten());
        Ok(Deflated { equations: builder.tape(&outputs), fibre })
    }
}
