//! Equations with a regular Jacobian along a multiple component.

use slp_arith::Field;
use slp_core::{Builder, Tape};
use slp_lifting::{Pivots, Tangent};
use slp_run::{Context, Error, Progress, Result};
use slp_system::Fibre;

use super::chart::Chart;
use crate::systems::recorded;

/// The Jacobian is a dense matrix of this size, whose inverse takes `600³` products of elements.
const MAX_UNKNOWNS: usize = 600;

/// Whole components, by their points on a slice.
#[derive(Clone)]
pub(super) struct Witnesses<F: Field> {
    /// From the variables and further unknowns, to equations that vanish along the components.
    pub equations: Tape,
    /// The values of the inputs after the head.
    pub fibre: Fibre<F>,
}

/// Splits witnesses of one multiplicity into sets at which their equations are regular.
pub(super) fn regular<F: Field>(
    chart: &Chart<F>,
    witnesses: Witnesses<F>,
    multiplicity: usize,
    context: &mut Context,
) -> Result<Vec<Witnesses<F>>> {
    if multiplicity == 1 {
        return Ok(vec![witnesses]);
    }
    let field = &chart.field;
    let mut pending = vec![witnesses];
    let mut done = Vec::new();
    while let Some(Witnesses { equations, mut fibre }) = pending.pop() {
        context.report(Progress::Splitting)?;
        let sliced = chart.restricted(&equations, 0);
        match Pivots::new(field, &sliced, &fibre, context)? {
            Err(parts) => {
                pending.extend(
                    parts
                        .into_iter()
                        .map(|fibre| Witnesses { equations: equations.clone(), fibre }),
                );
            }
            Ok(pivots) if pivots.rows.len() == fibre.coordinates.len() => {
                let builder = Builder::new(equations.input_count());
                let all = recorded(&equations, &builder, &builder.inputs());
                let square = Vec::from_iter(pivots.rows.iter().map(|&row| all[row]));
                done.push(Witnesses { equations: builder.tape(&square), fibre });
            }
            Ok(pivots) => {
                let speeds = field.samples(fibre.coordinates.len(), &mut context.rng);
                let curve = Tangent::new(
                    &sliced,
                    &fibre,
                    pivots,
                    speeds,
                    multiplicity,
                    Progress::Splitting,
                    context,
                )?;
                // A curve inside an isolated point is no longer than the point.
                let curve = curve.ok_or(Error::UNLUCKY)?;
                let too_deep = || Error::limit("a component's multiplicity is too high to remove");
                if fibre.coordinates.len() + curve.unknowns()
                    > MAX_UNKNOWNS.max(equations.input_count())
                {
                    return Err(too_deep());
                }
                let equations = curve.deflated(&equations, &mut fibre, &|builder, term| {
                    chart.direction(builder, term)
                });
                pending.push(Witnesses { equations: equations.ok_or_else(too_deep)?, fibre });
            }
        }
    }
    Ok(done)
}
