//! Resultants, discriminants and subresultants, from minors of the Sylvester matrix.
//!
//! A polynomial is its coefficients, constant term first. Its formal degree is their number less 1.

use slp_core::{Builder, Matrix, Node, Ring};
use slp_transform::TransformError;

use crate::{check_order, kernels};

/// `S_j = U P + V Q`.
pub(crate) struct Subresultant {
    /// The `j + 1` coefficients of `S_j`. The last is the principal one.
    pub coefficients: Vec<Node>,
    /// The coefficients of `V`.
    pub cofactor: Vec<Node>,
}

pub(crate) fn resultant(ring: &Builder, p: &[Node], q: &[Node]) -> Result<Node, TransformError> {
    check_order(p.len() + q.len() - 2, 1)?;
    Ok(kernels::resultant(ring, p, q)?)
}

pub(crate) fn derivative(ring: &Builder, p: &[Node]) -> Vec<Node> {
    (1..p.len()).map(|k| ring.mul(&ring.small(k as i64), &p[k])).collect()
}

pub(crate) fn discriminant(ring: &Builder, p: &[Node]) -> Result<Node, TransformError> {
    let n = p.len() - 1;
    check_order(2 * n - 1, 1)?;
    let mut matrix = kernels::sylvester(ring, p, &derivative(ring, p), 0)?;
    // The leading coefficient divides the first column, so no division is needed.
    matrix[0][0] = ring.one();
    matrix[n - 1][0] = ring.small(n as i64);
    let quotient = kernels::determinant(ring, &matrix)?;
    Ok(if n % 4 >= 2 { ring.neg(&quotient) } else { quotient })
}

/// `S_j` for each `j` below both formal degrees. The minors that make up `S_j` differ in their last
/// column only, so one set of cofactors serves them all.
pub(crate) fn subresultants(
    ring: &Builder,
    p: &[Node],
    q: &[Node],
) -> Result<Vec<Subresultant>, TransformError> {
    let (m, n) = (p.len() - 1, q.len() - 1);
    check_order(m + n, m.min(n).div_ceil(4))?;
    let subresultant = |j: usize| {
        let rows = kernels::sylvester(ring, p, q, j)?;
        let order = rows.rows();
        let transposed = Matrix::from_fn(order, order, |i, k| rows[k][i]);
        let chi = kernels::characteristic_polynomial(ring, &transposed)?;
        let last: Vec<Node> = (1..=order).map(|i| ring.small((i == order).into())).collect();
        let weights = kernels::adjugate_times(ring, &transposed, &chi, &last)?;
        let combined = |column| ring.dot((0..order).map(|row| (&weights[row], &rows[row][column])));
        Ok(Subresultant {
            coefficients: (order - 1..rows.cols()).rev().map(combined).collect(),
            cofactor: weights[n - j..].iter().rev().copied().collect(),
        })
    };
    (0..m.min(n)).map(subresultant).collect()
}
