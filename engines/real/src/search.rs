//! The cheapest method that suits a set.

use num_traits::Zero;
use rand::Rng;
use slp_arith::WordField;
use slp_run::{Context, Error, Result};
use slp_solver::{from_images, resolve};
use slp_system::{Fibre, Problem, Resolution};

use crate::boxes::enclose;
use crate::equations::Set;
use crate::limits::Embedding;
use crate::systems::WIDE_RANGE;

/// The first centre's coordinates are at most this, and the bound doubles with each attempt. Small
/// numbers keep the answer short, and a bad choice shows itself.
const FIRST_RANGE: i64 = 7;

pub(crate) fn sample(set: &Set, context: &mut Context) -> Result<Resolution> {
    if is_bounded_hypersurface(set, context)?
        && let Some(points) = polar_points(set, context)?
    {
        return Ok(points);
    }
    let dimension = if set.equations() >= set.variables() {
        let solutions = resolve(&set.0, context)?;
        match solutions.degrees.len() {
            0 | 1 => return Ok(solutions),
            length => length - 1,
        }
    } else {
        let Some(dimension) = dimension_of(set, context)? else { return Ok(Resolution::EMPTY) };
        dimension
    };
    let set = &irredundant(set, set.variables() - dimension, context)?;
    let is_complete_intersection = set.equations() + dimension == set.variables();
    let singular = if is_complete_intersection { singular_points(set, context)? } else { None };
    match singular {
        Some(singular) => nearest_points(set, &singular, context),
        None => nearest_limits(set, dimension, context),
    }
}

/// For a complete intersection: the critical points of a distance, and these singular points.
fn nearest_points(set: &Set, singular: &Resolution, context: &mut Context) -> Result<Resolution> {
    let closed = set.closed();
    let critical = with_centre(closed.variables(), context, |centre, context| {
        finite(&closed.nearest(centre, closed.equations(), context)?, context)
    })?;
    join(set, critical, singular, context)
}

/// For any set. Each equation that can be kept out of the sum of squares lowers the degrees.
fn nearest_limits(set: &Set, dimension: usize, context: &mut Context) -> Result<Resolution> {
    let closed = set.closed();
    let mut smooth = Vec::new();
    let mut rest = Vec::new();
    for index in by_degree(&closed) {
        let larger = closed.with_only(&[&smooth[..], &[index]].concat());
        let fits =
            larger.equations() + dimension < closed.variables() && is_smooth(&larger, context)?;
        if fits { &mut smooth } else { &mut rest }.push(index);
    }
    let embedding =
        Embedding { smooth: smooth.len(), closed: closed.with_only(&[smooth, rest].concat()) };
    with_centre(closed.variables(), context, |centre, context| {
        match dimension_of(&embedding.closed.nearest(centre, embedding.smooth, context)?, context)?
        {
            None => embedding.nearest_limits(set, centre, context),
            Some(_) => Ok(None),
        }
    })
}

/// Tries centres until one serves.
fn with_centre(
    variables: usize,
    context: &mut Context,
    attempt: impl Fn(&[i64], &mut Context) -> Result<Option<Resolution>>,
) -> Result<Resolution> {
    context.retry(|context| {
        let centre = draw(variables, FIRST_RANGE << context.failures(), context);
        attempt(&centre, context)?.ok_or(Error::UNLUCKY)
    })
}

/// Whether the set has one equation, whose leading form is seen to have no real zero. Each piece
/// at infinity is bounded in its turn if those before it are empty.
fn is_bounded_hypersurface(set: &Set, context: &mut Context) -> Result<bool> {
    if set.equations() != 1 || set.variables() == 1 || !set.is_closed() {
        return Ok(false);
    }
    let Ok(pieces) = set.at_infinity(context) else { return Ok(false) };
    for piece in &pieces {
        match polar_points(piece, context)? {
            Some(points) if !has_real(&points, context)? => {}
            _ => return Ok(false),
        }
    }
    Ok(true)
}

