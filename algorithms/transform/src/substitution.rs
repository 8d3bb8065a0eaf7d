//! Putting constants or affine forms in place of inputs.

use slp_core::{BigRational, Builder, Constant, Matrix, Node, Ring, Tape};

use crate::{TransformError, balanced_sum, check, substitute};

/// The tape in the inputs that are given no value.
pub(crate) fn specialize(
    tape: &Tape,
    values: &[Option<BigRational>],
) -> Result<Tape, TransformError> {
    let ring = Builder::new(values.iter().filter(|value| value.is_none()).count());
    let mut free = ring.inputs().into_iter();
    let node = |value: &Option<BigRational>| match value {
        Some(value) => Some(ring.constant(value.clone())),
        None => free.next(),
    };
    let point: Vec<Node> = values.iter().filter_map(node).collect();
    Ok(ring.tape(&substitute(&ring, tape, &point)?))
}

/// The tape at `matrix * x + shift`.
pub(crate) fn change_variables<T: Constant>(
    tape: &Tape,
    matrix: &Matrix<T>,
    shift: &[T],
) -> Result<Tape, TransformError> {
    let count = tape.input_count();
    check::count("rows", count, matrix.rows())?;
    check::count("columns", count, matrix.cols())?;
    check::count("entries of the shift", count, shift.len())?;
    let ring = Builder::new(count);
    let factors = [ring.inputs(), vec![ring.one()]].concat();
    let mut point = Vec::new();
    for (row, shift) in shift.iter().enumerate() {
        let mut terms = Vec::new();
        for (coefficient, factor) in matrix[row].iter().chain([shift]).zip(&factors) {
            terms.push(ring.mul(&ring.constant(coefficient.to_exact()?), factor));
        }
        point.push(balanced_sum(&ring, terms));
    }
    Ok(ring.tape(&substitute(&ring, tape, &point)?))
}
