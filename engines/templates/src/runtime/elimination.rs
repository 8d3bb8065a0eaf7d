//! Runs a template.
//!
//! A matrix starts with five counts: its rows, columns, reducers, pivots and results. Then each row,
//! reducer and result is a head, a length, and so many columns. The head of a row or of a reducer's
//! tail is the place of its coefficients in the store, and that of a result is its row. The columns
//! of the reducers' leads come first, and those of the pivots next.

use super::padded;

/// Column `target` less `factor` times the earlier column `source`.
fn subtract_column(matrix: &mut [f64], height: usize, target: usize, source: usize, factor: f64) {
    let (before, after) = matrix.split_at_mut(target * height);
    subtract(&mut after[..height], &before[source * height..][..height], factor);
}

pub fn subtract(target: &mut [f64], source: &[f64], factor: f64) {
    target.iter_mut().zip(source).for_each(|(entry, other)| *entry -= factor * other);
}

/// The place of the largest entry from `start` on.
pub fn pivot(column: &[f64], start: usize) -> usize {
    let larger = |best: usize, row: usize| match column[row].abs() > column[best].abs() {
        true => row,
        false => best,
    };
    (start + 1..column.len()).fold(start, larger)
}

/// Gauss and Jordan's elimination of the first columns, with row pivoting. Only the others are of use.
pub fn eliminate(matrix: &mut [f64], height: usize, pivots: usize) {
    for step in 0..pivots {
        let (column, later) = matrix[step * height..].split_at_mut(height);
        let best = pivot(column, step);
        column.swap(best, step);
        let inverse = 1.0 / std::mem::take(&mut column[step]);
        for other in later.chunks_exact_mut(height) {
            other.swap(best, step);
            other[step] *= inverse;
        }
        for other in later.chunks_exact_mut(height) {
            let factor = other[step];
            subtract(other, column, factor);
        }
    }
}

fn list<'a>(program: &mut &'a [u32]) -> (usize, &'a [u32]) {
    let head = program[0] as usize;
    let (columns, rest) = program[2..].split_at(program[1] as usize);
    *program = rest;
    (head, columns)
}

/// Returns the reduced columns of the last matrix, which has no results.
pub fn run<'a>(
    mut program: &[u32],
    store: &mut [f64],
    mut stored: usize,
    work: &'a mut [f64],
) -> &'a mut [f64] {
    loop {
        let [rows, width, reducers, pivots, results] = [0, 1, 2, 3, 4].map(|k| program[k] as usize);
        program = &program[5..];
        let height = padded(rows);
        let matrix = &mut work[..height * width];
        matrix.fill(0.0);
        for row in 0..rows {
            let (start, columns) = list(&mut program);
            for (&column, &value) in columns.iter().zip(&store[start..]) {
                matrix[column as usize * height + row] = value;
            }
        }
        for lead in 0..reducers {
            let (start, columns) = list(&mut program);
            for (&column, &value) in columns.iter().zip(&store[start..]) {
                subtract_column(matrix, height, column as usize, lead, value);
            }
        }
        if results == 0 {
            return &mut work[height * reducers..height * width];
        }
        eliminate(&mut matrix[height * reducers..], height, pivots);
        for _ in 0..results {
            let (row, columns) = list(&mut program);
            store[stored] = 1.0;
            for (&column, value) in columns.iter().zip(&mut store[stored + 1..]) {
                *value = matrix[column as usize * height + row];
            }
            stored += 1 + columns.len();
        }
    }
}
