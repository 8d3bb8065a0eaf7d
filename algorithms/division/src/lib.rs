//! Transformers that work through power series: division avoidance and Newton's method.

mod expansion_point;
mod kernels;
mod newton;
mod strassen;

pub use newton::{Determines, Newton, Parametric, newton_operator};
pub use strassen::AvoidDivision;
