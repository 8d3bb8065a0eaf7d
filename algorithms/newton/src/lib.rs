//! Newton's method as a circuit transformer: the operator, the implicit function, and compression.

mod compression;
mod kernels;
mod operator;

pub use compression::Compression;
pub use kernels::{from_power_sums, trace_numerator};
pub use operator::{Determines, Newton, Parametric, newton_operator};
