//! Solutions in double precision: evaluate the description, find the zeros of `q`, and polish the
//! points on the original equations. What does not polish to distinct points is refused.

use num_complex::Complex64;
use num_traits::Zero;
use slp_core::rings::Complex;
use slp_core::{Builder, Ring, Tape};
use slp_emit::{Batch, Emit};
use slp_run::{Context, Error, Result};
use slp_transform::check::BYTES_PER_GATE;

use crate::Instances;
use crate::description::listed;

/// Both iterations stop when they have converged, so these only bound a failure. Aberth's is slow
/// until it is near the zeros,
const ABERTH_STEPS: usize = 200;
/// and Newton's doubles the digits: six steps lead from one bit to all 53.
const NEWTON_STEPS: usize = 8;
/// The tolerances are chosen two digits apart, with the middle one at half the precision of `f64`.
/// They are relative to a point's largest coordinate. Newton's last step is this short,
const CONVERGED: f64 = 1e-10;
/// an imaginary part or a polynomial's value this small counts as zero,
const NEGLIGIBLE: f64 = 1e-8;
/// and two points are at least this far apart.
const APART: f64 = 1e-6;
/// The free variables are moved by about this share, far more than rounding moves them.
const NUDGE: f64 = 1e-12;

type Point = Vec<Complex64>;

/// A solved family, prepared for evaluation in `f64`.
#[derive(Clone, Debug)]
pub struct Numeric {
    description: Batch<f64>,
    /// From the unknowns' real and imaginary parts and the free variables. Each equation and then
    /// each inequation has its complex gradient in all the variables, and then its value.
    system: Batch<f64>,
    degree: usize,
    equations: usize,
}

impl Numeric {
    /// For a family over the rationals whose generic points are simple.
    pub fn new(instances: &Instances, context: &Context) -> Result<Self> {
        let Instances { family, projection, description, exception } = instances;
        if !family.characteristic().is_zero() || !projection.generic.is_simple {
            let reason = "floating point needs the characteristic 0 and solutions that are simple";
            return Err(Error::Invalid(reason.into()));
        }
        let tape = &family.problem.tape;
        // A derivative takes up to 3 gates for each one, and a complex product 6 for each of those.
        let gates = 18 * tape.gates().len() * tape.input_count().min(tape.outputs().len());
        context.reserve((gates + description.tape.gates().len()) as f64 * BYTES_PER_GATE)?;
        let unknowns = family.unknowns();
        let ring = Builder::new(tape.input_count());
        let inputs = ring.inputs();
        let mut outputs = tape.eval(&ring, &inputs).expect("it does not divide");
        outputs.extend(exception.as_ref().and_then(|h| h.eval(&ring, &inputs[unknowns..])));
        let (values, slopes) =
            slp_transform::record_jacobian(&ring, &ring.tape(&outputs)).map_err(Error::limit)?;
        let rows =
            slopes.chunks(inputs.len()).zip(values).map(|(row, value)| [row, &[value]].concat());
        let rows = ring.tape(&Vec::from_iter(rows.flatten()));

        let ring = Builder::new(inputs.len() + unknowns);
        let inputs = ring.inputs();
        let (parts, free) = inputs.split_at(2 * unknowns);
        let point =
            parts.chunks(2).map(|z| (z[0], z[1])).chain(free.iter().map(|&u| (u, ring.zero())));
        let values =
            rows.eval(&Complex(&ring), &Vec::from_iter(point)).expect("it does not divide");
        let parts = Vec::from_iter(values.into_iter().flat_map(<[_; 2]>::from));
        let batch = |tape: Tape| listed(tape).batch().map_err(Error::limit);
        Ok(Self {
            description: batch(description.tape.clone())?,
            system: batch(ring.tape(&parts))?,
            degree: description.degree,
            equations: family.problem.equation_count,
        })
    }

    /// All solutions as pairs of a real and an imaginary part, which is exactly zero in the real
    /// ones. `None` at or near a value where the description is not valid.
    pub fn solve(&self, free: &[f64]) -> Option<Vec<Vec<(f64, f64)>>> {
        let nudged = free.iter().zip(2..).map(|(u, k)| u + u * NUDGE * f64::from(k).ln());
        let both = self.description.eval([free, &Vec::from_iter(nudged)]).ok()?;
        let (values, nudged) = both.split_at(both.len() / 2);
        let (q, blocks) = values.split_at(self.degree + 1);
        let zeros = zeros(q).filter(|zeros| is_stable(values, nudged, zeros))?;
        let point = |t: &Complex64| {
            let slope = value_and_slope(q, *t).1;
            let coordinate = |block: &[f64]| {
                value_and_slope(&block[..self.degree], *t).0 / (slope * block[self.degree])
            };
            Point::from_iter(blocks.chunks(q.len()).map(coordinate))
        };
        let mut points = Vec::from_iter(zeros.iter().map(point));
        let mut steps = 1;
        while !self.polish(&mut points, free)? {
            if steps == NEWTON_STEPS {
                return None;
            }
            steps += 1;
        }
        for (index, a) in points.iter().enumerate() {
            let is_apart = |b: &Point| {
                largest(a.iter().zip(b).map(|(x, y)| x - y)) > APART * size(a).max(size(b))
            };
            points[..index].iter().all(is_apart).then_some(())?;
        }
        let parts = |point: Point| {
            let is_real = point.iter().all(|z| z.im.abs() <= NEGLIGIBLE * size(&point));
            point.iter().map(|z| (z.re, if is_real { 0.0 } else { z.im })).collect()
        };
        Some(points.into_iter().map(parts).collect())
    }

