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
use slp_run::{Context, Result};

use crate::number::{Ball, Complex, Dyadic, Magnitude, bit_length};
use crate::root::{Root, Squarefree};
use crate::steps::{PARALLEL_DEGREE, check_precision, try_map};
use bernstein::{Bernstein, Monotone};
use cell::Cell;
use control::{ControlPolygon, Octave, Verdict};
use expansion::Expansion;

// These two choose between methods that are both proved. They are rough crossovers.
/// Below this degree, expansions are cheaper than control polygons on any cell.
const POLYGON_DEGREE: usize = 32;
/// A cell that the first sieve has narrowed this often goes straight to an expansion.
const NARROW_DEPTH: i64 = 6;

/// A cell still to search.
enum Task {
    Octave(Octave),
    Polygon(ControlPolygon),
    /// With the expansion on a cell around it, if there is one.
    Narrow(Cell, Option<Arc<Expansion>>),
}

impl Task {
    /// The memory of its polygon. An expansion is large only while it is made, and checks for itself.
    fn bytes(&self) -> f64 {
        match self {
            Self::Octave(octave) => octave.bytes,
            Self::Polygon(polygon) => polygon.bytes(),
            Self::Narrow(..) => 0.0,
        }
    }
}

/// The zeros that a task found, and the tasks that it leaves.
type Outcome = Result<(Vec<Root>, Vec<Task>)>;

/// Every real zero, once, in no particular order.
pub(crate) fn isolate(q: &Squarefree, context: &Context) -> Result<Vec<Root>> {
    let mut roots = Vec::from_iter(q.coefficients[0].is_zero().then(Root::origin));
    let is_parallel = q.degree() >= PARALLEL_DEGREE;
    let start = |cell: Cell| {
        if q.degree() < POLYGON_DEGREE || cell.depth() >= NARROW_DEPTH {
            return Ok(Task::Narrow(cell, None));
        }
        Octave::new(q, cell.enclosing_octave(), context).map(Task::Octave)
    };
    let perform = |task| match task {
        Task::Octave(octave) => {
            search_polygon(q, ControlPolygon::on_octave(q, octave, context)?, context)
        }
        Task::Polygon(polygon) => search_polygon(q, polygon, context),
        Task::Narrow(cell, outer) => search_expansion(q, cell, outer.as_deref(), context),
    };
    let cells = dominance::suspect_cells(q.coefficients, context)?;
    let mut tasks = try_map(cells, is_parallel, start)?;
    while !tasks.is_empty() {
        // Each polygon may become two halves, and lives until they are made.
        context.reserve(3.0 * tasks.iter().map(Task::bytes).sum::<f64>())?;
        for (found, more) in try_map(std::mem::take(&mut tasks), is_parallel, perform)? {
            roots.extend(found);
            tasks.extend(more);
        }
    }
    Ok(roots)
}

fn search_polygon(q: &Squarefree, mut polygon: ControlPolygon, context: &Context) -> Outcome {
    let tasks = match polygon.examine() {
        Verdict::Decided(findings, unit) => {
            return Ok((
                zeros_in(q, &polygon.cell, &findings.monotone, unit, context)?,
                Vec::new(),
            ));
        }
        Verdict::Split if polygon.cell.depth() < 2 * bit_length(q.degree()) => {
            polygon.halves(context)?.map(Task::Polygon).into()
        }
        Verdict::Split | Verdict::Blurred => vec![Task::Narrow(polygon.cell, None)],
    };
    Ok((Vec::new(), tasks))
}

fn search_expansion(
    q: &Squarefree,
    cell: Cell,
    outer: Option<&Expansion>,
    context: &Context,
) -> Outcome {
    check_precision(cell.depth(), context)?;
    let expansion = Arc::new(Expansion::new(q, cell, outer, context)?);
    let findings = Bernstein::from_expansion(&expansion, q.degree()).search();
    let unit = expansion.unit + expansion.bits();
    let roots = zeros_in(q, &expansion.cell, &findings.monotone, unit, context)?;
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
    context: &Context,
) -> Result<Vec<Root>> {
    let mut roots = Vec::new();
    for monotone in parts {
        let cell = cell.part(monotone.part.depth, monotone.part.position);
        let ends = cell.ends();
        let exact_sign = |x| q.value_at(x, context).map(|value| value.centre.re.sign());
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
