//! Which components hold a point.

use slp_arith::{BaseField, in_field};
use slp_core::rings::Rationals;
use slp_core::sparse::Monomial;
use slp_core::{BigRational, Ring};

use slp_run::{Error, Result};
use slp_system::Problem;

use crate::conjugates::{Component, Equation};

/// The indices of the components that hold a point of the base field. As their polynomials in `T`
/// are irreducible, it lies on all conjugates or on none.
pub fn containing(
    problem: &Problem,
    components: &[&Component],
    point: &[BigRational],
) -> Result<Vec<usize>> {
    let found = point.len();
    let expected = problem.tape.input_count();
    if found != expected {
        let message = format!("the point has {found} coordinates for {expected} variables");
        return Err(Error::Invalid(message));
    }
    let indices = match BaseField::new(&problem.characteristic)?.prime_field() {
        Some(field) => in_field!(field, |field| containing_in(field, problem, components, point)),
        None => containing_in(&Rationals, problem, components, point),
    };
    let message = "the characteristic divides a denominator of the point";
    indices.ok_or_else(|| Error::Invalid(message.into()))
}

fn containing_in<R: Ring>(
    field: &R,
    problem: &Problem,
    components: &[&Component],
    point: &[BigRational],
) -> Option<Vec<usize>> {
    let point: Vec<_> = point.iter().map(|x| field.rational(x)).collect::<Option<_>>()?;
    let values = problem.tape.eval(field, &point).ok()?;
    if values[problem.equation_count..].iter().any(|inequation| field.is_zero(inequation)) {
        return Some(Vec::new());
    }
    let holds = |&k: &usize| {
        components[k].conjugates.equations.iter().all(|equation| vanishes(field, equation, &point))
    };
    Some((0..components.len()).filter(holds).collect())
}

/// Whether the equation's value is the zero polynomial in `T`.
fn vanishes<R: Ring>(field: &R, equation: &Equation, point: &[R::Elem]) -> bool {
    let mut sums = Vec::new();
    for (row, monomial) in &equation.terms {
        let value = monomial.eval(field, point);
        sums.resize(sums.len().max(row.len()), field.zero());
        for (sum, c) in sums.iter_mut().zip(row) {
            *sum = field.add(sum, &field.mul(&value, &field.integer(c)));
        }
    }
    sums.iter().all(|sum| field.is_zero(sum))
}
