//! Newton's method as a circuit transformer: the operator, the implicit function, and compression.

mod compression;
mod kernels;
mod operator;

pub use compression::Compression;
pub use kernels::{corrected_step, newton_step, refined_inverse};
pub use operator::{Determines, Newton, Parametric, newton_operator};
