//! Exact linear algebra.

use num_traits::{Signed, Zero};
use rayon::prelude::*;
use slp_arith::BaseField;
use slp_core::{BigInt, BigRational, Ring};
use slp_factor::cleared;

use crate::Vector;

/// `sum += factor * row`, as far as both go.
pub(crate) fn add_scaled(
    field: &BaseField,
    sum: &mut [BigRational],
    row: &[BigRational],
    factor: &BigRational,
) {
    if !factor.is_zero() {
        for (total, entry) in sum.iter_mut().zip(row).filter(|pair| !pair.1.is_zero()) {
            *total = field.add(total, &field.mul(entry, factor));
        }
    }
}

/// `Σ factors[i] rows[i]`.
pub(crate) fn combination(field: &BaseField, rows: &[Vector], factors: &[BigRational]) -> Vector {
    let mut sum = vec![field.zero(); rows.first().map_or(0, Vec::len)];
    rows.iter().zip(factors).for_each(|(row, factor)| add_scaled(field, &mut sum, row, factor));
    sum
}

/// Rows of integers in echelon form. Over the rationals, Bareiss's exact divisions take the place
/// of gcds.
struct Elimination<'a> {
    field: &'a BaseField,
    rows: Vec<Vec<BigInt>>,
    /// The column of each finished row's first entry.
    pivots: Vec<usize>,
}

impl<'a> Elimination<'a> {
    fn of(field: &'a BaseField, rows: impl Iterator<Item = Vector>) -> Self {
        let rows = Vec::from_iter(rows.map(|row| cleared(row.iter())));
        let mut this = Self { field, rows, pivots: Vec::new() };
        for column in 0..this.rows.first().map_or(0, Vec::len) {
            let done = this.pivots.len();
            if let Some(row) = (done..this.rows.len()).find(|&k| !this.rows[k][column].is_zero()) {
                this.rows.swap(done, row);
                this.eliminate(column);
            }
        }
        this
    }

    /// Clears this column below the next row.
    fn eliminate(&mut self, column: usize) {
        let (done, field) = (self.pivots.len(), self.field);
        let (upper, lower) = self.rows.split_at_mut(done + 1);
        let previous = self.pivots.last().map_or(1.into(), |&k| upper[done - 1][k].clone());
        let pivot = &upper[done][column..];
        lower.par_iter_mut().for_each(|row| {
            let factor = row[column].clone();
            for (entry, above) in row[column..].iter_mut().zip(pivot) {
                let minor = &*entry * &pivot[0] - above * &factor;
                *entry = match field.prime() {
                    Some(_) => field.integer(&minor).into_raw().0,
                    None => minor / &previous,
                };
            }
        });
        self.pivots.push(column);
    }
}

/// The rank of some rows.
pub fn rank(field: &BaseField, rows: &[Vector]) -> usize {
    Elimination::of(field, rows.iter().cloned()).pivots.len()
}

/// The factors that combine the columns to the target, if there are such and no others.
pub(crate) fn solve(field: &BaseField, columns: &[Vector], target: &Vector) -> Option<Vector> {
    let equation = |k: usize| columns.iter().chain([target]).map(|c| c[k].clone()).collect();
    let Elimination { rows, pivots, .. } = Elimination::of(field, (0..target.len()).map(equation));
    if !pivots.into_iter().eq(0..columns.len()) {
        return None;
    }
    let mut solution = vec![field.zero(); columns.len()];
    for (k, row) in rows[..columns.len()].iter().enumerate().rev() {
        let row = Vec::from_iter(row.iter().map(|c| field.integer(c)));
        let rest = field.sub(&row[columns.len()], &field.dot(row.iter().zip(&solution)));
        solution[k] = field.div(&rest, &row[k])?;
    }
    Some(solution)
}

/// The number of positive eigenvalues of a symmetric rational matrix, less that of negative ones.
pub fn signature(matrix: &[Vector]) -> isize {
    let (size, entries) = (matrix.len(), cleared(matrix.iter().flatten()));
    let rows = entries.chunks(size.max(1)).map(<[_]>::to_vec).collect();
    let mut form = Elimination { field: &BaseField::RATIONAL, rows, pivots: Vec::new() };
    let (mut signature, mut was_negative) = (0, false);
    for k in 0..size {
        let rows = &mut form.rows;
        let diagonal = (k..size).map(|i| (i, i));
        let mut places = diagonal.chain((k..size).flat_map(|i| (k..i).map(move |j| (i, j))));
        let Some((i, j)) = places.find(|&(i, j)| !rows[i][j].is_zero()) else { break };
        if i != j {
            // The diagonal is zero, so the sum of two basis vectors is not isotropic.
            rows[i] = rows[i].iter().zip(&rows[j]).map(|(a, b)| a + b).collect();
            rows[k..].iter_mut().for_each(|row| row[i] = &row[i] + &row[j]);
        }
        rows.swap(k, i);
        rows[k..].iter_mut().for_each(|row| row.swap(k, i));
        // The pivots are leading minors, and their ratios a diagonal form.
        let is_negative = rows[k][k].is_negative();
        signature += if is_negative == was_negative { 1 } else { -1 };
        was_negative = is_negative;
        form.eliminate(k);
    }
    signature
}
