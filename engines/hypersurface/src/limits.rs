//! The polynomials that are too large to factor.

use slp_arith::{BaseField, Field, in_field};
use slp_core::Tape;
use slp_core::sparse::weighted_degree;
use slp_run::{Context, Error, Progress, Result};

/// The most variables that may occur in a polynomial.
const MAX_VARIABLES: usize = 1000;
/// The largest degree in several variables.
const MAX_DEGREE: usize = 1000;
/// The largest degree at all, which is the most that an expansion can hold.
const MAX_UNIVARIATE_DEGREE: i128 = 32_767;

/// For a polynomial in several variables, all of which occur.
pub(crate) fn check(field: &BaseField, degree: usize, variables: usize) -> Result<()> {
    // Fewer than `degree²` values of a random choice are unlucky.
    let least_prime = degree.saturating_pow(2).saturating_mul(2).max(100);
    Err(Error::limit(if variables > MAX_VARIABLES {
        format!("the polynomial has {variables} variables, and the limit is {MAX_VARIABLES}")
    } else if degree > MAX_DEGREE {
        format!("the degree is {degree}, and the limit in several variables is {MAX_DEGREE}")
    } else if field.prime().is_some_and(|p| *p <= least_prime.into()) {
        format!(
            "the characteristic is too small for factoring in several variables: at degree \
             {degree} it must exceed {least_prime}"
        )
    } else {
        return Ok(());
    }))
}

/// Refuses the one output of a tape before it is expanded, if it is sure to exceed a limit. Where
/// its extreme terms cancel, only the expansion can tell.
pub fn check_limits(base: &BaseField, tape: &Tape, context: &mut Context) -> Result<()> {
    let bound = usize::try_from(tape.degree_bounds()[0]).unwrap_or(usize::MAX);
    if bound <= 1 || check(base, bound, tape.input_count()).is_ok() {
        return Ok(());
    }
    in_field!(base.or_random(&mut context.rng), |field| check_extremes(base, &field, tape, context))
}

fn check_extremes<F: Field>(
    base: &BaseField,
    field: &F,
    tape: &Tape,
    context: &mut Context,
) -> Result<()> {
    let point = field.samples(tape.input_count(), &mut context.rng);
    let highest = |weight: &dyn Fn(usize) -> i128| weighted_degree(tape, field, &point, weight);
    let lowest = |weight: &dyn Fn(usize) -> i128| highest(&|k| -weight(k))?.checked_neg();
    let Some(mut degree) = highest(&|_| 1) else { return Ok(()) };
    if degree > MAX_UNIVARIATE_DEGREE {
        let limit = MAX_UNIVARIATE_DEGREE;
        return Err(Error::limit(format!("the degree is {degree}, and the limit is {limit}")));
    }
    let Some(order) = lowest(&|_| 1) else { return Ok(()) };
    let is_homogeneous = order == degree;
    // Factors that are variables do not count, nor does one variable of a form.
    let mut variables = 0;
    for variable in 0..tape.input_count() {
        context.report(Progress::Factoring)?;
        let weight = |k| i128::from(k == variable);
        let Some((least, most)) = lowest(&weight).zip(highest(&weight)) else { return Ok(()) };
        degree -= least;
        variables += usize::from(most > least);
    }
    let variables = variables.saturating_sub(usize::from(is_homogeneous));
    if variables > 1 && degree > 1 { check(base, degree as usize, variables) } else { Ok(()) }
}