/// Theorem 7: the singular points of a hypersurface and the critical points of a linear form on
/// it, if they are finitely many. The last variable is tried first, for the shortest answer.
fn polar_points(set: &Set, context: &mut Context) -> Result<Option<Resolution>> {
    for range in [0, FIRST_RANGE] {
        let slopes = draw(set.variables() - 1, range, context);
        if let Some(points) = finite(&set.polar(&slopes, context)?, context)? {
            return Ok(Some(points));
        }
    }
    Ok(None)
}

/// Drops equations that follow from the others, those of the highest degree first.
fn irredundant(set: &Set, codimension: usize, context: &mut Context) -> Result<Set> {
    let mut candidates = by_degree(set);
    let mut set = set.clone();
    let mut kept = Vec::from_iter(0..set.equations());
    while kept.len() > codimension
        && let Some(candidate) = candidates.pop()
    {
        let place = kept.partition_point(|&index| index < candidate);
        let [rest, gained] = set.without(place);
        if dimension_of(&gained, context)?.is_none() {
            kept.remove(place);
            set = rest;
        }
    }
    Ok(set)
}

/// Whether the gradients are independent at every complex point.
fn is_smooth(set: &Set, context: &mut Context) -> Result<bool> {
    let weights = draw(set.equations(), WIDE_RANGE, context);
    Ok(set.equations() == 0 || dimension_of(&set.relations(&weights, context)?, context)?.is_none())
}

/// Finitely many points of a complete intersection that include all its real singular points,
/// or `None` if it is singular along a curve.
fn singular_points(set: &Set, context: &mut Context) -> Result<Option<Resolution>> {
    if is_smooth(set, context)? {
        return Ok(Some(Resolution::EMPTY));
    }
    let singular = set.singular(context)?;
    match finite(&singular, context)? {
        Some(points) if !has_real(&points, context)? => Ok(Some(Resolution::EMPTY)),
        points => Ok(points),
    }
}

/// The union of critical and singular points, in the set's variables alone. They are disjoint,
/// since a singular point has no multipliers or infinitely many.
fn join(
    set: &Set,
    mut points: Resolution,
    more: &Resolution,
    context: &mut Context,
) -> Result<Resolution> {
    let unknowns = points.blocks.first().map_or(0, |b| b.numerators.len() - set.variables());
    for block in &mut points.blocks {
        block.numerators.drain(..unknowns);
        block.denominators.drain(..unknowns);
    }
    let keeps_form =
        points.form.as_mut().is_none_or(|form| form.drain(..unknowns).all(|c| c.is_zero()));
    if keeps_form && more.blocks.is_empty() {
        return Ok(points);
    }
    from_images(&set.0, context, &mut |field, _| {
        let images = points.blocks.iter().chain(&more.blocks).map(|b| b.reduced(field));
        images.collect::<Option<Vec<Fibre<WordField>>>>().ok_or(Error::UNLUCKY)
    })
}

fn has_real(points: &Resolution, context: &Context) -> Result<bool> {
    Ok(!enclose(points, 8, context)?.is_empty())
}

fn finite(system: &Set, context: &mut Context) -> Result<Option<Resolution>> {
    Ok(Some(resolve(&system.0, context)?).filter(|solutions| solutions.degrees.len() <= 1))
}

/// The dimension modulo a random prime, or `None` if there is no solution.
fn dimension_of(system: &Set, context: &mut Context) -> Result<Option<usize>> {
    let characteristic = WordField::random(&mut context.rng).modulus().into();
    let solutions = resolve(&Problem { characteristic, ..system.0.clone() }, context)?;
    Ok(solutions.degrees.len().checked_sub(1))
}

fn draw(count: usize, range: i64, context: &mut Context) -> Vec<i64> {
    (0..count).map(|_| context.rng.random_range(-range..=range)).collect()
}

/// The equations' indices, by rising degree.
fn by_degree(set: &Set) -> Vec<usize> {
    let degrees = set.0.tape.degree_bounds();
    let mut indices = Vec::from_iter(0..set.equations());
    indices.sort_by_key(|&index| degrees[index]);
    indices
}
