//! Isolation of the real zeros by subdivision.

mod bernstein;
mod cell;
mod dominance;
mod expansion;
mod shift;

use std::sync::Arc;

use num_bigint::Sign;
use num_traits::Zero;

use crate::number::{Ball, Complex, Dyadic, Magnitude};
use crate::root::{Root, Squarefree};
use crate::run::{Error, Run};
use bernstein::{Monotone, Part};
use cell::Cell;
use expansion::Expansion;

/// A cell still to search, and the expansion on a cell around it.
type Task = (Cell, Option<Arc<Expansion>>);

/// Every real zero, once, in no particular order.
pub(crate) fn isolate(q: &Squarefree, run: Run) -> Result<Vec<Root>, Error> {
    let mut roots = Vec::from_iter(q.coefficients[0].is_zero().then(Root::origin));
    let cells = dominance::suspect_cells(q.coefficients);
    let mut tasks: Vec<Task> = cells.into_iter().map(|cell| (cell, None)).collect();
    while !tasks.is_empty() {
        for (found, more) in run.map(std::mem::take(&mut tasks), |task| search(q, task, run))? {
            roots.extend(found);
            tasks.extend(more);
        }
    }
    Ok(roots)
}

fn search(q: &Squarefree, (cell, outer): Task, run: Run) -> Result<(Vec<Root>, Vec<Task>), Error> {
    run.check_precision(cell.depth())?;
    let expansion = Arc::new(Expansion::new(q, cell, outer.as_deref(), run)?);
    let findings = bernstein::search(&expansion, q.degree());
    let mut roots = Vec::new();
    for monotone in &findings.monotone {
        roots.extend(zero_in(q, &expansion, monotone, run)?);
    }
    let task = |part: &Part| {
        (expansion.cell.part(part.depth, part.position), Some(Arc::clone(&expansion)))
    };
    Ok((roots, findings.undecided.iter().map(task).collect()))
}

fn zero_in(
    q: &Squarefree,
    expansion: &Expansion,
    monotone: &Monotone,
    run: Run,
) -> Result<Option<Root>, Error> {
    let cell = expansion.cell.part(monotone.part.depth, monotone.part.position);
    let ends = cell.ends();
    let sign = |i: usize| monotone.signs[i].map_or_else(|| q.sign_at(&ends[i], run), Ok);
    let first = sign(0)?;
    if first == Sign::NoSign || first == sign(1)? {
        return Ok(None);
    }
    let offset = Dyadic::from_float(monotone.estimate, cell.scale);
    let radius = Magnitude::new(monotone.radius, cell.scale);
    let ball = Ball { centre: Complex::real(&ends[0] + &offset), radius };
    let repulsion = Magnitude::new(monotone.repulsion, -cell.scale);
    let slope = Magnitude::new(monotone.slope, expansion.unit + expansion.bits() - cell.scale);
    Ok(Some(Root::new(q, ball, Some(ends), repulsion, slope)))
}
