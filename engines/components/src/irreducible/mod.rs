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

use slp_arith::Fractions;
use slp_core::Builder;
use slp_groebner::Effort;
use slp_run::Result;
use slp_system::Block;

use crate::staircase::Layout;
use crate::task::Task;
use crate::{Conjugates, Equation};
use families::{Families, IsOneOrbit, Kind};

/// A component that is irreducible over the base field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Component {
    /// Its dimension.
    pub dimension: usize,
    /// The degree of each absolutely irreducible component in it.
    pub degree: usize,
    /// Those components. Each is the set where its equations and the system's inequations hold.
    pub conjugates: Conjugates,
}

pub(crate) fn components(task: &mut Task) -> Result<Vec<Component>> {
    let resolution = slp_solver::resolve(task.problem, &mut task.context)?;
    let (variables, degrees) = (task.variables(), &resolution.degrees);
    if degrees.len() > variables {
        let conjugates = Conjugates::single(Vec::new());
        return Ok(vec![Component { dimension: variables, degree: 1, conjugates }]);
    }
    let (mut components, mut families, mut left) = (Vec::new(), Vec::new(), degrees.clone());
    if variables > 1
        && degrees.len() == variables
        && let Some(found) = hypersurfaces::components(task, degrees[variables - 1])?
    {
        (components, left[variables - 1]) = (found, 0);
    }
    if left.iter().skip(1).any(|&degree| degree > 0) {
        let (kinds, rows) = task.exact(&mut Families::new(&left, degrees.iter().sum()))?;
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
            Some(layout) => orbits::split(task, &layout, block)?,
            None => vec![Conjugates::single(own_equations(task)?)],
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
        component.conjugates.set_apart(&mut taken, &task.problem.characteristic)?;
    }
    Ok(components)
}

pub(crate) fn is_irreducible(task: &mut Task, degrees: &[usize]) -> Result<bool> {
    if degrees.len() > task.variables() || degrees.last() == Some(&1) {
        return Ok(true);
    }
    // Bad luck can only split witnesses further, so one orbit settles it without any equations.
    if degrees.len() > 1 && task.any_image(&mut IsOneOrbit(degrees))? {
        return Ok(true);
    }
    Ok(components(task)?.len() == 1)
}

/// Each variable is a constant.
fn point_layout(variables: usize) -> Layout {
    let variable = |index| (0..variables).map(|k| u32::from(k == index)).collect();
    (0..variables).map(|index| vec![variable(index), vec![0; variables]]).collect()
}

/// The system's own equations, multiplied out.
fn own_equations(task: &mut Task) -> Result<Vec<Equation>> {
    let (builder, p) = (Builder::new(task.variables()), &task.problem.characteristic);
    let (equations, _) = task.system_at(&builder, &builder.inputs());
    let effort = Effort::UNLIMITED;
    let mut result = Vec::new();
    for sum in task.remainders(p, &builder, [&[], &equations], effort)? {
        let terms = sum.terms.into_iter().map(|(c, exponents)| {
            let (numerator, denominator) = c.into_raw();
            (exponents, Fractions { numerators: vec![numerator], denominator })
        });
        let equation = Equation::new(terms, p);
        if !equation.terms.is_empty() && !result.contains(&equation) {
            result.push(equation);
        }
    }
    Ok(result)
}
