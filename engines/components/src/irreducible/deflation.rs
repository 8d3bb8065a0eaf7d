//! Equations with a regular Jacobian along a multiple component.
//!
//! The independent equations define a manifold. Along a random curve in it the others vanish to some
//! least order, and their terms just below that order are new equations that raise the rank. This is
//! the idea of Lecerf, *Quadratic Newton iteration for systems with multiplicity*. The curve's
//! coefficients become unknowns, so that the circuit does not divide.

use std::convert::Infallible;

use slp_arith::{Algebra, Echelon, Element, Field, Grid, Insertion, Poly, Polynomials};
use slp_core::{Builder, Node, Ring, Tape};
use slp_run::{Context, Error, Progress, Result};
use slp_system::Fibre;

use super::chart::Chart;
use crate::systems::recorded;

/// The Jacobian is a dense matrix of this size, whose inverse takes `600³` products of elements.
const MAX_UNKNOWNS: usize = 600;

/// Whole components, by their points on a slice.
#[derive(Clone)]
pub(super) struct Witnesses<F: Field> {
    /// From the variables and further unknowns, to equations that vanish along the components.
    pub equations: Tape,
    /// The values of the inputs after the head.
    pub fibre: Fibre<F>,
}

/// Splits witnesses of one multiplicity into sets at which their equations are regular.
pub(super) fn regular<F: Field>(
    chart: &Chart<F>,
    witnesses: Witnesses<F>,
    multiplicity: usize,
    context: &mut Context,
) -> Result<Vec<Witnesses<F>>> {
    if multiplicity == 1 {
        return Ok(vec![witnesses]);
    }
    let field = &chart.field;
    let ring = Polynomials(&chart.field);
    let mut pending = vec![witnesses];
    let mut done = Vec::new();
    while let Some(Witnesses { equations, fibre }) = pending.pop() {
        context.report(Progress::Splitting)?;
        let sliced = chart.restricted(&equations, 0);
        let algebra = Algebra::new(field, &fibre.q);
        // The gates' values and slopes, then the Jacobian and its echelon form.
        let elements = 2 * (sliced.gates().len() + sliced.outputs().len() * sliced.input_count());
        context.reserve(elements as f64 * algebra.element_bytes())?;
        match Pivots::new(&algebra, jacobian(&algebra, &sliced, &fibre)?) {
            Err(zero_divisor) => {
                let factor = ring.gcd(&fibre.q, zero_divisor.row());
                for factor in [ring.quotient(&fibre.q, &factor), factor] {
                    let part = |fibre| Witnesses { equations: equations.clone(), fibre };
                    pending.extend(fibre.part(field, factor).map(part));
                }
            }
            Ok(pivots) if pivots.rows.len() == fibre.coordinates.len() => {
                let builder = Builder::new(equations.input_count());
                let all = recorded(&equations, &builder, &builder.inputs());
                let square = Vec::from_iter(pivots.rows.iter().map(|&row| all[row]));
                done.push(Witnesses { equations: builder.tape(&square), fibre });
            }
            Ok(pivots) => {
                let curve = Curve::new(&algebra, &sliced, &fibre, pivots, multiplicity, context)?;
                pending.push(curve.deflated(chart, &equations, fibre)?);
            }
        }
    }
    Ok(done)
}

type Rows<F> = Vec<Vec<Element<<F as Ring>::Elem>>>;

fn jacobian<F: Field>(algebra: &Algebra<F>, tape: &Tape, fibre: &Fibre<F>) -> Result<Rows<F>> {
    let point = Vec::from_iter(fibre.coordinates.iter().map(|row| algebra.polynomial(row)));
    let values = tape.eval_gates(algebra, &point).map_err(|_| Error::UNLUCKY)?;
    let gradient = |&output| tape.reverse(algebra, &values, output).map_err(|_| Error::UNLUCKY);
    tape.outputs().iter().map(gradient).collect()
}

/// A largest invertible block of a matrix.
struct Pivots<F: Field> {
    rows: Vec<usize>,
    columns: Vec<usize>,
    /// One row for each of the columns.
    inverse: Rows<F>,
}

impl<F: Field> Pivots<F> {
    /// Fails with a zero divisor if the block is not the same at all points.
    fn new(algebra: &Algebra<F>, matrix: Rows<F>) -> Result<Self, Element<F::Elem>> {
        let add = |sum: &mut [Element<F::Elem>],
                   row: &[Element<F::Elem>],
                   factor: &Element<F::Elem>| {
            for (total, entry) in sum.iter_mut().zip(row).filter(|pair| !algebra.is_zero(pair.1)) {
                *total = algebra.add(total, &algebra.mul(factor, entry));
            }
        };
        let mut echelon = Echelon::with_relations(algebra);
        let mut rows = Vec::new();
        for (index, row) in matrix.into_iter().enumerate() {
            let Ok(insertion) = echelon.insert_by(row, |sum, row, factor| {
                add(sum, row, factor);
                Ok::<_, Infallible>(())
            });
            match insertion {
                Insertion::Independent => rows.push(index),
                Insertion::Dependent(_) => {}
                Insertion::ZeroDivisor(entry) => return Err(entry),
            }
        }
        let columns = echelon.columns().collect();
        Ok(Self { rows, columns, inverse: echelon.into_inverse_by(add) })
    }
}

