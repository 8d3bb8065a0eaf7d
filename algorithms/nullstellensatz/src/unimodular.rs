//! Completing a unimodular row: the theorem of Quillen and Suslin, as in §5.2.3 of Fitchas, Giusti
//! and Smietanski, *Sur la complexité du théorème des zéros*.
//!
//! A shear makes one entry monic in the last variable `t`. Its resultants with combinations of the
//! others have no common zero, and their certificate gives a matrix with `f(t) M = f(0)`. That
//! leaves a row in one variable less.

use num_bigint::BigUint;
use slp_core::{EvalError, Matrix, Ring, Tape};
use slp_division::{Jets, Scalar, Scalars};
use slp_run::{Context, Error, Result};
use slp_system::with_scalars;
use slp_transform::vanishing_over;

use crate::kernels;
use crate::level::{RANGES, draw};
use crate::recording::{from_transform, reserve_determinants};

/// An adjugate takes the gates of about this many determinants of its order.
const ADJUGATE_RUNS: usize = 5;

/// A function that gives cofactors of 1 for a tape's outputs, or `None` if they have a common zero.
pub type Certify<'a> = &'a dyn Fn(&Tape, &mut Context) -> Result<Option<Tape>>;

/// A square matrix whose first row is `row`, and its inverse, both by rows and without division.
///
/// `cofactors` must combine the row to 1. The matrices are checked to be inverse, and from order 2
/// on their determinant is 1.
pub fn complete_row(
    row: &Tape,
    cofactors: &Tape,
    characteristic: &BigUint,
    certify: Certify,
    context: &mut Context,
) -> Result<[Tape; 2]> {
    let variables = row.input_count();
    let order = row.outputs().len();
    reserve_determinants(order, ADJUGATE_RUNS, context)?;
    let mut job = Job { order, characteristic, certify, context };
    let inverse = match order {
        1 => cofactors.clone(),
        2 => job.record(variables, |ring, x| {
            let m = kernels::reduce_pair(ring, &row.eval(ring, x)?, &cofactors.eval(ring, x)?)?;
            Ok(m.into_entries())
        })?,
        _ => job.reduce(row)?,
    };
    let matrix = job.record(variables, |ring, x| {
        let m = job.matrix(inverse.eval(ring, x)?);
        Ok(kernels::completed(ring, &row.eval(ring, x)?, &m)?.into_entries())
    })?;
    let defect = job.record(variables, |ring, x| {
        let a = job.matrix(matrix.eval(ring, x)?);
        let b = job.matrix(inverse.eval(ring, x)?);
        Ok(kernels::defect(ring, &a, &b)?.into_entries())
    })?;
    if vanishing_over(&defect, characteristic).map_err(from_transform)?.contains(&false) {
        return Err(Error::UNLUCKY);
    }
    Ok([matrix, inverse])
}

struct Job<'a, 'b> {
    order: usize,
    characteristic: &'a BigUint,
    certify: Certify<'a>,
    context: &'a mut Context<'b>,
}

/// A row in the variables `y[i] = x[i] - shear[i] t` and `t`, with a monic entry moved to the front.
struct Monic {
    shear: Vec<i64>,
    /// Where that entry was.
    place: usize,
    /// Its degree in `t`.
    degree: usize,
    /// In `y`: each entry's coefficients in `t`, equally many for all.
    coefficients: Tape,
}

#[derive(Clone, Copy, PartialEq)]
enum Nature {
    Zero,
    Unit,
    Varying,
}

impl Job<'_, '_> {
    /// The `M` with `row M = [1, 0, …, 0]`, for three entries or more.
    fn reduce(&mut self, row: &Tape) -> Result<Tape> {
        if let Some(m) = self.reduce_by_fewer(row)? {
            return Ok(m);
        }
        let monic = self.make_monic(row)?;
        let cofactors = self.certify_resultants(&monic)?;
        let at_zero = self.record(monic.shear.len(), |ring, y| {
            let f = self.matrix(monic.coefficients.eval(ring, y)?);
            Ok((0..self.order).map(|i| f[i][0].clone()).collect())
        })?;
        let rest = self.reduce(&at_zero)?;
        self.record(row.input_count(), |ring, x| {
            let t = &x[monic.shear.len()];
            let sheared = |(x, &c)| ring.sub(x, &ring.mul(&ring.small(c), t));
            let y = Vec::from_iter(x.iter().zip(&monic.shear).map(sheared));
            let f = self.matrix(monic.coefficients.eval(ring, &y)?);
            let step = kernels::eliminate(ring, &f, monic.degree, &cofactors.eval(ring, &y)?, t)?;
            let m = kernels::product(ring, &step, &self.matrix(rest.eval(ring, &y)?))?;
            let exchange = kernels::exchange(ring, self.order, monic.place)?;
            Ok(kernels::product(ring, &exchange, &m)?.into_entries())
        })
    }

    /// Elementary operations are enough if the row stays unimodular without one of its entries.
    fn reduce_by_fewer(&mut self, row: &Tape) -> Result<Option<Tape>> {
        for k in (0..self.order).rev() {
            let others = self.record(row.input_count(), |ring, x| {
                let mut f = row.eval(ring, x)?;
                f.remove(k);
                Ok(f)
            })?;
            let Some(cofactors) = self.cofactors(&others)? else { continue };
            let m = self.record(row.input_count(), |ring, x| {
                let mut a = cofactors.eval(ring, x)?;
                a.insert(k, ring.zero());
                Ok(kernels::reduce_without(ring, &row.eval(ring, x)?, &a, k)?.into_entries())
            })?;
            return Ok(Some(m));
        }
        Ok(None)
    }

