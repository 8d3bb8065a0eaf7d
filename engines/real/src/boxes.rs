//! The real points of an exact answer.

use slp_roots::{Block, Interval, Point, real_points};
use slp_solver::{Progress, Resolution, Settings, SolveError};

/// Boxes around the real isolated points, with sides of this relative precision.
pub fn enclose(
    points: &Resolution,
    bits: u32,
    settings: &Settings,
) -> Result<Vec<Point<Interval>>, SolveError> {
    let blocks = points.blocks.iter().map(|b| Block::new(&b.q, &b.numerators, &b.denominators));
    let proceed = || settings.observer.report(Progress::Isolating);
    real_points(&Vec::from_iter(blocks), bits, &proceed).map_err(from_isolation)
}

/// The solver's error for a failure to enclose points.
pub fn from_isolation(error: slp_roots::Error) -> SolveError {
    match error {
        slp_roots::Error::Cancelled => SolveError::Cancelled,
        error => SolveError::Limit(error.to_string()),
    }
}
