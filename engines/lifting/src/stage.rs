//! Newton's iteration at one block height: each new block is a linear function of the residuals.
//!
//! With `C` the inverse Jacobian to the height of one block, the point moves by `-C f`. If `q` moves
//! too, that is [`corrected_step`].

use std::sync::Arc;

use slp_arith::{Algebra, Batch, Element, Field, Grid, Pending};
use slp_core::{BigInt, Matrix, Ring};
use slp_newton::corrected_step;

use crate::evaluator::Evaluator;

pub(crate) struct Stage<F: Field> {
    pub(crate) algebra: Arc<Algebra<F>>,
    pub(crate) evaluator: Evaluator<F>,
    /// A row of `C` for each unknown.
    inverse: Vec<Vec<Element<F::Elem>>>,
    correction: Option<Correction<F::Elem>>,
}

/// What a moving `q` adds to the step. Like `C`, it is needed only to the height of one block.
struct Correction<E> {
    form_times_inverse: Vec<Element<E>>,
    /// The derivatives in `T` of the unknowns, and of `q`.
    x_slopes: Vec<Element<E>>,
    q_slope: Element<E>,
}

fn pending<E: Clone>(row: &[Element<E>]) -> Vec<Pending<E>> {
    row.iter().cloned().map(Pending::from).collect()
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
        Self { inverse: elements(&algebra, inverse), algebra, evaluator, correction: None }
    }

    /// Makes `q` move, given the first block of the point and of `q`.
    pub(crate) fn follow(
        &mut self,
        form: &[BigInt],
        point: &[Grid<F::Elem>],
        modulus: &Grid<F::Elem>,
    ) {
        let algebra = &*self.algebra;
        let batch = Batch::new(algebra);
        let inverse = matrix(&self.inverse);
        let form = Vec::from_iter(form.iter().map(|coefficient| batch.integer(coefficient)));
        let entry = |column: usize| {
            batch.dot(form.iter().enumerate().map(|(row, c)| (c, &inverse[(row, column)])))
        };
        let entries = Vec::from_iter((0..inverse.cols()).map(entry));
        let slope = |grid| algebra.element(&algebra.derivative(grid));
        self.correction = Some(Correction {
            form_times_inverse: entries
                .into_iter()
                .map(|entry| algebra.element(&batch.grid(entry)))
                .collect(),
            x_slopes: point.iter().map(slope).collect(),
            q_slope: slope(modulus),
        });
    }

    /// The next block of each unknown, then of `q` if it moves.
    pub(crate) fn next_blocks(&mut self, parameters: &[Grid<F::Elem>]) -> Vec<Grid<F::Elem>> {
        let batch = Batch::new(&self.algebra);
        let inverse = matrix(&self.inverse);
        let residuals = self.evaluator.residuals(parameters);
        let mut f: Vec<Pending<_>> =
            residuals.iter().map(|grid| self.algebra.element(grid).into()).collect();
        let blocks =
            if let Some(Correction { form_times_inverse, x_slopes, q_slope }) = &self.correction {
                let drift = f.pop().expect("the form's equation is the last");
                let [form, slopes] = [form_times_inverse, x_slopes].map(|row| pending(row));
                let step = corrected_step(
                    &batch,
                    &inverse,
                    &f,
                    &form,
                    &drift,
                    &slopes,
                    &q_slope.clone().into(),
                );
                let (mut blocks, q) = step.expect("matching shapes");
                blocks.push(q);
                blocks
            } else {
                let error = Vec::from_iter(f.iter().map(|value| batch.neg(value)));
                (0..inverse.rows()).map(|i| batch.dot(inverse[i].iter().zip(&error))).collect()
            };
        blocks.into_iter().map(|block| batch.grid(block)).collect()
    }
}
