//! The matrices and vectors of nalgebra, as the values that programs take and return.

use std::array::from_fn;

use nalgebra::{DMatrix, DVector, SMatrix, SVector, Scalar};
use slp_core::Matrix;

/// A matrix of nalgebra, to and from a circuit's, with each entry `(i, j)` in its place.
///
/// nalgebra's own `from`, `into` and `as_ref` see nested arrays as columns, where a circuit sees
/// rows, and so they transpose.
pub trait NalgebraMatrix {
    /// `[[T; COLS]; ROWS]` for a fixed size, and [`Matrix`] for a `DMatrix`.
    type Rows;

    /// The same matrix, to pass to a program or a circuit.
    fn to_rows(&self) -> Self::Rows;

    /// The matrix that a program or a circuit has returned.
    fn by_rows(rows: &Self::Rows) -> Self;
}

impl<T: Scalar, const ROWS: usize, const COLS: usize> NalgebraMatrix for SMatrix<T, ROWS, COLS> {
    type Rows = [[T; COLS]; ROWS];

    fn to_rows(&self) -> Self::Rows {
        from_fn(|i| from_fn(|j| self[(i, j)].clone()))
    }

    fn by_rows(rows: &Self::Rows) -> Self {
        Self::from_fn(|i, j| rows[i][j].clone())
    }
}

impl<T: Scalar> NalgebraMatrix for DMatrix<T> {
    type Rows = Matrix<T>;

    fn to_rows(&self) -> Matrix<T> {
        Matrix::from_fn(self.nrows(), self.ncols(), |i, j| self[(i, j)].clone())
    }

    fn by_rows(rows: &Matrix<T>) -> Self {
        Self::from_row_slice(rows.rows(), rows.cols(), rows.entries())
    }
}

/// A column vector of nalgebra, to and from a circuit's list.
pub trait NalgebraVector {
    /// `[T; N]` for a fixed size, and `Vec<T>` for a `DVector`.
    type List;

    /// The same vector, to pass to a program or a circuit.
    fn to_list(&self) -> Self::List;

    /// The vector that a program or a circuit has returned.
    fn from_list(list: &Self::List) -> Self;
}

impl<T: Scalar, const N: usize> NalgebraVector for SVector<T, N> {
    type List = [T; N];

    fn to_list(&self) -> [T; N] {
        from_fn(|i| self[i].clone())
    }

    fn from_list(list: &[T; N]) -> Self {
        Self::from_column_slice(list)
    }
}

impl<T: Scalar> NalgebraVector for DVector<T> {
    type List = Vec<T>;

    fn to_list(&self) -> Vec<T> {
        self.as_slice().to_vec()
    }

    fn from_list(list: &Vec<T>) -> Self {
        Self::from_column_slice(list)
    }
}
