//! Matrices whose size is known at run time.

use std::ops::{Index, IndexMut};

use crate::Wire;

/// A dense matrix, stored by rows. As a shape, `Matrix` is a matrix of wires of run-time size;
/// one of fixed size is `[[Wire; COLS]; ROWS]`.
///
/// `m[(i, j)]` is an entry and `m[i]` a row. Like a slice's, they panic when out of range.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix<T = Wire> {
    rows: usize,
    cols: usize,
    entries: Vec<T>,
}

impl<T> Matrix<T> {
    /// The matrix with these entries, row after row, or `None` unless there are `rows * cols`.
    pub fn new(rows: usize, cols: usize, entries: Vec<T>) -> Option<Self> {
        (rows.checked_mul(cols) == Some(entries.len())).then_some(Self { rows, cols, entries })
    }

    /// The matrix of the `entry(i, j)`, which is called row after row.
    pub fn from_fn(rows: usize, cols: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let places = (0..rows).flat_map(|i| (0..cols).map(move |j| (i, j)));
        Self { rows, cols, entries: places.map(|(i, j)| entry(i, j)).collect() }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The entries, row after row.
    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    /// The entries, row after row.
    pub fn into_entries(self) -> Vec<T> {
        self.entries
    }

    /// The matrix of the entries' images.
    pub fn map<U>(&self, image: impl FnMut(&T) -> U) -> Matrix<U> {
        Matrix {
            rows: self.rows,
            cols: self.cols,
            entries: self.entries.iter().map(image).collect(),
        }
    }

    fn row_range(&self, row: usize) -> std::ops::Range<usize> {
        assert!(row < self.rows, "row {row} is out of range for {} rows", self.rows);
        row * self.cols..(row + 1) * self.cols
    }
}

impl<T, const ROWS: usize, const COLS: usize> From<[[T; COLS]; ROWS]> for Matrix<T> {
    fn from(rows: [[T; COLS]; ROWS]) -> Self {
        Self { rows: ROWS, cols: COLS, entries: rows.into_iter().flatten().collect() }
    }
}

impl<T> Index<usize> for Matrix<T> {
    type Output = [T];

    fn index(&self, row: usize) -> &[T] {
        &self.entries[self.row_range(row)]
    }
}

impl<T> IndexMut<usize> for Matrix<T> {
    fn index_mut(&mut self, row: usize) -> &mut [T] {
        let range = self.row_range(row);
        &mut self.entries[range]
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    fn index(&self, (row, col): (usize, usize)) -> &T {
        &self[row][col]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    fn index_mut(&mut self, (row, col): (usize, usize)) -> &mut T {
        &mut self[row][col]
    }
}
