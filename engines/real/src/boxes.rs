//! The real points of an exact answer.

use slp_roots::{Block, Interval, Point, real_points};
use slp_run::{Context, Result};
use slp_system::Resolution;

/// Boxes around the real isolated points, with sides of this relative precision.
pub fn enclose(points: &Resolution, bits: u32, context: &Context) -> Result<Vec<Point<Interval>>> {
    let blocks = points.blocks.iter().map(|b| Block::new(&b.q, &b.numerators, &b.denominators));
    real_points(&Vec::from_iter(blocks), bits, context)
}
