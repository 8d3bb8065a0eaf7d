//! Questions about an ideal, answered on lifting fibres. The input is only ever evaluated.
//!
//! Cofactors come from the trace formula of a reduced complete intersection, as in §6 of Giusti,
//! Heintz, Morais, Morgenstern and Pardo, *Straight-line programs in geometric elimination theory*.
//! All of it runs in power series along `a + t (x - a)`, which is Strassen's way to avoid division.

mod check;
mod descent;
mod intersection;
mod jets;
mod level;
mod scalars;
mod sheet;
mod variety;

pub use check::is_combination;
pub use descent::{Cofactors, cofactors};
pub use intersection::Intersection;
pub use jets::{Jet, Jets, Row};
pub use scalars::{Scalar, Scalars};
pub use variety::{is_zero_divisor, vanishes};

use slp_core::{Builder, Node, Tape};
use slp_run::{Error, Result};
use slp_transform::TransformError;

/// A tape's outputs at a builder's nodes.
fn record(ring: &Builder, tape: &Tape, point: &[Node]) -> Result<Vec<Node>> {
    slp_transform::substitute(ring, tape, point).map_err(from_transform)
}

/// A transformer's error as the solver's.
pub fn from_transform(error: TransformError) -> Error {
    match error {
        TransformError::Limit { .. } => Error::limit(error),
        _ => Error::Invalid(error.to_string()),
    }
}
