//! The irreducible components.
//!
//! Those whose equations have the same monomials form a family. Each is a point in the space of
//! their coefficients, so a family is a finite set over the base field, like the isolated points,
//! and the factors of its polynomial are the sets of conjugates.

mod arcs;
mod branches;
mod chart;
mod constants;
mod deflation;
mod families;
mod hypersurfaces;
mod interpolation;
mod kind;
mod layers;
mod orbits;
mod padic;
mod pieces;
mod sheet;

use std::collections::HashSet;

use slp_arith::{BaseField, Field, in_field};
use slp_groebner::Effort;
use slp_run::{Context, Error, Limit, Method, Result};
use slp_system::{Block, Problem, Resolution};

use crate::conjugates::{Component, Conjugates, Equation, equation_of};
use crate::images::exact;
use crate::systems;
use families::Families;
use kind::Kind;
use pieces::Piece;

/// Components that are known already, and families that are yet to be split.
type Found = (Vec<Component>, Vec<(Kind, Block)>);

pub(crate) fn components(problem: &Problem, context: &mut Context) -> Result<Vec<Component>> {
    let p = &problem.characteristic;
    let variables = problem.tape.input_count();
    let (mut components, families) = match by_pieces(problem, context) {
        Err(Error::Limit(Limit::Work) | Error::Unlucky { .. }) => by_solver(problem, context)?,
        families => (Vec::new(), families?),
    };
    for (Kind { dimension, degree, layout }, block) in families {
        let orbits = match layout {
            Some(layout) => orbits::split(&layout, block, p, context)?,
            None => vec![Conjugates::single(own_equations(problem, context)?)],
        };
        let component = |conjugates| Component { dimension, degree, conjugates };
        components.extend(orbits.into_iter().map(component));
    }
    components.sort_by(|a, b| {
        let size = |c: &Component| (variables - c.dimension, c.degree, c.conjugates.count());
        (size(a), &a.conjugates).cmp(&(size(b), &b.conjugates))
    });
    let mut taken = HashSet::new();
    for component in &mut components {
        component.conjugates.set_apart(&mut taken, p)?;
    }
    Ok(components)
}

/// Fails with [`Limit::Work`] if Gröbner bases are not wanted, or do not suit the system.
fn by_pieces(problem: &Problem, context: &mut Context) -> Result<Vec<(Kind, Block)>> {
    if context.method == Method::Geometric {
        return Err(Limit::Work.into());
    }
    blocks(Families::by_pieces(problem), problem, context)
}

/// The solver gives the isolated points, and the degree in each dimension.
fn by_solver(problem: &Problem, context: &mut Context) -> Result<Found> {
    let Resolution { mut degrees, blocks: points, .. } = slp_solver::resolve(problem, context)?;
    let variables = problem.tape.input_count();
    let total: usize = degrees.iter().sum();
    let mut components = Vec::new();
    if variables > 1
        && degrees.len() == variables
        && let Some(found) = hypersurfaces::components(problem, degrees[variables - 1], context)?
    {
        components = found;
        degrees[variables - 1] = 0;
    }
    let mut families = Vec::new();
    if degrees.iter().skip(1).any(|&degree| degree > 0) {
        degrees[0] = 0;
        let elsewhere = total - degrees.iter().sum::<usize>();
        let job = Families::of_piece(problem, Piece::whole(problem, &degrees), elsewhere);
        families = blocks(job, problem, context)?;
    }
    families.extend(points.into_iter().map(|block| (Kind::of_points(variables), block)));
    Ok((components, families))
}

/// The exact families.
fn blocks(
    mut job: Families,
    problem: &Problem,
    context: &mut Context,
) -> Result<Vec<(Kind, Block)>> {
    let (shape, rows) = exact(&mut job, &problem.characteristic, context)?;
    let mut rows = rows.into_iter();
    let mut families = Vec::new();
    for (kind, ..) in shape {
        let block = Block::from_fractions(1, rows.by_ref().take(1 + kind.width()).collect());
        families.push((kind, block));
    }
    Ok(families)
}

pub(crate) fn is_irreducible(
    problem: &Problem,
    degrees: &[usize],
    context: &mut Context,
) -> Result<bool> {
    if degrees.len() > problem.tape.input_count() || degrees.last() == Some(&1) {
        return Ok(true);
    }
    // Bad luck can only split witnesses further, so one orbit settles it without any equations.
    let base = BaseField::new(&problem.characteristic)?;
    let attempt = |context: &mut Context| {
        in_field!(base.or_random(&mut context.rng), |field| is_one_orbit(
            &field, problem, degrees, context
        ))
    };
    if degrees.len() > 1 && context.retry(attempt)? {
        return Ok(true);
    }
    Ok(components(problem, context)?.len() == 1)
}

/// Whether all components are conjugate over the prime field, for a variety of one dimension with
/// these degrees.
fn is_one_orbit<F: Field>(
    field: &F,
    problem: &Problem,
    degrees: &[usize],
    context: &mut Context,
) -> Result<bool> {
    let pieces = [Piece::whole(problem, degrees)];
    let layer = &layers::layers(field, &pieces, context)?[0];
    match &families::witnesses(layer, context)?[..] {
        [witnesses] => Ok(constants::orbits(&layer.chart, witnesses, context)?.len() == 1),
        _ => Ok(false),
    }
}

/// The system's own equations, multiplied out.
fn own_equations(problem: &Problem, context: &mut Context) -> Result<Vec<Equation>> {
    let p = &problem.characteristic;
    let mut result = Vec::new();
    for f in slp_groebner::expanded(&systems::equations(problem), p, Effort::UNLIMITED, context)? {
        let equation = equation_of(&f, problem.tape.input_count(), p);
        if !equation.is_zero() && !result.contains(&equation) {
            result.push(equation);
        }
    }
    Ok(result)
}
