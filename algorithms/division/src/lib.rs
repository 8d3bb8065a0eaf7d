//! Division avoidance, through power series along a line.
//!
//! [`AvoidDivision`] rewrites a given circuit. An algorithm that works above the points of a fibre
//! runs in [`Jets`] over [`Scalars`] instead, and so never records a division.

mod expansion_point;
mod jets;
mod scalars;
mod strassen;

pub use expansion_point::{small_points, vanishes_at};
pub use jets::{Jet, Jets, Points, Row};
pub use scalars::{Scalar, Scalars, Usage};
pub use strassen::{AvoidDivision, line_through, sums, without_division};
