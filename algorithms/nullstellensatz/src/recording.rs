//! Recording circuits within the limits of a context.

use slp_core::{Builder, Node, Tape};
use slp_run::{Context, Error, Result};
use slp_transform::{TransformError, check};

/// A tape's outputs at a builder's nodes.
pub(crate) fn record(ring: &Builder, tape: &Tape, point: &[Node]) -> Result<Vec<Node>> {
    slp_transform::substitute(ring, tape, point).map_err(from_transform)
}

/// Fails unless Berkowitz's algorithm can be recorded so many times at this order.
pub(crate) fn reserve_determinants(order: usize, runs: usize, context: &Context) -> Result<()> {
    slp_berkowitz::check_order(order, runs).map_err(from_transform)?;
    context.reserve((order.pow(4) * runs / 2) as f64 * check::BYTES_PER_GATE)
}

pub(crate) fn from_transform(error: TransformError) -> Error {
    match error {
        TransformError::Limit { .. } => Error::limit(error),
        _ => Error::invalid(error),
    }
}
