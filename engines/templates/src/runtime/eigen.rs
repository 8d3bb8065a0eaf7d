//! The matrix that multiplies by a linear form. Its eigenvectors give the solutions.

use super::elimination::{pivot, subtract};

/// Stands for a pivot that is exactly zero, which an exact eigenvalue can cause.
const TINY: f64 = 1e-100;

/// A square matrix in Hessenberg form. The rows below take an eigenvector to 1 and the unknowns.
pub struct Action<'a> {
    matrix: &'a mut [f64],
    degree: usize,
    height: usize,
    /// Room for the rows of a triangular factor.
    upper: Vec<f64>,
}

impl<'a> Action<'a> {
    pub fn new(matrix: &'a mut [f64], degree: usize) -> Self {
        let height = matrix.len() / degree;
        let mut factors = vec![0.0; height];
        for step in 1..degree - 1 {
            let cleared = (step - 1) * height;
            let best = pivot(&matrix[cleared..][..degree], step);
            matrix.chunks_exact_mut(height).for_each(|column| column.swap(best, step));
            (0..height).for_each(|row| matrix.swap(best * height + row, step * height + row));
            if matrix[cleared + step] == 0.0 {
                continue;
            }
            let inverse = 1.0 / matrix[cleared + step];
            factors[step] = 0.0;
            (step + 1..degree).for_each(|row| factors[row] = matrix[cleared + row] * inverse);
            for column in matrix[step * height..].chunks_exact_mut(height) {
                let entry = column[step];
                subtract(column, &factors, entry);
            }
            let (column, later) = matrix[step * height..].split_at_mut(height);
            for (other, factor) in later.chunks_exact(height).zip(&factors[step + 1..]) {
                subtract(column, other, -factor);
            }
        }
        Self { matrix, degree, height, upper: vec![0.0; degree * degree] }
    }

    fn at(&self, row: usize, column: usize) -> f64 {
        self.matrix[column * self.height + row]
    }

    /// The characteristic polynomial, constant term first, from those of the leading blocks.
    pub fn characteristic(&self) -> Vec<f64> {
        let length = self.degree + 1;
        let mut blocks = vec![0.0; length * length];
        blocks[0] = 1.0;
        for size in 0..self.degree {
            let (earlier, next) = blocks.split_at_mut((size + 1) * length);
            next[1..size + 2].copy_from_slice(&earlier[size * length..][..size + 1]);
            let mut product = 1.0;
            for row in (0..=size).rev() {
                subtract(next, &earlier[row * length..][..row + 1], product * self.at(row, size));
                product *= if row > 0 { self.at(row, row - 1) } else { 1.0 };
            }
        }
        blocks.split_off(self.degree * length)
    }

    /// The solution that belongs to an eigenvalue, by one step of inverse iteration.
    pub fn read_point(&mut self, value: f64, point: &mut [f64]) {
        let degree = self.degree;
        for row in 0..degree {
            for column in row.saturating_sub(1)..degree {
                self.upper[row * degree + column] = self.at(row, column);
            }
            self.upper[row * degree + row] -= value;
        }
        for step in 0..degree - 1 {
            let (row, next) = self.upper[step * degree..].split_at_mut(degree);
            let (row, next) = (&mut row[step..], &mut next[step..degree]);
            if next[0].abs() > row[0].abs() {
                row.swap_with_slice(next);
            }
            row[0] = 1.0 / if row[0] == 0.0 { TINY } else { row[0] };
            let factor = next[0] * row[0];
            subtract(&mut next[1..], &row[1..], factor);
        }
        // The right side is all ones, scaled so that the last pivot need not divide.
        let (rows, vector) = self.upper.split_at_mut((degree - 1) * degree);
        let right = std::mem::replace(&mut vector[degree - 1], 1.0);
        for (step, row) in rows.chunks_exact(degree).enumerate().rev() {
            let known: f64 = (step + 1..degree).map(|column| row[column] * vector[column]).sum();
            vector[step] = (right - known) * row[step];
        }
        let columns = || self.matrix.chunks_exact(self.height).zip(vector.iter());
        let image = |row: usize| columns().map(|(column, entry)| column[row] * entry).sum::<f64>();
        let scale = 1.0 / image(degree);
        point.iter_mut().zip(degree + 1..).for_each(|(x, row)| *x = image(row) * scale);
    }
}
