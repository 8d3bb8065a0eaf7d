//! Newton's iteration at one block height: each new block is a linear function of the residuals.
//!
//! With `C` the inverse Jacobian to the height of one block, the point moves by `u = -C f`. If `q`
//! moves too, so that a form `ℓ` stays equal to `T`, let `Δ = ℓ(x + u) - T`. Then `x` moves by
//! `u - Δ x'` and `q` by `-Δ q'` (Giusti, Lecerf and Salvy, *A Gröbner free alternative for
//! polynomial system solving*).

use std::sync::Arc;

use slp_arith::{Algebra, Batch, Element, Field, Grid, Pending};
use slp_core::{BigInt, Matrix, Ring};

use crate::evaluator::Evaluator;
use crate::kernels::newton_step;

pub(crate) struct Stage<F: Field> {
    pub(crate) algebra: Arc<Algebra<F>>,
    pub(crate) evaluator: Evaluator<F>,
    /// A row of `C` for each unknown. If `q` moves, each ends in `x'`, and `q` has a row too.
    rows: Vec<Vec<Element<F::Elem>>>,
    /// `ℓ C`, if `q` moves.
    form_row: Option<Vec<Element<F::Elem>>>,
}

pub(crate) fn matrix<E: Clone>(rows: &[Vec<Element<E>>]) -> Matrix<Pending<E>> {
    Matrix::from_fn(rows.len(), rows[0].len(), |i, j| rows[i][j].clone().into())
}

pub(crate) fn elements<F: Field>(
    algebra: &Algebra<F>,
    rows: &[Vec<Grid<F::Elem>>],
) -> Vec<Vec<Element<F::Elem>>> {
    rows.iter().map(|row| row.iter().map(|entry| algebra.element(entry)).collect()).collect()
}

impl<F: Field> Stage<F> {
    pub(crate) fn new(
        algebra: Arc<Algebra<F>>,
        evaluator: Evaluator<F>,
        inverse: &[Vec<Grid<F::Elem>>],
    ) -> Self {
        Self { rows: elements(&algebra, inverse), algebra, evaluator, form_row: None }
    }

    /// Makes `q` move, given the first block of the point and of `q`.
    pub(crate) fn follow(
        &mut self,
        form: &[BigInt],
        point: &[Grid<F::Elem>],
        modulus: &Grid<F::Elem>,
    ) {
        let (algebra, batch, inverse) =
            (&*self.algebra, Batch::new(&self.algebra), matrix(&self.rows));
        let form = Vec::from_iter(form.iter().map(|coefficient| batch.integer(coefficient)));
        let width = self.rows[0].len();
        let entry = |column: usize| {
            batch.dot(form.iter().enumerate().map(|(row, c)| (c, &inverse[(row, column)])))
        };
        let entries = Vec::from_iter((0..width).map(entry));
        self.form_row =
            Some(entries.into_iter().map(|entry| algebra.element(&batch.grid(entry))).collect());
        self.rows.push(vec![algebra.zero(); width]);
        for (row, grid) in self.rows.iter_mut().zip(point.iter().chain([modulus])) {
            row.push(algebra.element(&algebra.derivative(grid)));
        }
    }

    /// The next block of each unknown, then of `q` if it moves.
    pub(crate) fn next_blocks(&mut self, parameters: &[Grid<F::Elem>]) -> Vec<Grid<F::Elem>> {
        let batch = Batch::new(&self.algebra);
        let step = |rows: &[Vec<_>], residuals: &[_]| {
            newton_step(&batch, &matrix(rows), residuals).expect("matching shapes")
        };
        let residuals = self.evaluator.residuals(parameters);
        let mut residuals =
            Vec::from_iter(residuals.iter().map(|grid| self.algebra.element(grid).into()));
        if let Some(form_row) = &self.form_row {
            let drift = residuals.pop().expect("the form's equation is the last");
            let shift = batch.add(&drift, &step(std::slice::from_ref(form_row), &residuals)[0]);
            residuals.push(shift);
        }
        step(&self.rows, &residuals).into_iter().map(|block| batch.grid(block)).collect()
    }
}