    /// The first attempt keeps the variables.
    fn make_monic(&mut self, row: &Tape) -> Result<Monic> {
        let others = row.input_count().checked_sub(1).ok_or(Error::UNLUCKY)?;
        for attempt in 0..RANGES {
            let mut shear = vec![0; others];
            if attempt > 0 {
                shear.fill_with(|| draw(&mut self.context.rng, attempt - 1));
            }
            let all = self.coefficients(row, &shear)?;
            let natures = self.natures(&all)?;
            let mut width = 1;
            let mut candidates = Vec::new();
            for (place, entry) in natures.chunks(natures.len() / self.order).enumerate() {
                let Some(degree) = entry.iter().rposition(|&c| c != Nature::Zero) else { continue };
                width = width.max(degree + 1);
                if entry[degree] == Nature::Unit {
                    candidates.push((degree, place));
                }
            }
            let Some((degree, place)) = candidates.into_iter().min() else { continue };
            let coefficients = self.record(others, |ring, y| {
                let f = self.matrix(all.eval(ring, y)?);
                let f = Matrix::from_fn(width, self.order, |k, i| f[i][k].clone());
                let f = kernels::product(ring, &f, &kernels::exchange(ring, self.order, place)?)?;
                Ok(Matrix::from_fn(self.order, width, |i, k| f[k][i].clone()).into_entries())
            })?;
            return Ok(Monic { shear, place, degree, coefficients });
        }
        Err(too_few_elements())
    }

    /// Each entry's coefficients in `t`, at `x[i] = y[i] + shear[i] t`.
    fn coefficients(&self, row: &Tape, shear: &[i64]) -> Result<Tape> {
        let degree = usize::try_from(row.cost().degree_bound).unwrap_or(usize::MAX);
        self.record(shear.len(), |ring, y| {
            let mut x = Vec::new();
            for (y, &c) in y.iter().zip(shear) {
                x.push(vec![vec![y.clone()], vec![ring.small(c)]]);
            }
            x.push(vec![vec![ring.zero()], vec![ring.one()]]);
            let entries = row.eval(&Jets::new(ring, degree.saturating_add(1)), &x)?;
            let width = entries.iter().map(Vec::len).max().unwrap_or(1);
            let term = |i: usize, k| {
                entries[i].get(k).map_or(Scalar::Zero, |c: &Vec<_>| Scalar::clone(&c[0]))
            };
            Ok(Matrix::from_fn(self.order, width, term).into_entries())
        })
    }

    /// Cofactors of 1 for as few resultants as will do. Above each point the monic entry has at
    /// most `degree` zeros, and each of them spoils at most `order - 2` values of `λ`.
    fn certify_resultants(&mut self, monic: &Monic) -> Result<Tape> {
        let width = monic.coefficients.outputs().len() / self.order;
        for count in 1..=(self.order - 2) * monic.degree + 1 {
            reserve_determinants(monic.degree + width - 1, count, self.context)?;
            let resultants = self.record(monic.shear.len(), |ring, y| {
                let f = self.matrix(monic.coefficients.eval(ring, y)?);
                (0..count)
                    .map(|lambda| kernels::resultant(ring, &f, monic.degree, lambda))
                    .collect()
            })?;
            if let Some(cofactors) = self.cofactors(&resultants)? {
                return Ok(cofactors);
            }
        }
        Err(too_few_elements())
    }

    /// Cofactors of 1. Constants need no engine.
    fn cofactors(&mut self, row: &Tape) -> Result<Option<Tape>> {
        let natures = self.natures(row)?;
        if let Some(k) = natures.iter().position(|&nature| nature == Nature::Unit) {
            let cofactors = self.record(row.input_count(), |ring, x| {
                let constants = row.eval(ring, &vec![ring.zero(); x.len()])?;
                let mut a = vec![ring.zero(); constants.len()];
                a[k] = ring.inverse(&constants[k]).unwrap_or(Scalar::Zero);
                Ok(a)
            })?;
            return Ok(Some(cofactors));
        }
        if !natures.contains(&Nature::Varying) {
            return Ok(None);
        }
        (self.certify)(row, self.context)
    }

    /// By identity tests of each output, and of its difference from its value at the origin.
    fn natures(&self, tape: &Tape) -> Result<Vec<Nature>> {
        let tests = self.record(tape.input_count(), |ring, x| {
            let constants = tape.eval(ring, &vec![ring.zero(); x.len()])?;
            let mut tests = Vec::new();
            for (value, constant) in tape.eval(ring, x)?.into_iter().zip(&constants) {
                tests.push(ring.sub(&value, constant));
                tests.push(value);
            }
            Ok(tests)
        })?;
        let nature = |verdicts: &[bool]| match verdicts {
            [_, true] => Nature::Zero,
            [true, _] => Nature::Unit,
            _ => Nature::Varying,
        };
        Ok(vanishing_over(&tests, self.characteristic)
            .map_err(from_transform)?
            .chunks(2)
            .map(nature)
            .collect())
    }

    fn record(
        &self,
        inputs: usize,
        outputs: impl FnOnce(&Scalars, &[Scalar]) -> Result<Vec<Scalar>, EvalError>,
    ) -> Result<Tape> {
        let tape = with_scalars(inputs, self.characteristic, self.context, |ring| {
            outputs(ring, &ring.inputs()).map(|outputs| ring.tape(&outputs))
        })?;
        tape.map_err(Error::invalid)
    }

    /// With one row for each entry.
    fn matrix(&self, entries: Vec<Scalar>) -> Matrix<Scalar> {
        Matrix::new(self.order, entries.len() / self.order, entries).expect("its rows are alike")
    }
}

fn too_few_elements() -> Error {
    Error::limit("the field has too few elements to complete this row")
}