    /// One Newton step at every point. It tells whether all have converged, or fails.
    fn polish(&self, points: &mut [Point], free: &[f64]) -> Option<bool> {
        let input = |point: &Point| {
            Vec::from_iter(point.iter().flat_map(|z| [z.re, z.im]).chain(free.iter().copied()))
        };
        let parts = self.system.eval(&Vec::from_iter(points.iter().map(input))).ok()?;
        parts.iter().all(|part| part.is_finite()).then_some(())?;
        let mut values = Vec::from_iter(parts.chunks(2).map(|z| Complex64::new(z[0], z[1])));
        let (length, mut is_done, mut is_clear) = (values.len() / points.len(), true, true);
        for (point, values) in points.iter_mut().zip(values.chunks_mut(length)) {
            let count = point.len();
            let mut rows = Vec::from_iter(values.chunks_mut(count + free.len() + 1));
            let scale = size(point);
            let vanishes = |row: &&mut [Complex64]| {
                let scales = std::iter::repeat_n(scale, count).chain(free.iter().map(|u| u.abs()));
                let doubt: f64 = row.iter().zip(scales).map(|(slope, x)| slope.l1_norm() * x).sum();
                row[row.len() - 1].l1_norm() <= NEGLIGIBLE * doubt
            };
            let (equations, inequations) = rows.split_at_mut(self.equations);
            // The step uses only as many equations as unknowns, and those may have more zeros.
            is_clear &= equations.iter().all(vanishes) && !inequations.iter().any(vanishes);
            let step = solve_linear(equations, count)?;
            point.iter_mut().zip(&step).for_each(|(z, change)| *z -= change);
            is_done &= size(&step) <= CONVERGED * size(point);
        }
        let is_finite = points.iter().flatten().all(|z| z.is_finite());
        (is_finite && (is_clear || !is_done)).then_some(is_done)
    }
}

/// Whether the description's denominators stay clear of zero, and the zeros of `q` clear of each
/// other, as its values change to the nudged ones. If not, rounding may hide an invalid value.
fn is_stable(values: &[f64], nudged: &[f64], zeros: &[Complex64]) -> bool {
    let degree = zeros.len();
    let mut denominators = values.iter().zip(nudged).skip(degree).step_by(degree + 1);
    let stays_apart = |(index, t): (usize, &Complex64)| {
        let slope = value_and_slope(&values[..=degree], *t).1;
        let shift = (value_and_slope(&nudged[..=degree], *t).0 / slope).l1_norm();
        zeros[..index].iter().all(|other| 4.0 * shift < (t - other).l1_norm())
    };
    denominators.all(|(old, new)| 4.0 * (new - old).abs() < old.abs())
        && zeros.iter().enumerate().all(stays_apart)
}

fn largest(values: impl Iterator<Item = Complex64>) -> f64 {
    values.map(|z| z.re.abs().max(z.im.abs())).fold(0.0, f64::max)
}

fn size(point: &[Complex64]) -> f64 {
    largest(point.iter().copied())
}

fn value_and_slope(row: &[f64], t: Complex64) -> (Complex64, Complex64) {
    row.iter().rfold(Default::default(), |(value, slope), c| (value * t + c, slope * t + value))
}

/// Aberth's iteration, until the values are lost in their rounding errors.
fn zeros(q: &[f64]) -> Option<Point> {
    let degree = q.len() - 1;
    let bound = |k: usize| (q[k] / q[degree]).abs().powf(1.0 / (degree - k) as f64);
    let radius = (0..degree).map(bound).fold(0.0, f64::max);
    (radius.is_finite() && q[degree] != 0.0).then_some(())?;
    // The offset keeps the start from being symmetric about the real axis, which it would stay.
    let angle = |k: usize| 0.7 + std::f64::consts::TAU * k as f64 / degree as f64;
    let mut zeros = Point::from_iter((0..degree).map(|k| Complex64::from_polar(radius, angle(k))));
    for _ in 0..ABERTH_STEPS {
        let mut is_done = true;
        for index in 0..degree {
            let z = zeros[index];
            let (value, slope) = value_and_slope(q, z);
            let modulus = z.norm_sqr().sqrt();
            let noise = q.iter().rfold(0.0, |sum, c| sum * modulus + c.abs());
            if value.l1_norm() > 8.0 * degree as f64 * f64::EPSILON * noise {
                let others = (0..degree).filter(|&other| other != index);
                let repulsion: Complex64 = others.map(|other| (z - zeros[other]).inv()).sum();
                zeros[index] -= value / (slope - value * repulsion);
                is_done = false;
            }
        }
        if is_done {
            break;
        }
    }
    Some(zeros)
}

/// Solves for the first `count` columns, with the last one on the right. Pivoting picks the rows.
fn solve_linear(rows: &mut [&mut [Complex64]], count: usize) -> Option<Point> {
    let last = rows[0].len() - 1;
    for column in 0..count {
        let weight = |index: &usize| rows[*index][column].l1_norm();
        let best = (column..rows.len()).max_by(|a, b| weight(a).total_cmp(&weight(b)))?;
        rows.swap(column, best);
        let (pivot, below) = rows[column..].split_first_mut()?;
        let scale = Some(pivot[column].finv()).filter(|z| z.is_finite())?;
        for row in below.iter_mut().filter(|row| !row[column].is_zero()) {
            let factor = row[column] * scale;
            (column + 1..count).chain([last]).for_each(|k| row[k] -= factor * pivot[k]);
        }
        pivot[column] = scale;
    }
    let mut solution = vec![Complex64::zero(); count];
    for (index, row) in rows[..count].iter().enumerate().rev() {
        let known: Complex64 = (index + 1..count).map(|k| row[k] * solution[k]).sum();
        solution[index] = (row[last] - known) * row[index];
    }
    Some(solution)
}
