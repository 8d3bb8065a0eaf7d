//! Elimination over the integers, where Bareiss's exact divisions take the place of the gcds that
//! fractions would need.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use rayon::prelude::*;

/// Rows of integers in echelon form. Each entry is a minor of the given matrix.
#[derive(Debug)]
pub struct Bareiss {
    /// The rows, those that are not zero first.
    pub rows: Vec<Vec<BigInt>>,
    /// The column of the first entry of each row that is not zero.
    pub pivots: Vec<usize>,
}

impl Bareiss {
    /// Eliminates in some equally long rows.
    pub fn new(rows: Vec<Vec<BigInt>>) -> Self {
        let mut this = Self { rows, pivots: Vec::new() };
        for column in 0..this.rows.first().map_or(0, Vec::len) {
            let done = this.pivots.len();
            if let Some(row) = (done..this.rows.len()).find(|&k| !this.rows[k][column].is_zero()) {
                this.rows.swap(done, row);
                this.eliminate(column);
            }
        }
        this
    }

    /// The absolute value of the determinant of a square matrix.
    pub fn volume(&self) -> BigInt {
        if self.pivots.len() == self.rows.len() { self.last_pivot().abs() } else { BigInt::ZERO }
    }

    /// The number of positive eigenvalues of a symmetric matrix, less that of negative ones.
    pub fn signature(rows: Vec<Vec<BigInt>>) -> isize {
        let size = rows.len();
        let mut form = Self { rows, pivots: Vec::new() };
        let mut signature = 0;
        for k in 0..size {
            let was_negative = form.last_pivot().is_negative();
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
            signature += if rows[k][k].is_negative() == was_negative { 1 } else { -1 };
            form.eliminate(k);
        }
        signature
    }

    fn last_pivot(&self) -> BigInt {
        match self.pivots.last() {
            Some(&column) => self.rows[self.pivots.len() - 1][column].clone(),
            None => 1.into(),
        }
    }

    /// Clears this column below the next row.
    fn eliminate(&mut self, column: usize) {
        let previous = self.last_pivot();
        let done = self.pivots.len();
        let (upper, lower) = self.rows.split_at_mut(done + 1);
        let pivot = &upper[done][column..];
        lower.par_iter_mut().for_each(|row| {
            let factor = row[column].clone();
            for (entry, above) in row[column..].iter_mut().zip(pivot) {
                *entry = (&*entry * &pivot[0] - above * &factor) / &previous;
            }
        });
        self.pivots.push(column);
    }
}
