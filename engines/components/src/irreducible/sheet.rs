//! Following regular witnesses while their slice moves.

use slp_arith::{Algebra, Field, Grid, Poly, Polynomials};
use slp_core::{Builder, Ring};
use slp_lifting::{Lifter, Motion, Start};
use slp_run::{Context, Error, Progress, Result};

use super::chart::Chart;
use super::deflation::Witnesses;
use crate::systems::recorded;

/// The variables as series in `t`, while `y` follows a random arc.
pub(super) struct Sheet<'a, F: Field> {
    chart: &'a Chart<F>,
    lifter: Lifter<F>,
    arc: Vec<Grid<F::Elem>>,
    is_straight: bool,
    /// The number of witnesses.
    degree: usize,
    /// The variables at all witnesses, as far as they have been asked for.
    point: Vec<Grid<F::Elem>>,
}

impl<'a, F: Field> Sheet<'a, F> {
    pub fn new(
        chart: &'a Chart<F>,
        witnesses: &Witnesses<F>,
        is_straight: bool,
        context: &mut Context,
    ) -> Result<Self> {
        let (field, Witnesses { equations, fibre }) = (&chart.field, witnesses);
        let count = fibre.coordinates.len();
        let start = Start {
            field,
            tape: &chart.restricted(equations, chart.dimension()),
            equation_count: equations.outputs().len(),
            q: &fibre.q,
            point: &fibre.coordinates,
            directions: &Vec::from_iter((0..count).map(|_| field.samples(count, &mut context.rng))),
            motion: Motion::Fixed,
        };
        let line = |speed| Grid::from_row(vec![field.zero(), speed]).transposed();
        let speeds = field.samples(chart.dimension(), &mut context.rng);
        let arc = Vec::from_iter(speeds.into_iter().map(line));
        let lifter = Lifter::new(start, &arc, context)?.ok_or(Error::UNLUCKY)?;
        Ok(Self { chart, lifter, arc, is_straight, degree: fibre.degree(), point: Vec::new() })
    }

    /// The variables at the zeros of a factor of the witnesses' polynomial, to this many terms.
    pub fn series(
        &mut self,
        q: &[F::Elem],
        precision: usize,
        context: &mut Context,
    ) -> Result<Vec<Grid<F::Elem>>> {
        if self.point.first().is_none_or(|x| x.height() < precision) {
            self.point = self.lifted(precision, context)?;
        }
        let field = &self.chart.field;
        let reduced = |x: &Grid<F::Elem>| {
            let mut part = Grid::filled(precision, q.len() - 1, field.zero());
            for order in 0..precision {
                let rest = Polynomials(field).rem(x.row(order), q);
                part.row_mut(order)[..rest.len()].clone_from_slice(&rest);
            }
            part
        };
        Ok(self.point.iter().map(reduced).collect())
    }

    fn lifted(&mut self, precision: usize, context: &mut Context) -> Result<Vec<Grid<F::Elem>>> {
        let chart = self.chart;
        let field = &self.chart.field;
        if *field.characteristic() <= precision.into() {
            return Err(Error::UNLUCKY);
        }
        // The series are held by this sheet and by its caller, beside the lifter.
        let cells = 2 * chart.variables() * precision * self.degree;
        let series_bytes = cells as f64 * field.cell_bytes();
        self.lifter.expect(precision);
        while self.lifter.precision() < precision {
            context.report(Progress::Splitting)?;

            // A block at most doubles the precision, and must find all its terms of the arc.
            let needed = 2 * self.lifter.precision();
            for y in self.arc.iter_mut().filter(|y| !self.is_straight && y.height() < needed) {
                let terms = field.samples(needed - y.height(), &mut context.rng);
                y.append(&Grid::from_row(terms).transposed());
            }
            context.holding(series_bytes, |context| self.lifter.advance(&self.arc, context))?;
        }
        let tail = &self.lifter.point()[..chart.codimension()];
        let tail = Vec::from_iter(tail.iter().map(|x| x.rows(0..precision, &field.zero())));
        let mut point = Vec::new();
        for ((slopes, offset), y) in chart.slopes.iter().zip(&chart.offsets).zip(&self.arc) {
            let mut x = y.window(0..precision, 0..tail[0].width(), &field.zero());
            x.cells_mut()[0] = offset.clone();
            for (z, slope) in tail.iter().zip(slopes) {
                field.add_scaled(x.cells_mut(), [(z.cells(), slope)]);
            }
            point.push(x);
        }
        point.extend(tail);
        Ok(point)
    }
}

/// The gradient of a random combination of the equations. Where an entry vanishes, that variable's
/// axis is tangent, so the component is a cylinder and has equations without the variable.
pub(super) fn gradient<F: Field>(
    witnesses: &Witnesses<F>,
    chart: &Chart<F>,
    context: &mut Context,
) -> Result<Vec<Poly<F>>> {
    let (field, Witnesses { equations, fibre }) = (&chart.field, witnesses);
    let builder = Builder::new(equations.input_count());
    let values = recorded(equations, &builder, &builder.inputs());
    let factors = field.samples(values.len(), &mut context.rng);
    let factors = Vec::from_iter(factors.iter().map(|c| chart.constant(&builder, c)));
    let mixed = builder.tape(&[builder.dot(factors.iter().zip(&values))]);
    let identity = chart.restricted(&builder.tape(&builder.inputs()), 0);

    let algebra = Algebra::new(field, &fibre.q);
    context.reserve(2.0 * mixed.gates().len() as f64 * algebra.element_bytes())?;
    let unknowns = Vec::from_iter(fibre.coordinates.iter().map(|row| algebra.polynomial(row)));
    let gradient = identity
        .eval(&algebra, &unknowns)
        .and_then(|point| mixed.eval_gates(&algebra, &point))
        .and_then(|values| mixed.reverse(&algebra, &values, mixed.outputs()[0]))
        .map_err(|_| Error::UNLUCKY)?;
    Ok(gradient[..chart.variables()].iter().map(|slope| slope.row().to_vec()).collect())
}
