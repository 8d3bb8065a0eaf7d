//! Equations with a regular Jacobian at multiple points.
//!
//! The [curves](Tangent) have integer speeds, so that the new equations hold over the rationals too.

use rand::Rng;
use slp_arith::WordField;
use slp_core::{Builder, Ring, Tape};
use slp_lifting::{Pivots, Tangent};
use slp_run::{Context, Error, Limit, Progress, Result};
use slp_system::Fibre;

/// The unknowns may grow by this factor, and the gates by its square. Beyond that a digit costs
/// about as much as solving modulo another prime.
const GROWTH: usize = 8;
/// Random integers lie below this. Longer ones would need more transform primes.
const RANGE: i64 = 1 << 10;

/// Points, with further coordinates, and equations that vanish there. The given ones come first.
#[derive(Clone)]
pub(super) struct Deflated {
    pub(super) equations: Tape,
    pub(super) fibre: Fibre<WordField>,
}

/// Splits isolated points into sets at which their equations are regular, or fails with a limit if
/// those grow too long. Each set has one spare equation, which combines the given ones.
pub(super) fn regular(
    field: &WordField,
    given: Deflated,
    context: &mut Context,
) -> Result<Vec<Deflated>> {
    let count = given.equations.outputs().len();
    let most_unknowns = GROWTH * given.equations.input_count();
    let most_gates = GROWTH * GROWTH * given.equations.gates().len();
    let (mut pending, mut done) = (vec![given], Vec::new());
    while let Some(Deflated { equations, mut fibre }) = pending.pop() {
        context.report(Progress::Rewriting)?;
        let unknowns = equations.input_count();
        match Pivots::new(field, &equations, &fibre, context)? {
            Err(parts) => {
                pending.extend(
                    parts.into_iter().map(|fibre| Deflated { equations: equations.clone(), fibre }),
                );
            }
            Ok(pivots) if pivots.rows.len() == unknowns => {
                let builder = Builder::new(unknowns);
                let all =
                    equations.eval(&builder, &builder.inputs()).map_err(|_| Error::UNLUCKY)?;
                let weights = integers(count, context).into_iter().map(|c| builder.small(c));
                let spare = builder.dot(Vec::from_iter(weights).iter().zip(&all));
                let kept = Vec::from_iter(pivots.rows.iter().map(|&row| all[row]).chain([spare]));
                done.push(Deflated { equations: builder.tape(&kept), fibre });
            }
            Ok(pivots) => {
                // A product of two series has about half the square of their length.
                let by_gates = (2 * most_gates / equations.gates().len()).isqrt();
                let by_unknowns = (most_unknowns - unknowns) / pivots.rows.len().max(1);
                let last = by_gates.min(by_unknowns) + 1;
                let speeds =
                    integers(unknowns, context).into_iter().map(|c| field.small(c)).collect();
                let curve = Tangent::new(
                    &equations,
                    &fibre,
                    pivots,
                    speeds,
                    last,
                    Progress::Rewriting,
                    context,
                )?;
                let equations = curve.and_then(|curve| {
                    curve.deflated(&equations, &mut fibre, &|_, term| term.to_vec())
                });
                pending.push(Deflated { equations: equations.ok_or(Limit::Work)?, fibre });
            }
        }
    }
    Ok(done)
}

fn integers(count: usize, context: &mut Context) -> Vec<i64> {
    (0..count).map(|_| context.rng.random_range(1..RANGE)).collect()
}
