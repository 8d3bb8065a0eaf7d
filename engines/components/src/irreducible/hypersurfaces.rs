//! Components of codimension one, as the common factors of the equations.
//!
//! At high degree that is far cheaper than looking for a relation among all monomials.

use slp_arith::{BaseField, cleared, in_field};
use slp_core::sparse::Sparse;
use slp_hypersurface::Goal;
use slp_run::{Context, Error, Result};
use slp_system::Problem;

use crate::conjugates::{Component, Conjugates, equation_of};
use crate::ideals::{OPTIONAL_EFFORT, remainders};
use crate::staircase::{FEW_MONOMIALS, monomial_count};
use crate::systems::{equations, system_at, with_parameter};

/// The components of codimension one, whose degrees add up to `degree`. `None` if they are left to
/// interpolation, because that is cheap or because factoring meets a limit.
pub(super) fn components(
    problem: &Problem,
    degree: usize,
    context: &mut Context,
) -> Result<Option<Vec<Component>>> {
    if !is_long(problem.tape.input_count(), degree) {
        return Ok(None);
    }
    match common_factors(problem, context) {
        Ok(found)
            if found.iter().map(|c| c.degree * c.conjugates.count()).sum::<usize>() == degree =>
        {
            Ok(Some(found))
        }
        Ok(_) | Err(Error::Limit(_) | Error::Unlucky { .. }) => Ok(None),
        Err(failure) => Err(failure),
    }
}

/// Whether a hypersurface of this degree has too many monomials for interpolation to be cheap.
pub(super) fn is_long(variables: usize, degree: usize) -> bool {
    monomial_count(variables, degree) > FEW_MONOMIALS
}

fn common_factors(problem: &Problem, context: &mut Context) -> Result<Vec<Component>> {
    let p = &problem.characteristic;
    let field = BaseField::new(p)?;
    let variables = problem.tape.input_count();
    // A program may have far too many terms to expand, and still have simple components.
    let expanded = slp_groebner::expanded(&equations(problem), p, OPTIONAL_EFFORT, context)?;
    let nonzero = expanded.iter().filter(|f| !f.is_zero());
    let simplest = nonzero.min_by_key(|f| (f.degree(), f.terms.len())).ok_or(Error::UNLUCKY)?;
    let mut components = Vec::new();
    for factor in slp_hypersurface::factor(&field, simplest, Goal::Absolute, context)?.factors {
        let equations = vec![equation_of(&factor.polynomial, variables, p)];
        let conjugates = Conjugates { equations, p: cleared(factor.minimal.iter()) };
        if is_kept(&conjugates, &field, problem, context)? {
            let degree = factor.degree(variables);
            components.push(Component { dimension: variables - 1, degree, conjugates });
        }
    }
    Ok(components)
}

/// Whether a factor divides every equation and no inequation. Over the rationals a random prime
/// decides, and the caller checks the degrees.
fn is_kept(
    factor: &Conjugates,
    base: &BaseField,
    problem: &Problem,
    context: &mut Context,
) -> Result<bool> {
    let (builder, point, t) = with_parameter(problem.tape.input_count());
    let ideal = factor.ideal(&builder, &point, t);
    let targets = system_at(problem, &builder, &point).concat();
    let rests = in_field!(base.or_random(&mut context.rng), |field| {
        remainders(&field, &builder, [&ideal, &targets], OPTIONAL_EFFORT, context)?
    });
    let (equations, inequations) = rests.split_at(problem.equation_count);
    Ok(equations.iter().all(Sparse::is_zero) && !inequations.iter().any(Sparse::is_zero))
}
