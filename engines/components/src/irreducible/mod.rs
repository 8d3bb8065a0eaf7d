//! The irreducible components.
//!
//! Those whose equations have the same monomials form a family. Each is a point in the space of
//! their coefficients, so a family is a finite set over the base field, like the isolated points,
//! and the factors of its polynomial are the sets of conjugates.

mod arcs;
mod chart;
mod constants;
mod deflation;
mod families;
mod hypersurfaces;
mod interpolation;
mod orbits;
mod sheet;

use std::collections::HashSet;

use slp_arith::{BaseField, in_field};
use slp_groebner::Effort;
use slp_run::{Context, Result};
use slp_system::{Block, Problem};

use crate::conjugates::{Component, Conjugates, Equation, equation_of};
use crate::images::exact;
use crate::staircase::Layout;
use crate::systems;
use families::{Families, Kind, is_one_orbit};

pub(crate) fn components(problem: &Problem, context: &mut Context) -> Result<Vec<Component>> {
    let resolution = slp_solver::resolve(problem, context)?;
    let p = &problem.characteristic;
    let variables = problem.tape.input_count();
    let degrees = &resolution.degrees;
    if degrees.len() > variables {
        let conjugates = Conjugates::single(Vec::new());
        return Ok(vec![Component { dimension: variables, degree: 1, conjugates }]);
    }
    let mut components = Vec::new();
    let mut families = Vec::new();
    let mut left = degrees.clone();
    if variables > 1
        && degrees.len() == variables
        && let Some(found) = hypersurfaces::components(problem, degrees[variables - 1], context)?
    {
        components = found;
        left[variables - 1] = 0;
    }
    if left.iter().skip(1).any(|&degree| degree > 0) {
        let (kinds, rows) =
            exact(&mut Families::new(problem, &left, degrees.iter().sum()), p, context)?;
        let mut rows = rows.into_iter();
        for (kind, _) in kinds {
            let block = Block::from_fractions(1, rows.by_ref().take(1 + kind.width()).collect());
            families.push((kind, block));
        }
    }
    let points = Kind { dimension: 0, degree: 1, layout: Some(point_layout(variables)) };
    families.extend(resolution.blocks.into_iter().map(|block| (points.clone(), block)));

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

/// Each variable is a constant.
fn point_layout(variables: usize) -> Layout {
    let variable = |index| (0..variables).map(|k| u32::from(k == index)).collect();
    (0..variables).map(|index| vec![variable(index), vec![0; variables]]).collect()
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
