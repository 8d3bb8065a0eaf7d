//! Putting constants or affine forms in place of inputs.

use slp_core::{BigRational, Builder, Matrix, Node, Ring, Tape};

use crate::{Number, TransformError, balanced_sum, check, substitute};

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
pub(crate) fn change_variables<T: Number>(
    tape: &Tape,
    matrix: &Matrix<T>,
    shift: &[T],
) -> Result<Tape, TransformError> {
    let count = tape.input_count();
    check::count("rows", count, matrix.rows())?;
    check::count("columns", count, matrix.cols())?;
    check::count("entries of the shift", count, shift.len())?;
    let ring = Builder::new(count);
    let (inputs, constant) = (ring.inputs(), |value: &T| ring.constant(value.to_fraction()));
    let form = |row: usize| {
        let terms = matrix[row].iter().zip(&inputs).map(|(a, x)| ring.mul(&constant(a), x));
        balanced_sum(&ring, terms.chain([constant(&shift[row])]).collect())
    };
    let point: Vec<Node> = (0..count).map(form).collect();
    Ok(ring.tape(&substitute(&ring, tape, &point)?))
}
