//! Division avoidance, through power series along a line.

mod expansion_point;
mod strassen;

pub use expansion_point::vanishes_at;
pub use strassen::{AvoidDivision, line_through, sums};
