//! The final check, which runs the input circuit gate by gate on the finished answer.

use rand::Rng;
use slp_arith::{Algebra, Field, WordField};
use slp_core::{BigInt, Ring};

use crate::{Block, Problem};

/// A uniformly random prime of 62 bits, to check an answer over the rationals by.
pub(crate) fn fresh_field(rng: &mut impl Rng) -> WordField {
    loop {
        if let Some(field) = WordField::new(rng.random_range(1 << 61..1 << 62)) {
            return field;
        }
    }
}

/// Whether the block's points are solutions in this field, with the form as their parameter.
pub(crate) fn is_confirmed<F: Field>(
    field: &F,
    problem: &Problem,
    form: Option<&[BigInt]>,
    block: &Block,
) -> bool {
    let Some(fibre) = block.reduced(field) else { return false };
    let algebra = Algebra::new(field, &fibre.q);
    let point = Vec::from_iter(fibre.coordinates.iter().map(|row| algebra.polynomial(row)));
    let Ok(values) = problem.tape.eval(&algebra, &point) else { return false };
    let (equations, inequations) = values.split_at(problem.equation_count);
    let is_parameter = |form: &[BigInt]| {
        let form = Vec::from_iter(form.iter().map(|c| field.integer(c)));
        algebra.combination(form.iter().zip(&point)).row()
            == algebra.polynomial(&[field.zero(), field.one()]).row()
    };
    form.is_none_or(is_parameter)
        && equations.iter().all(|value| algebra.is_zero(value))
        && inequations.iter().all(|value| algebra.inverse(value).is_some())
}
