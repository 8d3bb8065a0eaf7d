//! The step that makes a Jacobian more regular at multiple points.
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

/// A largest block of a Jacobian that is invertible at all the points of a fibre.
pub struct Pivots<F: Field> {
    /// Its equations.
    pub rows: Vec<usize>,
    columns: Vec<usize>,
    /// One row for each of the columns.
    inverse: Vec<Vec<Element<F::Elem>>>,
    algebra: Algebra<F>,
}

impl<F: Field> Pivots<F> {
    /// Gives two parts of the fibre instead, if the block is not the same at all points.
    pub fn new(
        field: &F,
        equations: &Tape,
        fibre: &Fibre<F>,
        context: &Context,
    ) -> Result<Result<Self, Vec<Fibre<F>>>> {
        let (algebra, unknowns) = (Algebra::new(field, &fibre.q), equations.input_count());
        // The gates' values and slopes, then the Jacobian and its echelon form.
        let elements = 2 * (equations.gates().len() + equations.outputs().len() * unknowns);
        context.reserve(elements as f64 * algebra.element_bytes())?;
        let add = |sum: &mut [Element<F::Elem>], row: &[Element<F::Elem>], factor: &Element<_>| {
            for (total, entry) in sum.iter_mut().zip(row).filter(|pair| !algebra.is_zero(pair.1)) {
                *total = algebra.add(total, &algebra.mul(factor, entry));
            }
        };
        let point = Vec::from_iter(fibre.coordinates.iter().map(|row| algebra.polynomial(row)));
        let values = equations.eval_gates(&algebra, &point).map_err(|_| Error::UNLUCKY)?;
        let (mut echelon, mut rows) = (Echelon::with_relations(&algebra), Vec::new());
        for (index, &output) in equations.outputs().iter().enumerate() {
            if rows.len() == unknowns {
                break;
            }
            let row = equations.reverse(&algebra, &values, output).map_err(|_| Error::UNLUCKY)?;
            let Ok(insertion) = echelon.insert_by(row, |sum, row, factor| {
                add(sum, row, factor);
                Ok::<_, Infallible>(())
            });
            match insertion {
                Insertion::Independent => rows.push(index),
                Insertion::Dependent(_) => {}
                Insertion::ZeroDivisor(entry) => {
                    let factor = Polynomials(field).gcd(&fibre.q, entry.row());
                    let factors = [Polynomials(field).quotient(&fibre.q, &factor), factor];
                    return Ok(Err(factors
                        .into_iter()
                        .filter_map(|q| fibre.part(field, q))
                        .collect()));
                }
            }
        }
        let columns = echelon.columns().collect();
        let inverse = echelon.into_inverse_by(add);
        Ok(Ok(Self { rows, columns, inverse, algebra }))
    }
}

/// A curve on which the independent equations hold, as far as all the equations do.
pub struct Tangent<F: Field> {
    pivots: Pivots<F>,
    /// The constant speed of each unknown that is no pivot.
    speeds: Poly<F>,
    /// For each order from 1 on, the terms of the pivots.
    terms: Vec<Vec<Poly<F>>>,
}

impl<F: Field> Tangent<F> {
    /// From a random speed for each unknown. `None` if the equations hold up to the `last` order.
    pub fn new(
        equations: &Tape,
        fibre: &Fibre<F>,
        pivots: Pivots<F>,
        mut speeds: Poly<F>,
        last: usize,
        stage: Progress,
        context: &Context,
    ) -> Result<Option<Self>> {
        let (algebra, field) = (&pivots.algebra, pivots.algebra.field());
        pivots.columns.iter().for_each(|&column| speeds[column] = field.zero());
        let start = |(value, speed): (&Poly<F>, &F::Elem)| {
            let mut series = Grid::filled(last + 1, fibre.degree(), field.zero());
            series.row_mut(0).clone_from_slice(algebra.polynomial(value).row());
            series.row_mut(1)[0] = speed.clone();
            series
        };
        let mut point = Vec::from_iter(fibre.coordinates.iter().zip(&speeds).map(start));
        let mut terms = Vec::new();
        for order in 1..=last {
            context.report(stage)?;
            let series = Algebra::fixed(field, &fibre.q, (order + 1).next_power_of_two(), 0.0);
            let ends = equations.input_count() + equations.outputs().len();
            context.reserve(2.0 * ends as f64 * series.element_bytes())?;
            let top_terms = |point: &[Grid<F::Elem>]| -> Result<_> {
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
                point[column].row_mut(order).clone_from_slice(step);
            }
            if !top_terms(&point)?.iter().all(|term| algebra.is_zero(term)) {
                return if order > 1 {
                    Ok(Some(Self { pivots, speeds, terms }))
                } else {
                    Err(Error::UNLUCKY)
                };
            }
            terms.push(steps);
        }
        Ok(None)
    }

    /// How many unknowns its coefficients add.
    pub fn unknowns(&self) -> usize {
        self.pivots.rows.len() * self.terms.len()
    }

    /// The equations with new ones after them, unless they grow too long. The fibre gains the values
    /// of the new unknowns. `direction` takes a vector in its coordinates to one in the inputs.
    pub fn deflated(
        self,
        equations: &Tape,
        fibre: &mut Fibre<F>,
        direction: &dyn Fn(&Builder, &[Node]) -> Vec<Node>,
    ) -> Option<Tape> {
        let (field, old) = (self.pivots.algebra.field(), equations.input_count());
        let (rank, order) = (self.pivots.rows.len(), self.terms.len());
        let builder = Builder::new(old + self.unknowns());
        let inputs = builder.inputs();
        let mut curve = Vec::from_iter(inputs[..old].iter().map(|&x| vec![x]));
        for power in 0..order {
            let speed =
                |c| if power == 0 { builder.integer(&field.centred(c)) } else { builder.zero() };
            let mut term = Vec::from_iter(self.speeds.iter().map(speed));
            for (&column, &unknown) in self.pivots.columns.iter().zip(&inputs[old + rank * power..])
            {
                term[column] = unknown;
            }
            curve.iter_mut().zip(direction(&builder, &term)).for_each(|(x, c)| x.push(c));
        }
        let values = slp_transform::eval_series(&builder, equations, &curve, order + 1).ok()?;
        let mut outputs = Vec::from_iter(values.iter().map(|series| series[0]));
        for (index, series) in values.iter().enumerate() {
            let first = if self.pivots.rows.contains(&index) { 1 } else { order };
            outputs.extend(series.iter().skip(first).filter(|term| !builder.is_zero(term)));
        }
        fibre.coordinates.extend(self.terms.into_iter().flatten());
        Some(builder.tape(&outputs))
    }
}
