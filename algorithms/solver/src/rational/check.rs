//! The final check, which shares no prime and no schedule with the computation.

use slp_arith::{Algebra, WordField};
use slp_core::Ring;
use slp_noether::Run;

use super::Attempt;
use crate::Block;

impl Attempt<'_> {
    /// Whether, modulo a fresh prime, the block's points are distinct solutions with the form as
    /// their parameter. The input circuit is run gate by gate.
    pub(super) fn is_confirmed(&self, block: &Block, run: &mut Run) -> bool {
        let field = WordField::random(&mut run.rng);
        let Some(fibre) = block.reduced(&field) else { return false };
        let algebra = Algebra::new(&field, &fibre.q);
        let point = Vec::from_iter(fibre.coordinates.iter().map(|row| algebra.polynomial(row)));
        let Ok(values) = self.problem.tape.eval(&algebra, &point) else { return false };
        let (equations, inequations) = values.split_at(self.problem.equation_count);
        let form = Vec::from_iter(self.form.iter().map(|c| field.integer(c)));
        algebra.combination(form.iter().zip(&point)).row() == algebra.polynomial(&[0, 1]).row()
            && equations.iter().all(|value| algebra.is_zero(value))
            && inequations.iter().all(|value| algebra.inverse(value).is_some())
    }
}
