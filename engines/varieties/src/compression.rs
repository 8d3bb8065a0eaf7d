//! The choices that Newton compression needs, and the check of its circuit.

use num_traits::Zero;
use slp_arith::in_field;
use slp_core::{BigRational, Builder, Ring, Tape};
use slp_division::Points;
use slp_newton::Compression;
use slp_resolvent::{Group, resolvent};
use slp_run::{Context, Error, Result};
use slp_system::{Block, with_scalars};
use slp_transform::TransformError;

use crate::description::{Style, agrees_with_solver};
use crate::line::random_curve;
use crate::trials::{WIDE_RANGE, integers, resolve};
use crate::{Description, Family, Generic, Projection};

/// The bound on the weights of a group. They enter the circuit, so they are small. Each of at most
/// 19 poles cancels for one weight in 129, so most choices keep them all.
const WEIGHT_RANGE: i64 = 64;

/// The resolution of all dependent variables, as a circuit that is never expanded.
pub fn compress(
    family: &Family,
    projection: &Projection,
    context: &mut Context,
) -> Result<Description> {
    if !projection.generic.is_simple {
        return Err(Error::invalid(
            "Newton compression needs simple points, and these equations have multiple ones",
        ));
    }
    let styles = vec![Style::Kronecker; family.unknowns()];
    context.retry(|context| {
        let tape = attempt(family, projection, context)?;
        let is_right = agrees_with_solver(&tape, &styles, family, projection, context)?;
        is_right.then_some(Description { tape, degree: projection.degree }).ok_or(Error::UNLUCKY)
    })
}

fn attempt(family: &Family, projection: &Projection, context: &mut Context) -> Result<Tape> {
    let is_rational = family.characteristic().is_zero();
    let lengths = measure(family, projection, context)?;
    // Over the rationals, small choices keep the circuit's constants short.
    let range = match context.failures() {
        _ if !is_rational => WIDE_RANGE,
        0 => 0,
        failures => 1 << (failures - 1),
    };
    let base = integers(family.free.len(), range, context);
    let values = Vec::from_iter(base.iter().cloned().map(BigRational::from));
    let found = resolve(&family.specialized(&values, context)?, context)?;
    if Generic::of(&found) != projection.generic {
        return Err(Error::UNLUCKY);
    }
    let equations = square_system(family, range, context);
    let mut groups = Vec::new();
    for [numerator_length, denominator_length] in lengths {
        let count = if denominator_length > 1 { projection.degree } else { 0 };
        let weights = integers(count, WEIGHT_RANGE, context);
        groups.push(Group { numerator_length, denominator_length, weights });
    }
    let Block { q, numerators, denominators, .. } = &found.blocks[0];
    let compression = Compression {
        equations: &equations,
        base: &base,
        fibre: Points { q, numerators, denominators },
        form: &projection.form,
    };
    let characteristic = family.characteristic();
    match with_scalars(base.len(), characteristic, context, |scalars| {
        resolvent(&compression, &groups, scalars)
    })? {
        Ok(tape) => Ok(tape),
        Err(error @ TransformError::Limit { .. }) => Err(Error::limit(error)),
        Err(_) => Err(Error::UNLUCKY),
    }
}

/// How many coefficients each group's numerators and its denominator have along a generic line.
/// These true degrees are far below the paper's bounds.
fn measure(
    family: &Family,
    projection: &Projection,
    context: &mut Context,
) -> Result<Vec<[usize; 2]>> {
    family.trials.vote(context, |context| {
        in_field!(family.trials.field(context), |field| {
            let groups = random_curve(&field, family, projection, context)?.groups.into_iter();
            Ok(groups.map(|group| [group.length(), group.denominator.len()]).collect())
        })
    })
}

/// As many equations as unknowns, with the spare ones mixed in, and the free variables first.
fn square_system(family: &Family, range: i64, context: &mut Context) -> Tape {
    let ring = Builder::new(family.equations.input_count());
    let mut point = ring.inputs();
    point.rotate_left(family.free.len());
    let mut square = family.equations.eval(&ring, &point).expect("a system does not divide");
    let spare = square.split_off(family.unknowns());
    for equation in &mut square {
        let weights = integers(spare.len(), range, context);
        let weights = Vec::from_iter(weights.iter().map(|c| ring.integer(c)));
        *equation = ring.add(equation, &ring.dot(weights.iter().zip(&spare)));
    }
    ring.tape(&square)
}