/// A curve on which the independent equations hold, as far as all the equations do.
struct Curve<F: Field> {
    pivots: Pivots<F>,
    /// The constant speed of each unknown that is no pivot.
    speeds: Poly<F>,
    /// For each order from 1 on, the terms of the pivots.
    terms: Vec<Vec<Poly<F>>>,
}

impl<F: Field> Curve<F> {
    fn new(
        algebra: &Algebra<F>,
        sliced: &Tape,
        fibre: &Fibre<F>,
        pivots: Pivots<F>,
        multiplicity: usize,
        context: &mut Context,
    ) -> Result<Self> {
        let field = algebra.field();
        let degree = fibre.degree();
        let mut speeds = field.samples(fibre.coordinates.len(), &mut context.rng);
        pivots.columns.iter().for_each(|&column| speeds[column] = field.zero());
        let start = |(value, speed): (&Poly<F>, &F::Elem)| {
            let mut series = Grid::filled(multiplicity + 1, degree, field.zero());
            series.row_mut(0).clone_from_slice(algebra.polynomial(value).row());
            series.row_mut(1)[0] = speed.clone();
            series
        };
        let mut point = Vec::from_iter(fibre.coordinates.iter().zip(&speeds).map(start));
        let mut terms = Vec::new();
        for order in 1..=multiplicity {
            context.report(Progress::Splitting)?;
            let series = Algebra::fixed(field, &fibre.q, (order + 1).next_power_of_two(), 0.0);
            let ends = sliced.input_count() + sliced.outputs().len();
            context.reserve(2.0 * ends as f64 * series.element_bytes())?;
            let top_terms = |point: &[Grid<F::Elem>]| -> Result<_> {
                let inputs = Vec::from_iter(point.iter().map(|grid| series.element(grid)));
                let values = sliced.eval(&series, &inputs).map_err(|_| Error::UNLUCKY)?;
                Ok(Vec::from_iter(values.iter().map(|v| algebra.polynomial(v.grid().row(order)))))
            };
            let errors = top_terms(&point)?;
            let errors = Vec::from_iter(pivots.rows.iter().map(|&row| &errors[row]));
            let step = |row: &Vec<_>| {
                algebra.neg(&algebra.dot(row.iter().zip(errors.iter().copied()))).row().to_vec()
            };
            let steps = Vec::from_iter(pivots.inverse.iter().map(step));
            for (&column, step) in pivots.columns.iter().zip(&steps) {
                point[column].row_mut(order).clone_from_slice(step);
            }
            if !top_terms(&point)?.iter().all(|term| algebra.is_zero(term)) {
                return (order > 1).then_some(Self { pivots, speeds, terms }).ok_or(Error::UNLUCKY);
            }
            terms.push(steps);
        }
        // A curve inside an isolated point is no longer than the point.
        Err(Error::UNLUCKY)
    }

    fn deflated(
        self,
        chart: &Chart<F>,
        equations: &Tape,
        mut fibre: Fibre<F>,
    ) -> Result<Witnesses<F>> {
        let old = equations.input_count();
        let rank = self.pivots.rows.len();
        let order = self.terms.len();
        let too_deep = || Error::limit("a component's multiplicity is too high to remove");
        if fibre.coordinates.len() + rank * order > MAX_UNKNOWNS.max(old) {
            return Err(too_deep());
        }
        let builder = Builder::new(old + rank * order);
        let inputs = builder.inputs();
        let mut curve = Vec::from_iter(inputs[..old].iter().map(|&x| vec![x]));
        for power in 0..order {
            let speed = |c| if power == 0 { chart.constant(&builder, c) } else { builder.zero() };
            let mut term: Vec<Node> = self.speeds.iter().map(speed).collect();
            for (&column, &unknown) in self.pivots.columns.iter().zip(&inputs[old + rank * power..])
            {
                term[column] = unknown;
            }
            curve.iter_mut().zip(chart.direction(&builder, &term)).for_each(|(x, c)| x.push(c));
        }
        let values = slp_transform::eval_series(&builder, equations, &curve, order + 1);
        let values = values.map_err(|_| too_deep())?;
        let mut outputs = Vec::from_iter(values.iter().map(|series| series[0]));
        for (index, series) in values.iter().enumerate() {
            let first = if self.pivots.rows.contains(&index) { 1 } else { order };
            outputs.extend(series.iter().skip(first).filter(|term| !builder.is_zero(term)));
        }
        fibre.coordinates.extend(self.terms.into_iter().flatten());
        Ok(Witnesses { equations: builder.tape(&outputs), fibre })
    }
}
