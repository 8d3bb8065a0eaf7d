//! Characteristic polynomial, determinant and adjugate, as methods of circuits.

use slp_core::{Circuit, Kind, Layout, Matrix, Node, Shape, Wire};
use slp_transform::{Sealed, TransformError, check, record};

use crate::kernels;
use crate::shapes::{Square, row_lengths};

/// Transformers for a circuit whose outputs are an `n` by `n` matrix `A`.
///
/// They add only sums and products with no constant but ±1, so they are valid in any commutative
/// ring. The bounds are on the nonscalar operations added; the nonscalar depth grows by less
/// than `n`.
pub trait LinearAlgebra<I: Shape, O: Shape, K: Kind>: Sealed {
    /// The `n + 1` coefficients of `det(T - A)`, constant term first, for at most `n^4 / 4`.
    fn characteristic_polynomial(&self) -> Result<Circuit<I, Vec<Wire>, K>, TransformError>
    where
        O: Square;

    /// `det A`, for at most `n^4 / 4`.
    fn determinant(&self) -> Result<Circuit<I, Wire, K>, TransformError>
    where
        O: Square;

    /// The transposed matrix of cofactors, for at most `5 n^4 / 4`.
    fn adjugate(&self) -> Result<Circuit<I, O, K>, TransformError>
    where
        O: Square;
}

/// Refuses an order for which Berkowitz's algorithm, run so many times, makes too many gates.
pub fn check_order(order: usize, runs: usize) -> Result<(), TransformError> {
    check::gates(order.saturating_pow(4).saturating_mul(runs) / 2)
}

fn square(layout: &Layout, entries: Vec<Node>) -> Result<Matrix<Node>, TransformError> {
    let lengths = row_lengths(layout);
    let order = lengths.len();
    if let &Layout::Matrix(_, cols) = layout {
        check::count("columns", order, cols)?;
    }
    lengths.into_iter().try_for_each(|length| check::count("columns", order, length))?;
    check_order(order, 1)?;
    Matrix::new(order, order, entries).ok_or(TransformError::Shape)
}

impl<I: Shape, O: Shape, K: Kind> LinearAlgebra<I, O, K> for Circuit<I, O, K> {
    fn characteristic_polynomial(&self) -> Result<Circuit<I, Vec<Wire>, K>, TransformError> {
        record(self, |ring, entries| {
            Ok(kernels::characteristic_polynomial(ring, &square(self.output_layout(), entries)?)?)
        })
    }

    fn determinant(&self) -> Result<Circuit<I, Wire, K>, TransformError> {
        record(self, |ring, entries| {
            Ok(kernels::determinant(ring, &square(self.output_layout(), entries)?)?)
        })
    }

    fn adjugate(&self) -> Result<Circuit<I, O, K>, TransformError> {
        record(self, |ring, entries| {
            let a = square(self.output_layout(), entries)?;
            check_order(a.rows(), 5)?;
            let entries = kernels::adjugate(ring, &a)?.into_entries();
            O::assemble(self.output_layout(), &mut entries.into_iter()).ok_or(TransformError::Shape)
        })
    }
}
