//! Newton's iteration at one block height: each new block is a linear function of the residuals.
//!
//! With `C` the inverse Jacobian to the height of one block, the point moves by `u = -C f`. If `q`
//! moves too, so that a form `ℓ` stays equal to `T`, let `Δ = ℓ(x + u) - T`. Then `x` moves by
//! `u - Δ x'` and `q` by `-Δ q'` (Giusti, Lecerf and Salvy, *A Gröbner free alternative for
//! polynomial system solving*).

use std::sync::Arc;

use rayon::prelude::*;
use slp_arith::{Algebra, Element, Field, Grid};
use slp_core::{BigInt, Ring};

use crate::evaluator::{Evaluator, grain};
use crate::kernels::newton_step;

pub(crate) struct Stage<F: Field> {
    pub(crate) algebra: Arc<Algebra<F>>,
    pub(crate) evaluator: Evaluator<F>,
    /// A row of `C` for each unknown. If `q` moves, each ends in `x'`, and `q` has a row too.
    rows: Vec<Vec<Element<F::Elem>>>,
    /// `ℓ C`, if `q` moves.
    form_row: Option<Vec<Element<F::Elem>>>,
}

impl<F: Field> Stage<F> {
    pub(crate) fn new(
        algebra: Arc<Algebra<F>>,
        evaluator: Evaluator<F>,
        inverse: &[Vec<Grid<F::Elem>>],
    ) -> Self {
        let rows = inverse
            .iter()
            .map(|row| row.iter().map(|entry| algebra.element(entry)).collect())
            .collect();
        Self { algebra, evaluator, rows, form_row: None }
    }

    /// Makes `q` move, given the first block of the point and of `q`.
    pub(crate) fn follow(
        &mut self,
        form: &[BigInt],
        point: &[Grid<F::Elem>],
        modulus: &Grid<F::Elem>,
    ) {
        let algebra = &*self.algebra;
        let form = Vec::from_iter(form.iter().map(|coefficient| algebra.integer(coefficient)));
        let entry =
            |column: usize| algebra.dot(form.iter().zip(self.rows.iter().map(|row| &row[column])));
        let width = self.rows[0].len();
        self.form_row =
            Some((0..width).into_par_iter().with_min_len(grain(algebra)).map(entry).collect());
        self.rows.push(vec![algebra.zero(); width]);
        for (row, grid) in self.rows.iter_mut().zip(point.iter().chain([modulus])) {
            row.push(algebra.element(&algebra.derivative(grid)));
        }
    }

    /// The next block of each unknown, then of `q` if it moves.
    pub(crate) fn next_blocks(&mut self, parameters: &[Grid<F::Elem>]) -> Vec<Grid<F::Elem>> {
        let algebra = &*self.algebra;
        let step = |row: &[_], residuals: &[_]| {
            newton_step(algebra, row, residuals).expect("equal lengths")
        };
        let residuals =
            self.evaluator.residuals(parameters).into_par_iter().with_min_len(grain(algebra));
        let mut residuals: Vec<_> = residuals.map(|grid| algebra.transformed(&grid)).collect();
        if let Some(form_row) = &self.form_row {
            let drift = residuals.pop().expect("the form's equation is the last");
            let shift = algebra.add(&drift, &step(form_row, &residuals));
            residuals.push(shift);
        }
        let rows = self.rows.par_iter().with_min_len(grain(algebra));
        rows.map(|row| step(row, &residuals).into_grid()).collect()
    }
}
