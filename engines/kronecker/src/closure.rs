//! Where the closure of a curve meets a hypersurface that was taken out of it.

use slp_arith::Field;
use slp_core::{Builder, Ring, Tape};
use slp_run::{Context, Engine, Error, Result};
use slp_system::Fibre;

use crate::coordinates::Coordinates;
use crate::cut::{Cut, Step};
use crate::equations::{Combination, Equations};
use crate::recursion::Recursion;

/// The points that a curve tends to as a polynomial `f` tends to zero along it.
///
/// With `n` inputs, the tape's outputs are `n - 1` equations, then `f`, then any inequations. The
/// curve is the set of solutions at which `f` does not vanish either. `None` if that set has a
/// larger or a multiple component.
#[inline(never)]
pub fn limit_points<F: Field>(
    field: &F,
    tape: &Tape,
    context: &mut Context,
) -> Result<Option<Vec<Fibre<F>>>> {
    let (count, last) = (tape.input_count(), tape.input_count() - 1);
    let draw = |count| field.samples(count, &mut context.rng);
    let coordinates = Coordinates::new(field, count, Vec::new(), draw)?.ok_or(Error::UNLUCKY)?;
    context.engines.note(Engine::Geometric);
    let slice = sliced(field, tape, &coordinates)?;
    let slice = Recursion::start(field, &slice, count, None, context)?.finish(context)?;
    if slice.degrees.len() > 1 || slice.points.iter().any(|(multiplicity, _)| *multiplicity > 1) {
        return Ok(None);
    }
    let Some((_, fibres)) = slice.points.into_iter().next() else { return Ok(Some(Vec::new())) };
    let fibre = Fibre::union(field, fibres).ok_or(Error::UNLUCKY)?;
    let equations = Equations::new(field, tape, count, context)?;
    let single =
        |index| Combination { terms: vec![(index, field.one())], degree: equations.degrees[index] };
    let cut = Cut {
        equations: &equations,
        coordinates: &coordinates,
        curve: &Vec::from_iter((0..last).map(single)),
        fibre: &fibre,
        by: &single(last),
        expected_degree: equations.degrees[last].saturating_mul(fibre.degree()),
        step: Step { equation: count, equations: count, degree: fibre.degree() },
    };
    let points = Vec::from_iter(cut.run(context)?.into_iter().map(|(points, _)| points));
    // Two points with one value of the last coordinate come out as their mean, which fails here.
    for part in &points {
        if !equations.values(part, context)?[..count].iter().flatten().all(|c| field.is_zero(c)) {
            return Err(Error::UNLUCKY);
        }
    }
    Ok(Some(points))
}

/// The same tape with a first equation that sets the last coordinate to zero.
fn sliced<F: Field>(field: &F, tape: &Tape, coordinates: &Coordinates<F>) -> Result<Tape> {
    let ring = Builder::new(tape.input_count());
    let (x, form) = (ring.inputs(), &coordinates.forms[tape.input_count() - 1]);
    let constant = |c: &F::Elem| ring.integer(&field.centred(c));
    let value = ring.dot(Vec::from_iter(form.iter().map(constant)).iter().zip(&x));
    let mut outputs = tape.eval(&ring, &x).map_err(|_| Error::UNLUCKY)?;
    outputs.insert(0, ring.sub(&value, &constant(&field.dot_rows(form, &coordinates.base))));
    Ok(ring.tape(&outputs))
}
