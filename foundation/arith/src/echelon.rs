//! Gaussian elimination, one row at a time.

use crate::field::Field;
use crate::poly::{Poly, Polynomials};

/// A space of rows in reduced echelon form.
#[derive(Debug)]
pub struct Echelon<'a, F: Field> {
    field: &'a F,
    pivots: Vec<(usize, Poly<F>)>,
}

impl<'a, F: Field> Echelon<'a, F> {
    /// The span of some equally long rows.
    pub fn new(field: &'a F, rows: impl IntoIterator<Item = Poly<F>>) -> Self {
        let mut echelon = Self { field, pivots: Vec::new() };
        for row in rows {
            echelon.insert(row);
        }
        echelon
    }

    /// Adds a row to the span, and tells whether it was independent.
    pub fn insert(&mut self, mut row: Poly<F>) -> bool {
        let field = self.field;
        let eliminate = |row: &mut Poly<F>, column: usize, pivot_row: &Poly<F>| {
            let factor = field.neg(&row[column]);
            if !field.is_zero(&factor) {
                field.add_scaled(&mut row[column..], [(&pivot_row[column..], &factor)]);
            }
        };
        self.pivots.iter().for_each(|(column, pivot_row)| eliminate(&mut row, *column, pivot_row));
        let Some((column, unit)) =
            row.iter().enumerate().find_map(|(column, c)| Some((column, field.inverse(c)?)))
        else {
            return false;
        };
        let row = Polynomials(field).scaled(&row, &unit);
        self.pivots.iter_mut().for_each(|(_, other)| eliminate(other, column, &row));
        self.pivots.push((column, row));
        true
    }

    /// Each basis row with the column of its leading 1, by rising column.
    pub fn into_pivots(mut self) -> Vec<(usize, Poly<F>)> {
        self.pivots.sort_by_key(|pivot| pivot.0);
        self.pivots
    }
}
