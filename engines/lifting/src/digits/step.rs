//! Newton's step modulo `p`. The point moves by `-C f`, where `C` is the inverse Jacobian. That
//! changes the form's value, so `T` is shifted back, as in [`slp_newton::corrected_step`].

use slp_arith::{Algebra, Element, Field, Grid, WordField, parallel_map};
use slp_core::{BigInt, Ring};
use slp_run::Context;

use crate::inverse::invert_along;

pub(super) struct Step {
    /// The shift, from the residuals of the equations and of the form.
    shift: Vec<Element<u64>>,
    /// Each unknown and then `q`, from the residuals of the equations and the shift.
    pub(super) rows: Vec<Vec<Element<u64>>>,
}

impl Step {
    pub(super) fn new(
        algebra: &Algebra<WordField>,
        jacobian: &[Grid<u64>],
        point: &[Grid<u64>],
        form: &[BigInt],
        context: &mut Context,
    ) -> Option<Self> {
        let (field, rng) = (algebra.field(), &mut context.rng);
        let row = |row: &[Grid<u64>]| row.iter().map(|entry| algebra.element(entry)).collect();
        let jacobian = Vec::from_iter(jacobian.chunks(point.len()).map(row));
        let directions = Vec::from_iter(point.iter().map(|_| field.samples(point.len(), rng)));
        let inverse = invert_along(algebra, &jacobian, &directions, rng)?;
        let form = field.residues(form);
        let column =
            |j: usize| algebra.combination(form.iter().zip(inverse.iter().map(|row| &row[j])));
        let shift = (0..jacobian.len()).map(column).chain([algebra.small(-1)]).collect();
        let slope = |grid: &Grid<u64>| algebra.element(&algebra.derivative(grid));
        let mut rows = Vec::from_iter(inverse.into_iter().zip(point).map(|(row, x)| {
            Vec::from_iter(row.iter().map(|entry| algebra.neg(entry)).chain([slope(x)]))
        }));
        let q_slope = slope(&Grid::from_row(algebra.modulus().to_vec()));
        rows.push([vec![algebra.zero(); jacobian.len()], vec![q_slope]].concat());
        Some(Self { shift, rows })
    }

    pub(super) fn digits(
        &self,
        algebra: &Algebra<WordField>,
        residuals: impl Iterator<Item = Grid<u64>>,
    ) -> Vec<Vec<u64>> {
        let mut values = Vec::from_iter(residuals.map(|grid| algebra.element(&grid)));
        let shift = algebra.dot(self.shift.iter().zip(&values));
        values.pop();
        values.push(shift);
        parallel_map(&self.rows, algebra.frame().grain(), |row| {
            algebra.dot(row.iter().zip(&values)).into_grid().into_cells()
        })
    }
}
