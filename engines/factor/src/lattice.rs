//! A lattice that holds the zero-one vectors of all true factors, and shrinks as it learns.
//!
//! The basis is exact. Floating point steers its reduction, and measures the orthogonal lengths
//! by which a vector is dropped; those are computed afresh and compared with a margin.

use std::collections::HashMap;

use slp_run::{Context, Progress, Result};

/// Numbers modulo 1 are given with this many binary places.
pub(crate) const FRACTION_BITS: u64 = 110;
/// The most bits that one constraint contributes. The other places absorb its rounding.
pub(crate) const COLUMN_BITS: u64 = 90;
/// The bits fed in between two reductions, few enough for machine floats.
const STAGE_BITS: u64 = 15;
/// How much shorter a swap must make a vector. It lies between the classical 3/4 and the limit, 1.
const LOVASZ: f64 = 0.9;

/// A basis vector: a combination of local factors, and its sum in each constraint.
#[derive(Clone)]
struct Row {
    counts: Vec<i64>,
    sums: Vec<i128>,
}

impl Row {
    /// Entries may wrap around on the way; a reduced vector fits again.
    fn subtract(&mut self, other: &Self, multiple: i64) {
        for (x, y) in self.counts.iter_mut().zip(&other.counts) {
            *x = x.wrapping_sub(y.wrapping_mul(multiple));
        }
        for (x, y) in self.sums.iter_mut().zip(&other.sums) {
            *x = x.wrapping_sub(y.wrapping_mul(multiple.into()));
        }
    }
}

pub(crate) struct Lattice {
    count: usize,
    rows: Vec<Row>,
    /// The weight of each constraint. It brings a true factor's sum to at most about 1.
    weights: Vec<f64>,
}

impl Lattice {
    /// All combinations of `count` local factors.
    pub fn new(count: usize) -> Self {
        let unit = |i| Row { counts: (0..count).map(|j| (i == j).into()).collect(), sums: vec![] };
        Self { count, rows: (0..count).map(unit).collect(), weights: Vec::new() }
    }

    /// The rows, their triangle and its mirrors are each about a square of words.
    pub fn bytes(count: usize) -> f64 {
        3.0 * 8.0 * (count * count) as f64
    }

    /// Uses that the fractions of a true factor sum to within `2^-bits` of an integer.
    pub fn constrain(&mut self, fractions: &[i128], bits: u64, context: &Context) -> Result<()> {
        let bits = bits.min(COLUMN_BITS);
        let spare = 128 - FRACTION_BITS;
        let sums = Vec::from_iter(self.rows.iter().map(|row| {
            let terms = row.counts.iter().zip(fractions).map(|(&c, x)| x.wrapping_mul(c.into()));
            terms.fold(0, i128::wrapping_add) << spare >> spare
        }));
        if sums.iter().all(|sum| sum.abs() >> (FRACTION_BITS - bits) < self.count as i128) {
            return Ok(());
        }
        self.rows.iter_mut().zip(sums).for_each(|(row, sum)| row.sums.push(sum));
        let mut sums = vec![0; self.weights.len()];
        sums.push(1 << FRACTION_BITS);
        self.rows.insert(0, Row { counts: vec![0; self.count], sums });
        self.weights.push(0.0);
        for stage in 1..=bits.div_ceil(STAGE_BITS) {
            context.report(Progress::Factoring)?;
            let exponent = bits.min(stage * STAGE_BITS) as i32 - FRACTION_BITS as i32;
            *self.weights.last_mut().expect("just pushed") = 2f64.powi(exponent);
            self.reduce(self.triangle());
            self.drop_long_rows();
        }
        Ok(())
    }

    /// The local factors that no vector tells apart, once there are no more classes than vectors.
    pub fn classes(&self) -> Option<Vec<Vec<usize>>> {
        let mut classes: HashMap<Vec<i64>, Vec<usize>> = HashMap::new();
        for index in 0..self.count {
            let column = self.rows.iter().map(|row| row.counts[index]).collect();
            classes.entry(column).or_default().push(index);
        }
        let mut classes = Vec::from_iter(classes.into_values());
        classes.sort();
        (classes.len() <= self.rows.len()).then_some(classes)
    }

    /// A vector that uses the last row is at least as long as that row's orthogonal part.
    fn drop_long_rows(&mut self) {
        let bound = 1.25 * (self.count + self.weights.len()) as f64;
        let triangle = self.triangle();
        let last_short = (0..triangle.len()).rfind(|&k| triangle[k][k].powi(2) <= bound);
        self.rows.truncate(last_short.map_or(1, |k| k + 1));
    }

    /// The rows in an orthonormal basis that makes them triangular, by Householder's reflections.
    fn triangle(&self) -> Vec<Vec<f64>> {
        let mut mirrors: Vec<Vec<f64>> = Vec::new();
        let coordinates = |(k, row): (usize, &Row)| {
            let sums = row.sums.iter().zip(&self.weights).map(|(&sum, w)| sum as f64 * w);
            let mut vector = Vec::from_iter(sums.rev().chain(row.counts.iter().map(|&c| c as f64)));
            for (j, mirror) in mirrors.iter().enumerate() {
                let along = dot(mirror, &vector[j..]);
                subtract(&mut vector[j..], mirror, along);
            }
            let mut mirror = vector.split_off(k);
            let length = dot(&mirror, &mirror).sqrt().max(1e-100).copysign(mirror[0]);
            mirror[0] += length;
            let scale = (length * mirror[0]).sqrt().recip();
            mirror.iter_mut().for_each(|x| *x *= scale);
            mirrors.push(mirror);
            vector.push(-length);
            vector
        };
        self.rows.iter().enumerate().map(coordinates).collect()
    }

    /// The reduction of Lenstra, Lenstra and Lovász. A rotation mends the triangle after a swap.
    fn reduce(&mut self, mut triangle: Vec<Vec<f64>>) {
        let mut k = 1;
        while k < triangle.len() {
            let ((lower, rest), (rows, row)) =
                (triangle.split_at_mut(k), self.rows.split_at_mut(k));
            for j in (0..k).rev() {
                if rest[0][j].abs() > 0.51 * lower[j][j].abs() {
                    let multiple = (rest[0][j] / lower[j][j]).round();
                    subtract(&mut rest[0], &lower[j], multiple);
                    row[0].subtract(&rows[j], multiple as i64);
                }
            }
            let (x, y) = (rest[0][k - 1], rest[0][k]);
            if x * x + y * y < LOVASZ * lower[k - 1][k - 1].powi(2) {
                let length = (x * x + y * y).sqrt();
                let (cosine, sine) = (x / length, y / length);
                self.rows.swap(k - 1, k);
                triangle.swap(k - 1, k);
                triangle[k].push(0.0);
                for row in &mut triangle[k - 1..] {
                    let (x, y) = (row[k - 1], row[k]);
                    (row[k - 1], row[k]) = (cosine * x + sine * y, cosine * y - sine * x);
                }
                triangle[k - 1].pop();
                k = (k - 1).max(1);
            } else {
                k += 1;
            }
        }
    }
}

/// Separate partial sums let the compiler use vectors.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (x, y) in a.iter().zip(b) {
        (0..8).for_each(|lane| sums[lane] += x[lane] * y[lane]);
    }
    a_rest.iter().zip(b_rest).map(|(x, y)| x * y).chain(sums).sum()
}

fn subtract(row: &mut [f64], other: &[f64], multiple: f64) {
    row.iter_mut().zip(other).for_each(|(x, y)| *x -= multiple * y);
}
