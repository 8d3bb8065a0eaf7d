//! Exact linear algebra.

use num_traits::Zero;
use slp_arith::{Bareiss, BaseField, Echelon, Field, cleared, in_field};
use slp_core::{BigInt, BigRational, Ring};

/// The coordinates of an element.
pub type Vector = Vec<BigRational>;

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

fn integers(row: &Vector) -> Vec<BigInt> {
    cleared(row.iter())
}

/// The rank of some rows.
pub fn rank(field: &BaseField, rows: &[Vector]) -> usize {
    let rows = rows.iter().map(integers);
    match field.prime_field() {
        Some(field) => in_field!(field, |field| {
            Echelon::new(field, rows.map(|row| field.residues(&row))).rank()
        }),
        None => Bareiss::new(rows.collect()).pivots.len(),
    }
}

/// The factors that combine the columns to the target, if there are such and no others.
pub(crate) fn solve(field: &BaseField, columns: &[Vector], target: &Vector) -> Option<Vector> {
    if let Some(field) = field.prime_field() {
        return in_field!(field, |field| solve_modular(field, columns, target));
    }
    let equation = |k: usize| cleared(columns.iter().chain([target]).map(|column| &column[k]));
    let Bareiss { rows, pivots } = Bareiss::new((0..target.len()).map(equation).collect());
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

fn solve_modular<F: Field>(field: &F, columns: &[Vector], target: &Vector) -> Option<Vector> {
    let mut echelon = Echelon::with_relations(field);
    if !columns.iter().all(|column| echelon.insert(field.residues(&integers(column)))) {
        return None;
    }
    let relation = echelon.relation(field.residues(&integers(target)))?;
    Some(relation.iter().map(|c| BigInt::from(field.natural(&field.neg(c))).into()).collect())
}

/// About the memory of an elimination in a square matrix. Over the rationals its entries become
/// minors, and by Hadamard's bound those grow by the length of each column that they take in.
pub(crate) fn elimination_bytes(field: &BaseField, columns: &[Vector]) -> f64 {
    let size = columns.len();
    let mut bytes = (size * size * size_of::<BigRational>()) as f64;
    let mut bits = 0;
    for (index, column) in columns.iter().enumerate() {
        let height = column.iter().map(|c| c.numer().bits() + c.denom().bits()).max().unwrap_or(0);
        bits = if field.prime().is_some() { height } else { bits + height };
        bytes += (size - index) as f64 * bits as f64 / 4.0;
    }
    bytes
}

/// The number of positive eigenvalues of a symmetric rational matrix, less that of negative ones.
pub fn signature(matrix: &[Vector]) -> isize {
    let entries = cleared(matrix.iter().flatten());
    Bareiss::signature(entries.chunks(matrix.len().max(1)).map(<[_]>::to_vec).collect())
}
