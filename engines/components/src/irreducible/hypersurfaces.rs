//! Components of codimension one, as the common factors of the equations.
//!
//! At high degree that is far cheaper than looking for a relation among all monomials.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_traits::Zero;
use slp_arith::{BaseField, Field, Fractions, WordField};
use slp_core::{BigInt, Builder};
use slp_factor::cleared;
use slp_groebner::{Effort, Polynomial};
use slp_hypersurface::{Factor, Goal};
use slp_run::{Error, Result};

use super::interpolation::monomials;
use crate::staircase::grevlex;
use crate::task::Task;
use crate::{Component, Conjugates, Equation};

/// Up to so many monomials of their total degree, interpolation takes no time.
const FEW_MONOMIALS: f64 = 500.0;
/// A program may have far too many terms to expand, and still have simple components.
const EFFORT: Effort = Effort::up_to(5_000_000_000);

/// The components of codimension one, whose degrees add up to `degree`. `None` if they are left to
/// interpolation, because that is cheap or because factoring meets a limit.
pub(super) fn components(task: &mut Task, degree: usize) -> Result<Option<Vec<Component>>> {
    if monomials(task.variables(), degree) <= FEW_MONOMIALS {
        return Ok(None);
    }
    match common_factors(task) {
        Ok(found)
            if found.iter().map(|c| c.degree * c.conjugates.count()).sum::<usize>() == degree =>
        {
            Ok(Some(found))
        }
        Ok(_) | Err(Error::Limit(_) | Error::Unlucky { .. }) => Ok(None),
        Err(failure) => Err(failure),
    }
}

fn common_factors(task: &mut Task) -> Result<Vec<Component>> {
    let (builder, p) = (Builder::new(task.variables()), &task.problem.characteristic);
    let (equations, _) = task.system_at(&builder, &builder.inputs());
    let expanded = task.remainders(p, &builder, [&[], &equations], EFFORT)?;
    let nonzero = expanded.iter().filter(|f| !f.terms.is_empty());
    let simplest = nonzero.min_by_key(|f| (f.terms[0].1.iter().sum::<u32>(), f.terms.len()));
    let (field, f) = BaseField::new(p).ok().zip(simplest).ok_or(Error::UNLUCKY)?;
    let found = slp_hypersurface::factor(&field, &f.terms, Goal::Absolute, &mut task.context);
    let mut components = Vec::new();
    for factor in found?.factors {
        let component = component(factor, task.variables(), p);
        if is_kept(&component.conjugates, task)? {
            components.push(component);
        }
    }
    Ok(components)
}

fn component(factor: Factor, variables: usize, characteristic: &BigUint) -> Component {
    let mut rows = BTreeMap::<Vec<u32>, Vec<BigInt>>::new();
    let integers = cleared(factor.terms.iter().map(|term| &term.0));
    for (c, (_, mut exponents)) in integers.into_iter().zip(factor.terms) {
        let power = exponents.split_off(variables).pop().unwrap_or(0) as usize;
        let row = rows.entry(exponents).or_default();
        row.resize(row.len().max(power + 1), BigInt::zero());
        row[power] = c;
    }
    let whole = |numerators| Fractions { numerators, denominator: 1.into() };
    let mut terms = Vec::from_iter(rows.into_iter().map(|(e, row)| (e, whole(row))));
    terms.sort_by(|a, b| grevlex(&b.0, &a.0));
    let degree = terms[0].0.iter().sum::<u32>() as usize;
    let equations = vec![Equation::new(terms, characteristic)];
    let conjugates = Conjugates { equations, p: cleared(factor.minimal.iter()) };
    Component { dimension: variables - 1, degree, conjugates }
}

/// Whether a factor divides every equation and no inequation. Over the rationals a random prime
/// decides, and the caller checks the degrees.
fn is_kept(factor: &Conjugates, task: &mut Task) -> Result<bool> {
    let builder = Builder::new(task.variables() + 1);
    let mut point = builder.inputs();
    let t = point.remove(task.variables());
    let (equations, inequations) = task.system_at(&builder, &point);
    let (ideal, count) = (factor.ideal(&builder, &point, t), equations.len());
    let p = match &task.problem.characteristic {
        p if p.is_zero() => WordField::random(&mut task.context.rng).characteristic().clone(),
        p => p.clone(),
    };
    let rests =
        task.remainders(&p, &builder, [&ideal, &[equations, inequations].concat()], EFFORT)?;
    let is_zero = |rest: &Polynomial| rest.terms.is_empty();
    Ok(rests[..count].iter().all(is_zero) && !rests[count..].iter().any(is_zero))
}
