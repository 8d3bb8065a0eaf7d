//! Completing a unimodular row to an invertible matrix.

use slp_core::{Builder, Circuit, Layout, Matrix, Ring, Tape, Wire};
use slp_nullstellensatz::{cofactors, complete_row};
use slp_run::Context;
use slp_solver::resolve;

use super::{Answer, Ideal};
use crate::naming::typed;
use crate::solving::SolveError;

/// A square matrix of polynomials with a given first row, and its inverse, also of polynomials.
/// Their product has been checked.
#[derive(Clone, Debug)]
pub struct Completion {
    matrix: Circuit<Vec<Wire>, Matrix<Wire>>,
    inverse: Circuit<Vec<Wire>, Matrix<Wire>>,
}

impl Completion {
    /// The matrix, in the system's variables. Its determinant is 1, unless the row is one constant.
    pub fn matrix(&self) -> &Circuit<Vec<Wire>, Matrix<Wire>> {
        &self.matrix
    }

    /// The `M` with `f M = [1, 0, …, 0]`. Its first column is cofactors of 1, and the others are a
    /// basis of the relations among the equations.
    pub fn inverse(&self) -> &Circuit<Vec<Wire>, Matrix<Wire>> {
        &self.inverse
    }
}

impl Ideal<'_> {
    /// A matrix with constant determinant whose first row is the equations, or `None` if they have
    /// a solution over the algebraic closure, and so are no unimodular row.
    pub fn complete_row(&self) -> Result<Answer<Option<Completion>>, SolveError> {
        let Answer { value, is_proved, .. } = self.certify()?;
        let Some(certificate) = value else { return Ok(Answer::new(None, is_proved)) };
        let row = self.generators()?;
        let given = certificate.cofactors().tape();
        let p = self.system.characteristic();
        let by_basis = |effort| {
            let certify = |row: &Tape, context: &mut Context| {
                Ok(slp_groebner::member(row, &one(row), p, effort, context)?.value)
            };
            let job = |context: &mut Context| complete_row(row, given, p, &certify, context);
            self.system.ask(&self.options, job).map(Answer::probable)
        };
        let by_fibres = || {
            let certify = |row: &Tape, context: &mut Context| {
                Ok(cofactors(row, &one(row), p, resolve, context)?.map(|found| found.tape))
            };
            self.geometric(|context| complete_row(row, given, p, &certify, context))
        };
        let order = row.outputs().len();
        let square = |tape| typed(tape, self.system.variables(), Layout::Matrix(order, order));
        Ok(self.choose(&by_basis, &by_fibres)?.map(|[matrix, inverse]| {
            Some(Completion { matrix: square(matrix), inverse: square(inverse) })
        }))
    }
}

/// The constant 1, in the row's variables.
fn one(row: &Tape) -> Tape {
    let ring = Builder::new(row.input_count());
    ring.tape(&[ring.one()])
}
