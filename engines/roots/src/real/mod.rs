//! Isolation of the real zeros by subdivision.

mod bernstein;
mod cell;
mod control;
mod dominance;
mod expansion;
mod planes;
mod shift;

use std::sync::Arc;

use num_bigint::Sign;
use num_traits::Zero;
use slp_run::Result;

use crate::number::{Ball, Complex, Dyadic, Magnitude, bit_length};
use crate::root::{Root, Squarefree};
use crate::run::Run;
use bernstein::{Bernstein, Monotone};
use cell::Cell;
use control::{ControlPolygon, Verdict};
use expansion::Expansion;

// These two choose between methods that are both proved. They are rough crossovers.
/// Below this degree, expansions are cheaper than control polygons on any cell.
const POLYGON_DEGREE: usize = 32;
/// A cell that the first sieve has narrowed this often goes straight to an expansion.
const NARROW_DEPTH: i64 = 6;

/// A cell still to search.
enum Task {
    Octave(Cell),
    Polygon(ControlPolygon),
    /// With the expansion on a cell around it, if there is one.
    Narrow(Cell, Option<Arc<Expansion>>),
}

/// The zeros that a task found, and the tasks that it leaves.
type Outcome = Result<(Vec<Root>, Vec<Task>)>;

/// Every real zero, once, in no particular order.
pub(crate) fn isolate(q: &Squarefree, run: Run) -> Result<Vec<Root>> {
    let mut roots = Vec::from_iter(q.coefficients[0].is_zero().then(Root::origin));
    let start = |cell: Cell| {
        if q.degree() < POLYGON_DEGREE || cell.depth() >= NARROW_DEPTH {
            Task::Narrow(cell, None)
        } else {
            Task::Octave(cell.enclosing_octave())
        }
    };
    let perform = |task| match task {
        Task::Octave(cell) => search_polygon(q, ControlPolygon::on_octave(q, cell, run)?, run),
        Task::Polygon(polygon) => search_polygon(q, polygon, run),
        Task::Narrow(cell, outer) => search_expansion(q, cell, outer.as_deref(), run),
    };
    let mut tasks =
        Vec::from_iter(dominance::suspect_cells(q.coefficients, run)?.into_iter().map(start));
    while !tasks.is_empty() {
        for (found, more) in run.map(std::mem::take(&mut tasks), perform)? {
            roots.extend(found);
            tasks.extend(more);
        }
    }
    Ok(roots)
}

fn search_polygon(q: &Squarefree, mut polygon: ControlPolygon, run: Run) -> Outcome {
    let tasks = match polygon.examine() {
        Verdict::Decided(findings, unit) => {
            return Ok((zeros_in(q, &polygon.cell, &findings.monotone, unit, run)?, Vec::new()));
        }
        Verdict::Split if polygon.cell.depth() < 2 * bit_length(q.degree()) => {
            polygon.halves(run)?.map(Task::Polygon).into()
        }
        Verdict::Split | Verdict::Blurred => vec![Task::Narrow(polygon.cell, None)],
    };
    Ok((Vec::new(), tasks))
}

fn search_expansion(q: &Squarefree, cell: Cell, outer: Option<&Expansion>, run: Run) -> Outcome {
    run.check_precision(cell.depth())?;
    let expansion = Arc::new(Expansion::new(q, cell, outer, run)?);
    let findings = Bernstein::from_expansion(&expansion, q.degree()).search();
    let unit = expansion.unit + expansion.bits();
    let roots = zeros_in(q, &expansion.cell, &findings.monotone, unit, run)?;
    let parts =
        findings.undecided.iter().map(|part| expansion.cell.part(part.depth, part.position));
    Ok((roots, parts.map(|cell| Task::Narrow(cell, Some(Arc::clone(&expansion)))).collect()))
}

/// The zeros on the monotone parts of a cell, whose slopes are in units of `2^unit`.
fn zeros_in(
    q: &Squarefree,
    cell: &Cell,
    parts: &[Monotone],
    unit: i64,
    run: Run,
) -> Result<Vec<Root>> {
    let mut roots = Vec::new();
    for monotone in parts {
        let cell = cell.part(monotone.part.depth, monotone.part.position);
        let ends = cell.ends();
        let exact_sign = |x| q.value_at(x, run).map(|value| value.centre.re.sign());
        let sign = |i: usize| monotone.signs[i].map_or_else(|| exact_sign(&ends[i]), Ok);
        let first = sign(0)?;
        if first == Sign::NoSign || first == sign(1)? {
            continue;
        }
        let offset = Dyadic::from_float(monotone.estimate, cell.scale);
        let radius = Magnitude::new(monotone.radius, cell.scale);
        let ball = Ball { centre: Complex::real(&ends[0] + &offset), radius };
        let repulsion = Magnitude::new(monotone.repulsion, -cell.scale);
        let slope = Magnitude::new(monotone.slope, unit - cell.scale);
        roots.push(Root::new(q, ball, Some(ends), repulsion, slope));
    }
    Ok(roots)
}
