//! Inverting a Jacobian at all points of a fibre at once.

use rand::Rng;
use slp_arith::{Algebra, Element, Field};
use slp_core::{BigInt, Builder, Ring, Tape};

/// The derivatives of the first outputs, each times its scale, in the first inputs, row by row.
pub(crate) fn jacobian_tape(tape: &Tape, scales: &[BigInt], unknowns: usize) -> Option<Tape> {
    let builder = Builder::new(tape.input_count());
    let values = tape.eval_gates(&builder, &builder.inputs()).ok()?;
    let mut entries = Vec::new();
    for (&output, scale) in tape.outputs().iter().zip(scales) {
        let gradient = tape.reverse(&builder, &values, output).ok()?;
        let scale = builder.integer(scale);
        entries.extend(gradient[..unknowns].iter().map(|entry| builder.mul(entry, &scale)));
    }
    Some(builder.tape(&entries))
}

/// The inverse of a square matrix, by rows, if its leading minors are units.
///
/// Unlike an `Echelon`, Doolittle's elimination makes every entry one dot product, and so one
/// reduction.
fn invert<R: Ring>(ring: &R, matrix: &[Vec<R::Elem>]) -> Option<Vec<Vec<R::Elem>>> {
    let size = matrix.len();
    // Row `i` of the unit lower factor and column `i` of the upper one, up to the diagonal.
    let (mut lower, mut upper) = (vec![Vec::new(); size], vec![Vec::new(); size]);
    let mut pivots = Vec::new();
    for k in 0..size {
        let rest = |entry: &R::Elem, row: &[R::Elem], column: &[R::Elem]| {
            ring.sub(entry, &ring.dot(row.iter().zip(column)))
        };
        pivots.push(ring.inverse(&rest(&matrix[k][k], &lower[k], &upper[k]))?);
        for other in k + 1..size {
            let below = rest(&matrix[other][k], &lower[other], &upper[k]);
            lower[other].push(ring.mul(&below, &pivots[k]));
            let beside = rest(&matrix[k][other], &lower[k], &upper[other]);
            upper[other].push(beside);
        }
    }
    let solve = |index: usize| {
        let mut row = vec![ring.zero(); size];
        row[index] = pivots[index].clone();
        for k in index + 1..size {
            row[k] = ring
                .neg(&ring.mul(&ring.dot(row[index..].iter().zip(&upper[k][index..])), &pivots[k]));
        }
        for k in (0..size - 1).rev() {
            let later = ring.dot((k + 1..size).map(|i| (&row[i], &lower[i][k])));
            row[k] = ring.sub(&row[k], &later);
        }
        row
    };
    Some((0..size).map(solve).collect())
}

type Rows<F> = Vec<Vec<Element<<F as Ring>::Elem>>>;

/// `M (R J M)^-1 R`, where the columns of `M` are the directions and `R` makes the product square.
/// Random directions and a random `R` keep the leading minors from vanishing.
pub(crate) fn invert_along<F: Field>(
    algebra: &Algebra<F>,
    jacobian: &Rows<F>,
    directions: &[Vec<F::Elem>],
    rng: &mut impl Rng,
) -> Option<Rows<F>> {
    let times = |rows: &Rows<F>, columns: &[Vec<F::Elem>]| -> Rows<F> {
        let entry = |row: &Vec<_>, column: &Vec<_>| algebra.combination(column.iter().zip(row));
        rows.iter().map(|row| columns.iter().map(|column| entry(row, column)).collect()).collect()
    };
    let scalars_times =
        |rows: &[Vec<F::Elem>], matrix: &Rows<F>| transposed(&times(&transposed(matrix), rows));
    let restricted = times(jacobian, directions);
    let inverse = if jacobian.len() == directions.len() {
        invert(algebra, &restricted)?
    } else {
        let random_row = |_| jacobian.iter().map(|_| algebra.field().sample(rng)).collect();
        let mixing = Vec::from_iter(directions.iter().map(random_row));
        times(&invert(algebra, &scalars_times(&mixing, &restricted))?, &transposed(&mixing))
    };
    Some(scalars_times(&transposed(directions), &inverse))
}

fn transposed<T: Clone>(rows: &[Vec<T>]) -> Vec<Vec<T>> {
    let width = rows.first().map_or(0, Vec::len);
    (0..width).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect()
}
