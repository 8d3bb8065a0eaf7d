//! Two curves in the plane: their subresultants at many values of one unknown, interpolated.

use std::fmt::Debug;

use slp_arith::{Field, Poly, Polynomials, Progression, parallel_map};
use slp_core::Ring;
use slp_run::{Context, Result};

use crate::eliminant::Eliminant;
use crate::form::Form;
use crate::nested::Nested;
use crate::program::Program;
use crate::quotient::Quotient;
use crate::system::{Rewritten, System, fixed_choices};

/// The fewest points of one job. Their values stay in cache, and repay the transforms.
const LEAST_RUN: usize = 256;
/// The points are cut into at most so many batches, to share, to save and to report.
const BATCHES: usize = 32;
/// A batch has at least so many products of Euclid's algorithm, about 10 ms of them.
const BATCH_WORK: usize = 1 << 25;

/// Two equations as polynomials in `y`, with coefficients in `x`.
pub struct Plane<'a, F: Field> {
    field: &'a F,
    curves: [Vec<Poly<F>>; 2],
    points: Progression<'a, F>,
    count: usize,
    /// The points of one job, and of one batch.
    run: usize,
    batch: usize,
}

impl<'a, F: Field> System<'a, F> {
    /// For two unknowns: changes of them after which the first may tell the solutions apart, and
    /// the second is to be eliminated. The parameters come first, unless they cost far more.
    pub fn projections(&self) -> Vec<Rewritten<'a, F>> {
        let (field, rng) = (self.field(), &mut fixed_choices());
        let linear = self.parameters().iter().filter(|form| self.program.is_linear(form)).cloned();
        let random =
            (0..2).map(|_| Form::sum(field, vec![(0, field.one()), (1, field.sample(rng))]));
        let mut forms = Vec::new();
        for form in linear.chain([1, 0].map(|j| Form::of_node(field, j))).chain(random) {
            if form.nodes().any(|node| node < 2) && !forms.contains(&form) {
                forms.push(form);
            }
        }
        let system = self.by_rising_degree();
        let projection = |form: Form<F::Elem>| {
            // The form is the new `x`, and the unknown that does not lead it is the new `y`.
            let (lead, c) = &form.0[0];
            let rest = form.0[1..].iter().map(|(node, c)| (*node, field.neg(c)));
            let rest = Form::sum(field, rest.chain([(0, field.one())]).collect());
            let mut back = vec![Form::of_node(field, 1); 2];
            back[*lead] = Form::combination(field, [(&field.inverse(c).expect("nonzero"), &rest)]);
            system.through(Program::linear(field, 2, back))
        };
        let cost = |new: &Rewritten<F>| new.system.plane_size().iter().product::<f64>();
        let mut projections = Vec::from_iter(forms.into_iter().map(projection));
        let least = projections.iter().map(cost).fold(f64::INFINITY, f64::min);
        projections
            .sort_by_key(|new| (cost(new) / least.max(1.0) / 8.0).max(1.0).log2().ceil() as u32);
        projections
    }

    /// Bounds on the degree of the resultant of the first two equations, and on their own in `y`.
    pub fn plane_size(&self) -> [f64; 3] {
        let degrees = |weights: [f64; 2]| self.program.degrees(self.equations(), |j| weights[j]);
        let [in_x, in_y, total] = [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0]].map(degrees);
        let ([a, b, ..], [m, n, ..], [d, e, ..]) = (&in_x[..], &in_y[..], &total[..]) else {
            return [f64::INFINITY; 3];
        };
        [(a * n + b * m).min(d * e), m.max(1.0), n.max(1.0)]
    }

    /// Its first two equations, unless one lacks `y` or the field has too few points.
    pub fn plane(&self, context: &Context) -> Result<Option<Plane<'a, F>>> {
        let field = self.field();
        let values = Quotient::free(field).expand(
            &self.program,
            &self.equations()[..2],
            &[0, 1],
            context,
        )?;
        let [m, n] = [0, 1].map(|j| values[j].parts.len().saturating_sub(1));
        let degrees = |weights: [f64; 2]| [0, 1].map(|j| values[j].weight(&weights) as usize);
        let ([a, b], [d, e]) = (degrees([1.0, 0.0]), degrees([1.0, 1.0]));
        if m == 0 || n == 0 {
            return Ok(None);
        }
        // Each bound holds for the coefficients of the curves and of the first subresultant too.
        let count = (a * n + b * m).min(d * n + e * m - m * n) + 1;
        let run = a.max(b).max(LEAST_RUN).next_power_of_two();
        let threads = slp_arith::thread_count();
        context.reserve((48 * count + threads * run * (m + n + 8)) as f64 * field.cell_bytes())?;
        let batch = (count / BATCHES).max(BATCH_WORK / (m * n)).max(1).next_multiple_of(run);
        let curves = [0, 1].map(|j| values[j].parts.iter().map(|part| part.row.clone()).collect());
        Ok(Progression::new(field, count).map(|points| Plane {
            field,
            curves,
            points,
            count,
            run,
            batch,
        }))
    }
}

impl<F: Field> Plane<'_, F> {
    /// All that the values of a batch depend on.
    pub fn identity(&self) -> impl Debug {
        (&self.curves, self.points.ratio(), self.count, self.batch)
    }

    /// How many batches of points there are.
    pub fn batches(&self) -> usize {
        self.count.div_ceil(self.batch)
    }

    /// The resultant at one batch of points, and for coordinates the first subresultant.
    pub fn values(&self, batch: usize, with_coordinates: bool) -> Vec<Nested<F::Elem>> {
        let (start, end) = (batch * self.batch, self.count.min((batch + 1) * self.batch));
        let rows = Vec::from_iter(self.curves.iter().flatten().map(Vec::as_slice));
        let runs = parallel_map((start..end).step_by(self.run), 1, |start| {
            let values = self.points.values(&rows, start..end.min(start + self.run));
            let (a, b) = values.split_at(self.curves[0].len());
            Polynomials(self.field).subresultants(a, b)
        });
        let row = |index: usize| runs.iter().flat_map(|run| run[index].iter().cloned()).collect();
        (0..if with_coordinates { 3 } else { 1 }).map(row).map(Nested::of_row).collect()
    }

    /// The result, from the values of all batches.
    pub fn eliminant(&self, batches: &[Vec<Nested<F::Elem>>]) -> Eliminant<F> {
        let (field, ring) = (self.field, Polynomials(self.field));
        let row = |index: usize| {
            self.points.interpolate(
                batches.iter().flat_map(|rows| rows[index].row.iter().cloned()).collect(),
            )
        };
        let mut rows = parallel_map(0..batches[0].len(), 1, row).into_iter();
        let [polynomial, constant, denominator] = [0; 3].map(|_| rows.next().unwrap_or_default());
        let numerators =
            vec![ring.mul(&denominator, &vec![field.zero(), field.one()]), ring.neg(&constant)];
        Eliminant { polynomial, denominator, numerators }
    }
}
